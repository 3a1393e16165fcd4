//go:build !purego

// The kernels for AVX2, whose vectors hold four of the eight lanes.

#include "go_asm.h"
#include "textflag.h"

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

#define RAISE ·raiseAVX2
#define TABULATE ·tabulateAVX2
#define BEST_RANK ·bestRankAVX2
#define SUM_DEMAND ·sumDemandAVX2

// OTHER_LANES goes back for the second four lanes. R8 is their offset.
#define OTHER_LANES(label) XORQ $32, R8; JNZ label

// CHOOSE copies odd to even in the lanes whose bits are set in a byte.
#define CHOOSE(bits, even, odd) \
	VPBROADCASTB bits, Y7                               \
	VPSLLVQ      constants_bitToSign(R13)(R8*1), Y7, Y7 \
	VBLENDVPD    Y7, odd, even, even

// FOLD_V11 leaves the maximum of V11 in one of its first four lanes.
#define FOLD_V11

#include "kernels.h"
