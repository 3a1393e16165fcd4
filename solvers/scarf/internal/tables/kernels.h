// The kernels of portable.go, for either width of vector. R13 points to the
// constants, and R8 is the offset of the lanes in hand.

#define BEGIN MOVQ ·wides(SB), R13; XORL R8, R8

// PAIR sets v to coefficient i of series c, plus x times the next.
#define PAIR(c, i, x, v) \
	VMOVUPD     (c+64*i)(R13), v \
	VFMADD231PD (c+64*i+64)(R13), x, v

// SERIES sets V2 to series c at x. It uses V3 to V8.
#define SERIES(c, x) \
	VMULPD      x, x, V8   \
	PAIR(c, 0, x, V2)      \
	PAIR(c, 2, x, V3)      \
	PAIR(c, 4, x, V4)      \
	PAIR(c, 6, x, V5)      \
	PAIR(c, 8, x, V6)      \
	PAIR(c, 10, x, V7)     \
	VFMADD231PD V8, V3, V2 \
	VFMADD231PD V8, V5, V4 \
	VFMADD231PD V8, V7, V6 \
	VMULPD      V8, V8, V8 \
	VFMADD231PD V8, V4, V2 \
	VMULPD      V8, V8, V8 \
	VFMADD231PD V8, V6, V2

// LOG2 sets V9 to the logarithm of x. It uses V2 to V8, V10 and V12.
#define LOG2(x) \
	VPADDQ      constants_toRootHalf(R13), x, V9  \
	VANDPD      constants_fraction(R13), V9, V10  \
	VPADDQ      constants_rootHalf(R13), V10, V10 \
	VADDPD      constants_one(R13), V10, V2       \
	VSUBPD      constants_one(R13), V10, V10      \
	VDIVPD      V2, V10, V10                      \
	VPSRLQ      $52, V9, V9                       \
	VORPD       constants_whole(R13), V9, V9      \
	VSUBPD      constants_biased(R13), V9, V9     \
	VMULPD      V10, V10, V12                     \
	SERIES(constants_log, V12)                    \
	VFMADD231PD V10, V2, V9

// EXP2 sets V2 to 2 to the power V10. It uses V3 to V8, V10 and V12.
#define EXP2 \
	VMAXPD constants_lowest(R13), V10, V10  \
	VMINPD constants_highest(R13), V10, V10 \
	VADDPD constants_rounder(R13), V10, V12 \
	VSUBPD constants_rounder(R13), V12, V2  \
	VSUBPD V2, V10, V10                     \
	SERIES(constants_exp, V10)              \
	VPSLLQ $52, V12, V12                    \
	VPADDQ V12, V2, V2

// SUM sets V0 and V1 to the two halves of a block's sums. R9 points to its
// first cell, R10 is the number of groups, and SI points to the odd prices. It
// leaves the next block's first cell in R11, and uses AX, CX and DX.
#define SUM(word, next, done) \
	VXORPD X0, X0, X0            \
	VXORPD X1, X1, X1            \
	LEAQ   (R9)(R8*1), R11       \
	XORL   CX, CX                \
word:                                \
	MOVQ   CX, DX                \
	SHRQ   $1, DX                \
	MOVQ   (SI)(DX*1), DX        \
next:                                \
	MOVL   DX, AX                \
	SHRQ   $const_group, DX      \
	ANDL   $15, AX               \
	SHLL   $7, AX                \
	VADDPD (R11)(AX*1), V0, V0   \
	VADDPD 64(R11)(AX*1), V1, V1 \
	ADDQ   $cell__size, R11      \
	INCQ   CX                    \
	CMPQ   CX, R10               \
	JEQ    done                  \
	TESTB  $15, CX               \
	JNZ    next                  \
	JMP    word                  \
done:                                \
	SUBQ   R8, R11

// func raise(t *table, powers *float64, k float64)
TEXT RAISE(SB), NOSPLIT, $0-24
	BEGIN
	MOVQ         t+0(FP), DI
	MOVQ         powers+8(FP), SI
	VBROADCASTSD k+16(FP), V0
	MOVQ         table_blocks(DI), BX
	MOVQ         table_nonlinear(DI), CX
	LOG2(V0)
	JMP          more

