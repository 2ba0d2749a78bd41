/* Relaxation of single states, through bndg_model_relax. */
#include "kernels/sources/fluids.h"

#include <float.h>
#include <string.h>

enum {
    POINTS = 203, /* more than one window of the widest vectors, and no multiple of any */
    PAIR_COUNT = 3,
    CLOSURES = BNDG_CHI_ONE + 1
};

static const Gas *const PAIRS[PAIR_COUNT] = {AIR_AND_WATER, WATER_AND_AIR,
                                             AIR_AND_NOBLE_ABEL_WATER};

/* Either phase may be a trace of 1e-10, the liquid may be under tension, and the pressures lie up
 * to eight orders apart. */
static double *harsh_states(const Gas gases[2], int dim, size_t n) {
    double *w = scratch_array(n * (size_t)BNDG_VARIABLES(dim));
    for (size_t i = 0; i < n; i++) {
        const double trace = i % 5 == 0 ? 1e-10 : random_log_uniform(1e-10, 0.5);
        w[i] = i % 2 == 0 ? trace : 1 - trace;
        for (int phase = 1; phase <= 2; phase++) {
            const bool liquid = gases[phase - 1].p_inf > 0;
            variable(w, n, BNDG_INDEX_DENSITY(dim, phase))[i] =
                liquid ? random_uniform(500, 1400) : random_log_uniform(1e-3, 1e3);
            for (int a = 0; a < dim; a++)
                variable(w, n, BNDG_INDEX_VELOCITY(dim, phase, a))[i] = random_uniform(-500, 500);
            variable(w, n, BNDG_INDEX_PRESSURE(dim, phase))[i] =
                liquid && i % 3 == 0 ? -random_log_uniform(1e3, 5e8)
                                     : random_log_uniform(1e2, 1e10);
        }
    }
    return w;
}

static double *relaxed(const bndg_model *model, int dim, size_t n, double dt, const double *start) {
    const size_t size = n * (size_t)BNDG_VARIABLES(dim);
    double *end = memcpy(scratch_array(size), start, size * sizeof *start);
    CHECK_OK(bndg_model_relax(model, dim, n, dt, end));
    return end;
}

static void check_conservation(int dim, size_t n, const double *start, const double *end) {
    const size_t one = (size_t)BNDG_INDEX_MASS(dim, 1) * n,
                 two = (size_t)BNDG_INDEX_MASS(dim, 2) * n;
    for (size_t i = 0; i < n; i++)
        CHECK(end[one + i] == start[one + i] && end[two + i] == start[two + i]);
    for (size_t i = n; i < two - one; i++) {
        Balance balance = {0, 0};
        for (size_t first = one; first <= two; first += two - one) {
            add_term(&balance, end[first + i]);
            add_term(&balance, -start[first + i]);
        }
        CHECK_NEAR(imbalance(balance), 0, 4 * DBL_EPSILON);
    }
}

/* The physical entropy of each state. The conversion refuses inadmissible ones. */
static double *entropies(const bndg_model *model, const Gas gases[2], int dim, size_t n,
                         const double *conserved) {
    const double *w = converted(model, dim, n, BNDG_CONSERVED, conserved, BNDG_PRIMITIVE);
    double *both = phase_entropies(gases, dim, n, w);
    for (size_t i = 0; i < n; i++)
        both[i] = -both[i] - both[n + i];
    return both;
}

/* How far the entropy of each state moves if each conserved variable is off by one ulp. */
static double *entropy_resolutions(const bndg_model *model, int dim, size_t n,
                                   const double *conserved) {
    const double *gradient = converted(model, dim, n, BNDG_CONSERVED, conserved, BNDG_ENTROPIC);
    double *resolutions = scratch_array(n);
    for (size_t i = 0; i < n * (size_t)BNDG_VARIABLES(dim); i++)
        resolutions[i % n] += DBL_EPSILON * fabs(gradient[i] * conserved[i]);
    return resolutions;
}

static void check_guarantees(const Gas gases[2], bndg_closure closure, int dim) {
    static const double lambdas[] = {0, 1e-6, 1, 1e6, 1e300, INFINITY};
    static const double mus[] = {0, 1e-20, 1e-16, 1e-12, 1e-8, 1e-4, 1e300, INFINITY};
    const size_t n = POINTS;
    bndg_model *model = create_model(gases, closure);
    const double *start =
        converted(model, dim, n, BNDG_PRIMITIVE, harsh_states(gases, dim, n), BNDG_CONSERVED);
    const double *before = entropies(model, gases, dim, n, start);
    const double *resolutions = entropy_resolutions(model, dim, n, start);
    for (size_t k = 0; k < COUNT(lambdas) * COUNT(mus); k++) {
        const double lambda = lambdas[k / COUNT(mus)], mu = mus[k % COUNT(mus)];
        check_context("%dD, closure %d, lambda %g, mu %g", dim, (int)closure, lambda, mu);
        set_relaxation(model, lambda, mu);
        const double *end = relaxed(model, dim, n, 1, start);
        check_conservation(dim, n, start, end);
        const double *after = entropies(model, gases, dim, n, end);
        for (size_t i = 0; i < n; i++)
            CHECK_AT_MOST(before[i] - after[i], 8 * resolutions[i]);
    }
    bndg_model_destroy(model);
}

