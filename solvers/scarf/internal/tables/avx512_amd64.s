//go:build !purego

// The kernels for AVX-512, whose vectors hold all eight lanes.

#include "go_asm.h"
#include "textflag.h"

#define V0 Z0
#define V1 Z1
#define V2 Z2
#define V3 Z3
#define V4 Z4
#define V5 Z5
#define V6 Z6
#define V7 Z7
#define V8 Z8
#define V9 Z9
#define V10 Z10
#define V11 Z11
#define V12 Z12

#define RAISE ·raiseAVX512
#define TABULATE ·tabulateAVX512
#define BEST_RANK ·bestRankAVX512
#define SUM_DEMAND ·sumDemandAVX512

// avx2_amd64.s says what these do.
#define OTHER_LANES(label)
#define CHOOSE(bits, even, odd) KMOVB bits, K1; VMOVAPD odd, K1, even
#define FOLD_V11 VEXTRACTF64X4 $1, Z11, Y0; VMAXPD Y0, Y11, Y11

#include "kernels.h"
