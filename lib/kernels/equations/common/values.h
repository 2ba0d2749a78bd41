/* Arithmetic on any of the unions whose values can be read as an array `v` of vectors. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_COMMON_VALUES_H
#define BNDG_LIB_KERNELS_EQUATIONS_COMMON_VALUES_H

#include "base/vector.h"

#define VALUES_IN(pointer) ((int)(sizeof((pointer)->v) / sizeof(vec)))

/* The same, and has the compiler check that both point to one type. */
#define VALUES_IN_BOTH(one, two) VALUES_IN(1 ? (one) : (two))

/* NOLINTNEXTLINE(bugprone-macro-parentheses): the first argument is a name being declared. */
#define FOR_EACH_VALUE(i, n) UNROLLED for (int i = 0; i < (n); i++)

FORMULA void copy_n(int n, vec *to, const vec *from) {
    FOR_EACH_VALUE (i, n)
        to[i] = from[i];
}

FORMULA void clear_n(int n, vec *values) {
    FOR_EACH_VALUE (i, n)
        values[i] = splat(0);
}

FORMULA void add_scaled_n(int n, vec *sum, vec factor, const vec *term) {
    FOR_EACH_VALUE (i, n)
        sum[i] += factor * term[i];
}

FORMULA void interpolate_n(int n, vec *result, const vec *from, const vec *to, vec share) {
    FOR_EACH_VALUE (i, n)
        result[i] = from[i] + share * (to[i] - from[i]);
}

FORMULA void replace_n(int n, mask condition, vec *values, const vec *others) {
    FOR_EACH_VALUE (i, n)
        values[i] = choose(condition, others[i], values[i]);
}

/* Unlike an assignment, this leaves the values in registers. */
#define copy_values(to, from) copy_n(VALUES_IN_BOTH(to, from), (to)->v, (from)->v)
#define clear_values(values) clear_n(VALUES_IN(values), (values)->v)
#define add_scaled(sum, factor, term)                                                              \
    add_scaled_n(VALUES_IN_BOTH(sum, term), (sum)->v, factor, (term)->v)

/* from + share (to - from). `result` may be either. */
#define interpolate(result, from, to, share)                                                       \
    interpolate_n(VALUES_IN_BOTH(from, to), (result)->v, (from)->v, (to)->v, share)

#define replace_where(condition, values, others)                                                   \
    replace_n(VALUES_IN_BOTH(values, others), condition, (values)->v, (others)->v)

#endif
