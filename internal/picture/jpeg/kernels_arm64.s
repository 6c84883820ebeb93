//go:build !purego

#include "textflag.h"
#include "../../../numeric/vec/neon_arm64.h"

// The products of the 16-bit lanes of n with one lane of m, which is under 16.
#define BY_LANE(base, half, lane, m, n, d) NEON(base|half|(lane&3)<<20|(lane>>2)<<11, 0, m, n, d)
#define SMULL_LANE(lane, m, n) BY_LANE(0x0F40A000, LOW, lane, m, n, 24); BY_LANE(0x0F40A000, HIGH, lane, m, n, 25)
#define SMLAL_LANE(lane, m, n) BY_LANE(0x0F402000, LOW, lane, m, n, 24); BY_LANE(0x0F402000, HIGH, lane, m, n, 25)
#define MUL(s, m, n, d) NEON(0x4E209C00, s, m, n, d)
#define USUBL(half, s, m, n, d) NEON(0x2E202000|half, s, m, n, d)
#define UADDW(half, s, m, n, d) NEON(0x2E201000|half, s, m, n, d)
#define ADDHN(half, s, m, n, d) NEON(0x0E204000|half, s, m, n, d)

// ROW leaves in V24 and V25 the sum of the eight vectors from v on, each times a
// lane of its own one of the eight registers from s on, shifted by register shift.
#define ROW(lane, s, v, shift) \
	SMULL_LANE(lane, s, v); SMLAL_LANE(lane, s+1, v+1); SMLAL_LANE(lane, s+2, v+2); SMLAL_LANE(lane, s+3, v+3) \
	SMLAL_LANE(lane, s+4, v+4); SMLAL_LANE(lane, s+5, v+5); SMLAL_LANE(lane, s+6, v+6); SMLAL_LANE(lane, s+7, v+7) \
	SRSHL(S32, shift, 24, 24); SRSHL(S32, shift, 25, 25)
#define NARROW(d) SQXTN(LOW, S16, 24, d); SQXTN(HIGH, S16, 25, d)
#define EACH_LANE(step) step(0); step(1); step(2); step(3); step(4); step(5); step(6); step(7)

// Both transforms take their input in V0 to V7 and their matrix in V8 to V15.
// The first pass goes to V16 to V23, and the passes shift by V28 and V29.
#define FIRST(lane) ROW(lane, 0, 8, 28); NARROW(16+lane)
#define SPLAT(value, lanes) MOVD $value, R9; VDUP R9, lanes
#define MATRIX(from) \
	VLD1.P 64(from), [V8.H8, V9.H8, V10.H8, V11.H8] \
	VLD1 (from), [V12.H8, V13.H8, V14.H8, V15.H8]

#define DEQUANTISE(a, b, na, nb) \
	VLD2 (R2), [a.H8, b.H8]; VLD2.P 32(R6), [V24.H8, V25.H8]; VST1.P [V30.B16, V31.B16], 32(R2) \
	MUL(S16, 24, na, na); MUL(S16, 25, nb, nb)
#define PIXELS(lane) \
	ROW(lane, 8, 16, 29); NARROW(0); SQXTN(LOW, S8, 0, 0); VEOR V27.B8, V0.B8, V0.B8; VST1.P [V0.B8], (R6)(R1)

#define CENTRED(register, n) VLD1.P (R8)(R3), [register.B8]; USUBL(LOW, S8, 27, n, n)
#define QUANTISED(lane) \
	ROW(lane, 8, 16, 29); VLD1.P 32(R8), [V0.S4, V1.S4]; MUL(S32, 0, 24, 24); MUL(S32, 1, 25, 25) \
	SRSHL(S32, 30, 24, 24); SRSHL(S32, 30, 25, 25); NARROW(0); VST1.P [V0.H8], 16(R0)
#define ZIGZAG_BITS(v) VTBL v.B16, [V0.B16, V1.B16, V2.B16, V3.B16], v.B16; VCMTST v.B16, v.B16, v.B16; VAND V31.B16, v.B16, v.B16

// COLOURS converts one half of V0 (Y), V1 (Cb) and V2 (Cr) to V4, V5 and V6.
#define COLOURS(half) \
	USUBL(half, S8, 27, 1, 8); USUBL(half, S8, 27, 2, 9); VSHL $7, V8.H8, V10.H8; VSHL $7, V9.H8, V11.H8 \
	VSHL $1, V8.H8, V8.H8; VSHL $1, V9.H8, V9.H8; SQRDMULH(S16, 20, 9, 9); SQRDMULH(S16, 21, 8, 8) \
	SQRDMULH(S16, 22, 10, 10); SQRDMULH(S16, 23, 11, 11); VADD V11.H8, V10.H8, V10.H8; SRSHL(S16, 24, 10, 10) \
	UADDW(half, S8, 0, 9, 9); UADDW(half, S8, 0, 10, 10); UADDW(half, S8, 0, 8, 8) \
	SQXTUN(half, S8, 9, 4); SQXTUN(half, S8, 10, 5); SQXTUN(half, S8, 8, 6)

