// Loops over one or two vectors. Each takes whole vectors while it can, then
// the rest under a mask. CX counts the elements that are left.

// func dot(x, y []float64) float64
TEXT DOT(SB), NOSPLIT, $0-56
	MOVQ   x_base+0(FP), SI
	MOVQ   x_len+8(FP), CX
	MOVQ   y_base+24(FP), DI
	VXORPD X0, X0, X0
	VXORPD X1, X1, X1
	JMP    more

pair:
	VMOVUPD     (SI), V2
	VMOVUPD     BYTES(SI), V3
	VFMADD231PD (DI), V2, V0
	VFMADD231PD BYTES(DI), V3, V1
	ADDQ        $(2*BYTES), SI
	ADDQ        $(2*BYTES), DI
	SUBQ        $(2*LANES), CX

more:
	CMPQ        CX, $(2*LANES)
	JGT         pair
	CMPQ        CX, $LANES
	JLE         rest
	VMOVUPD     (SI), V3
	VFMADD231PD (DI), V3, V1
	ADDQ        $BYTES, SI
	ADDQ        $BYTES, DI
	SUBQ        $LANES, CX

rest:
	SET_MASK(CX)
	LOAD_MASKED((SI), V2)
	LOAD_MASKED((DI), V3)
	VFMADD231PD  V2, V3, V0
	VADDPD       V1, V0, V0
	FOLD_TO_Y0
	VEXTRACTF128 $1, Y0, X1
	VADDPD       X1, X0, X0
	VPERMILPD    $1, X0, X1
	VADDSD       X1, X0, X0
	VMOVSD       X0, ret+48(FP)
	VZEROUPPER
	RET

// func axpy(dst []float64, a float64, x []float64)
TEXT AXPY(SB), NOSPLIT, $0-56
	MOVQ         dst_base+0(FP), DI
	VBROADCASTSD a+24(FP), V0
	MOVQ         x_base+32(FP), SI
	MOVQ         x_len+40(FP), CX
	JMP          more

whole:
	VMOVUPD     (DI), V1
	VFMADD231PD (SI), V0, V1
	VMOVUPD     V1, (DI)
	ADDQ        $BYTES, SI
	ADDQ        $BYTES, DI
	SUBQ        $LANES, CX

more:
	CMPQ CX, $LANES
	JGT  whole
	SET_MASK(CX)
	LOAD_MASKED((DI), V1)
	LOAD_MASKED((SI), V2)
	VFMADD231PD V2, V0, V1
	STORE_MASKED(V1, (DI))
	VZEROUPPER
	RET

// func scale(x []float64, a float64)
TEXT SCALE(SB), NOSPLIT, $0-32
	MOVQ         x_base+0(FP), SI
	MOVQ         x_len+8(FP), CX
	VBROADCASTSD a+24(FP), V0
	JMP          more

whole:
	VMULPD  (SI), V0, V1
	VMOVUPD V1, (SI)
	ADDQ    $BYTES, SI
	SUBQ    $LANES, CX

more:
	CMPQ CX, $LANES
	JGT  whole
	SET_MASK(CX)
	LOAD_MASKED((SI), V1)
	VMULPD V0, V1, V1
	STORE_MASKED(V1, (SI))
	VZEROUPPER
	RET
