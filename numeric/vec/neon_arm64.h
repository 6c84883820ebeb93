// NEON instructions that Go's assembler has no names for. Registers are numbers,
// with the destination last as in Go: OP(size, m, n, d) is d = n op m.

// Sizes of element: for a widening or narrowing instruction, the narrow one.
#define S8 0
#define S16 1
#define S32 2
#define S64 3

#define NEON(base, size, m, n, d) WORD $((base) | (size)<<22 | (m)<<16 | (n)<<5 | (d))

#define UQADD(s, m, n, d) NEON(0x6E200C00, s, m, n, d)
#define SQADD(s, m, n, d) NEON(0x4E200C00, s, m, n, d)
#define UQSUB(s, m, n, d) NEON(0x6E202C00, s, m, n, d)
#define SQSUB(s, m, n, d) NEON(0x4E202C00, s, m, n, d)
#define SQRDMULH(s, m, n, d) NEON(0x6E20B400, s, m, n, d)
#define UABD(s, m, n, d) NEON(0x6E207400, s, m, n, d)
#define UMAX(s, m, n, d) NEON(0x6E206400, s, m, n, d)
#define CMGT(s, m, n, d) NEON(0x4E203400, s, m, n, d)
#define CMHI(s, m, n, d) NEON(0x6E203400, s, m, n, d)
#define MLA(s, m, n, d) NEON(0x4E209400, s, m, n, d)
#define SRSHL(s, m, n, d) NEON(0x4E205400, s, m, n, d)
#define FADD32(m, n, d) NEON(0x4E20D400, 0, m, n, d)
#define FADDP32(m, n, d) NEON(0x6E20D400, 0, m, n, d)
#define FMUL32(m, n, d) NEON(0x6E20DC00, 0, m, n, d)

#define ABS(s, n, d) NEON(0x4E20B800, s, 0, n, d)
#define UMAXV(s, n, d) NEON(0x6E30A800, s, 0, n, d)
#define UADDLP(s, n, d) NEON(0x6E202800, s, 0, n, d)
#define UADALP(s, n, d) NEON(0x6E206800, s, 0, n, d)
#define SADALP(s, n, d) NEON(0x4E206800, s, 0, n, d)

// These take LOW or HIGH: the half of the narrow register that they read or write.
#define LOW 0
#define HIGH (1<<30)
#define UMULL(half, s, m, n, d) NEON(0x2E20C000|half, s, m, n, d)
#define SMULL(half, s, m, n, d) NEON(0x0E20C000|half, s, m, n, d)
#define UMLAL(half, s, m, n, d) NEON(0x2E208000|half, s, m, n, d)
#define SMLSL(half, s, m, n, d) NEON(0x0E20A000|half, s, m, n, d)
#define RADDHN(half, s, m, n, d) NEON(0x2E204000|half, s, m, n, d)
#define XTN(half, s, n, d) NEON(0x0E212800|half, s, 0, n, d)
#define SQXTN(half, s, n, d) NEON(0x0E214800|half, s, 0, n, d)
#define UQXTN(half, s, n, d) NEON(0x2E214800|half, s, 0, n, d)
#define SQXTUN(half, s, n, d) NEON(0x2E212800|half, s, 0, n, d)
#define SXTL16(half, n, d) NEON(0x0F10A400|half, 0, 0, n, d)

// Rounding shift of 32-bit lanes right by 15, clamped to 16 bits.
#define SQRSHRN32BY15(half, n, d) NEON(0x0F119C00|half, 0, 0, n, d)

// Rounding shift of 16-bit lanes right by 8.
#define URSHR16BY8(n, d) NEON(0x6F182400, 0, 0, n, d)
