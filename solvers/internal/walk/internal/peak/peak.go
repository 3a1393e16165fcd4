// Package peak measures how fast the processor can multiply and add, so that
// the pivot kernels can be set against it. Only benchmarks import it.
package peak

import "github.com/walraslab/walraslab/solvers/internal/vec"

// chains is how many independent multiply-adds a round has: enough to keep
// every unit busy.
const chains = 12

// Run does nothing but vector multiply-adds in registers, for some rounds, and
// returns the number of floating-point operations: 0 for the portable level.
func Run(level vec.Level, rounds int) (flops int) {
	return 2 * chains * rounds * spin(level, rounds)
}
