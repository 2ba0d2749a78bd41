/* LANES doubles that are computed together. No formula mixes lanes, so the result in a lane
 * never depends on its neighbours: that is what makes runs reproducible on any partition. */
#ifndef BNDG_LIB_BASE_VECTOR_H
#define BNDG_LIB_BASE_VECTOR_H

#include <math.h>
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifndef LANES
#define LANES 2
#endif

#if LANES == 8 && defined(__AVX512DQ__)
#include <immintrin.h>
#define X86(operation) _mm512_##operation##_pd
#define X86_SIGNS(m) _mm512_movepi64_mask((__m512i)(m))
#elif LANES == 4 && defined(__AVX2__)
#include <immintrin.h>
#define X86(operation) _mm256_##operation##_pd
#define X86_SIGNS(m) _mm256_movemask_pd((__m256d)(m))
#elif LANES == 2 && defined(__SSE2__)
#include <emmintrin.h>
#define X86(operation) _mm_##operation##_pd
#define X86_SIGNS(m) _mm_movemask_pd((__m128d)(m))
#endif

/* Formulas must dissolve into the loops that use them. Loops and rare paths must not: each then
 * exists once, and so rounds in one way wherever it is called from. */
#define FORMULA static inline __attribute__((always_inline, unused))
#define RARELY(condition) __builtin_expect(condition, 0)

#ifdef __clang__
#define ROUTINE static __attribute__((noinline, unused))
#define UNROLLED _Pragma("unroll")
#define ROLLED _Pragma("nounroll")
#else
#define ROUTINE static __attribute__((noinline, noclone, unused))
#define UNROLLED _Pragma("GCC unroll 32")
#define ROLLED _Pragma("GCC unroll 1")
#endif

/* Parts a long formula. The compiler would rather copy a loaded value to the stack than load it
 * again, and would join prefetches into a burst. */
#define BARRIER() __asm__ volatile("" ::: "memory")

/* NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name being declared. */
#define FOR_EACH_LANE(lane) for (int lane = 0; lane < LANES; lane++)

typedef double vec __attribute__((vector_size(LANES * sizeof(double))));
typedef uint64_t bits __attribute__((vector_size(sizeof(vec))));
typedef int64_t mask __attribute__((vector_size(sizeof(vec))));

FORMULA vec splat(double x) {
    return x - (vec){0};
}

FORMULA vec choose(mask condition, vec yes, vec no) {
#if defined(X86) && LANES == 4
    return X86(blendv)(no, yes, (vec)condition);
#else
    return (vec)((condition & (mask)yes) | (~condition & (mask)no));
#endif
}

FORMULA vec vabs(vec x) {
    return (vec)((bits)x & (UINT64_MAX >> 1));
}

#ifdef X86

FORMULA vec vmin(vec a, vec b) {
    return X86(min)(a, b);
}

FORMULA vec vmax(vec a, vec b) {
    return X86(max)(a, b);
}

FORMULA vec vsqrt(vec x) {
    return X86(sqrt)(x);
}

FORMULA bool any(mask condition) {
    return X86_SIGNS(condition) != 0;
}

#else

/* As on x86, these two give b if either argument is NaN. */
FORMULA vec vmin(vec a, vec b) {
    return choose(a < b, a, b);
}

FORMULA vec vmax(vec a, vec b) {
    return choose(a > b, a, b);
}

FORMULA vec vsqrt(vec x) {
    FOR_EACH_LANE (lane)
        x[lane] = sqrt(x[lane]);
    return x;
}

FORMULA bool any(mask condition) {
    int64_t seen = 0;
    FOR_EACH_LANE (lane)
        seen |= condition[lane];
    return seen != 0;
}

#endif

FORMULA bool all(mask condition) {
    return !any(~condition);
}

FORMULA mask everywhere(void) {
    return ~(mask){0};
}

/* NaN gives `lower`. */
FORMULA vec clamp(vec x, double lower, double upper) {
    return vmin(vmax(x, splat(lower)), splat(upper));
}

FORMULA mask is_finite(vec x) {
    return vabs(x) < splat(INFINITY);
}

FORMULA vec mean(vec a, vec b) {
    return 0.5 * (a + b);
}

/* a for a share of 0, and b for 1. */
FORMULA vec mix(vec a, vec b, vec share) {
    return (1 - share) * a + share * b;
}

FORMULA mask only_lane(int chosen) {
    mask lanes = {0};
    UNROLLED FOR_EACH_LANE (lane) lanes[lane] = lane;
    return lanes == chosen;
}

/* Each source is one lane of an array of vectors. Lane i of the result is that of vector v in
 * source i. */
FORMULA vec gather(const double *const origins[LANES], ptrdiff_t v) {
    vec value = splat(origins[0][v * LANES]);
    UNROLLED for (int lane = 1; lane < LANES; lane++) value =
        choose(only_lane(lane), splat(origins[lane][v * LANES]), value);
    return value;
}

/* The lowest lane in which the condition holds, or LANES. */
FORMULA int first_lane(mask condition) {
    int lane = 0;
    while (lane < LANES && !condition[lane])
        lane++;
    return lane;
}

#endif
