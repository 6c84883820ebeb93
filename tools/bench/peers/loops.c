// The kernels of numeric/vec as AVX2 intrinsics, timed on the same operands.
#include <immintrin.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { BYTES = 8192, ROUNDS = 100000 };

static inline __m256i q15(__m256i a, __m256i b) {
	__m256i product = _mm256_mulhrs_epi16(a, b);
	return _mm256_xor_si256(product, _mm256_cmpeq_epi16(product, _mm256_set1_epi16(-32768)));
}

#define LOOP(name, op) \
	__attribute__((noipa)) static void name(char *dst, const char *a, const char *b, size_t n) { \
		for (size_t i = 0; i < n; i += 32) \
			_mm256_storeu_si256((void *)(dst + i), op(_mm256_loadu_si256((void *)(a + i)), _mm256_loadu_si256((void *)(b + i)))); \
	}

LOOP(add_u8, _mm256_adds_epu8)
LOOP(add_i16, _mm256_adds_epi16)
LOOP(sub_u8, _mm256_subs_epu8)
LOOP(sub_i16, _mm256_subs_epi16)
LOOP(mul_q15, q15)

static void report(const char *name, void (*loop)(char *, const char *, const char *, size_t), char *all) {
	struct timespec start, end;
	clock_gettime(CLOCK_MONOTONIC, &start);
	for (int round = 0; round < ROUNDS; round++) loop(all, all + BYTES, all + 2 * BYTES, BYTES);
	clock_gettime(CLOCK_MONOTONIC, &end);
	double ns = (end.tv_sec - start.tv_sec) * 1e9 + (end.tv_nsec - start.tv_nsec);
	printf("BenchmarkKernel/%s/c %d %.2f ns/op\n", name, ROUNDS, ns / ROUNDS);
}

int main(void) {
	char *all = aligned_alloc(4096, 3 * BYTES);
	for (int i = 0; i < 3 * BYTES; i++) all[i] = rand();
	report("add-u8", add_u8, all);
	report("add-i16", add_i16, all);
	report("sub-u8", sub_u8, all);
	report("sub-i16", sub_i16, all);
	report("mul-q15", mul_q15, all);
}
