//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

// These kernels count the bytes of the elements below lo and above hi.
// R0 is dst, R1 src and R3 n; V8 is lo and V9 hi; V10 and V11 sum the masks.
#define BEGIN \
	MOVD dst+0(FP), R0 \
	MOVD src+8(FP), R1 \
	MOVD n+16(FP), R3 \
	MOVWU lo+24(FP), R4 \
	VDUP R4, V8.S4 \
	MOVWU hi+28(FP), R4 \
	VDUP R4, V9.S4 \
	VMOVI $0, V10.B16 \
	VMOVI $0, V11.B16

// COUNT leaves the masks of v in V6 (below) and V7 (above).
#define TALLY(mask, total) UADDLP(S8, mask, 5); UADDLP(S16, 5, 5); UADALP(S32, 5, total)
#define COUNT(greater, size, v) greater(size, v, 8, 6); greater(size, 9, v, 7); TALLY(6, 10); TALLY(7, 11)

// NEXT stores V0 and loops. After the last turn, the counts are in R4 and R5.
#define NEXT \
	VST1.P [V0.B16], 16(R0) \
	SUBS $16, R3 \
	BNE loop \
	VADDP V11.D2, V10.D2, V10.D2 \
	VMOV V10.D[0], R4 \
	VMOV V10.D[1], R5 \
	MOVD $255, R6 \
	UDIV R6, R4 \
	UDIV R6, R5

// ROUNDED loads four sums into v, counts them, and shifts them by V14.
#define ROUNDED(register, v) VLD1.P 16(R1), [register.S4]; COUNT(CMGT, S32, v); SRSHL(S32, 14, v, v)

TEXT ·offsetU8(SB), NOSPLIT, $0-64
	BEGIN
	MOVWU x+32(FP), R4
	VDUP R4, V12.S4
	MOVWU y+36(FP), R4
	VDUP R4, V13.S4
loop:
	VLD1.P 16(R1), [V0.B16]
	COUNT(CMHI, S8, 0)
	UQADD(S8, 12, 0, 0)
	UQSUB(S8, 13, 0, 0)
	NEXT
	MOVD R4, low+48(FP)
	MOVD R5, high+56(FP)
	RET

TEXT ·offsetU16(SB), NOSPLIT, $0-64
	BEGIN
	MOVWU x+32(FP), R4
	VDUP R4, V12.S4
	MOVWU y+36(FP), R4
	VDUP R4, V13.S4
loop:
	VLD1.P 16(R1), [V0.B16]
	COUNT(CMHI, S16, 0)
	UQADD(S16, 12, 0, 0)
	UQSUB(S16, 13, 0, 0)
	NEXT
	MOVD R4, low+48(FP)
	MOVD R5, high+56(FP)
	RET

TEXT ·scaleI16(SB), NOSPLIT, $0-64
	BEGIN
	MOVWU x+32(FP), R4
	VDUP R4, V12.H8
	MOVWU z+40(FP), R4
	NEG R4, R4
	VDUP R4, V14.S4
loop:
	VLD1.P 16(R1), [V0.B16]
	COUNT(CMGT, S16, 0)
	SMULL(LOW, S16, 12, 0, 1); SMULL(HIGH, S16, 12, 0, 2)
	SRSHL(S32, 14, 1, 1); SRSHL(S32, 14, 2, 2)
	SQXTN(LOW, S16, 1, 0); SQXTN(HIGH, S16, 2, 0)
	NEXT
	MOVD R4, low+48(FP)
	MOVD R5, high+56(FP)
	RET

TEXT ·scaleI32(SB), NOSPLIT, $0-64
	BEGIN
	MOVWU x+32(FP), R4
	VDUP R4, V12.S4
	MOVWU y+36(FP), R4
	VDUP R4, V13.S4
	MVN R4, R4
	VDUP R4, V15.S4
	MOVWU z+40(FP), R4
	NEG R4, R4
	VDUP R4, V14.D2
