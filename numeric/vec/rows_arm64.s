//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

#define SMLAL16(half, m, n, d) NEON(0x0E208000|half, S16, m, n, d)

// R0 is sums, R1 src, R2 n and R3 the stride. R6 to R8 walk down the rows of one block.
#define ARGUMENTS \
	MOVD sums+0(FP), R0 \
	MOVD src+8(FP), R1 \
	MOVD n+16(FP), R2 \
	MOVD stride+24(FP), R3 \
	MOVD weights+32(FP), R4 \
	MOVD rows+40(FP), R5

// Both kernels keep 16 sums at a time, in V16 to V19.
TEXT ·accumulateRowsU8(SB), NOSPLIT, $0-48
	ARGUMENTS
block:
	VLD1 (R0), [V16.S4, V17.S4, V18.S4, V19.S4]
	MOVD R1, R6
	MOVD R4, R7
	MOVD R5, R8
row:
	VLD1.P (R6)(R3), [V0.B16]
	VLD1R.P 2(R7), [V7.H8]
	VUXTL V0.B8, V1.H8
	VUXTL2 V0.B16, V2.H8
	SMLAL16(LOW, 7, 1, 16); SMLAL16(HIGH, 7, 1, 17); SMLAL16(LOW, 7, 2, 18); SMLAL16(HIGH, 7, 2, 19)
	SUBS $1, R8
	BNE row
	VST1.P [V16.S4, V17.S4, V18.S4, V19.S4], 64(R0)
	ADD $16, R1
	SUBS $16, R2
	BNE block
	RET

TEXT ·accumulateRowsU16(SB), NOSPLIT, $0-48
	ARGUMENTS
block:
	VLD1 (R0), [V16.S4, V17.S4, V18.S4, V19.S4]
	MOVD R1, R6
	MOVD R4, R7
	MOVD R5, R8
row:
	VLD1.P (R6)(R3), [V0.H8, V1.H8]
	VLD1R.P 2(R7), [V7.H8]
	SXTL16(LOW, 7, 7)
	VUXTL V0.H4, V2.S4
	VUXTL2 V0.H8, V3.S4
	VUXTL V1.H4, V4.S4
	VUXTL2 V1.H8, V5.S4
	MLA(S32, 7, 2, 16); MLA(S32, 7, 3, 17); MLA(S32, 7, 4, 18); MLA(S32, 7, 5, 19)
	SUBS $1, R8
	BNE row
	VST1.P [V16.S4, V17.S4, V18.S4, V19.S4], 64(R0)
	ADD $32, R1
	SUBS $32, R2
	BNE block
	RET
