//go:build !purego

// The kernels for AVX2 with FMA: vectors of four numbers.

#include "go_asm.h"
#include "textflag.h"

#define LANES 4
#define BYTES 32

#define V0 Y0
#define V1 Y1
#define V2 Y2
#define V3 Y3
#define V4 Y4
#define V5 Y5
#define V6 Y6
#define V7 Y7
#define V8 Y8
#define V9 Y9
#define V10 Y10
#define V11 Y11
#define V12 Y12
#define V13 Y13
#define V14 Y14
#define V15 Y15

#define DOT ·dotAVX2
#define AXPY ·axpyAVX2
#define SCALE ·scaleAVX2
#define EXP ·expAVX2
#define LOG ·logAVX2
#define STRIP_OF_PRODUCT ·stripAVX2
#define PIVOT ·pivotAVX2
#define ELIMINATE ·eliminateAVX2
#define SUBSTITUTE ·substituteAVX2

// SET_MASK chooses the first n lanes for masked loads, which zero the others,
// and for masked stores. R14 points to the mask, as no vector can be spared.
#define SET_MASK(n) \
	LEAQ ·series+constants_ramp+64(SB), R14; \
	NEGQ n;                                  \
	LEAQ (R14)(n*8), R14
#define LOAD_MASKED(from, v) VMOVUPD (R14), Y15; VMASKMOVPD from, Y15, v
#define STORE_MASKED(v, to)  VMOVUPD (R14), Y15; VMASKMOVPD v, Y15, to

// FOLD_TO_Y0 adds the lanes of V0 into its first four.
#define FOLD_TO_Y0

// JUMP_UNLESS_AT_MOST jumps if some lane of x exceeds limit or is NaN.
#define JUMP_UNLESS_AT_MOST(x, limit, label) VCMPPD $0x16, limit, x, x; VTESTPD x, x; JNZ label

// TIMES_POWER_OF_TWO multiplies V0 by 2^n. The low bits of V2 hold n and twice
// the bias. 2^n itself may be out of range, so it is applied in two halves.
#define TIMES_POWER_OF_TWO \
	VPSRLQ $1, Y2, Y1;  \
	VPSUBQ Y1, Y2, Y2;  \
	VPSLLQ $52, Y1, Y1; \
	VPSLLQ $52, Y2, Y2; \
	VMULPD Y1, Y0, Y0;  \
	VMULPD Y2, Y0, Y0

// SPLIT_EXPONENT writes V0 as 2^V1 times a new V0 from 0.75 to 1.5. Where the
// logarithm is infinite or NaN, so is V1.
#define SPLIT_EXPONENT \
	CONSTANT(constants_leastNormal, Y2);  \
	VCMPPD    $0x11, Y2, Y0, Y2;          /* subnormal? */ \
	CONSTANT(constants_lift, Y3);         \
	VBLENDVPD Y2, Y3, Y14, Y3;            \
	VMULPD    Y0, Y3, Y3;                 \
	CONSTANT(constants_liftExponent, Y4); \
	VANDPD    Y4, Y2, Y2;                 \
	CONSTANT(constants_threeQuarters, Y5); \
	VPSUBQ    Y5, Y3, Y3;                 /* the top 12 bits are now n */ \
	VPSRAD    $20, Y3, Y1;                \
	VEXTRACTF128 $1, Y1, X4;              \
	VSHUFPS   $0xdd, X4, X1, X1;          \
	VCVTDQ2PD X1, Y1;                     \
	VSUBPD    Y2, Y1, Y1;                 \
	CONSTANT(constants_infinity, Y2);     \
	VCMPPD    $0x15, Y2, Y0, Y2;          /* infinite or NaN? */ \
	VBLENDVPD Y2, Y0, Y1, Y1;             \
	VXORPD    Y6, Y6, Y6;                 \
	VCMPPD    $0x00, Y6, Y0, Y2;          /* zero? */ \
	CONSTANT(constants_minusInfinity, Y4); \
	VBLENDVPD Y2, Y4, Y1, Y1;             \
	VCMPPD    $0x11, Y6, Y0, Y2;          /* negative? All ones are a NaN. */ \
	VORPD     Y2, Y1, Y1;                 \
	CONSTANT(constants_fraction, Y4);     \
	VPAND     Y4, Y3, Y3;                 \
	VPADDQ    Y5, Y3, Y0

#include "vector.h"
#include "explog.h"
#include "product.h"
#include "lu.h"
