//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

// BINARY leaves dst in R0, a in R1, b in R2 and n in R3, and runs body on
// V0, V1 (from a) and V2, V3 (from b). The result is in V0, V1.
#define BINARY(body) \
	MOVD dst+0(FP), R0 \
	MOVD a+8(FP), R1 \
	MOVD b+16(FP), R2 \
	MOVD n+24(FP), R3 \
loop: \
	VLD1.P 32(R1), [V0.B16, V1.B16] \
	VLD1.P 32(R2), [V2.B16, V3.B16] \
	body \
	VST1.P [V0.B16, V1.B16], 32(R0) \
	SUBS $32, R3 \
	BNE loop \
	RET

#define BOTH(op, size) op(size, 2, 0, 0); op(size, 3, 1, 1);

#define PRODUCT(mul, narrow, size, a, b) \
	mul(LOW, size, b, a, 4); mul(HIGH, size, b, a, 5); narrow(LOW, size, 4, a); narrow(HIGH, size, 5, a);
#define PRODUCTS(mul, narrow, size) PRODUCT(mul, narrow, size, 0, 2) PRODUCT(mul, narrow, size, 1, 3)

// OVER255 divides the words of V4 and V5 into the bytes of d, rounding to nearest.
#define OVER255(d) URSHR16BY8(4, 6); URSHR16BY8(5, 7); RADDHN(LOW, S8, 6, 4, d); RADDHN(HIGH, S8, 7, 5, d);
#define LEVEL_PRODUCT(a, b) UMULL(LOW, S8, b, a, 4); UMULL(HIGH, S8, b, a, 5); OVER255(a)
#define LEVEL_PRODUCTS LEVEL_PRODUCT(0, 2) LEVEL_PRODUCT(1, 3)
#define INVERT(x, y) VEOR V31.B16, x.B16, x.B16; VEOR V31.B16, y.B16, y.B16;

#define CAST(narrow, size) \
	MOVD dst+0(FP), R0 \
	MOVD src+8(FP), R1 \
	MOVD n+16(FP), R3 \
loop: \
	VLD1.P 64(R1), [V0.B16, V1.B16, V2.B16, V3.B16] \
	narrow(LOW, size, 0, 4); narrow(HIGH, size, 1, 4) \
	narrow(LOW, size, 2, 5); narrow(HIGH, size, 3, 5) \
	VST1.P [V4.B16, V5.B16], 32(R0) \
	SUBS $32, R3 \
	BNE loop \
	RET

// PEAK leaves its result in R0.
#define PEAK(size) \
	MOVD src+0(FP), R1 \
	MOVD n+8(FP), R3 \
	VMOVI $0, V2.B16 \
loop: \
	VLD1.P 32(R1), [V0.B16, V1.B16] \
	ABS(size, 0, 0); ABS(size, 1, 1); UMAX(size, 1, 0, 0); UMAX(size, 0, 2, 2) \
	SUBS $32, R3 \
	BNE loop \
	UMAXV(size, 2, 2) \
	VMOV V2.S[0], R0

TEXT ·addU8(SB), NOSPLIT, $0-32
	BINARY(BOTH(UQADD, S8))

TEXT ·addI8(SB), NOSPLIT, $0-32
	BINARY(BOTH(SQADD, S8))

TEXT ·addU16(SB), NOSPLIT, $0-32
	BINARY(BOTH(UQADD, S16))

TEXT ·addI16(SB), NOSPLIT, $0-32
	BINARY(BOTH(SQADD, S16))

TEXT ·addU32(SB), NOSPLIT, $0-32
	BINARY(BOTH(UQADD, S32))

TEXT ·addI32(SB), NOSPLIT, $0-32
	BINARY(BOTH(SQADD, S32))

TEXT ·subU8(SB), NOSPLIT, $0-32
	BINARY(BOTH(UQSUB, S8))

TEXT ·subI8(SB), NOSPLIT, $0-32
	BINARY(BOTH(SQSUB, S8))

TEXT ·subU16(SB), NOSPLIT, $0-32
	BINARY(BOTH(UQSUB, S16))

TEXT ·subI16(SB), NOSPLIT, $0-32
	BINARY(BOTH(SQSUB, S16))

TEXT ·subU32(SB), NOSPLIT, $0-32
	BINARY(BOTH(UQSUB, S32))

TEXT ·subI32(SB), NOSPLIT, $0-32
	BINARY(BOTH(SQSUB, S32))

