//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

// LOAD parts eight numbers of each source: a + bi in V0, V1 and c + di in V2, V3.
#define LOAD \
	VLD2.P 32(R1), [V0.H8, V1.H8] \
	VLD2.P 32(R2), [V2.H8, V3.H8]

// DIFFERENCE leaves pq − rs in the 32-bit lanes of V6, where it always fits.
#define DIFFERENCE(half, p, q, r, s) SMULL(half, S16, q, p, 6); SMLSL(half, S16, s, r, 6);

// SUM leaves pq + rs there. Only 2³¹ saturates, and is clamped later in any case.
#define SUM(half, p, q, r, s) SMULL(half, S16, q, p, 6); SMULL(half, S16, s, r, 7); SQADD(S32, 7, 6, 6);

#define PART(combine, p, q, r, s, result) \
	combine(LOW, p, q, r, s) SQRSHRN32BY15(LOW, 6, result); \
	combine(HIGH, p, q, r, s) SQRSHRN32BY15(HIGH, 6, result);

// PRODUCT stores the parts that body leaves in V4 and V5.
#define PRODUCT(body) \
	MOVD dst+0(FP), R0 \
	MOVD a+8(FP), R1 \
	MOVD b+16(FP), R2 \
	MOVD n+24(FP), R3 \
loop: \
	LOAD \
	body \
	VST2.P [V4.H8, V5.H8], 32(R0) \
	SUBS $32, R3 \
	BNE loop \
	RET

// ACCUMULATE adds to the 64-bit lanes of V4 (real) and V5 (imaginary).
#define ACCUMULATE(half) \
	DIFFERENCE(half, 0, 2, 1, 3) SADALP(S32, 6, 4); \
	SMULL(half, S16, 3, 0, 6); SADALP(S32, 6, 5); \
	SMULL(half, S16, 2, 1, 7); SADALP(S32, 7, 5)

// (ac − bd) + (ad + bc)i
TEXT ·mulComplexQ15(SB), NOSPLIT, $0-32
	PRODUCT(PART(DIFFERENCE, 0, 2, 1, 3, 4) PART(SUM, 0, 3, 1, 2, 5))

// (ac + bd) + (bc − ad)i
TEXT ·mulConjQ15(SB), NOSPLIT, $0-32
	PRODUCT(PART(SUM, 0, 2, 1, 3, 4) PART(DIFFERENCE, 1, 2, 0, 3, 5))

TEXT ·dotComplexQ15(SB), NOSPLIT, $0-40
	MOVD a+0(FP), R1
	MOVD b+8(FP), R2
	MOVD n+16(FP), R3
	VMOVI $0, V4.B16
	VMOVI $0, V5.B16
loop:
	LOAD
	ACCUMULATE(LOW)
	ACCUMULATE(HIGH)
	SUBS $32, R3
	BNE loop
	VADDP V5.D2, V4.D2, V4.D2
	VMOV V4.D[0], R0
	VMOV V4.D[1], R1
	MOVD R0, re+24(FP)
	MOVD R1, im+32(FP)
	RET
