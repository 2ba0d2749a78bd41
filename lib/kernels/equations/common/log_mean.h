/* The logarithmic mean (b - a) / ln(b / a), to a few ulp for any positive a and b.
 *
 * With f = (b - a) / (b + a), it is the arithmetic mean times f / atanh(f). Neighbouring nodes of
 * a resolved flow have a small f, so a short series in f^2 serves and no logarithm is taken, as in
 * Ismail and Roe (2009). */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_COMMON_LOG_MEAN_H
#define BNDG_LIB_KERNELS_EQUATIONS_COMMON_LOG_MEAN_H

#include "base/vector.h"

/* The two series below are economised: they interpolate at Chebyshev points from 0 to this f^2, and
 * there err by less than half an ulp. */
static const double series_limit = 0.01;

/* The compiler folds `scale` into the coefficients. */
FORMULA vec quintic(const double c[6], double scale, vec x) {
    vec sum = splat(scale * c[5]);
    UNROLLED for (int i = 4; i >= 0; i--) sum = scale * c[i] + x * sum;
    return sum;
}

/* 2 atanh(f) / f */
FORMULA vec log_over_f(vec f2) {
    static const double c[6] = {1,
                                0.33333333333352805,
                                0.19999999972420626,
                                0.1428572696394809,
                                0.11108570572115367,
                                0.09321365630141794};
    return quintic(c, 2, f2);
}

FORMULA vec f_over_log(vec f2) {
    static const double c[6] = {1,
                                -0.3333333333333757,
                                -0.08888888882880851,
                                -0.04656087418230708,
                                -0.030188467611021386,
                                -0.022299163482560343};
    return quintic(c, 0.5, f2);
}

/* ln(b / a). Scaling a by the power of two that brings it nearest to b leaves |f| < 0.21, and
 * avoids both the rounding of b / a and the cancellation of ln b - ln a. */
FORMULA vec log_ratio(vec a, vec b) {
    const uint64_t octave = UINT64_C(1) << 52;
    const bits shift = ((bits)b - (bits)a + octave / 2) & ~(octave - 1);
    const vec scaled = (vec)((bits)a + shift);
    /* Read the exponent as a double by placing it, made positive, in the mantissa of 2^52. */
    const bits offset = (shift + 2048 * octave) >> 52;
    const vec octaves = (vec)(offset | (bits)splat(0x1p52)) - (0x1p52 + 2048);
    static const double head[6] = {1, 1. / 3, 1. / 5, 1. / 7, 1. / 9, 1. / 11};
    static const double tail[6] = {1. / 13, 1. / 15, 1. / 17, 1. / 19, 1. / 21, 1. / 23};
    const vec f = (b - scaled) / (b + scaled), f2 = f * f, f6 = f2 * f2 * f2;
    return M_LN2 * octaves + f * (quintic(head, 2, f2) + f6 * f6 * quintic(tail, 2, f2));
}

/* What an entropy-conservative flux takes means of: a density, and theta = 1 / T. */
typedef struct {
    vec r, theta;
} Operands;

typedef struct {
    vec density;     /* logarithmic */
    vec temperature; /* 1 / the logarithmic mean of theta */
    vec ratio;       /* of the arithmetic means of the density and of theta */
} Means;

/* What the series need of two nodes. */
typedef struct {
    vec r_sum, per_theta_sum;
    vec f, g; /* of r and of theta: the difference over the sum */
} Spread;

FORMULA Spread spread_of(Operands a, Operands b) {
    const vec r_sum = a.r + b.r, theta_sum = a.theta + b.theta;
    const vec reciprocal = 1 / (r_sum * theta_sum), per_theta_sum = r_sum * reciprocal;
    return (Spread){r_sum, per_theta_sum, (b.r - a.r) * theta_sum * reciprocal,
                    (b.theta - a.theta) * per_theta_sum};
}

/* The means by their series. Raises `widest` to the larger f^2. */
FORMULA Means series_means(Spread spread, vec *widest) {
    const vec f2 = spread.f * spread.f, g2 = spread.g * spread.g;
    *widest = vmax(*widest, vmax(f2, g2));
    return (Means){spread.r_sum * f_over_log(f2), spread.per_theta_sum * log_over_f(g2),
                   spread.r_sum * spread.per_theta_sum};
}

/* Errs towards true, so that is_wide alone decides the fate of a lane. */
FORMULA bool may_be_wide(vec widest) {
    return RARELY(any(widest > 0.99 * series_limit));
}

FORMULA mask is_wide(vec a, vec b) {
    return vabs(b - a) > sqrt(series_limit) * (a + b);
}

FORMULA Operands log_ratios(Operands a, Operands b) {
    return (Operands){log_ratio(a.r, b.r), log_ratio(a.theta, b.theta)};
}

/* Replaces the series where they do not hold. `logs` are those of b over a. */
FORMULA void widen_means(Means *means, Operands a, Operands b, Operands logs) {
    means->density = choose(is_wide(a.r, b.r), (b.r - a.r) / logs.r, means->density);
    means->temperature =
        choose(is_wide(a.theta, b.theta), logs.theta / (b.theta - a.theta), means->temperature);
}

#endif
