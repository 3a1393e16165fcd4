//go:build !purego

#include "go_asm.h"
#include "textflag.h"
#include "kernels.h"

DATA ·kernelConstants+0(SB)/8, $0
DATA ·kernelConstants+8(SB)/8, $1
DATA ·kernelConstants+16(SB)/8, $2
DATA ·kernelConstants+24(SB)/8, $3
DATA ·kernelConstants+32(SB)/8, $4
DATA ·kernelConstants+40(SB)/8, $5
DATA ·kernelConstants+48(SB)/8, $6
DATA ·kernelConstants+56(SB)/8, $7
DATA ·kernelConstants+EIGHT(SB)/8, $8
DATA ·kernelConstants+FOUR(SB)/8, $4
DATA ·kernelConstants+ABS(SB)/8, $0x7fffffffffffffff
DATA ·kernelConstants+ONE(SB)/8, $1.0
DATA ·kernelConstants+LEAST_WEIGHT(SB)/8, $1e-200
GLOBL ·kernelConstants(SB), RODATA|NOPTR, $104

// Only Z16 to Z31 are used, which spares a VZEROUPPER.

// UPDATE takes eta times Z20 from eight cells, and adds them times Z21 to sum.
#define UPDATE(at, eta, sum) \
	VMOVAPD      at(R10)(AX*1), Z22 \
	VFNMADD231PD eta, Z20, Z22      \
	VMOVAPD      Z22, at(R10)(AX*1) \
	VFMADD231PD  Z22, Z21, sum

#define COLUMN(j) \
	VBROADCASTSD (j*128)(R9)(AX*1), Z20 \
	VBROADCASTSD (j*8)(CX), Z21

// func sweepAVX512(m *inverse, column *float64)
TEXT ·sweepAVX512(SB), NOSPLIT, $0-16
	MOVQ m+0(FP), DI
	MOVQ inverse_eta(DI), SI
	MOVQ inverse_d(DI), DX
	SWEEP_BEGIN

panel:
	VMOVAPD (SI)(R11*1), Z16
	VPXORQ  Z24, Z24, Z24
	VPXORQ  Z26, Z26, Z26
	MOVQ    inverse_n(DI), CX
	LEAQ    -64(CX*8), AX
	CMPQ    AX, R11
	MOVQ    column+8(FP), CX
	MOVQ    $0, AX
	JLE     half
	VMOVAPD 64(SI)(R11*1), Z17
	VPXORQ  Z25, Z25, Z25
	VPXORQ  Z27, Z27, Z27

	PCALIGN $64
whole:
	COLUMN(0)
	UPDATE(0, Z16, Z24)
	UPDATE(64, Z17, Z25)
	COLUMN(1)
	UPDATE(128, Z16, Z26)
	UPDATE(192, Z17, Z27)
	ADDQ    $16, CX
	ADDQ    $256, AX
	CMPQ    AX, R8
	JNE     whole
	VADDPD  Z27, Z25, Z25
	VMOVAPD Z25, 64(DX)(R11*1)

summed:
	VADDPD  Z26, Z24, Z24
	VMOVAPD Z24, (DX)(R11*1)
	SWEEP_NEXT
	RET

half: // the panel's second half is padding
	COLUMN(0)
	UPDATE(0, Z16, Z24)
	COLUMN(1)
	UPDATE(128, Z16, Z26)
	ADDQ $16, CX
	ADDQ $256, AX
	CMPQ AX, R8
	JNE  half
	JMP  summed

// MAXIMUM leaves the largest lane of z in the lowest of x, the same register.
#define MAXIMUM(z, y, x) \
	VEXTRACTF64X4 $1, z, Y23 \
	VMAXPD        Y23, y, y  \
	VEXTRACTF64X2 $1, y, X23 \
	VMAXPD        X23, x, x  \
	VPERMILPD     $1, x, X23 \
	VMAXPD        X23, x, x

