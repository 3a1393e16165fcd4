//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "kernels.h"

// UPDATE takes eta times Y12 from four cells, and adds them times Y13 to sum.
#define UPDATE(at, eta, sum) \
	VMOVAPD      at(R10)(AX*1), Y14 \
	VFNMADD231PD eta, Y12, Y14      \
	VMOVAPD      Y14, at(R10)(AX*1) \
	VFMADD231PD  Y14, Y13, sum

#define HALF_COLUMN(j, sum0, sum1) \
	VBROADCASTSD (j*128)(R9)(AX*1), Y12 \
	VBROADCASTSD (j*8)(CX), Y13         \
	UPDATE((j*128), Y0, sum0)           \
	UPDATE((j*128+32), Y1, sum1)

#define COLUMN(j, sum0, sum1, sum2, sum3) \
	HALF_COLUMN(j, sum0, sum1)   \
	UPDATE((j*128+64), Y2, sum2) \
	UPDATE((j*128+96), Y3, sum3)

#define BEGIN(at, eta, even, odd) \
	VMOVAPD at(SI)(R11*1), eta \
	VXORPD  even, even, even   \
	VXORPD  odd, odd, odd

#define FINISH(at, even, odd) \
	VADDPD  odd, even, even \
	VMOVAPD even, at(DX)(R11*1)

// func sweepAVX2(m *inverse, column *float64)
TEXT ·sweepAVX2(SB), NOSPLIT, $0-16
	MOVQ m+0(FP), DI
	MOVQ inverse_eta(DI), SI
	MOVQ inverse_d(DI), DX
	SWEEP_BEGIN

panel:
	BEGIN(0, Y0, Y4, Y8)
	BEGIN(32, Y1, Y5, Y9)
	MOVQ column+8(FP), CX

	// The second half of the last panel may be all padding, which stays 0.
	LEAQ 64(R11), AX
	SHRQ $3, AX
	CMPQ AX, inverse_n(DI)
	MOVL $0, AX
	JGE  halves
	BEGIN(64, Y2, Y6, Y10)
	BEGIN(96, Y3, Y7, Y11)

	PCALIGN $64
columns:
	COLUMN(0, Y4, Y5, Y6, Y7)
	COLUMN(1, Y8, Y9, Y10, Y11)
	ADDQ $16, CX
	ADDQ $256, AX
	CMPQ AX, R8
	JNE  columns
	FINISH(64, Y6, Y10)
	FINISH(96, Y7, Y11)

finish:
	FINISH(0, Y4, Y8)
	FINISH(32, Y5, Y9)
	SWEEP_NEXT
	VZEROUPPER
	RET

halves:
	HALF_COLUMN(0, Y4, Y5)
	HALF_COLUMN(1, Y8, Y9)
	ADDQ $16, CX
	ADDQ $256, AX
	CMPQ AX, R8
	JNE  halves
	JMP  finish

// MAXIMUM leaves the largest lane of y in the lowest of x, the same register.
#define MAXIMUM(y, x) \
	VEXTRACTF128 $1, y, X7 \
	VMAXPD       X7, x, x  \
	VPERMILPD    $1, x, X7 \
	VMAXPD       X7, x, x

// func exchangeAVX2(m *inverse, column *float64) int
TEXT ·exchangeAVX2(SB), NOSPLIT, $0-24
	MOVQ         m+0(FP), DI
	MOVQ         column+8(FP), SI
	MOVQ         inverse_n(DI), CX
	MOVQ         inverse_d(DI), R8
	MOVQ         inverse_x(DI), R9
	MOVQ         inverse_sizes(DI), R10
	VMOVDQU      ·kernelConstants+LANES(SB), Y14
	VPBROADCASTQ ·kernelConstants+FOUR(SB), Y13
	VBROADCASTSD ·kernelConstants+LEAST_WEIGHT(SB), Y12
	VPBROADCASTQ inverse_tagMask(DI), Y11
	VPBROADCASTQ ·kernelConstants+ABS(SB), Y10
	VMOVDQA      Y14, Y9                                // slots
	VXORPD       Y0, Y0, Y0                             // steepest
	VXORPD       Y1, Y1, Y1                             // largest
	XORQ         AX, AX

ratios:
	VMOVAPD (R8)(AX*8), Y2
	VMOVAPD (R9)(AX*8), Y3
	VMAXPD  Y12, Y3, Y3
	VDIVPD  Y3, Y2, Y3
	VANDNPD Y3, Y11, Y3
	VORPD   Y9, Y3, Y3
	VMAXPD  Y0, Y3, Y0
	VANDPD  Y10, Y2, Y2
	VMULPD  (R10)(AX*8), Y2, Y2
	VMAXPD  Y1, Y2, Y1
	VPADDQ  Y13, Y9, Y9
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     ratios

	MAXIMUM(Y0, X0)
	VMOVQ    X0, BX
	ANDQ     inverse_tagMask(DI), BX
	MOVQ     BX, ret+16(FP)
	MAXIMUM(Y1, X1)
	VMOVSD   (R8)(BX*8), X2
	VMULSD   (R10)(BX*8), X2, X3
	VMULSD   inverse_leastPivot(DI), X1, X1
	VUCOMISD X1, X3
	JLS      unsound

	VMOVSD       ·kernelConstants+ONE(SB), X3
	VDIVSD       X2, X3, X3
	VBROADCASTSD X3, Y3                       // factor
	VBROADCASTSD (R9)(BX*8), Y4
	VMOVQ        BX, X5
	VPBROADCASTQ X5, Y5
	MOVQ         BX, inverse_pending(DI)
	MOVQ         inverse_eta(DI), R11
	MOVQ         inverse_perUnit(DI), R12
	MOVQ         inverse_rows(DI), R13
	IMULQ        BX, R13
	MOVQ         inverse_columns(DI), AX
	LEAQ         (AX)(R13*8), R13
	VXORPD       Y1, Y1, Y1                   // size
	XORQ         AX, AX

put:
	VPCMPEQQ     Y5, Y14, Y6
	VMULPD       (R8)(AX*8), Y3, Y2
	VANDNPD      Y2, Y6, Y2
	VMOVAPD      Y2, (R11)(AX*8)
	VFNMADD213PD (R9)(AX*8), Y4, Y2
	VMOVAPD      Y2, (R9)(AX*8)
	VMOVUPD      (SI)(AX*8), Y2
	VMOVAPD      Y2, (R13)(AX*8)
	VANDPD       Y10, Y2, Y2
	VMULPD       (R12)(AX*8), Y2, Y2
	VMAXPD       Y1, Y2, Y1
	VPADDQ       Y13, Y14, Y14
	ADDQ         $4, AX
	CMPQ         AX, CX
	JLT          put

	MAXIMUM(Y1, X1)
	VMULSD X3, X1, X1
	VMOVSD X1, (R10)(BX*8)
	MOVQ   inverse_factors(DI), AX
	VMOVSD X3, (AX)(BX*8)
	VZEROUPPER
	RET

unsound:
	MOVQ $-1, ret+16(FP)
	VZEROUPPER
	RET
