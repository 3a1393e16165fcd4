// The product of two matrices.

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
