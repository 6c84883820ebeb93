//go:build !purego

#include "textflag.h"
#include "../../../numeric/vec/neon_arm64.h"

// WANTED packs the magnitudes in two registers, less the bits that V30 lacks, to the bytes of d.
#define WANTED(a, b, na, nb, d) \
	ABS(S16, na, na); ABS(S16, nb, nb); VAND V30.B16, a.B16, a.B16; VAND V30.B16, b.B16, b.B16 \
	UQXTN(LOW, S8, na, d); UQXTN(HIGH, S8, nb, d)
#define GATHER(places, d) \
	VTBL places.B16, [V0.B16, V1.B16, V2.B16, V3.B16], d.B16; VCMTST d.B16, d.B16, d.B16; VAND V31.B16, d.B16, d.B16

// MASK adds up the weighted marks in V4 to V7, to the low half of V4.
#define MASK \
	VADDP V5.B16, V4.B16, V4.B16; VADDP V7.B16, V6.B16, V6.B16; VADDP V6.B16, V4.B16, V4.B16; VADDP V4.B16, V4.B16, V4.B16

TEXT ·markBlocksNEON(SB), NOSPLIT, $0-40
	MOVD  marks+0(FP), R0
	MOVD  blocks+8(FP), R1
	MOVD  count+16(FP), R2
	MOVWU wanted+24(FP), R3
	MOVD  places+32(FP), R4
	VDUP  R3, V30.H8
	MOVD  $0x8040201008040201, R3
	VDUP  R3, V31.D2
	VLD1  (R4), [V24.B16, V25.B16, V26.B16, V27.B16]
loop:
	VLD1.P 64(R1), [V16.H8, V17.H8, V18.H8, V19.H8]
	VLD1.P 64(R1), [V20.H8, V21.H8, V22.H8, V23.H8]
	WANTED(V16, V17, 16, 17, 0); WANTED(V18, V19, 18, 19, 1); WANTED(V20, V21, 20, 21, 2); WANTED(V22, V23, 22, 23, 3)
	GATHER(V24, V4); GATHER(V25, V5); GATHER(V26, V6); GATHER(V27, V7)
	MASK
	VST1.P [V4.B8], 8(R0)
	SUBS   $1, R2
	BNE    loop
	RET

#define SSHL(s, m, n, d) NEON(0x4E204400, s, m, n, d)
#define CMLT0(s, n, d) NEON(0x4E20A800, s, 0, n, d)

// DROP shifts words right by V30, toward zero: V29 has the bits that are dropped.
#define DROP(v, n) CMLT0(S16, n, 8); VAND V29.B16, V8.B16, V8.B16; VADD V8.H8, v.H8, v.H8; SSHL(S16, 30, n, n)
#define VALUES(a, b, na, nb, d) DROP(a, na); DROP(b, nb); SQXTN(LOW, S8, na, d); SQXTN(HIGH, S8, nb, d)
#define SPREAD(bytes) VEXT $(16-bytes), V10.B16, V15.B16, V11.B16; VUMAX V11.B16, V10.B16, V10.B16

// SIXTEEN makes the tokens of the next sixteen coefficients in low and high, and their weighted
// marks in marks. V12 has their numbers, and V13 in every byte the number after the last one
// before them that has a value. V14 gathers what is too large.
#define SIXTEEN(places, marks, low, high) \
	VTBL places.B16, [V0.B16, V1.B16, V2.B16, V3.B16], V8.B16; VCMTST V8.B16, V8.B16, V9.B16; VAND V31.B16, V9.B16, marks.B16 \
	VSUB V9.B16, V12.B16, V10.B16; VAND V9.B16, V10.B16, V10.B16; SPREAD(1); SPREAD(2); SPREAD(4); SPREAD(8) \
	VUMAX V13.B16, V10.B16, V10.B16; VEXT $15, V10.B16, V13.B16, V11.B16; VDUP V10.B[15], V13.B16 \
	VSUB V11.B16, V12.B16, V11.B16; VAND V9.B16, V11.B16, V11.B16 \
	VUSHR $4, V11.B16, V10.B16; VORR V10.B16, V14.B16, V14.B16; ABS(S8, 8, 10); UQSUB(S8, 30, 10, 10); VORR V10.B16, V14.B16, V14.B16 \
	VORR V28.B16, V11.B16, V11.B16; VZIP1 V11.B16, V8.B16, low.B16; VZIP2 V11.B16, V8.B16, high.B16; VADD V29.B16, V12.B16, V12.B16

// SQUEEZE stores the tokens of a register that the next byte of R4 marks. The bytes of R5 count them.
#define SQUEEZE(tokens, n) \
	UBFX $(8*n), R4, $8, R6; ADD R6<<4, R3, R6; VLD1 (R6), [V8.B16]; VTBL V8.B16, [tokens.B16], V8.B16; VST1 [V8.B16], (R0) \
	UBFX $(8*n), R5, $8, R6; ADD R6<<1, R0, R0; ADD R6, R7, R7

TEXT ·pickNEON(SB), NOSPLIT, $0-64
	MOVD   out+0(FP), R0
	MOVD   b+8(FP), R1
	MOVD   places+16(FP), R2
	MOVD   squeezes+24(FP), R3
	MOVWU  first+32(FP), R4
	MOVWU  shift+36(FP), R5
	MOVWU  table+40(FP), R6
	VDUP   R4, V13.B16
	VDUP   R6, V28.B16
	MOVD   $-1, R6
	LSL    R5, R6, R6
	MVN    R6, R6
	VDUP   R6, V29.H8
	NEG    R5, R5
	VDUP   R5, V30.H8
	VLD1.P 64(R1), [V16.H8, V17.H8, V18.H8, V19.H8]
	VLD1   (R1), [V20.H8, V21.H8, V22.H8, V23.H8]
	VALUES(V16, V17, 16, 17, 0); VALUES(V18, V19, 18, 19, 1); VALUES(V20, V21, 20, 21, 2); VALUES(V22, V23, 22, 23, 3)
	VLD1   (R2), [V24.B16, V25.B16, V26.B16, V27.B16]
	VMOVQ  $0x0706050403020100, $0x0F0E0D0C0B0A0908, V12
	VMOVI  $0, V14.B16
	VMOVI  $0, V15.B16
	VMOVI  $16, V29.B16
	VMOVI  $126, V30.B16
	MOVD   $0x8040201008040201, R6
	VDUP   R6, V31.D2
	SIXTEEN(V24, V4, V16, V17); SIXTEEN(V25, V5, V18, V19); SIXTEEN(V26, V6, V20, V21); SIXTEEN(V27, V7, V22, V23)
	MASK
	VMOV   V4.D[0], R4
	VCNT   V4.B8, V4.B8
	VMOV   V4.D[0], R5
	MOVD   $0, R7
	SQUEEZE(V16, 0); SQUEEZE(V17, 1); SQUEEZE(V18, 2); SQUEEZE(V19, 3); SQUEEZE(V20, 4); SQUEEZE(V21, 5); SQUEEZE(V22, 6); SQUEEZE(V23, 7)
	UMAXV(S8, 14, 14)
	VMOV   V14.B[0], R6
	CMP    $0, R6
	CSINV  EQ, R7, ZR, R7
	MOVD   R4, marked+48(FP)
	MOVD   R7, count+56(FP)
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
	VMOVI $0, V28.B16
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
	VCMEQ  V28.B16, V2.B16, V2.B16
	VORR   V2.B16, V1.B16, V1.B16
	VST1.P [V0.B16], 16(R0)
	VST1.P [V1.B16], 16(R1)
	SUBS   $16, R4
	BNE    loop
	RET