TEST(relaxation_conserves_gains_entropy_and_stays_admissible_at_any_rate) {
    for (int pair = 0; pair < PAIR_COUNT; pair++)
        for (int closure = 0; closure < CLOSURES; closure++)
            check_guarantees(PAIRS[pair], (bndg_closure)closure, 1 + (pair + closure) % 3);
}

/* A pressure is known to the round-off of its phase's energy and volume. */
static double pressure_resolution(const Gas gases[2], const double *w, size_t n, size_t i) {
    double scale = 0;
    for (int k = 0; k < 2; k++) {
        const double *own = &w[(size_t)BNDG_INDEX_DENSITY(1, k + 1) * n + i];
        const double energy = own[0] * own[n] * own[n] + fabs(own[2 * n]) + gases[k].p_inf;
        scale += gases[k].gamma * energy / (1 - gases[k].b * own[0]) / (k == 0 ? 1 : 1 - w[i]);
    }
    return 16 * DBL_EPSILON * scale;
}

TEST(instantaneous_relaxation_equalises_and_is_the_limit_of_fast_rates) {
    const size_t n = POINTS;
    for (size_t pair = 0; pair < PAIR_COUNT; pair++) {
        const Gas *gases = PAIRS[pair];
        bndg_model *model = create_model(gases, BNDG_CHI_HALF);
        const double *initial = harsh_states(gases, 1, n);
        const double *start = converted(model, 1, n, BNDG_PRIMITIVE, initial, BNDG_CONSERVED);
        set_relaxation(model, INFINITY, INFINITY);
        const double *end = relaxed(model, 1, n, 0, start);
        const double *w = converted(model, 1, n, BNDG_CONSERVED, end, BNDG_PRIMITIVE);
        set_relaxation(model, 1e30, 1e30);
        const double *fast = relaxed(model, 1, n, 1, start);
        for (size_t i = 0; i < n; i++) {
            CHECK_NEAR(w[2 * n + i], w[5 * n + i], 1e-12);
            CHECK_NEAR(w[3 * n + i], w[6 * n + i],
                       pressure_resolution(gases, initial, n, i) +
                           pressure_resolution(gases, w, n, i));
            CHECK_NEAR(fast[i], end[i], 1e-9 * end[i]);
        }
        CHECK(largest_difference(7 * n, relaxed(model, 1, n, 0, start), start) == 0);
        bndg_model_destroy(model);
    }
}

/* Steps of 0.1 to 100 relaxation times, where the exponential midpoint rule is least sure. */
static void check_progress(bndg_model *model, const double *initial, size_t n) {
    const double *start = converted(model, 1, n, BNDG_PRIMITIVE, initial, BNDG_CONSERVED);
    set_relaxation(model, 0, INFINITY);
    const double *equal = relaxed(model, 1, n, 0, start), *points = transposed(7, n, start);
    for (size_t i = 0; i < n; i++) {
        const double gap = initial[3 * n + i] - initial[6 * n + i], way = equal[i] - start[i];
        if (fabs(way) < 1e-12)
            continue;
        const double times = random_log_uniform(0.1, 100);
        set_relaxation(model, 0, times * way / gap);
        const double *end = relaxed(model, 1, 1, 1, &points[7 * i]);
        const double *w = converted(model, 1, 1, BNDG_CONSERVED, end, BNDG_PRIMITIVE);
        const double covered = (end[0] - start[i]) / way;
        CHECK_AT_MOST(0.99 * -expm1(-times / 2), covered);
        CHECK_AT_MOST(covered, 1.001);
        CHECK_AT_MOST(-0.01, (w[3] - w[6]) / gap);
    }
}

TEST(compaction_heads_for_equilibrium_and_never_passes_it) {
    const size_t n = 600;
    for (int k = 0; k < PAIR_COUNT * CLOSURES; k++) {
        bndg_model *model = create_model(PAIRS[k / CLOSURES], (bndg_closure)(k % CLOSURES));
        check_progress(model, harsh_states(PAIRS[k / CLOSURES], 1, n), n);
        bndg_model_destroy(model);
    }
}

/* ---- Accuracy ---- */

/* A closure whose weights change as the state relaxes. */
static bndg_reply by_volume(void *context, int dim, size_t n, const double *w, double *u_interface,
                            double *p_interface) {
    (void)context, (void)dim;
    for (size_t i = 0; i < n; i++) {
        const double slip = w[2 * n + i] - w[5 * n + i];
        u_interface[i] = w[5 * n + i] + slip * w[i] / (1 + slip * slip);
        p_interface[i] = w[i] * w[3 * n + i] + (1 - w[i]) * w[6 * n + i];
    }
    return BNDG_CONTINUE;
}