TEXT ·mulU8(SB), NOSPLIT, $0-32
	BINARY(PRODUCTS(UMULL, UQXTN, S8))

TEXT ·mulI8(SB), NOSPLIT, $0-32
	BINARY(PRODUCTS(SMULL, SQXTN, S8))

TEXT ·mulU16(SB), NOSPLIT, $0-32
	BINARY(PRODUCTS(UMULL, UQXTN, S16))

TEXT ·mulI16(SB), NOSPLIT, $0-32
	BINARY(PRODUCTS(SMULL, SQXTN, S16))

TEXT ·mulU32(SB), NOSPLIT, $0-32
	BINARY(PRODUCTS(UMULL, UQXTN, S32))

TEXT ·mulI32(SB), NOSPLIT, $0-32
	BINARY(PRODUCTS(SMULL, SQXTN, S32))

TEXT ·mulQ15(SB), NOSPLIT, $0-32
	BINARY(BOTH(SQRDMULH, S16))

TEXT ·differenceU8(SB), NOSPLIT, $0-32
	BINARY(BOTH(UABD, S8))

TEXT ·multiplyU8(SB), NOSPLIT, $0-32
	BINARY(LEVEL_PRODUCTS)

TEXT ·screenU8(SB), NOSPLIT, $0-32
	VMOVI $255, V31.B16
	BINARY(INVERT(V0, V1) INVERT(V2, V3) LEVEL_PRODUCTS INVERT(V0, V1))

TEXT ·blendU8(SB), NOSPLIT, $0-40
	MOVD dst+0(FP), R0
	MOVD a+8(FP), R1
	MOVD b+16(FP), R2
	MOVD weights+24(FP), R4
	MOVD n+32(FP), R3
	VMOVI $255, V31.B16
loop:
	VLD1.P 16(R1), [V0.B16]
	VLD1.P 16(R2), [V1.B16]
	VLD1.P 16(R4), [V3.B16]
	VEOR V31.B16, V3.B16, V2.B16
	UMULL(LOW, S8, 2, 0, 4)
	UMULL(HIGH, S8, 2, 0, 5)
	UMLAL(LOW, S8, 3, 1, 4)
	UMLAL(HIGH, S8, 3, 1, 5)
	OVER255(0)
	VST1.P [V0.B16], 16(R0)
	SUBS $16, R3
	BNE loop
	RET

TEXT ·castI8I16(SB), NOSPLIT, $0-24
	CAST(SQXTN, S8)

TEXT ·castU8I16(SB), NOSPLIT, $0-24
	CAST(SQXTUN, S8)

TEXT ·castU8U16(SB), NOSPLIT, $0-24
	CAST(UQXTN, S8)

TEXT ·castI16I32(SB), NOSPLIT, $0-24
	CAST(SQXTN, S16)

TEXT ·castU16I32(SB), NOSPLIT, $0-24
	CAST(SQXTUN, S16)

TEXT ·castU16U32(SB), NOSPLIT, $0-24
	CAST(UQXTN, S16)

TEXT ·castI32I64(SB), NOSPLIT, $0-24
	CAST(SQXTN, S32)

TEXT ·castU32U64(SB), NOSPLIT, $0-24
	CAST(UQXTN, S32)

TEXT ·peakI16(SB), NOSPLIT, $0-20
	PEAK(S16)
	MOVW R0, ret+16(FP)
	RET

TEXT ·peakI32(SB), NOSPLIT, $0-20
	PEAK(S32)
	MOVW R0, ret+16(FP)
	RET

TEXT ·dotQ15(SB), NOSPLIT, $0-32
	MOVD a+0(FP), R1
	MOVD b+8(FP), R2
	MOVD n+16(FP), R3
	VMOVI $0, V4.B16
	VMOVI $0, V5.B16
loop:
	VLD1.P 16(R1), [V0.B16]
	VLD1.P 16(R2), [V1.B16]
	SMULL(LOW, S16, 1, 0, 2)
	SMULL(HIGH, S16, 1, 0, 3)
	SADALP(S32, 2, 4)
	SADALP(S32, 3, 5)
	SUBS $16, R3
	BNE loop
	VADD V5.D2, V4.D2, V4.D2
	VADDP V4.D2, V4.D2, V4.D2
	VMOV V4.D[0], R0
	MOVD R0, ret+24(FP)
	RET

