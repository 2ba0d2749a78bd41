#include "base/exact_sum.h"

#include <math.h>

/* Brings all digits but the last, which keeps the sign, into [0, 2^32). */
static void carry(ExactSum *sum) {
    for (int i = 0; i < SUM_DIGITS - 1; i++) {
        const int64_t kept = sum->digits[i] & UINT32_MAX;
        sum->digits[i + 1] += (sum->digits[i] - kept) / ((int64_t)1 << DIGIT_BITS);
        sum->digits[i] = kept;
    }
}

void bndgi_add_digits(const ExactSum *sum, double *digits) {
    ExactSum carried = *sum;
    carry(&carried);
    for (int i = 0; i < SUM_DIGITS; i++)
        digits[i] += (double)carried.digits[i];
}

double bndgi_round_digits(const double *digits) {
    ExactSum sum;
    for (int i = 0; i < SUM_DIGITS; i++)
        sum.digits[i] = (int64_t)digits[i];
    carry(&sum);
    const int sign = sum.digits[SUM_DIGITS - 1] < 0 ? -1 : 1;
    for (int i = 0; i < SUM_DIGITS; i++)
        sum.digits[i] *= sign;
    carry(&sum);
    double magnitude = 0;
    for (int i = 0; i < SUM_DIGITS; i++)
        if (sum.digits[i] != 0)
            magnitude += ldexp((double)sum.digits[i], DIGIT_BITS * i - 1074);
    return sign * magnitude;
}