block:
	VMULPD       block_power(BX)(R8*1), V9, V10
	EXP2
	VMOVUPD      block_logarithmic(BX)(R8*1), V0
	VFNMADD231PD V0, V2, V2
	VFMADD231PD  V0, V9, V2
	VMOVUPD      V2, (SI)(R8*1)
	OTHER_LANES(block)
	ADDQ         $block__size, BX
	ADDQ         $64, SI

more:
	DECQ CX
	JGE  block
	VZEROUPPER
	RET

// PAIRS stores the two sums that have the far goods' terms x and y.
#define PAIRS(x, y) \
	VADDPD  y, x, V8        \
	VADDPD  V8, V2, V9      \
	VADDPD  V8, V3, V8      \
	VMOVUPD V9, (AX)        \
	VMOVUPD V8, (AX)(R11*1) \
	ADDQ    R12, AX

// HALF tabulates one half of a cell at DX, given the function of the price.
#define HALF(at, function) \
	LEAQ    at(DX)(R8*1), AX                     \
	VMULPD  cell_weights(AX)(R9*1), function, V2 \
	VMOVUPD V2, cell_terms(AX)(R10*1)            \
	VADDPD  (cell_terms+128)(AX)(R13*1), V2, V3  \
	VADDPD  cell_terms(AX)(R13*1), V2, V2        \
	VMOVUPD cell_terms(AX)(R14*1), V4            \
	VMOVUPD (cell_terms+128)(AX)(R14*1), V5      \
	VMOVUPD (cell_terms+256)(AX)(R14*1), V6      \
	VMOVUPD (cell_terms+384)(AX)(R14*1), V7      \
	ADDQ    R15, AX                              \
	PAIRS(V4, V6)                                \
	PAIRS(V5, V6)                                \
	PAIRS(V4, V7)                                \
	PAIRS(V5, V7)

// func tabulate(t *table, good, parity int, k float64, powers *float64)
TEXT TABULATE(SB), NOSPLIT, $0-40
	MOVQ         t+0(FP), DI
	MOVQ         good+8(FP), CX
	MOVQ         parity+16(FP), R15
	VBROADCASTSD k+24(FP), V0
	MOVQ         powers+32(FP), SI
	MOVQ         CX, DX
	SHRQ         $2, DX
	IMULQ        $cell__size, DX
	ADDQ         table_cells(DI), DX
	ANDL         $3, CX
	SHLL         $7, R15
	MOVL         CX, R9
	SHLL         $7, R9             // the good's weights
	LEAL         (R15)(R9*2), R10   // its terms
	SHLL         CX, R15            // the first of its sums
	XORL         $1, CX
	MOVL         CX, R13
	SHLL         $8, R13            // its mate's terms
	MOVL         $128, R11
	SHLL         CX, R11            // between the sums for those
	ANDL         $2, CX
	XORL         $2, CX
	MOVL         CX, R14
	SHLL         $8, R14            // the far goods' terms
	MOVL         $128, R12
	SHLL         CX, R12            // between the sums for those
	MOVQ         table_groups(DI), CX
	IMULQ        $cell__size, CX
	XORL         R8, R8
	XORL         BX, BX
	JMP          more

block:
	VMOVAPD V0, V1
	CMPQ    BX, table_nonlinear(DI)
	JGE     halves
	VMOVUPD (SI)(R8*1), V1

halves:
	HALF(0, V0)
	HALF(64, V1)
	OTHER_LANES(block)
	ADDQ CX, DX
	ADDQ $64, SI
	INCQ BX

more:
	CMPQ BX, (table_blocks+8)(DI)
	JLT  block
	VZEROUPPER
	RET

// RANK raises V11 to the ranks of the profits in v.
#define RANK(v, at) \
	VPADDQ constants_rankOffset(R13), v, v     \
	VANDPD constants_rankKeep(R13), v, v       \
	VORPD  (block_producer+at)(BX)(R8*1), v, v \
	VMAXPD V11, v, V11

