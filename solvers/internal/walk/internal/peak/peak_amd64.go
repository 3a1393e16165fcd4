//go:build !purego

package peak

import "github.com/walraslab/walraslab/solvers/internal/vec"

func spinAVX2(rounds int)
func spinAVX512(rounds int)

func spin(level vec.Level, rounds int) (lanes int) {
	switch level {
	case vec.AVX512:
		spinAVX512(rounds)
		return 8
	case vec.AVX2:
		spinAVX2(rounds)
		return 4
	}
	return 0
}
