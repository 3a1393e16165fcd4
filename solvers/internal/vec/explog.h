// The exponential and the logarithm. Their constants are in series_amd64.go.

// MAP sets dst to F of x, where F takes V0 to V0.
#define MAP(F) \
	MOVQ    dst_base+0(FP), DI; \
	MOVQ    x_base+24(FP), SI;  \
	MOVQ    x_len+32(FP), CX;   \
	JMP     more;               \
whole:                          \
	VMOVUPD (SI), V0;           \
	F;                          \
	VMOVUPD V0, (DI);           \
	ADDQ    $BYTES, SI;         \
	ADDQ    $BYTES, DI;         \
	SUBQ    $LANES, CX;         \
more:                           \
	CMPQ    CX, $LANES;         \
	JGT     whole;              \
	SET_MASK(CX);               \
	LOAD_MASKED((SI), V0);      \
	F;                          \
	STORE_MASKED(V0, (DI));     \
	VZEROUPPER;                 \
	RET

#define CONSTANT(field, v) VBROADCASTSD ·series+field(SB), v

// HORNER sets V3 to V3*x plus the i-th coefficient at AX.
#define HORNER(i, x) VBROADCASTSD (8*i)(AX), V7; VFMADD213PD V7, x, V3

// exp(x) is 2^n exp(r), where n is the integer nearest x/ln 2 and r is what is
// left of x. x is first clamped to where the result has just overflowed or
// vanished, which lets a NaN through.
#define EXP_V0 \
	VMINPD       V0, V8, V0;  \
	VMAXPD       V0, V9, V0;  \
	VMOVAPD      V11, V2;     \
	VFMADD231PD  V10, V0, V2; /* n, in the low bits */ \
	VSUBPD       V11, V2, V1; /* n */ \
	VFNMADD231PD V12, V1, V0; \
	VFNMADD231PD V13, V1, V0; /* r */ \
	VBROADCASTSD (AX), V3;    \
	HORNER(1, V0); HORNER(2, V0); HORNER(3, V0); HORNER(4, V0); HORNER(5, V0); HORNER(6, V0); \
	HORNER(7, V0); HORNER(8, V0); HORNER(9, V0); HORNER(10, V0); HORNER(11, V0); \
	VFMADD213PD  V14, V0, V3; \
	VFMADD213PD  V14, V3, V0; \
	TIMES_POWER_OF_TWO

// func exp(dst, x []float64)
TEXT EXP(SB), NOSPLIT, $0-48
	LEAQ ·series+constants_exp(SB), AX
	CONSTANT(constants_overflow, V8)
	CONSTANT(constants_underflow, V9)
	CONSTANT(constants_log2e, V10)
	CONSTANT(constants_rounder, V11)
	CONSTANT(constants_ln2High, V12)
	CONSTANT(constants_ln2Low, V13)
	CONSTANT(constants_one, V14)
	MAP(EXP_V0)

// With x = 2^n (1+f) and s = f/(2+f), log x is n ln 2 + 2 atanh s. Since
// 2s = f - sf, the last term is f - s(f - R), where R is the rest of the series
// of atanh. Thus f, which is exact, is added to something much smaller.
#define LOG_V0 \
	SPLIT_EXPONENT;           \
	VADDPD       V14, V0, V2; \
	VSUBPD       V14, V0, V0; /* f */ \
	VDIVPD       V2, V0, V2;  /* s */ \
	VMULPD       V2, V2, V4;  \
	VBROADCASTSD (AX), V3;    \
	HORNER(1, V4); HORNER(2, V4); HORNER(3, V4); HORNER(4, V4); HORNER(5, V4); \
	HORNER(6, V4); HORNER(7, V4); HORNER(8, V4); HORNER(9, V4); \
	VFMSUB213PD  V0, V4, V3;  /* R - f */ \
	VMULPD       V13, V1, V4; \
	VFMADD231PD  V2, V3, V4;  \
	VFMADD231PD  V12, V1, V0; \
	VADDPD       V4, V0, V0

// func log(dst, x []float64)
TEXT LOG(SB), NOSPLIT, $0-48
	LEAQ ·series+constants_log(SB), AX
	CONSTANT(constants_ln2High, V12)
	CONSTANT(constants_ln2Low, V13)
	CONSTANT(constants_one, V14)
	MAP(LOG_V0)