static double error_after(const bndg_model *model, const double *start, const double *exact,
                          int steps) {
    double state[7];
    memcpy(state, start, sizeof state);
    for (int step = 0; step < steps; step++)
        CHECK_OK(bndg_model_relax(model, 1, 1, 1.0 / steps, state));
    return largest_difference(7, state, exact);
}

TEST(finite_rates_follow_their_ode_to_second_order) {
    static const double initial[] = {0.3, 1.2, 0.9, 4, 2, -0.4, 1};
    for (int k = 0; k < 2 * (CLOSURES + 1); k++) {
        const int closure = k / 2;
        const RelaxationOde ode = {k % 2 ? NOBLE_ABEL_GASES : STIFFENED_GASES, closure / 2.0,
                                   closure == CLOSURES ? by_volume : NULL, 0.4, 0.03};
        check_context("closure %d, gases %d", closure, k % 2);
        bndg_model *model = create_model(ode.gases, (bndg_closure)(closure % CLOSURES));
        if (ode.closure != NULL)
            CHECK_OK(bndg_model_set_custom_closure(model, ode.closure, NULL));
        set_relaxation(model, ode.lambda, ode.mu);
        const double *start = converted(model, 1, 1, BNDG_PRIMITIVE, initial, BNDG_CONSERVED);
        const double *exact =
            converted(model, 1, 1, BNDG_PRIMITIVE, solve_ode(&ode, initial, 1), BNDG_CONSERVED);
        const double coarse = error_after(model, start, exact, 32);
        const double fine = error_after(model, start, exact, 64);
        CHECK_NEAR(log2(coarse / fine), 2, 0.1);
        CHECK_AT_MOST(fine, 1e-5);
        bndg_model_destroy(model);
    }
}

/* ---- A host's EOS ---- */

TEST(a_relayed_gas_relaxes_as_the_built_in_one) {
    const Gas *gases = NOBLE_ABEL_GASES;
    const size_t n = POINTS;
    bndg_model *models[2] = {create_model(gases, BNDG_CHI_HALF), NULL};
    bndg_eos *built_in = create_eos(&gases[0]), *other = create_eos(&gases[1]);
    bndg_eos *relayed = create_relayed_eos(built_in, &gases[0]);
    CHECK_OK(bndg_model_create(&models[1], relayed, other));
    CHECK_OK(bndg_model_set_closure(models[1], BNDG_CHI_HALF));
    const double *start =
        converted(models[0], 2, n, BNDG_PRIMITIVE, random_states(2, n, 0.5), BNDG_CONSERVED);
    for (int instant = 0; instant < 2; instant++) {
        const double *end[2];
        for (int k = 0; k < 2; k++) {
            set_relaxation(models[k], 0.3, instant ? INFINITY : 0.02);
            end[k] = relaxed(models[k], 2, n, 1, start);
        }
        CHECK_AT_MOST(relative_difference(9 * n, end[1], end[0]), 1e-13);
    }
    bndg_model_destroy(models[0]);
    bndg_model_destroy(models[1]);
    bndg_eos_destroy(relayed);
    bndg_eos_destroy(other);
    bndg_eos_destroy(built_in);
}

TEST(a_virial_gas_relaxes_from_states_far_apart) {
    const size_t n = 1500;
    double *initial = harsh_states(AIR_AND_WATER, 1, n);
    for (size_t i = n; i < 7 * n; i++)
        initial[i] = i / n % 3 == 2 ? random_uniform(-1, 1) : random_log_uniform(0.01, 100);
    bndg_model *model = create_virial_model();
    const double *start = converted(model, 1, n, BNDG_PRIMITIVE, initial, BNDG_CONSERVED);
    const double *before = virial_entropies(n, initial);
    static const double mus[] = {1e-12, 1e-8, 1e-4, 1, INFINITY};
    for (size_t k = 0; k < COUNT(mus); k++) {
        set_relaxation(model, 0, mus[k]);
        const double *end = relaxed(model, 1, n, 1, start);
        const double *w = converted(model, 1, n, BNDG_CONSERVED, end, BNDG_PRIMITIVE);
        const double *after = virial_entropies(n, w);
        check_conservation(1, n, start, end);
        for (size_t i = 0; i < n; i++) {
            CHECK_AT_MOST(before[i] - after[i], 1e-9 * (1 + fabs(before[i])));
            if (isinf(mus[k]))
                CHECK_NEAR(w[3 * n + i] / w[6 * n + i], 1, 1e-8 + 1e-13 / (1 - w[i]));
        }
    }
    bndg_model_destroy(model);
}
