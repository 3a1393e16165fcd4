// Package diagnose says in economic terms why a search failed, or why an answer
// deserves doubt.
//
//   - explain.go reads a failed answer: what is most wrong, and who is the cause.
//   - supply.go and feasible.go prove that demand cannot be met, or that waste
//     cannot be absorbed, from the economy alone.
//   - unbounded.go finds producers that make something from nothing.
//   - runaway.go finds producers that only undo one another.
package diagnose