// func bestRank(l *Labels, odd *uint64) float64
TEXT BEST_RANK(SB), NOSPLIT, $0-24
	BEGIN
	MOVQ   l+0(FP), DI
	MOVQ   odd+8(FP), SI
	MOVQ   table_groups(DI), R10
	MOVQ   Labels_buyerBlocks(DI), R12
	IMUL3Q $block__size, R12, BX
	ADDQ   table_blocks(DI), BX
	IMUL3Q $cell__size, R12, R9
	IMULQ  R10, R9
	ADDQ   table_cells(DI), R9
	VXORPD X11, X11, X11

block:
	SUM(word, next, summed)
	CMPQ R12, table_nonlinear(DI)
	JLT  smooth
	RANK(V1, 64)
	JMP  ranked

smooth:
	LOG2(V1)
	VMOVUPD     block_logarithmic(BX)(R8*1), V3
	VMOVUPD     block_logScale(BX)(R8*1), V10
	VFMADD231PD V3, V1, V10
	VFMADD231PD block_root(BX)(R8*1), V9, V10
	VMOVUPD     constants_one(R13), V9
	VSUBPD      V3, V9, V4
	VFMADD231PD V4, V1, V3
	VDIVPD      V3, V9, V9
	EXP2
	VSUBPD      V2, V0, V0
	VMULPD      V2, V9, V9
	VMOVUPD     V9, block_factor(BX)(R8*1)

ranked:
	RANK(V0, 0)
	OTHER_LANES(block)
	MOVQ R11, R9
	ADDQ $block__size, BX
	INCQ R12
	CMPQ R12, (table_blocks+8)(DI)
	JLT  block

	FOLD_V11
	VEXTRACTF128 $1, Y11, X0
	VMAXPD       X0, X11, X11
	VPERMILPD    $1, X11, X0
	VMAXPD       X0, X11, X11
	VMOVSD       X11, ret+16(FP)
	VZEROUPPER
	RET

// func sumDemand(l *Labels, odd *uint64)
TEXT SUM_DEMAND(SB), NOSPLIT, $0-16
	BEGIN
	MOVQ   l+0(FP), DI
	MOVQ   odd+8(FP), SI
	MOVQ   table_groups(DI), R10
	MOVQ   table_blocks(DI), BX
	MOVQ   table_cells(DI), R9
	MOVQ   Labels_spend(DI), R14
	MOVQ   Labels_buyerBlocks(DI), R12
	VXORPD X11, X11, X11

block:
	SUM(word, next, summed)
	VDIVPD  V1, V0, V0
	VMAXPD  V11, V0, V0
	VMINPD  block_most(BX)(R8*1), V0, V0
	VMOVUPD V0, (R14)(R8*1)
	OTHER_LANES(block)
	MOVQ    R11, R9
	ADDQ    $block__size, BX
	ADDQ    $64, R14
	DECQ    R12
	JNZ     block

	MOVQ Labels_spend(DI), R14
	MOVQ Labels_buyers(DI), R12
	MOVQ Labels_mixes(DI), R9
	MOVQ Labels_demand(DI), DX

goods: // eight at a time: two groups
	VXORPD X0, X0, X0
	VXORPD X1, X1, X1
	MOVQ   R9, R11
	XORL   CX, CX

buyer:
	VBROADCASTSD (R14)(CX*8), V2
	VFMADD231PD  (R11)(R8*1), V2, V0
	VFMADD231PD  64(R11)(R8*1), V2, V1
	SUBQ         $-128, R11
	INCQ         CX
	CMPQ         CX, R12
	JLT          buyer
	CHOOSE((SI), V0, V1)
	VMOVUPD      V0, (DX)(R8*1)
	OTHER_LANES(goods)
	MOVQ         R11, R9
	INCQ         SI
	ADDQ         $64, DX
	SUBQ         $2, R10
	JGT          goods
	VZEROUPPER
	RET
