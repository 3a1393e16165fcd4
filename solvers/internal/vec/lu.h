// Gaussian elimination. The rows of an LU are padded to whole vectors, so these
// kernels never store part of one, which would hold up the next load.

// UP_TO_K rounds element BX down to the start of its vector, and sets V1 to a
// mask of that vector's lanes up to element DX.
#define UP_TO_K \
	ANDQ    $-LANES, BX;   \
	MOVQ    BX, AX;        \
	SUBQ    DX, AX;        \
	LEAQ    ·series+constants_ramp(SB), R8; \
	VMOVUPD 56(R8)(AX*8), V1

// AFTER_K does so for the vector that holds element DX+1.
#define AFTER_K LEAQ 1(DX), BX; UP_TO_K

// func pivot(row []float64, k int, limit, factor float64) bool
TEXT PIVOT(SB), NOSPLIT, $0-49
	MOVQ         row_base+0(FP), SI
	MOVQ         row_len+8(FP), CX
	MOVQ         k+24(FP), DX
	AFTER_K
	CMPQ         BX, CX
	JGE          done
	CONSTANT(constants_sign, V2)
	VBROADCASTSD limit+32(FP), V3
	VORPD        V1, V2, V4     // the bits to drop: all of the lanes up to k
	MOVQ         BX, AX

compare:
	VANDNPD (SI)(AX*8), V4, V0
	JUMP_UNLESS_AT_MOST(V0, V3, larger)
	VMOVAPD V2, V4
	ADDQ    $LANES, AX
	CMPQ    AX, CX
	JLT     compare

	VBROADCASTSD factor+40(FP), V2
	CONSTANT(constants_one, V3)
	VANDPD       V3, V1, V3
	VANDNPD      V2, V1, V4
	VORPD        V3, V4, V4        // 1 up to k, and then the factor

multiply:
	VMULPD  (SI)(BX*8), V4, V0
	VMOVUPD V0, (SI)(BX*8)
	VMOVAPD V2, V4
	ADDQ    $LANES, BX
	CMPQ    BX, CX
	JLT     multiply

done:
	MOVB $1, ret+48(FP)
	VZEROUPPER
	RET

larger:
	MOVB $0, ret+48(FP)
	VZEROUPPER
	RET

// func eliminate(rows []float64, stride int, pivotRow []float64, k int)
//
// It takes the pivot row a vector at a time, and runs down the rows with it.
TEXT ELIMINATE(SB), NOSPLIT, $0-64
	MOVQ  rows_base+0(FP), DI
	MOVQ  rows_len+8(FP), R9
	MOVQ  stride+24(FP), R10
	MOVQ  pivotRow_base+32(FP), SI
	MOVQ  pivotRow_len+40(FP), CX
	MOVQ  k+56(FP), DX
	AFTER_K
	LEAQ  (DI)(DX*8), R11
	TESTQ R9, R9
	JNZ   more
	JMP   done

column:
	VANDNPD (SI)(BX*8), V1, V2
	VXORPD  X1, X1, X1
	LEAQ    (DI)(BX*8), R12
	XORL    AX, AX

row:
	VBROADCASTSD (R11)(AX*8), V0
	VFMADD213PD  (R12)(AX*8), V2, V0
	VMOVUPD      V0, (R12)(AX*8)
	ADDQ         R10, AX
	CMPQ         AX, R9
	JLT          row
	ADDQ         $LANES, BX

more:
	CMPQ BX, CX
	JLT  column

done:
	VZEROUPPER
	RET

// ADD_TO_X adds V2 times V0 to the vector at element BX of x.
#define ADD_TO_X VFMADD213PD (DI)(BX*8), V2, V0; VMOVUPD V0, (DI)(BX*8)

// func substitute(factors *Matrix, steps []step, x []float64)
//
// Each pass starts with the vector that holds the next unknown, since the
// next pass waits for it.
TEXT SUBSTITUTE(SB), NOSPLIT, $0-56
	MOVQ factors+0(FP), AX
	MOVQ Matrix_Data(AX), SI
	MOVQ Matrix_Cols(AX), CX
	MOVQ Matrix_Stride(AX), R10
	MOVQ steps_base+8(FP), R11
	MOVQ steps_len+16(FP), R9
	MOVQ x_base+32(FP), DI
	XORL DX, DX
	JMP  down

forward:
	AFTER_K
	VBROADCASTSD (DI)(DX*8), V2
	VANDNPD      (SI)(BX*8), V1, V0
	JMP          right

nextRight:
	VMOVUPD (SI)(BX*8), V0

right:
	ADD_TO_X
	ADDQ $LANES, BX
	CMPQ BX, CX
	JLT  nextRight
	LEAQ (SI)(R10*8), SI
	ADDQ $step__size, R11
	INCQ DX

down:
	LEAQ 1(DX), AX
	CMPQ AX, R9
	JLT  forward
	CONSTANT(constants_sign, V4)
	JMP  up

backward:
	// From here on DX is k-1, for row k. The multiple of the row is -x[k]/pivot.
	VBROADCASTSD step_inverse(R11), V3
	VXORPD       V4, V3, V3
	VBROADCASTSD 8(DI)(DX*8), V2
	VMULPD       V3, V2, V2
	MOVQ         DX, BX
	UP_TO_K
	VANDPD       (SI)(BX*8), V1, V0
	JMP          left

nextLeft:
	VMOVUPD (SI)(BX*8), V0

left:
	ADD_TO_X
	SUBQ $LANES, BX
	JGE  nextLeft
	LEAQ (R10*8), AX
	SUBQ AX, SI
	SUBQ $step__size, R11

up:
	DECQ DX
	JGE  backward
	VZEROUPPER
	RET
