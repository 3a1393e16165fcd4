// The product of two matrices, and the two steps of Gaussian elimination.

// A tile of c, four rows by up to three vectors, stays in V0-V11 while all the
// terms are added to it. That is enough independent sums to keep the
// multipliers busy, and leaves V12-V14 for a row of b and V15 for an element
// of a. The last vector of a row is masked.
#define LOAD1(p, x, y, z)  LOAD_MASKED((p), x)
#define LOAD2(p, x, y, z)  VMOVUPD (p), x; LOAD_MASKED(BYTES(p), y)
#define LOAD3(p, x, y, z)  VMOVUPD (p), x; VMOVUPD BYTES(p), y; LOAD_MASKED((2*BYTES)(p), z)
#define STORE1(p, x, y, z) STORE_MASKED(x, (p))
#define STORE2(p, x, y, z) VMOVUPD x, (p); STORE_MASKED(y, BYTES(p))
#define STORE3(p, x, y, z) VMOVUPD x, (p); VMOVUPD y, BYTES(p); STORE_MASKED(z, (2*BYTES)(p))
#define ADD1(a, x, y, z)   VBROADCASTSD a, V15; VFMADD231PD V15, V12, x
#define ADD2(a, x, y, z)   ADD1(a, x, y, z); VFMADD231PD V15, V13, y
#define ADD3(a, x, y, z)   ADD2(a, x, y, z); VFMADD231PD V15, V14, z

// OFFSETS sets R9-R11 to the distances in bytes from a tile's first row to its
// others, given the stride and R8 rows to go. Where the rows run out, the last
// is taken again: it gets the same result twice, and needs no code of its own.
#define OFFSETS(stride) \
	MOVQ    stride(AX), DX;  \
	SHLQ    $3, DX;          \
	XORL    R9, R9;          \
	CMPQ    R8, $1;          \
	CMOVQGT DX, R9;          \
	LEAQ    (R9)(DX*1), R10; \
	CMPQ    R8, $2;          \
	CMOVQLE R9, R10;         \
	LEAQ    (R10)(DX*1), R11; \
	CMPQ    R8, $3;          \
	CMOVQLE R10, R11

// ROWS_OF_C loads or stores the tile at DI.
#define ROWS_OF_C(MOVE) \
	OFFSETS(product_cStride); \
	ADDQ DI, R9; ADDQ DI, R10; ADDQ DI, R11; \
	MOVE(DI, V0, V1, V2); MOVE(R9, V3, V4, V5); MOVE(R10, V6, V7, V8); MOVE(R11, V9, V10, V11)

// STRIP works down c a tile at a time. DI and SI are the tile's rows of c and
// a. R12 and R13 are the steps from one term to the next, in a and in b.
#define STRIP(LOAD, ADD, STORE, tile, term) \
tile:                               \
	ROWS_OF_C(LOAD);                \
	OFFSETS(product_aStride);       \
	MOVQ SI, DX;                    \
	MOVQ product_b(AX), BX;         \
	MOVQ product_terms(AX), CX;     \
term:                               \
	LOAD(BX, V12, V13, V14);        \
	ADD((DX), V0, V1, V2);          \
	ADD((DX)(R9*1), V3, V4, V5);    \
	ADD((DX)(R10*1), V6, V7, V8);   \
	ADD((DX)(R11*1), V9, V10, V11); \
	ADDQ R12, DX;                   \
	ADDQ R13, BX;                   \
	DECQ CX;                        \
	JNZ  term;                      \
	ROWS_OF_C(STORE);               \
	LEAQ (DI)(DX*4), DI;            \
	MOVQ product_aStride(AX), DX;   \
	SHLQ $5, DX;                    \
	ADDQ DX, SI;                    \
	SUBQ $4, R8;                    \
	JGT  tile;                      \
	VZEROUPPER;                     \
	RET

// func strip(p *product), for a product from 1 to 3*LANES columns wide.
TEXT STRIP_OF_PRODUCT(SB), NOSPLIT, $0-8
	MOVQ p+0(FP), AX
	MOVQ product_c(AX), DI
	MOVQ product_a(AX), SI
	MOVQ product_rows(AX), R8
	MOVQ product_aStep(AX), R12
	MOVQ product_bStride(AX), R13
	SHLQ $3, R12
	SHLQ $3, R13
	MOVQ product_cols(AX), BX
	LEAQ -1(BX), CX
	ANDQ $(LANES-1), CX
	INCQ CX
	SET_MASK(CX)
	CMPQ BX, $LANES
	JLE  tile1
	CMPQ BX, $(2*LANES)
	JLE  tile2
	STRIP(LOAD3, ADD3, STORE3, tile3, term3)
	STRIP(LOAD2, ADD2, STORE2, tile2, term2)
	STRIP(LOAD1, ADD1, STORE1, tile1, term1)

// The rows of an LU are padded to whole vectors, so the two kernels below
// never store part of one, which would hold up the next load.

// AFTER_K sets BX to the start of the vector that holds element DX+1, and V1
// to a mask of that vector's lanes up to element DX.
#define AFTER_K \
	LEAQ    1(DX), BX;     \
	ANDQ    $-LANES, BX;   \
	MOVQ    BX, AX;        \
	SUBQ    DX, AX;        \
	LEAQ    ·series+constants_ramp(SB), R8; \
	VMOVUPD 56(R8)(AX*8), V1

// func scale(row []float64, k int, factor float64) bool
TEXT SCALE(SB), NOSPLIT, $0-41
	MOVQ         row_base+0(FP), SI
	MOVQ         row_len+8(FP), CX
	MOVQ         k+24(FP), DX
	AFTER_K
	CMPQ         BX, CX
	JGE          done
	CONSTANT(constants_sign, V2)
	VBROADCASTSD (SI)(DX*8), V3
	VANDNPD      V3, V2, V3
	VORPD        V1, V2, V4     // the bits to drop: all of the lanes up to k
	MOVQ         BX, AX

compare:
	VANDNPD (SI)(AX*8), V4, V0
	JUMP_UNLESS_AT_MOST(V0, V3, larger)
	VMOVAPD V2, V4
	ADDQ    $LANES, AX
	CMPQ    AX, CX
	JLT     compare

	VBROADCASTSD factor+32(FP), V2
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
	MOVB $1, ret+40(FP)
	VZEROUPPER
	RET

larger:
	MOVB $0, ret+40(FP)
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
