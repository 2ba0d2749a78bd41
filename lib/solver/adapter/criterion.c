/* An element's error is the detail that it leaves unresolved, over the scale of the quantity. That
 * is the quantity's range in the whole flow, but no more than its size in the element, so the waves
 * in a gas still count beside far stronger ones in a liquid. */
#include "solver/adapter/criterion.h"

#include "mesh/collective.h"

/* A jump has an error of a tenth of its share of the scale, at any level. */
static const double tolerance = 1.5e-3;

/* A jump of this many tolerances goes to the finest level at once. */
static const double strong_jump = 8;

/* No scale is below this share of a quantity's size, so the noise in a fluid at rest counts for
 * nothing. */
static const double faintest_scale = 1e-4;

bndg_status bndgi_find_ranges(const Space *space, const Survey *surveys, Ranges *ranges) {
    double lowest[WATCHED], highest[WATCHED];
    for (int q = 0; q < WATCHED; q++) {
        lowest[q] = INFINITY;
        highest[q] = -INFINITY;
    }
    for (const Survey *survey = surveys; survey < surveys + space->elements; survey++)
        for (int q = 0; q < WATCHED; q++) {
            lowest[q] = survey->lowest[q] < lowest[q] ? survey->lowest[q] : lowest[q];
            highest[q] = survey->highest[q] > highest[q] ? survey->highest[q] : highest[q];
        }
    TRY(bndgi_reduce_extremes(space->mesh, WATCHED, lowest, highest));
    for (int q = 0; q < WATCHED; q++)
        ranges->of[q] = highest[q] - lowest[q];
    return BNDG_OK;
}

/* All of these are squares. */
static double error_of(double detail, double range, double size) {
    const double faintest = faintest_scale * faintest_scale * size;
    return detail / (range > size ? size : range > faintest ? range : faintest);
}

static double square(double x) {
    return x * x;
}

/* The square of the greatest. */
static double element_error(const Survey *survey, const double *details, const Ranges *ranges) {
    const double rho = survey->highest[WATCHED_DENSITY];
    const double sizes[WATCHED_VELOCITY] = {1, rho, survey->modulus};
    double detail = 0, range = 0;
    for (int q = WATCHED_VELOCITY; q < WATCHED; q++) {
        detail += details[q];
        range += square(ranges->of[q]);
    }
    double greatest = error_of(detail, range, survey->modulus / rho);
    for (int q = 0; q < WATCHED_VELOCITY; q++) {
        const double error = error_of(details[q], square(ranges->of[q]), square(sizes[q]));
        greatest = error > greatest ? error : greatest;
    }
    return greatest;
}

Need bndgi_judge(const Survey *survey, const Ranges *ranges) {
    const double error = element_error(survey, survey->detail, ranges);
    if (survey->interface || error > square(strong_jump * tolerance))
        return NEEDS_THE_MOST;
    if (error > square(tolerance))
        return NEEDS_MORE;
    return element_error(survey, survey->merged, ranges) > square(tolerance) ? NEEDS_THE_SAME
                                                                             : NEEDS_LESS;
}
