//go:build !purego

#include "go_asm.h"
#include "textflag.h"

// HALVES loads two elements of row p, and beside them those two rows below.
#define HALVES(offset, p, x, y) VMOVUPD offset(p), x; VINSERTF128 $1, offset(p)(R9*2), y, y

// NEXT moves i on to the next block, or jumps to done. The last block overlaps
// the one before it, so as to end with the matrix.
#define NEXT(i, done) CMPQ i, CX; JEQ done; ADDQ $4, i; CMPQ i, CX; CMOVQGT CX, i

// func transposeAVX2(dst, a *Matrix)
//
// It moves blocks of four by four, from (BX, DX) of a to (DX, BX) of dst.
TEXT ·transposeAVX2(SB), NOSPLIT, $0-16
	MOVQ dst+0(FP), AX
	MOVQ Matrix_Data(AX), R10
	MOVQ Matrix_Stride(AX), R8
	MOVQ a+8(FP), AX
	MOVQ Matrix_Data(AX), R11
	MOVQ Matrix_Stride(AX), R9
	MOVQ Matrix_Rows(AX), CX
	SUBQ $4, CX
	SHLQ $3, R8
	SHLQ $3, R9
	XORL DX, DX

rows:
	MOVQ  DX, R12
	IMULQ R8, R12
	ADDQ  R10, R12
	LEAQ  (R11)(DX*8), R13
	XORL  BX, BX

block:
	MOVQ      BX, SI
	IMULQ     R9, SI
	ADDQ      R13, SI
	LEAQ      (SI)(R9*1), AX
	HALVES(0, SI, X0, Y0)
	HALVES(0, AX, X1, Y1)
	HALVES(16, SI, X2, Y2)
	HALVES(16, AX, X3, Y3)
	VUNPCKLPD Y1, Y0, Y4
	VUNPCKHPD Y1, Y0, Y5
	VUNPCKLPD Y3, Y2, Y6
	VUNPCKHPD Y3, Y2, Y7
	LEAQ      (R12)(BX*8), DI
	LEAQ      (DI)(R8*1), AX
	VMOVUPD   Y4, (DI)
	VMOVUPD   Y5, (AX)
	VMOVUPD   Y6, (DI)(R8*2)
	VMOVUPD   Y7, (AX)(R8*2)
	NEXT(BX, nextRows)
	JMP       block

nextRows:
	NEXT(DX, done)
	JMP rows

done:
	VZEROUPPER
	RET
