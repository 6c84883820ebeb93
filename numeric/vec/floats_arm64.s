//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

#define FCVTL(half, n, d) NEON(0x0E617800|half, 0, 0, n, d)
#define FMUL64(m, n, d) NEON(0x6E60DC00, 0, m, n, d)
#define FADD64(m, n, d) NEON(0x4E60D400, 0, m, n, d)
// It rounds down and saturates, and NaN becomes 0.
#define FCVTMS64(n, d) NEON(0x4E61B800, 0, 0, n, d)
#define SMAX(s, m, n, d) NEON(0x4E206400, s, m, n, d)
#define SMIN(s, m, n, d) NEON(0x4E206C00, s, m, n, d)

TEXT ·widenFloats(SB), NOSPLIT, $0-24
	MOVD dst+0(FP), R0
	MOVD src+8(FP), R1
	MOVD n+16(FP), R2
loop:
	VLD1.P 16(R1), [V0.S4]
	FCVTL(LOW, 0, 1); FCVTL(HIGH, 0, 2)
	VST1.P [V1.D2, V2.D2], 32(R0)
	SUBS $4, R2
	BNE loop
	RET

// ROUND makes two floats integers, and counts in V22 those under V18 and in V23 those over V19.
#define ROUND(v) FMUL64(16, v, v); FADD64(17, v, v); FCVTMS64(v, v); \
	CMGT(S64, v, 18, 2); VSUB V2.D2, V22.D2, V22.D2; \
	CMGT(S64, 19, v, 2); VSUB V2.D2, V23.D2, V23.D2

TEXT ·quantize(SB), NOSPLIT, $0-48
	MOVD dst+0(FP), R0
	MOVD src+8(FP), R1
	MOVD n+16(FP), R2
	FMOVD scale+24(FP), F0
	VDUP V0.D[0], V16.D2
	MOVD $0x3FE0000000000000, R3 // 0.5
	VDUP R3, V17.D2
	FCVTZSD F0, R3
	NEG R3, R4
	SUB $1, R3
	VDUP R4, V18.D2
	VDUP R3, V19.D2
	VDUP R4, V20.S4
	VDUP R3, V21.S4
	VMOVI $0, V22.B16
	VMOVI $0, V23.B16
loop:
	VLD1.P 32(R1), [V0.D2, V1.D2]
	ROUND(0)
	ROUND(1)
	SQXTN(LOW, S32, 0, 3); SQXTN(HIGH, S32, 1, 3)
	SMAX(S32, 20, 3, 3); SMIN(S32, 21, 3, 3)
	VST1.P [V3.S4], 16(R0)
	SUBS $4, R2
	BNE loop
	VADDP V23.D2, V22.D2, V0.D2
	VMOV V0.D[0], R3
	VMOV V0.D[1], R4
	MOVD R3, low+32(FP)
	MOVD R4, high+40(FP)
	RET
