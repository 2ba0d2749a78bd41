/* A sum of doubles without rounding, and so the same in any order: the long accumulator of Kulisch.
 */
#ifndef BNDG_LIB_BASE_EXACT_SUM_H
#define BNDG_LIB_BASE_EXACT_SUM_H

#include <stdint.h>
#include <string.h>

enum {
    DIGIT_BITS = 32,
    SUM_DIGITS = 68
};

/* Digit i counts units of 2^(32 i - 1074). Each has room for 2^31 terms before it must carry. */
typedef struct {
    int64_t digits[SUM_DIGITS];
} ExactSum;

/* The term must be finite. */
static inline void add_exactly(ExactSum *sum, double term) {
    uint64_t code;
    memcpy(&code, &term, sizeof code);
    const uint64_t exponent = code >> 52 & 0x7FF, normal = exponent > 0;
    const uint64_t mantissa = (code & (UINT64_MAX >> 12)) | normal << 52;
    const uint64_t place = exponent - normal, shift = place % DIGIT_BITS;
    const uint64_t upper = mantissa >> (DIGIT_BITS - shift);
    const int64_t sign = code >> 63 ? -1 : 1;
    int64_t *digits = sum->digits + place / DIGIT_BITS;
    digits[0] += sign * (int64_t)(mantissa << shift & UINT32_MAX);
    digits[1] += sign * (int64_t)(upper & UINT32_MAX);
    digits[2] += sign * (int64_t)(upper >> DIGIT_BITS);
}

/* Adds its digits to SUM_DIGITS doubles. They are so small that 2^21 such additions are exact. */
void bndgi_add_digits(const ExactSum *sum, double *digits);

/* The number that those doubles stand for, to an ulp. */
double bndgi_round_digits(const double *digits);

#endif
