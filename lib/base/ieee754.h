/* The library needs IEEE 754 arithmetic, and does not compile without it. */
#ifndef BNDG_LIB_BASE_IEEE754_H
#define BNDG_LIB_BASE_IEEE754_H

#if defined(__FAST_MATH__) || defined(__ASSOCIATIVE_MATH__) || __FINITE_MATH_ONLY__
#error "libbndg cannot be built with fast math (-Ofast, -ffast-math, -ffinite-math-only): \
it removes the checks for NaN, so that a failed run may hang or pass for a good one"
#endif

#endif
