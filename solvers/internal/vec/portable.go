package vec

import "math"

func dotGo(x, y []float64) float64 {
	// Two sums, so that one addition need not wait for the other.
	var even, odd float64
	y = y[:len(x)]
	i := 0
	// Four terms a turn, since a shorter loop's speed depends on where the linker puts it.
	for ; i < len(x)-3; i += 4 {
		even = even + x[i]*y[i] + x[i+2]*y[i+2]
		odd = odd + x[i+1]*y[i+1] + x[i+3]*y[i+3]
	}
	if i < len(x)-1 {
		even += x[i] * y[i]
		odd += x[i+1] * y[i+1]
	}
	if len(x)%2 == 1 {
		even += x[len(x)-1] * y[len(x)-1]
	}
	return even + odd
}

func axpyGo(dst []float64, a float64, x []float64) {
	dst = dst[:len(x)]
	for i, v := range x {
		dst[i] += a * v
	}
}

func scaleGo(x []float64, a float64) {
	for i := range x {
		x[i] *= a
	}
}

func expGo(dst, x []float64) {
	for i, v := range x {
		if math.Abs(v) > 709 { // where math.Exp overflows too soon on amd64, and vanishes on arm64
			root := math.Exp(v / 2)
			dst[i] = root * root
		} else {
			dst[i] = math.Exp(v)
		}
	}
}

func logGo(dst, x []float64) {
	for i, v := range x {
		if v < 0x1p-1022 { // math.Log on amd64 misreads subnormal numbers
			dst[i] = math.Log(v*0x1p54) - 54*math.Ln2
		} else {
			dst[i] = math.Log(v)
		}
	}
}

// multiplyGo takes four terms at a time, to load and store c less often.
func multiplyGo(p *product) {
	for i := range p.rows {
		c, a := p.c[i*p.cStride:][:p.cols], p.a[i*p.aStride:]
		term := func(k int) (float64, []float64) { return a[k*p.aStep], p.b[k*p.bStride:][:len(c)] }
		k := 0
		for ; k+4 <= p.terms; k += 4 {
			a0, b0 := term(k)
			a1, b1 := term(k + 1)
			a2, b2 := term(k + 2)
			a3, b3 := term(k + 3)
			for j := startAxpy4(c, a0, a1, a2, a3, b0, b1, b2, b3); j < uint(len(c)); j++ {
				c[j] = c[j] + a0*b0[j] + a1*b1[j] + a2*b2[j] + a3*b3[j]
			}
		}
		for ; k < p.terms; k++ {
			a0, b0 := term(k)
			addRow(c, a0, b0)
		}
	}
}

// pivotGo reports whether the elements of row after the k-th are all at most
// limit in size, and so not NaN. If they are, it multiplies them by factor.
func pivotGo(row []float64, k int, limit, factor float64) bool {
	rest := row[k+1:]
	for _, v := range rest {
		if !(math.Abs(v) <= limit) {
			return false
		}
	}
	scaleGo(rest, factor)
	return true
}

// eliminateGo adds to each of rows, after its k-th element, that element times
// pivotRow.
func eliminateGo(rows []float64, stride int, pivotRow []float64, k int) {
	for i := 0; i < len(rows); i += stride {
		addRow(rows[i+k+1:], rows[i+k], pivotRow[k+1:])
	}
}

// substituteGo applies a factored matrix's steps to x, forward and then back.
// It leaves each unknown multiplied by its pivot.
func substituteGo(factors *Matrix, steps []step, x []float64) {
	for k := range steps {
		addRow(x[k+1:], x[k], factors.Row(k)[k+1:len(steps)])
	}
	for k := len(steps) - 1; k > 0; k-- {
		addRow(x, -x[k]*steps[k].inverse, factors.Row(k)[:k])
	}
}

// transposeGo copies the transpose of the square matrix a into dst.
func transposeGo(dst, a *Matrix) {
	for i := range a.Rows {
		for j, v := range a.Row(i)[:a.Rows] {
			dst.Data[j*dst.Stride+i] = v
		}
	}
}