loop:
	VLD1.P 16(R1), [V0.B16]
	COUNT(CMGT, S32, 0)
	SMULL(LOW, S32, 12, 0, 1); SMULL(HIGH, S32, 12, 0, 2)
	SRSHL(S64, 14, 1, 1); SRSHL(S64, 14, 2, 2)
	XTN(LOW, S32, 1, 0); XTN(HIGH, S32, 2, 0)
	VBIT V6.B16, V15.B16, V0.B16
	VBIT V7.B16, V13.B16, V0.B16
	NEXT
	MOVD R4, low+48(FP)
	MOVD R5, high+56(FP)
	RET

TEXT ·narrowI16(SB), NOSPLIT, $0-64
	BEGIN
	MOVWU z+40(FP), R4
	NEG R4, R4
	VDUP R4, V14.S4
loop:
	ROUNDED(V1, 1)
	ROUNDED(V2, 2)
	SQXTN(LOW, S16, 1, 0); SQXTN(HIGH, S16, 2, 0)
	NEXT
	MOVD R4, low+48(FP)
	MOVD R5, high+56(FP)
	RET

TEXT ·narrowU16(SB), NOSPLIT, $0-64
	BEGIN
	MOVWU z+40(FP), R4
	NEG R4, R4
	VDUP R4, V14.S4
loop:
	ROUNDED(V1, 1)
	ROUNDED(V2, 2)
	SQXTUN(LOW, S16, 1, 0); SQXTUN(HIGH, S16, 2, 0)
	NEXT
	MOVD R4, low+48(FP)
	MOVD R5, high+56(FP)
	RET

TEXT ·narrowU8(SB), NOSPLIT, $0-64
	BEGIN
	MOVWU z+40(FP), R4
	NEG R4, R4
	VDUP R4, V14.S4
loop:
	ROUNDED(V1, 1)
	ROUNDED(V2, 2)
	SQXTN(LOW, S16, 1, 3); SQXTN(HIGH, S16, 2, 3)
	ROUNDED(V1, 1)
	ROUNDED(V2, 2)
	SQXTN(LOW, S16, 1, 4); SQXTN(HIGH, S16, 2, 4)
	SQXTUN(LOW, S8, 3, 0); SQXTUN(HIGH, S8, 4, 0)
	NEXT
	MOVD R4, low+48(FP)
	MOVD R5, high+56(FP)
	RET

TEXT ·lookupU8(SB), NOSPLIT, $0-64
	BEGIN
	MOVWU keep+32(FP), R4
	VDUP R4, V12.S4
	VMOVI $64, V13.B16
	MOVD table+40(FP), R4
	VLD1.P 64(R4), [V16.B16, V17.B16, V18.B16, V19.B16]
	VLD1.P 64(R4), [V20.B16, V21.B16, V22.B16, V23.B16]
	VLD1.P 64(R4), [V24.B16, V25.B16, V26.B16, V27.B16]
	VLD1.P 64(R4), [V28.B16, V29.B16, V30.B16, V31.B16]
loop:
	VLD1.P 16(R1), [V1.B16]
	COUNT(CMHI, S8, 1)
	VTBL V1.B16, [V16.B16, V17.B16, V18.B16, V19.B16], V0.B16
	VSUB V13.B16, V1.B16, V2.B16
	VTBX V2.B16, [V20.B16, V21.B16, V22.B16, V23.B16], V0.B16
	VSUB V13.B16, V2.B16, V2.B16
	VTBX V2.B16, [V24.B16, V25.B16, V26.B16, V27.B16], V0.B16
	VSUB V13.B16, V2.B16, V2.B16
	VTBX V2.B16, [V28.B16, V29.B16, V30.B16, V31.B16], V0.B16
	VBIT V12.B16, V1.B16, V0.B16
	NEXT
	MOVD R4, low+48(FP)
	MOVD R5, high+56(FP)
	RET
