//go:build !amd64 || purego

package peak

import "github.com/walraslab/walraslab/solvers/internal/vec"

func spin(vec.Level, int) (lanes int) { return 0 }
