//go:build !purego

// The kernels for AVX-512: vectors of eight numbers. avx2_amd64.s says what
// each macro does.

#include "go_asm.h"
#include "textflag.h"

#define LANES 8
#define BYTES 64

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
#define V13 Z13
#define V14 Z14
#define V15 Z15

#define DOT ·dotAVX512
#define AXPY ·axpyAVX512
#define SCALE ·scaleAVX512
#define EXP ·expAVX512
#define LOG ·logAVX512
#define STRIP_OF_PRODUCT ·stripAVX512
#define PIVOT ·pivotAVX512
#define ELIMINATE ·eliminateAVX512
#define SUBSTITUTE ·substituteAVX512

#define SET_MASK(n)          XORL DX, DX; BTSL n, DX; DECL DX; KMOVB DX, K1
#define LOAD_MASKED(from, v) VMOVUPD.Z from, K1, v
#define STORE_MASKED(v, to)  VMOVUPD v, K1, to

#define FOLD_TO_Y0 VEXTRACTF64X4 $1, Z0, Y1; VADDPD Y1, Y0, Y0

#define JUMP_UNLESS_AT_MOST(x, limit, label) VCMPPD $0x16, limit, x, K2; KORTESTB K2, K2; JNZ label

#define TIMES_POWER_OF_TWO VSCALEFPD Z1, Z0, Z0

// 0x0f asks for a mantissa from 0.75 to 1.5, or NaN if the number is negative.
#define SPLIT_EXPONENT \
	VGETEXPPD  Z0, Z1;        \
	VGETMANTPD $0x0f, Z0, Z0; \
	VGETEXPPD  Z0, Z2;        \
	VSUBPD     Z2, Z1, Z1

#include "vector.h"
#include "explog.h"
#include "product.h"
#include "lu.h"
