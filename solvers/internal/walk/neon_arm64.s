//go:build !purego

#include "textflag.h"

// A panel's 16 rows are 8 vectors. V0-V7 hold eta, V8-V15 the sums of the even
// columns, and V16-V23 those of the odd ones.

#define ZERO(a, b, c, d) \
	VEOR a.B16, a.B16, a.B16; VEOR b.B16, b.B16, b.B16; \
	VEOR c.B16, c.B16, c.B16; VEOR d.B16, d.B16, d.B16

// ADD_TIMES adds the factor times four vectors to four sums.
#define ADD_TIMES(factor, x0, x1, x2, x3, s0, s1, s2, s3) \
	VFMLA factor.D2, x0.D2, s0.D2; VFMLA factor.D2, x1.D2, s1.D2; \
	VFMLA factor.D2, x2.D2, s2.D2; VFMLA factor.D2, x3.D2, s3.D2

// UPDATE takes eta times V28 from the next eight cells, and adds them times V29 to the sums.
#define UPDATE(e0, e1, e2, e3, s0, s1, s2, s3) \
	VLD1   (R2), [V24.D2, V25.D2, V26.D2, V27.D2];            \
	VFMLS  V28.D2, e0.D2, V24.D2; VFMLS V28.D2, e1.D2, V25.D2; \
	VFMLS  V28.D2, e2.D2, V26.D2; VFMLS V28.D2, e3.D2, V27.D2; \
	VST1.P [V24.D2, V25.D2, V26.D2, V27.D2], 64(R2);          \
	ADD_TIMES(V29, V24, V25, V26, V27, s0, s1, s2, s3)

// NEXT_COLUMN loads the pending row's entry into V28, and the column's into V29.
#define NEXT_COLUMN \
	VLD1R   (R3), [V28.D2]; \
	ADD     $128, R3;       \
	VLD1R.P 8(R4), [V29.D2]

// func sweepPanelNEON(d, eta, cells, pending *float64, column []float64)
TEXT ·sweepPanelNEON(SB), NOSPLIT, $0-56
	MOVD   d+0(FP), R0
	MOVD   eta+8(FP), R1
	MOVD   cells+16(FP), R2
	MOVD   pending+24(FP), R3
	MOVD   column_base+32(FP), R4
	MOVD   column_len+40(FP), R5
	VLD1.P 64(R1), [V0.D2, V1.D2, V2.D2, V3.D2]
	VLD1   (R1), [V4.D2, V5.D2, V6.D2, V7.D2]
	ZERO(V8, V9, V10, V11)
	ZERO(V12, V13, V14, V15)
	ZERO(V16, V17, V18, V19)
	ZERO(V20, V21, V22, V23)

columns:
	NEXT_COLUMN
	UPDATE(V0, V1, V2, V3, V8, V9, V10, V11)
	UPDATE(V4, V5, V6, V7, V12, V13, V14, V15)
	NEXT_COLUMN
	UPDATE(V0, V1, V2, V3, V16, V17, V18, V19)
	UPDATE(V4, V5, V6, V7, V20, V21, V22, V23)
	SUB  $2, R5
	CBNZ R5, columns

	// Go's assembler has no vector addition of floats, but adding times 1 rounds the same.
	FMOVD  $1.0, F28
	VDUP   V28.D[0], V28.D2
	ADD_TIMES(V28, V16, V17, V18, V19, V8, V9, V10, V11)
	ADD_TIMES(V28, V20, V21, V22, V23, V12, V13, V14, V15)
	VST1.P [V8.D2, V9.D2, V10.D2, V11.D2], 64(R0)
	VST1   [V12.D2, V13.D2, V14.D2, V15.D2], (R0)
	RET
