#include "syntax/lookup.h"

double look_up(const Lookup *lookup, double argument) {
    size_t lower = 0, upper = lookup->n - 1;
    if (argument <= lookup->points[lower][0])
        return lookup->points[lower][1];
    if (argument >= lookup->points[upper][0])
        return lookup->points[upper][1];
    while (upper - lower > 1) {
        const size_t middle = (lower + upper) / 2;
        *(argument < lookup->points[middle][0] ? &upper : &lower) = middle;
    }
    const double *a = lookup->points[lower], *b = lookup->points[upper];
    return a[1] + (argument - a[0]) / (b[0] - a[0]) * (b[1] - a[1]);
}
