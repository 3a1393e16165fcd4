package vec

import (
	"math/rand/v2"
	"slices"
	"testing"
)

// view returns a matrix of integers with more of them to its right and below.
func view(r *rand.Rand, rows, cols int) *Matrix {
	stride := cols + r.IntN(4)
	return &Matrix{rows, cols, stride, integers(r, (rows+1)*stride)}
}

func TestAddOuter(t *testing.T) {
	shapes := [][3]int{{100, 100, 100}, {5, 7, 2*maxTerms + 1}, {203, 211, 101}, {4, 4, 0}}
	for rows := range 10 {
		for cols := range 52 {
			shapes = append(shapes, [3]int{rows, cols, 1 + (rows+cols)%9})
		}
	}
	atEachLevel(t, func(t *testing.T, r *rand.Rand) {
		for _, shape := range shapes {
			rows, cols, terms := shape[0], shape[1], shape[2]
			dst, u, v := view(r, rows+1, cols+1), view(r, terms, rows), view(r, terms, cols)
			want := slices.Clone(dst.Data)
			for k := range terms {
				for i, a := range u.Row(k) {
					for j, b := range v.Row(k) {
						want[i*dst.Stride+j] += a * b
					}
				}
			}
			if AddOuter(dst, u, v); !slices.Equal(dst.Data, want) {
				t.Fatalf("wrong sum of %d terms of %d by %d", terms, rows, cols)
			}
		}
	})
}