TEXT ·scaleDownI16(SB), NOSPLIT, $0-28
	MOVD dst+0(FP), R0
	MOVD src+8(FP), R1
	MOVD n+16(FP), R3
	MOVWU gain+24(FP), R4
	VDUP R4, V2.S4
loop:
	VLD1.P 32(R1), [V0.B16, V1.B16]
	SQRDMULH(S16, 2, 0, 0)
	SQRDMULH(S16, 2, 1, 1)
	VST1.P [V0.B16, V1.B16], 32(R0)
	SUBS $32, R3
	BNE loop
	RET

TEXT ·accumulateU8(SB), NOSPLIT, $0-28
	MOVD sums+0(FP), R0
	MOVD src+8(FP), R1
	MOVD n+16(FP), R3
	MOVWU weight+24(FP), R4
	VDUP R4, V8.S4
loop:
	VLD1.P 8(R1), [V0.B8]
	VUXTL V0.B8, V0.H8
	SXTL16(LOW, 0, 4)
	SXTL16(HIGH, 0, 5)
	VLD1 (R0), [V2.S4, V3.S4]
	MLA(S32, 8, 4, 2)
	MLA(S32, 8, 5, 3)
	VST1.P [V2.S4, V3.S4], 32(R0)
	SUBS $8, R3
	BNE loop
	RET

TEXT ·accumulateI16(SB), NOSPLIT, $0-28
	MOVD sums+0(FP), R0
	MOVD src+8(FP), R1
	MOVD n+16(FP), R3
	MOVWU weight+24(FP), R4
	VDUP R4, V8.S4
loop:
	VLD1.P 16(R1), [V0.B16]
	SXTL16(LOW, 0, 4)
	SXTL16(HIGH, 0, 5)
	VLD1 (R0), [V2.S4, V3.S4]
	MLA(S32, 8, 4, 2)
	MLA(S32, 8, 5, 3)
	VST1.P [V2.S4, V3.S4], 32(R0)
	SUBS $16, R3
	BNE loop
	RET

TEXT ·convolve(SB), NOSPLIT, $0-56
	MOVD dst+0(FP), R0
	MOVD dstStep+8(FP), R1
	MOVD src+16(FP), R2
	MOVD srcStep+24(FP), R3
	MOVD quads+48(FP), R4
	LSL $2, R1
	LSL $2, R3
quad:
	MOVD taps+32(FP), R5
	MOVD tapCount+40(FP), R6
	MOVD R2, R7
	ADD R3, R2
	MOVD R2, R8
	ADD R3, R2
	MOVD R2, R9
	ADD R3, R2
	MOVD R2, R10
	ADD R3, R2
	VMOVI $0, V0.B16
	VMOVI $0, V1.B16
	VMOVI $0, V2.B16
	VMOVI $0, V3.B16
	VMOVI $0, V4.B16
	VMOVI $0, V5.B16
	VMOVI $0, V6.B16
	VMOVI $0, V7.B16
tap:
	VLD1.P 32(R5), [V8.S4, V9.S4]
	VLD1.P 32(R7), [V10.S4, V11.S4]
	FMUL32(8, 10, 10); FMUL32(9, 11, 11); FADD32(10, 0, 0); FADD32(11, 1, 1)
	VLD1.P 32(R8), [V10.S4, V11.S4]
	FMUL32(8, 10, 10); FMUL32(9, 11, 11); FADD32(10, 2, 2); FADD32(11, 3, 3)
	VLD1.P 32(R9), [V10.S4, V11.S4]
	FMUL32(8, 10, 10); FMUL32(9, 11, 11); FADD32(10, 4, 4); FADD32(11, 5, 5)
	VLD1.P 32(R10), [V10.S4, V11.S4]
	FMUL32(8, 10, 10); FMUL32(9, 11, 11); FADD32(10, 6, 6); FADD32(11, 7, 7)
	SUBS $8, R6
	BNE tap

	// Three rounds of adding neighbours give the order of the Go twin.
	FADDP32(1, 0, 0); FADDP32(3, 2, 2); FADDP32(5, 4, 4); FADDP32(7, 6, 6)
	FADDP32(2, 0, 0); FADDP32(6, 4, 4)
	FADDP32(4, 0, 0)
	VST1.P V0.S[0], (R0)(R1)
	VST1.P V0.S[1], (R0)(R1)
	VST1.P V0.S[2], (R0)(R1)
	VST1.P V0.S[3], (R0)(R1)
	SUBS $1, R4
	BNE quad
	RET
