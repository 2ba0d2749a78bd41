/* Measures of a field: their sweeps, and the sums over the workers and the ranks. */
#include "mesh/collective.h"
#include "solver/field/field.h"
#include "solver/scheme/sweep.h"
#include "space/geometry.h"

#include <math.h>

enum {
    SAMPLE_NODES = 256, /* in one call of the host, unless a batch has more */
    TALLY_SUMS = 2 * SUM_DIGITS + 1
};

static bndg_status check_measures(const bndg_field *field, const Measures *measures,
                                  const double *results) {
    TRY(bndgi_field_check(field));
    REQUIRE(measures->count >= 1 && measures->count <= BNDG_MAX_MEASURES,
            "count is %d; it must be from 1 to %d", measures->count, BNDG_MAX_MEASURES);
    REQUIRE(measures->boundaries != NULL && measures->statistics != NULL &&
                measures->host != NULL && results != NULL,
            "bndg_field_measure: boundaries, statistics, measure or results is NULL");
    for (int m = 0; m < measures->count; m++) {
        const int boundary = measures->boundaries[m];
        REQUIRE(boundary >= BNDG_VOLUME && boundary < bndg_mesh_boundaries(field->scheme->mesh),
                "measure %d is on boundary %d, which the mesh does not have", m, boundary);
        REQUIRE((unsigned)measures->statistics[m] <= BNDG_STATISTIC_MAX, "statistic %d is unknown",
                measures->statistics[m]);
    }
    return BNDG_OK;
}

static bndg_status allocate_arrays(const bndg_scheme *scheme, Measures *measures, double **sums) {
    const size_t nodes = scheme->layout->lanes * scheme->space.element_nodes;
    const size_t workers = (size_t)bndgi_workers_count(scheme->workers),
                 count = (size_t)measures->count;
    measures->batches = nodes < SAMPLE_NODES ? SAMPLE_NODES / nodes : 1;
    measures->room =
        measures->batches * nodes * (size_t)measured_values(scheme->space.dim, measures->count);
    TRY(ALLOCATE(measures->arrays, workers * measures->room));
    TRY(ALLOCATE(measures->tallies, workers * count));
    for (size_t i = 0; i < workers * count; i++)
        measures->tallies[i].lowest = INFINITY;
    return ALLOCATE(*sums, count * TALLY_SUMS);
}

static bndg_status sweep_measures(const bndg_field *field, const Measures *measures) {
    bool in_volume = false, on_boundary = false;
    for (int m = 0; m < measures->count; m++)
        *(measures->boundaries[m] == BNDG_VOLUME ? &in_volume : &on_boundary) = true;
    Sweep sweep = {.kind = SWEEP_MEASURE_VOLUME,
                   .in = &field->solution,
                   .start = &field->solution,
                   .measures = measures};
    if (in_volume)
        TRY(bndgi_sweep(field->scheme, sweep, NULL));
    sweep.kind = SWEEP_MEASURE_BOUNDARIES;
    return on_boundary ? bndgi_sweep(field->scheme, sweep, NULL) : BNDG_OK;
}

/* `sums` has the digits of the integral and of the size, and then the tallies that are undefined.
 * Adding 0 takes the sign from a zero, which the order of the nodes would decide. */
static double result_of(const Space *space, int statistic, const double *sums, double lowest) {
    if (sums[2 * SUM_DIGITS] > 0)
        return NAN;
    if (statistic >= BNDG_STATISTIC_MIN)
        return isinf(lowest) ? (double)NAN
                             : (statistic == BNDG_STATISTIC_MIN ? lowest : -lowest) + 0.0;
    const double integral = bndgi_round_digits(sums);
    if (statistic == BNDG_STATISTIC_INTEGRAL)
        return bndgi_full_angle(space) * integral;
    const double size = bndgi_round_digits(sums + SUM_DIGITS);
    return size > 0 ? integral / size : (double)NAN;
}

static bndg_status collect(const bndg_scheme *scheme, const Measures *measures, double *sums,
                           double *results) {
    const int count = measures->count, workers = bndgi_workers_count(scheme->workers);
    double lowest[BNDG_MAX_MEASURES];
    for (int m = 0; m < count; m++) {
        double *own = sums + m * TALLY_SUMS;
        lowest[m] = INFINITY;
        for (int w = 0; w < workers; w++) {
            const Tally *tally = &measures->tallies[w * count + m];
            if (measures->statistics[m] <= BNDG_STATISTIC_MEAN)
                bndgi_add_digits(&tally->integral, own);
            if (measures->statistics[m] == BNDG_STATISTIC_MEAN)
                bndgi_add_digits(&tally->size, own + SUM_DIGITS);
            own[2 * SUM_DIGITS] += tally->undefined;
            lowest[m] = fmin(lowest[m], tally->lowest);
        }
    }
    TRY(bndgi_reduce(scheme->mesh, BNDG_REDUCE_SUM, (size_t)count * TALLY_SUMS, sums));
    TRY(bndgi_reduce(scheme->mesh, BNDG_REDUCE_MIN, (size_t)count, lowest));
    for (int m = 0; m < count; m++)
        results[m] =
            result_of(&scheme->space, measures->statistics[m], sums + m * TALLY_SUMS, lowest[m]);
    return BNDG_OK;
}

static bndg_status take_measures(const bndg_field *field, Measures *measures, double **sums,
                                 double *results) {
    const bndg_scheme *scheme = field->scheme;
    bndg_status status = check_measures(field, measures, results);
    if (status == BNDG_OK)
        status = allocate_arrays(scheme, measures, sums);
    TRY(bndgi_agree(scheme->mesh, status));
    TRY(without_retry(sweep_measures(field, measures)));
    return collect(scheme, measures, *sums, results);
}

bndg_status bndg_field_measure(const bndg_field *field, int count, const int *boundaries,
                               const int *statistics, bndg_measure_fn measure, void *context,
                               double *results) {
    REQUIRE_POINTER(field);
    TRY(check_idle(field->scheme));
    Measures measures = {.count = count,
                         .boundaries = boundaries,
                         .statistics = statistics,
                         .host = measure,
                         .context = context};
    double *sums = NULL;
    const bndg_status status = take_measures(field, &measures, &sums, results);
    free(sums);
    free(measures.tallies);
    free(measures.arrays);
    return status;
}
