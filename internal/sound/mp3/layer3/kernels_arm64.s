//go:build !purego

#include "textflag.h"

// Go's assembler has no names for these. Registers are numbers: OP(m, n, d) is d = n op m.
#define FLOATS(base, m, n, d) WORD $((base) | (m)<<16 | (n)<<5 | (d))
#define FADD(m, n, d) FLOATS(0x4E20D400, m, n, d)
#define FSUB(m, n, d) FLOATS(0x4EA0D400, m, n, d)
#define FMUL(m, n, d) FLOATS(0x6E20DC00, m, n, d)

// sum += a × b, rounded twice, through V31.
#define ADD_PRODUCT(a, b, sum) FMUL(a, b, 31); FADD(31, sum, sum)
#define ADD_PRODUCTS(a, b, sum) ADD_PRODUCT(a, b, sum); ADD_PRODUCT(a+1, b+1, sum+1); ADD_PRODUCT(a+2, b+2, sum+2); ADD_PRODUCT(a+3, b+3, sum+3)
#define ADD_SCALED(a, factor, sum) ADD_PRODUCT(a, factor, sum); ADD_PRODUCT(a+1, factor, sum+1); ADD_PRODUCT(a+2, factor, sum+2); ADD_PRODUCT(a+3, factor, sum+3)
#define ADD4(a, sum) FADD(a, sum, sum); FADD(a+1, sum+1, sum+1); FADD(a+2, sum+2, sum+2); FADD(a+3, sum+3, sum+3)
#define MUL4(a, sum) FMUL(a, sum, sum); FMUL(a+1, sum+1, sum+1); FMUL(a+2, sum+2, sum+2); FMUL(a+3, sum+3, sum+3)
#define CLEAR4(a, b, c, d) VMOVI $0, a.B16; VMOVI $0, b.B16; VMOVI $0, c.B16; VMOVI $0, d.B16
#define CLEAR_SUMS CLEAR4(V0, V1, V2, V3); CLEAR4(V4, V5, V6, V7); CLEAR4(V8, V9, V10, V11); CLEAR4(V12, V13, V14, V15)
#define REVERSE(v) VREV64 v.S4, v.S4; VEXT $8, v.B16, v.B16, v.B16
#define LOAD_LOW(from) VLD1.P 64(from), [V16.S4, V17.S4, V18.S4, V19.S4]
#define LOAD_HIGH(from) VLD1.P 64(from), [V20.S4, V21.S4, V22.S4, V23.S4]

// V0 to V7 sum an even slot, and V8 to V15 the odd one after it.
TEXT ·combineSIMD(SB), NOSPLIT, $0-56
	MOVD dst+0(FP), R0
	MOVD start+8(FP), R1
	MOVD weights+32(FP), R2
	MOVD stride+40(FP), R3
	MOVD $9, R4
pair:
	CLEAR_SUMS
	MOVD rows+24(FP), R5
	MOVD terms+48(FP), R6
	MOVD R2, R7
	ADD  R3<<2, R2, R8
	ADD  R3<<3, R2
term:
	VLD1R.P 4(R7), [V24.S4]
	VLD1R.P 4(R8), [V25.S4]
	LOAD_LOW(R5)
	LOAD_HIGH(R5)
	ADD_SCALED(16, 24, 0); ADD_SCALED(20, 24, 4)
	ADD_SCALED(16, 25, 8); ADD_SCALED(20, 25, 12)
	SUBS $1, R6
	BNE  term

	MOVD oddSigns+16(FP), R5
	LOAD_LOW(R5); LOAD_HIGH(R5); MUL4(16, 8); MUL4(20, 12)
	LOAD_LOW(R1); LOAD_HIGH(R1); ADD4(16, 0); ADD4(20, 4)
	LOAD_LOW(R1); LOAD_HIGH(R1); ADD4(16, 8); ADD4(20, 12)
	VST1.P [V0.S4, V1.S4, V2.S4, V3.S4], 64(R0)
	VST1.P [V4.S4, V5.S4, V6.S4, V7.S4], 64(R0)
	VST1.P [V8.S4, V9.S4, V10.S4, V11.S4], 64(R0)
	VST1.P [V12.S4, V13.S4, V14.S4, V15.S4], 64(R0)
	SUBS $1, R4
	BNE  pair
	RET

