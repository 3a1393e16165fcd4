//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// ADD_TO adds x to sum. Go's assembler has no vector addition of floats, but
// adding x times 1 rounds the same.
#define ADD_TO(x, sum) VFMLA V31.D2, x.D2, sum.D2
#define ZERO(v)        VEOR v.B16, v.B16, v.B16

// func sumNEON(dst *row, cells []cell, odd *uint64)
TEXT ·sumNEON(SB), NOSPLIT, $0-40
	MOVD  cells_base+8(FP), R1
	MOVD  cells_len+16(FP), R2
	MOVD  odd+32(FP), R3
	FMOVD $1.0, F31
	VDUP  V31.D[0], V31.D2
	ZERO(V0); ZERO(V1); ZERO(V2); ZERO(V3); ZERO(V4); ZERO(V5); ZERO(V6); ZERO(V7)

word:
	MOVD.P 8(R3), R4 // the parities of 16 groups
	MOVD   $16, R5

group:
	AND    $15, R4, R6
	LSR    $4, R4
	ADD    R6<<7, R1, R6 // a cell begins with its sums, of 128 bytes each
	VLD1.P 64(R6), [V16.D2, V17.D2, V18.D2, V19.D2]
	VLD1   (R6), [V20.D2, V21.D2, V22.D2, V23.D2]
	ADD_TO(V16, V0); ADD_TO(V17, V1); ADD_TO(V18, V2); ADD_TO(V19, V3)
	ADD_TO(V20, V4); ADD_TO(V21, V5); ADD_TO(V22, V6); ADD_TO(V23, V7)
	ADD    $cell__size, R1
	SUB    $1, R2
	CBZ    R2, done
	SUB    $1, R5
	CBNZ   R5, group
	B      word

done:
	MOVD   dst+0(FP), R0
	VST1.P [V0.D2, V1.D2, V2.D2, V3.D2], 64(R0)
	VST1   [V4.D2, V5.D2, V6.D2, V7.D2], (R0)
	RET
