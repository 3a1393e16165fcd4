// Package market is an economy as numbers: supply, demand, their Jacobian and
// the residuals. It knows no method.
//
// # The complementarity problem
//
// The unknowns are x and the producers' levels y. The vector x holds
//   - a price for each market, complementary to its surplus, or free in sign for a bad;
//   - the revenue of each fund, which equals the taxes paid into it;
//   - a tax factor for each equal-yield closure, which holds a utility at 1.
//
// Each level is complementary to that producer's loss. Price floors and
// tolerances of bads are restated as hidden producers and markets, which come
// after the economy's own.
//
// # One tree for all agents
//
// Every agent buys and sells the roots of a forest of CES nests, the [Node]s. A
// tax is a node too: it holds one good, and adds levies to its price. So there
// is one formula for demand (nests.go) and one for its derivative (jacobian.go).
// A "good" is an index: below [System.Size] an unknown, and from there a node.
//
// # Files
//
// system.go has the types, build*.go make a [System] from an economy, and link.go
// derives its patterns. evaluator.go, nests.go and spending.go evaluate it, in a
// workspace that storage.go lays out. substitute.go restates it in other markets.
// residual.go defines both residuals, with limit.go for equilibria that only tiny
// prices can state and world.go for trade. accounts.go reads off the results.
package market