// ADD_TAP adds 16 weights from R4, times the 16 values at an offset from R3.
#define ADD_TAP(offset, sum) ADD $(offset), R3, R6; LOAD_LOW(R6); LOAD_HIGH(R4); ADD_PRODUCTS(16, 20, sum)

// The sums are the Go twin's: V0 low, V4 highBack, V8 high and V12 lowBack, four registers each.
TEXT ·applyWindowSIMD(SB), NOSPLIT, $0-24
	MOVD dst+0(FP), R0
	MOVD past+8(FP), R1
	MOVD $18, R2
slot:
	CLEAR_SUMS
	ADD  $(14*128), R1, R3 // the row of the first odd tap
	MOVD weights+16(FP), R4
	MOVD $8, R5
taps:
	ADD_TAP(128+64, 0)
	ADD_TAP(128+68, 4)
	ADD_TAP(0, 8)
	ADD_TAP(4, 12)
	SUB  $256, R3
	SUBS $1, R5
	BNE  taps

	REVERSE(V4); REVERSE(V5); REVERSE(V6); REVERSE(V7)
	REVERSE(V12); REVERSE(V13); REVERSE(V14); REVERSE(V15)
	FADD(15, 0, 0); FADD(14, 1, 1); FADD(13, 2, 2); FADD(12, 3, 3)
	FADD(7, 8, 8); FADD(6, 9, 9); FADD(5, 10, 10); FADD(4, 11, 11)
	VST1.P [V0.S4, V1.S4, V2.S4, V3.S4], 64(R0)
	VST1.P [V8.S4, V9.S4, V10.S4, V11.S4], 64(R0)
	ADD  $128, R1
	SUBS $1, R2
	BNE  slot
	RET

TEXT ·midSideSIMD(SB), NOSPLIT, $0-16
	MOVD mid+0(FP), R0
	MOVD side+8(FP), R1
	MOVW $0x3F3504F3, R2 // √½
	VDUP R2, V4.S4
	MOVD $(576/4), R2
four:
	VLD1 (R0), [V0.S4]
	VLD1 (R1), [V1.S4]
	FADD(1, 0, 2); FSUB(1, 0, 3); FMUL(4, 2, 2); FMUL(4, 3, 3)
	VST1.P [V2.S4], 16(R0)
	VST1.P [V3.S4], 16(R1)
	SUBS $1, R2
	BNE  four
	RET

// It does 32 borders of each row, and then puts back the two values of the one that is none.
TEXT ·crossBordersSIMD(SB), NOSPLIT, $0-16
	MOVD lines+0(FP), R0
	MOVD factors+8(FP), R2
	ADD  $(17*128), R0, R1 // below
	ADD  $4, R0            // above
	MOVD $8, R3
row:
	VLD1R.P 4(R2), [V4.S4]
	VLD1R.P 4(R2), [V5.S4]
	MOVWU 124(R0), R5
	MOVWU 124(R1), R6
	MOVD  $8, R4
four:
	VLD1 (R1), [V0.S4]
	VLD1 (R0), [V1.S4]
	FMUL(4, 0, 2); FMUL(5, 1, 6); FSUB(6, 2, 2)
	FMUL(4, 1, 3); FMUL(5, 0, 6); FADD(6, 3, 3)
	VST1.P [V2.S4], 16(R1)
	VST1.P [V3.S4], 16(R0)
	SUBS $1, R4
	BNE  four
	MOVW R5, -4(R0)
	MOVW R6, -4(R1)
	SUB  $256, R1
	SUBS $1, R3
	BNE  row
	RET
