//go:build !purego

#include "textflag.h"
#include "../../../numeric/vec/neon_arm64.h"

#define UHADD(s, m, n, d) NEON(0x6E200400, s, m, n, d)
#define CMHS(s, m, n, d) NEON(0x6E203C00, s, m, n, d)

// A predictor leaves V3, from V0 (left), V1 (above) and V2 (corner).
#define NONE VMOVI $0, V3.B16
#define SUB_LEFT VMOV V0.B16, V3.B16
#define UP VMOV V1.B16, V3.B16
#define AVERAGE UHADD(S8, 1, 0, 3)

// The third distance of section 9.4 is the sum of the other two where left and above
// are on one side of the corner, and else their difference. It may saturate.
#define PAETH \
	UABD(S8, 2, 1, 4); UABD(S8, 2, 0, 5); UQADD(S8, 5, 4, 6); UABD(S8, 5, 4, 7) \
	CMHS(S8, 2, 0, 8); CMHS(S8, 2, 1, 9); VEOR V9.B16, V8.B16, V8.B16; VBIT V8.B16, V7.B16, V6.B16 \
	CMHS(S8, 5, 6, 3); VBSL V2.B16, V1.B16, V3.B16 \
	VUMIN V6.B16, V5.B16, V5.B16; CMHS(S8, 4, 5, 5); VBIT V5.B16, V0.B16, V3.B16

// Both loops take dst in R0, the source in R1, the row above in R2, n in R3 and the step in R4.
#define UNDO(predictor) \
	VMOVI $0, V0.B16 \
	VMOVI $0, V2.B16 \
loop: \
	VLD1.P (R2)(R4), [V1.B16] \
	VLD1.P (R1)(R4), [V10.B16] \
	predictor \
	VADD V3.B16, V10.B16, V0.B16 \
	VMOV V1.B16, V2.B16 \
	VST1.P [V0.B16], (R0)(R4) \
	SUBS R4, R3 \
	BGT loop

// APPLY leaves the cost in R7.
#define APPLY(predictor) \
	SUB R4, R1, R5 \
	SUB R4, R2, R6 \
	VMOVI $0, V11.B16 \
loop: \
	VLD1.P 16(R5), [V0.B16] \
	VLD1.P 16(R2), [V1.B16] \
	VLD1.P 16(R6), [V2.B16] \
	VLD1.P 16(R1), [V10.B16] \
	predictor \
	VSUB V3.B16, V10.B16, V10.B16 \
	VST1.P [V10.B16], 16(R0) \
	ABS(S8, 10, 10); UADDLP(S8, 10, 10); UADDLP(S16, 10, 10); UADALP(S32, 10, 11) \
	SUBS $16, R3 \
	BNE loop \
	VADDP V11.D2, V11.D2, V11.D2 \
	VMOV V11.D[0], R7

TEXT ·applyNone(SB), NOSPLIT, $0-48
	MOVD dst+0(FP), R0
	MOVD row+8(FP), R1
	MOVD above+16(FP), R2
	MOVD n+24(FP), R3
	MOVD step+32(FP), R4
	APPLY(NONE)
	MOVD R7, ret+40(FP)
	RET

TEXT ·undoSub(SB), NOSPLIT, $0-40
	MOVD dst+0(FP), R0
	MOVD src+8(FP), R1
	MOVD above+16(FP), R2
	MOVD n+24(FP), R3
	MOVD step+32(FP), R4
	UNDO(SUB_LEFT)
	RET

TEXT ·applySub(SB), NOSPLIT, $0-48
	MOVD dst+0(FP), R0
	MOVD row+8(FP), R1
	MOVD above+16(FP), R2
	MOVD n+24(FP), R3
	MOVD step+32(FP), R4
	APPLY(SUB_LEFT)
	MOVD R7, ret+40(FP)
	RET

TEXT ·undoUp(SB), NOSPLIT, $0-40
	MOVD dst+0(FP), R0
	MOVD src+8(FP), R1
	MOVD above+16(FP), R2
	MOVD n+24(FP), R3
	MOVD $16, R4 // nothing depends on the left
	UNDO(UP)
	RET

TEXT ·applyUp(SB), NOSPLIT, $0-48
	MOVD dst+0(FP), R0
	MOVD row+8(FP), R1
	MOVD above+16(FP), R2
	MOVD n+24(FP), R3
	MOVD step+32(FP), R4
	APPLY(UP)
	MOVD R7, ret+40(FP)
	RET

TEXT ·undoAverage(SB), NOSPLIT, $0-40
	MOVD dst+0(FP), R0
	MOVD src+8(FP), R1
	MOVD above+16(FP), R2
	MOVD n+24(FP), R3
	MOVD step+32(FP), R4
	UNDO(AVERAGE)
	RET

TEXT ·applyAverage(SB), NOSPLIT, $0-48
	MOVD dst+0(FP), R0
	MOVD row+8(FP), R1
	MOVD above+16(FP), R2
	MOVD n+24(FP), R3
	MOVD step+32(FP), R4
	APPLY(AVERAGE)
	MOVD R7, ret+40(FP)
	RET

TEXT ·undoPaeth(SB), NOSPLIT, $0-40
	MOVD dst+0(FP), R0
	MOVD src+8(FP), R1
	MOVD above+16(FP), R2
	MOVD n+24(FP), R3
	MOVD step+32(FP), R4
	UNDO(PAETH)
	RET

TEXT ·applyPaeth(SB), NOSPLIT, $0-48
	MOVD dst+0(FP), R0
	MOVD row+8(FP), R1
	MOVD above+16(FP), R2
	MOVD n+24(FP), R3
	MOVD step+32(FP), R4
	APPLY(PAETH)
	MOVD R7, ret+40(FP)
	RET
