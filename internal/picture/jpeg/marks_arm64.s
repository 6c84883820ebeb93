//go:build !purego

#include "textflag.h"
#include "../../../numeric/vec/neon_arm64.h"

// WANTED packs the magnitudes in two registers, less the bits that V30 lacks, to the bytes of d.
#define WANTED(a, b, na, nb, d) \
	ABS(S16, na, na); ABS(S16, nb, nb); VAND V30.B16, a.B16, a.B16; VAND V30.B16, b.B16, b.B16 \
	UQXTN(LOW, S8, na, d); UQXTN(HIGH, S8, nb, d)
#define GATHER(places, d) \
	VTBL places.B16, [V0.B16, V1.B16, V2.B16, V3.B16], d.B16; VCMTST d.B16, d.B16, d.B16; VAND V31.B16, d.B16, d.B16

TEXT ·markBlocksNEON(SB), NOSPLIT, $0-40
	MOVD  marks+0(FP), R0
	MOVD  blocks+8(FP), R1
	MOVD  count+16(FP), R2
	MOVWU wanted+24(FP), R3
	MOVD  place+32(FP), R4
	VDUP  R3, V30.H8
	MOVD  $0x8040201008040201, R3
	VDUP  R3, V31.D2
	VLD1  (R4), [V24.B16, V25.B16, V26.B16, V27.B16]
loop:
	VLD1.P 64(R1), [V16.H8, V17.H8, V18.H8, V19.H8]
	VLD1.P 64(R1), [V20.H8, V21.H8, V22.H8, V23.H8]
	WANTED(V16, V17, 16, 17, 0); WANTED(V18, V19, 18, 19, 1); WANTED(V20, V21, 20, 21, 2); WANTED(V22, V23, 22, 23, 3)
	GATHER(V24, V4); GATHER(V25, V5); GATHER(V26, V6); GATHER(V27, V7)
	VADDP  V5.B16, V4.B16, V4.B16
	VADDP  V7.B16, V6.B16, V6.B16
	VADDP  V6.B16, V4.B16, V4.B16
	VADDP  V4.B16, V4.B16, V4.B16
	VST1.P [V4.B8], 8(R0)
	SUBS   $1, R2
	BNE    loop
	RET

TEXT ·markChangesNEON(SB), NOSPLIT, $0-52
	MOVD  changed+0(FP), R0
	MOVD  lowest+8(FP), R1
	MOVD  before+16(FP), R2
	MOVD  after+24(FP), R3
	MOVD  count+32(FP), R4
	MOVWU flip+40(FP), R5
	MOVWU rise+44(FP), R6
	MOVWU highest+48(FP), R7
	VDUP  R5, V29.B16
	VDUP  R6, V30.B16
	VDUP  R7, V31.B16
loop:
	VLD1   (R0), [V0.B16]
	VLD1   (R1), [V1.B16]
	VLD1.P 16(R2), [V2.B16]
	VLD1.P 16(R3), [V3.B16]
	VEOR   V29.B16, V2.B16, V2.B16
	VEOR   V29.B16, V3.B16, V3.B16
	UQADD(S8, 30, 2, 4)
	UQSUB(S8, 31, 2, 5)
	VEOR   V3.B16, V4.B16, V4.B16
	VORR   V4.B16, V0.B16, V0.B16
	VORR   V5.B16, V0.B16, V0.B16
	VUMIN  V2.B16, V1.B16, V1.B16
	VST1.P [V0.B16], 16(R0)
	VST1.P [V1.B16], 16(R1)
	SUBS   $16, R4
	BNE    loop
	RET