// SHARE is the bytes of n times a 16-bit weight, over 256. The weight's high and
// low bytes are in the registers w and w+1.
#define SHARE(half, w, n, register, d) UMULL(half, S8, w+1, n, d); VUSHR $8, register.H8, register.H8; UMLAL(half, S8, w, n, d)
#define WEIGHT(value, high, low) SPLAT((value>>8), high.B16); SPLAT((value&255), low.B16)
#define CHROMA(half, full, wa, a, wb, b, d) \
	SHARE(half, wa, a, V8, 8); SHARE(half, wb, b, V9, 9); UMULL(half, S8, 28, full, 10) \
	VSUB V8.H8, V10.H8, V10.H8; VSUB V9.H8, V10.H8, V10.H8; ADDHN(half, S8, 30, 10, d)
#define LUMA_AND_CHROMA(half) \
	SHARE(half, 14, 0, V8, 8); SHARE(half, 16, 1, V9, 9); SHARE(half, 18, 2, V10, 10) \
	VADD V8.H8, V10.H8, V10.H8; VADD V9.H8, V10.H8, V10.H8; ADDHN(half, S8, 29, 10, 4) \
	CHROMA(half, 2, 20, 0, 22, 1, 5); CHROMA(half, 0, 24, 1, 26, 2, 6)

TEXT ·inverseDCTNEON(SB), NOSPLIT, $0-48
	MOVD dst+0(FP), R0
	MOVD stride+8(FP), R1
	MOVD blocks+16(FP), R2
	MOVD count+32(FP), R4
	MOVD matrix+40(FP), R5
	MATRIX(R5)
	SPLAT(-9, V28.S4)
	SPLAT(-20, V29.S4)
	VMOVI $128, V27.B16
	VMOVI $0, V30.B16
	VMOVI $0, V31.B16
loop:
	MOVD quant+24(FP), R6
	DEQUANTISE(V0, V1, 0, 1); DEQUANTISE(V2, V3, 2, 3); DEQUANTISE(V4, V5, 4, 5); DEQUANTISE(V6, V7, 6, 7)
	EACH_LANE(FIRST)
	MOVD R0, R6
	EACH_LANE(PIXELS)
	ADD $8, R0
	SUBS $1, R4
	BNE loop
	RET

TEXT ·forwardDCTNEON(SB), NOSPLIT, $0-64
	MOVD dst+0(FP), R0
	MOVD nonzero+8(FP), R1
	MOVD src+16(FP), R2
	MOVD stride+24(FP), R3
	MOVD count+40(FP), R4
	MOVD matrix+48(FP), R5
	MOVD order+56(FP), R7
	MATRIX(R5)
	SPLAT(-10, V28.S4)
	SPLAT(-15, V29.S4)
	SPLAT(-20, V30.S4)
	SPLAT(0x8040201008040201, V31.D2)
	VMOVI $128, V27.B16
loop:
	MOVD R2, R8
	CENTRED(V0, 0); CENTRED(V1, 1); CENTRED(V2, 2); CENTRED(V3, 3); CENTRED(V4, 4); CENTRED(V5, 5); CENTRED(V6, 6); CENTRED(V7, 7)
	EACH_LANE(FIRST)
	MOVD reciprocals+32(FP), R8
	MOVD R0, R6
	EACH_LANE(QUANTISED)
	VLD1.P 64(R6), [V16.H8, V17.H8, V18.H8, V19.H8]
	VLD1 (R6), [V20.H8, V21.H8, V22.H8, V23.H8]
	SQXTN(LOW, S8, 16, 0); SQXTN(HIGH, S8, 17, 0); SQXTN(LOW, S8, 18, 1); SQXTN(HIGH, S8, 19, 1)
	SQXTN(LOW, S8, 20, 2); SQXTN(HIGH, S8, 21, 2); SQXTN(LOW, S8, 22, 3); SQXTN(HIGH, S8, 23, 3)
	VLD1 (R7), [V4.B16, V5.B16, V6.B16, V7.B16]
	ZIGZAG_BITS(V4); ZIGZAG_BITS(V5); ZIGZAG_BITS(V6); ZIGZAG_BITS(V7)
	VADDP V5.B16, V4.B16, V4.B16
	VADDP V7.B16, V6.B16, V6.B16
	VADDP V6.B16, V4.B16, V4.B16
	VADDP V4.B16, V4.B16, V4.B16
	VST1.P [V4.B8], 8(R1)
	ADD $8, R2
	SUBS $1, R4
	BNE loop
	RET

// The frequencies 0, 2, 1 and 3 are in registers and lanes 0, 2, 4 and 5. LOW_ROW is ROW
// for those alone, and for four results.
#define LOW_ROW(lane, s, v, shift, d) \
	BY_LANE(0x0F40A000, LOW, lane, s, v, 24); BY_LANE(0x0F402000, LOW, lane, s+2, v+2, 24) \
	BY_LANE(0x0F402000, LOW, lane, s+4, v+4, 24); BY_LANE(0x0F402000, LOW, lane, s+5, v+5, 24) \
	SRSHL(S32, shift, 24, 24); SQXTN(LOW, S16, 24, d)