// func exchangeAVX512(m *inverse, column *float64) int
TEXT ·exchangeAVX512(SB), NOSPLIT, $0-24
	MOVQ         m+0(FP), DI
	MOVQ         column+8(FP), SI
	MOVQ         inverse_n(DI), CX
	MOVQ         inverse_d(DI), R8
	MOVQ         inverse_x(DI), R9
	MOVQ         inverse_sizes(DI), R10
	VMOVDQU64    ·kernelConstants+LANES(SB), Z31
	VPBROADCASTQ ·kernelConstants+EIGHT(SB), Z30
	VBROADCASTSD ·kernelConstants+LEAST_WEIGHT(SB), Z29
	VPBROADCASTQ inverse_tagMask(DI), Z28
	VPBROADCASTQ ·kernelConstants+ABS(SB), Z27
	VMOVDQA64    Z31, Z26                               // slots
	VPXORQ       Z16, Z16, Z16                          // steepest
	VPXORQ       Z17, Z17, Z17                          // largest
	XORQ         AX, AX

ratios:
	VMOVAPD    (R8)(AX*8), Z18
	VMOVAPD    (R9)(AX*8), Z19
	VMAXPD     Z29, Z19, Z19
	VDIVPD     Z19, Z18, Z19
	VPTERNLOGQ $0xb8, Z26, Z28, Z19
	VMAXPD     Z16, Z19, Z16
	VPANDQ     Z27, Z18, Z18
	VMULPD     (R10)(AX*8), Z18, Z18
	VMAXPD     Z17, Z18, Z17
	VPADDQ     Z30, Z26, Z26
	ADDQ       $8, AX
	CMPQ       AX, CX
	JLT        ratios

	MAXIMUM(Z16, Y16, X16)
	VMOVQ    X16, BX
	ANDQ     inverse_tagMask(DI), BX
	MOVQ     BX, ret+16(FP)
	MAXIMUM(Z17, Y17, X17)
	VMOVSD   (R8)(BX*8), X18
	VMULSD   (R10)(BX*8), X18, X19
	VMULSD   inverse_leastPivot(DI), X17, X17
	VUCOMISD X17, X19
	JLS      unsound

	VMOVSD       ·kernelConstants+ONE(SB), X19
	VDIVSD       X18, X19, X19
	VBROADCASTSD X19, Z19                      // factor
	VBROADCASTSD (R9)(BX*8), Z20
	VPBROADCASTQ BX, Z21
	MOVQ         BX, inverse_pending(DI)
	MOVQ         inverse_eta(DI), R11
	MOVQ         inverse_perUnit(DI), R12
	MOVQ         inverse_rows(DI), R13
	IMULQ        BX, R13
	MOVQ         inverse_columns(DI), AX
	LEAQ         (AX)(R13*8), R13
	VPXORQ       Z17, Z17, Z17                 // size
	XORQ         AX, AX

put:
	VPCMPQ       $4, Z21, Z31, K1
	VMULPD.Z     (R8)(AX*8), Z19, K1, Z18
	VMOVAPD      Z18, (R11)(AX*8)
	VFNMADD213PD (R9)(AX*8), Z20, Z18
	VMOVAPD      Z18, (R9)(AX*8)
	VMOVUPD      (SI)(AX*8), Z18
	VMOVAPD      Z18, (R13)(AX*8)
	VPANDQ       Z27, Z18, Z18
	VMULPD       (R12)(AX*8), Z18, Z18
	VMAXPD       Z17, Z18, Z17
	VPADDQ       Z30, Z31, Z31
	ADDQ         $8, AX
	CMPQ         AX, CX
	JLT          put

	MAXIMUM(Z17, Y17, X17)
	VMULSD X19, X17, X17
	VMOVSD X17, (R10)(BX*8)
	MOVQ   inverse_factors(DI), AX
	VMOVSD X19, (AX)(BX*8)
	RET

unsound:
	MOVQ $-1, ret+16(FP)
	RET
