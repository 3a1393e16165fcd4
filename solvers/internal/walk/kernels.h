// What the kernels for both instruction sets share. DI holds the inverse.

// SWEEP_BEGIN leaves the bytes in a panel in R8 and the pending row in R9. The
// first panel is at R10 and its rows at byte R11 of a vector; R12 and R13 lead
// on to the next, and BX counts the rows left.
#define SWEEP_BEGIN \
	MOVQ    inverse_n(DI), R8         \
	INCQ    R8                        \
	ANDQ    $-2, R8                   \
	SHLQ    $7, R8                    \
	MOVQ    inverse_cells(DI), R10    \
	MOVQ    inverse_pending(DI), R9   \
	MOVQ    R9, AX                    \
	SHRQ    $4, AX                    \
	IMULQ   R8, AX                    \
	ANDQ    $15, R9                   \
	ADDQ    R10, AX                   \
	LEAQ    (AX)(R9*8), R9            \
	MOVQ    inverse_rows(DI), BX      \
	XORQ    R11, R11                  \
	MOVQ    R8, R12                   \
	MOVQ    $128, R13                 \
	CMPQ    BX, $64                   \
	JLT     panel                     \
	XORB    $1, inverse_backwards(DI) \
	JZ      panel                     \
	LEAQ    -16(BX), AX               \
	LEAQ    (AX*8), R11               \
	SHRQ    $4, AX                    \
	IMULQ   R8, AX                    \
	ADDQ    AX, R10                   \
	NEGQ    R12                       \
	NEGQ    R13

#define SWEEP_NEXT \
	ADDQ R12, R10 \
	ADDQ R13, R11 \
	SUBQ $16, BX  \
	JNZ  panel

// The offsets of the constants in ·kernelConstants.
#define LANES        0
#define EIGHT        64
#define FOUR         72
#define ABS          80
#define ONE          88
#define LEAST_WEIGHT 96