#define LOW_FREQUENCIES(a, b, na, nb) VLD2.P 32(R2), [a.H8, b.H8]; VLD2.P 32(R6), [V24.H8, V25.H8]; MUL(S16, 24, na, na); MUL(S16, 25, nb, nb)
#define FOUR_PIXELS(lane) \
	LOW_ROW(lane, 8, 16, 29, 0); SQXTN(LOW, S8, 0, 0); VEOR V27.B8, V0.B8, V0.B8; FMOVS F0, (R6); ADD R1, R6

TEXT ·shrinkTo4NEON(SB), NOSPLIT, $0-48
	MOVD dst+0(FP), R0
	MOVD stride+8(FP), R1
	MOVD blocks+16(FP), R2
	MOVD count+32(FP), R4
	MOVD matrix+40(FP), R5
	MATRIX(R5)
	SPLAT(-9, V28.S4)
	SPLAT(-20, V29.S4)
	VMOVI $128, V27.B16
loop:
	MOVD quant+24(FP), R6
	LOW_FREQUENCIES(V0, V1, 0, 1); LOW_FREQUENCIES(V2, V3, 2, 3); LOW_FREQUENCIES(V4, V5, 4, 5)
	ADD $32, R2
	LOW_ROW(0, 0, 8, 28, 16); LOW_ROW(2, 0, 8, 28, 18); LOW_ROW(4, 0, 8, 28, 20); LOW_ROW(5, 0, 8, 28, 21)
	MOVD R0, R6
	FOUR_PIXELS(0); FOUR_PIXELS(1); FOUR_PIXELS(2); FOUR_PIXELS(3)
	ADD $4, R0
	SUBS $1, R4
	BNE loop
	RET

// SQUARES dequantises register n by register 8+n, and adds its squares to V24 and V25.
#define SMLAL(half, s, m, n, d) NEON(0x0E208000|half, s, m, n, d)
#define SQUARES(n) MUL(S16, (8+n), n, n); SMLAL(LOW, S16, n, n, 24); SMLAL(HIGH, S16, n, n, 25)

TEXT ·measureBlocksNEON(SB), NOSPLIT, $0-32
	MOVD energies+0(FP), R0
	MOVD blocks+8(FP), R1
	MOVD quant+16(FP), R2
	MOVD count+24(FP), R3
	MATRIX(R2)
loop:
	VLD1.P 64(R1), [V0.H8, V1.H8, V2.H8, V3.H8]
	VLD1.P 64(R1), [V4.H8, V5.H8, V6.H8, V7.H8]
	VMOVI $0, V24.B16
	VMOVI $0, V25.B16
	EACH_LANE(SQUARES)
	VADD V25.S4, V24.S4, V24.S4
	VADDV V24.S4, V24
	FMOVS.P F24, 4(R0)
	SUBS $1, R3
	BNE loop
	RET

TEXT ·toRGBNEON(SB), NOSPLIT, $0-40
	MOVD rgb+0(FP), R0
	MOVD y+8(FP), R1
	MOVD cb+16(FP), R2
	MOVD cr+24(FP), R3
	MOVD pixels+32(FP), R4
	SPLAT(22970, V20.H8); SPLAT(29032, V21.H8); SPLAT(-11277, V22.H8); SPLAT(-23401, V23.H8); SPLAT(-7, V24.H8)
	VMOVI $128, V27.B16
loop:
	VLD1.P 16(R1), [V0.B16]
	VLD1.P 16(R2), [V1.B16]
	VLD1.P 16(R3), [V2.B16]
	COLOURS(LOW); COLOURS(HIGH)
	VST3.P [V4.B16, V5.B16, V6.B16], 48(R0)
	SUBS $16, R4
	BNE loop
	RET

TEXT ·fromRGBNEON(SB), NOSPLIT, $0-40
	MOVD y+0(FP), R1
	MOVD cb+8(FP), R2
	MOVD cr+16(FP), R3
	MOVD rgb+24(FP), R0
	MOVD pixels+32(FP), R4
	WEIGHT(19595, V14, V15); WEIGHT(38470, V16, V17); WEIGHT(7471, V18, V19)
	WEIGHT(11059, V20, V21); WEIGHT(21709, V22, V23); WEIGHT(27439, V24, V25); WEIGHT(5329, V26, V27)
	VMOVI $128, V28.B16
	SPLAT(129, V29.H8); SPLAT(0x807F, V30.H8)
loop:
	VLD3.P 48(R0), [V0.B16, V1.B16, V2.B16]
	LUMA_AND_CHROMA(LOW); LUMA_AND_CHROMA(HIGH)
	VST1.P [V4.B16], 16(R1)
	VST1.P [V5.B16], 16(R2)
	VST1.P [V6.B16], 16(R3)
	SUBS $16, R4
	BNE loop
	RET
