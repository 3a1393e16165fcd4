//go:build !purego

#include "textflag.h"

// Each kernel takes eight numbers at a time, and needs a positive multiple of eight.

#define SUMS  [V0.D2, V1.D2, V2.D2, V3.D2]
#define TERMS [V4.D2, V5.D2, V6.D2, V7.D2]

// ADD_PRODUCTS adds to the sums the next eight numbers at p, times four vectors.
#define ADD_PRODUCTS(p, f0, f1, f2, f3) \
	VLD1.P 64(p), TERMS;                                   \
	VFMLA  f0.D2, V4.D2, V0.D2; VFMLA f1.D2, V5.D2, V1.D2; \
	VFMLA  f2.D2, V6.D2, V2.D2; VFMLA f3.D2, V7.D2, V3.D2

#define ADD_TIMES(p, a) ADD_PRODUCTS(p, a, a, a, a)

// func dotNEON(x, y []float64) float64
TEXT ·dotNEON(SB), NOSPLIT, $0-56
	MOVD x_base+0(FP), R0
	MOVD x_len+8(FP), R1
	MOVD y_base+24(FP), R2
	VEOR V0.B16, V0.B16, V0.B16
	VEOR V1.B16, V1.B16, V1.B16
	VEOR V2.B16, V2.B16, V2.B16
	VEOR V3.B16, V3.B16, V3.B16

loop:
	VLD1.P 64(R0), [V16.D2, V17.D2, V18.D2, V19.D2]
	ADD_PRODUCTS(R2, V16, V17, V18, V19)
	SUB    $8, R1
	CBNZ   R1, loop

	// Go's assembler has no vector addition of floats, so add times 1.
	FMOVD $1.0, F4
	VDUP  V4.D[0], V4.D2
	VFMLA V4.D2, V1.D2, V0.D2
	VFMLA V4.D2, V3.D2, V2.D2
	VFMLA V4.D2, V2.D2, V0.D2
	VDUP  V0.D[1], V1.D2
	FADDD F1, F0
	FMOVD F0, ret+48(FP)
	RET

// func axpyNEON(dst []float64, a float64, x []float64)
TEXT ·axpyNEON(SB), NOSPLIT, $0-56
	MOVD dst_base+0(FP), R0
	MOVD a+24(FP), R3
	MOVD x_base+32(FP), R2
	MOVD x_len+40(FP), R1
	VDUP R3, V16.D2

loop:
	VLD1   (R0), SUMS
	ADD_TIMES(R2, V16)
	VST1.P SUMS, 64(R0)
	SUB    $8, R1
	CBNZ   R1, loop
	RET

// func axpy4NEON(dst []float64, a0, a1, a2, a3 float64, x0, x1, x2, x3 *float64)
TEXT ·axpy4NEON(SB), NOSPLIT, $0-88
	MOVD dst_base+0(FP), R0
	MOVD dst_len+8(FP), R1
	MOVD a0+24(FP), R2
	MOVD a1+32(FP), R3
	MOVD a2+40(FP), R4
	MOVD a3+48(FP), R5
	VDUP R2, V16.D2
	VDUP R3, V17.D2
	VDUP R4, V18.D2
	VDUP R5, V19.D2
	MOVD x0+56(FP), R2
	MOVD x1+64(FP), R3
	MOVD x2+72(FP), R4
	MOVD x3+80(FP), R5

loop:
	VLD1   (R0), SUMS
	ADD_TIMES(R2, V16)
	ADD_TIMES(R3, V17)
	ADD_TIMES(R4, V18)
	ADD_TIMES(R5, V19)
	VST1.P SUMS, 64(R0)
	SUB    $8, R1
	CBNZ   R1, loop
	RET
