//go:build !purego

#include "textflag.h"
#include "neon_arm64.h"

#define ZIP1(s, m, n, d) NEON(0x4E003800, s, m, n, d)
#define ZIP2(s, m, n, d) NEON(0x4E007800, s, m, n, d)

// ZIPSn interleaves n registers from a on with n from b on, into 2n from d on. A square's
// upper rows with its lower ones, once for each bit of its side, transposes it.
#define ZIPS1(s, a, b, d) ZIP1(s, (b), (a), (d)); ZIP2(s, (b), (a), (d+1))
#define ZIPS2(s, a, b, d) ZIPS1(s, a, b, d); ZIPS1(s, a+1, b+1, d+2)
#define ZIPS4(s, a, b, d) ZIPS2(s, a, b, d); ZIPS2(s, a+2, b+2, d+4)
#define ZIPS8(s, a, b, d) ZIPS4(s, a, b, d); ZIPS4(s, a+4, b+4, d+8)

// These move four rows: in from R6 by the stride R3, and out to R7 by the stride R1.
#define LOAD(a, b, c, d) VLD1.P (R6)(R3), [a.B16]; VLD1.P (R6)(R3), [b.B16]; VLD1.P (R6)(R3), [c.B16]; VLD1.P (R6)(R3), [d.B16]
#define STORE(a, b, c, d) VST1.P [a.B16], (R7)(R1); VST1.P [b.B16], (R7)(R1); VST1.P [c.B16], (R7)(R1); VST1.P [d.B16], (R7)(R1)

#define SQUARE8 \
	LOAD(V0, V1, V2, V3); LOAD(V4, V5, V6, V7); LOAD(V8, V9, V10, V11); LOAD(V12, V13, V14, V15) \
	ZIPS8(S8, 0, 8, 16); ZIPS8(S8, 16, 24, 0); ZIPS8(S8, 0, 8, 16); ZIPS8(S8, 16, 24, 0) \
	STORE(V0, V1, V2, V3); STORE(V4, V5, V6, V7); STORE(V8, V9, V10, V11); STORE(V12, V13, V14, V15)
#define SQUARE16 \
	LOAD(V0, V1, V2, V3); LOAD(V4, V5, V6, V7) \
	ZIPS4(S16, 0, 4, 16); ZIPS4(S16, 16, 20, 0); ZIPS4(S16, 0, 4, 16) \
	STORE(V16, V17, V18, V19); STORE(V20, V21, V22, V23)
#define SQUARE32 \
	LOAD(V0, V1, V2, V3) \
	ZIPS2(S32, 0, 2, 16); ZIPS2(S32, 16, 18, 0) \
	STORE(V0, V1, V2, V3)

// A tile is two squares, one above the other, which go side by side.
#define TILES(square) \
	MOVD dst+0(FP), R0 \
	MOVD dstStride+8(FP), R1 \
	MOVD src+16(FP), R2 \
	MOVD srcStride+24(FP), R3 \
	MOVD tiles+32(FP), R4 \
tile: \
	MOVD R2, R6 \
	MOVD R0, R7 \
	square \
	ADD $16, R0, R8 \
	MOVD R7, R0 \
	MOVD R8, R7 \
	square \
	ADD $16, R2 \
	SUBS $1, R4 \
	BNE tile

TEXT ·transpose8(SB), NOSPLIT, $0-40
	TILES(SQUARE8)
	RET

TEXT ·transpose16(SB), NOSPLIT, $0-40
	TILES(SQUARE16)
	RET

TEXT ·transpose32(SB), NOSPLIT, $0-40
	TILES(SQUARE32)
	RET
