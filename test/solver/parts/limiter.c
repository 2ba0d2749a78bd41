/* The scaling limiter on a host's own arrays. */
#include "support/hosts.h"

#include <string.h>

enum {
    ELEMENTS = 37,
    NODES = 5,
    N = ELEMENTS * NODES
};

typedef struct {
    const Physics *physics;
    size_t size;
    double weights[N];
    double *before, *after;
} Trial;

static double mean_of(const Trial *trial, const double *states, int v, size_t element) {
    double sum = 0, volume = 0;
    for (size_t k = element * NODES; k < (element + 1) * NODES; k++) {
        sum += trial->weights[k] * variable(states, N, v)[k];
        volume += trial->weights[k];
    }
    return sum / volume;
}

/* Admissible states, with those of one variable then pushed apart about their means. */
static Trial create_trial(const Physics *p, int v, double amplification) {
    Trial trial = {.physics = p, .size = N * (size_t)p->variables};
    trial.before = random_conserved(p, N, 0.5);
    for (size_t k = 0; k < N; k++)
        trial.weights[k] = random_uniform(0.1, 1);
    for (size_t element = 0; element < ELEMENTS; element++) {
        const double mean = mean_of(&trial, trial.before, v, element);
        double *values = variable(trial.before, N, v) + element * NODES;
        for (size_t k = 0; k < NODES; k++)
            values[k] += (amplification - 1) * (values[k] - mean);
    }
    trial.after = memcpy(scratch_array(trial.size), trial.before, trial.size * sizeof(double));
    return trial;
}

static bndg_status limit(Trial *trial, double lower, double upper) {
    bndg_limiter *limiter = NULL;
    CHECK_OK(bndg_limiter_create_scaling(&limiter, trial->physics->model));
    if (lower > 0)
        CHECK_OK(bndg_limiter_set_bounds(limiter, lower, upper));
    const bndg_status status = bndg_limiter_apply(limiter, trial->physics->dim, ELEMENTS, NODES,
                                                  trial->weights, trial->after);
    bndg_limiter_destroy(limiter);
    return status;
}

TEST(limiter_leaves_admissible_states_untouched) {
    Physics p;
    for (int i = 0; sweep_physics(i, &p); i++) {
        Trial trial = create_trial(&p, 0, 1);
        CHECK_OK(limit(&trial, 0, 1));
        CHECK(largest_difference(trial.size, trial.after, trial.before) == 0);
    }
}

TEST(limiter_restores_admissibility_and_keeps_the_means) {
    Physics p;
    for (int i = 0; sweep_physics(i, &p); i++) {
        for (int pushed = 0; pushed < p.variables; pushed++) {
            Trial trial = create_trial(&p, pushed, 30);
            double *out = scratch_array(trial.size);
            CHECK(bndg_model_convert(p.model, p.dim, N, BNDG_CONSERVED, trial.before,
                                     BNDG_PRIMITIVE, out) == BNDG_ERROR_INADMISSIBLE);
            CHECK_OK(limit(&trial, 0, 1));
            CHECK_OK(bndg_model_convert(p.model, p.dim, N, BNDG_CONSERVED, trial.after,
                                        BNDG_PRIMITIVE, out));
            for (int v = 0; v < p.variables; v++)
                for (size_t element = 0; element < ELEMENTS; element++)
                    CHECK_NEAR(mean_of(&trial, trial.after, v, element),
                               mean_of(&trial, trial.before, v, element), 1e-13);
        }
    }
}

static void compare_with_plain(Trial *trial, double lower, double upper) {
    const Physics *p = trial->physics;
    const size_t variables = (size_t)p->variables;
    const PlainModel model = plain_model(p->gases, p->closure, p->dim);
    const double bounds[2] = {lower, upper};
    double *expected = transposed(variables, N, trial->before), smallest = 1;
    for (size_t k = 0; k < N; k += NODES)
        smallest = smaller(smallest, plain_limit(&model, bounds, NODES, trial->weights + k,
                                                 expected + k * variables));
    CHECK(smallest < 1);
    CHECK_OK(limit(trial, lower, upper));
    CHECK_AT_MOST(
        relative_difference(trial->size, transposed(variables, N, trial->after), expected), 1e-11);
}

TEST(limiter_matches_the_plain_version) {
    Physics p;
    for (int i = 0; sweep_physics(i, &p); i++) {
        if (p.gases != STIFFENED_GASES)
            continue;
        Trial trial = create_trial(&p, 0, 1);
        compare_with_plain(&trial, 0.26, 0.63);
        for (int pushed = 0; pushed < p.variables; pushed++) {
            trial = create_trial(&p, pushed, 30);
            compare_with_plain(&trial, 0, 1);
        }
    }
}

TEST(limiter_names_an_element_whose_mean_is_inadmissible) {
    Physics p;
    for (int i = 0; sweep_physics(i, &p); i++) {
        Trial trial = create_trial(&p, 0, 1);
        variable(trial.after, N, BNDG_INDEX_MASS(p.dim, 2))[23 * NODES] = -1000;
        CHECK_ERROR(limit(&trial, 0, 1), BNDG_ERROR_INADMISSIBLE, "element 23");
    }
}

TEST(a_custom_limiter_is_applied_and_its_reply_heeded) {
    const Physics p = {2, 9, BNDG_CHI_ZERO, STIFFENED_GASES,
                       create_model(STIFFENED_GASES, BNDG_CHI_ZERO)};
    bndg_limiter *inner = NULL, *limiter = NULL;
    CHECK_OK(bndg_limiter_create_scaling(&inner, p.model));
    Host host = {.part = inner, .reply = BNDG_RETRY};
    CHECK_OK(bndg_limiter_create_custom(&limiter, p.model, host_limiter, &host));
    Trial trial = create_trial(&p, 1, 30);
    CHECK_OK(limit(&trial, 0, 1));
    CHECK_OK(bndg_limiter_apply(limiter, 2, ELEMENTS, NODES, trial.weights, trial.before));
    CHECK(largest_difference(trial.size, trial.before, trial.after) == 0);
    host.faults = 1;
    CHECK_ERROR(bndg_limiter_apply(limiter, 2, ELEMENTS, NODES, trial.weights, trial.before),
                BNDG_ERROR_CALLBACK, "limiter");
    CHECK_ERROR(bndg_limiter_set_bounds(limiter, 0, 1), BNDG_ERROR_UNSUPPORTED, "scaling");
    bndg_limiter_destroy(limiter);
    bndg_limiter_destroy(inner);
    bndg_model_destroy(p.model);
}

TEST(a_limiter_refuses_bad_arguments) {
    const double bounds[][2] = {{-0.1, 1}, {0, 1.1}, {0.6, 0.4}, {NAN, 1}, {0, NAN}};
    const double one = 1, weights[] = {0, -1, NAN, INFINITY};
    double state[7] = {0.5, 1, 0, 5, 1, 0, 5};
    bndg_model *model = create_model(STIFFENED_GASES, BNDG_CHI_ZERO);
    bndg_limiter *limiter = NULL;
    CHECK_REFUSED(bndg_limiter_create_scaling(NULL, model), "limiter");
    CHECK_REFUSED(bndg_limiter_create_scaling(&limiter, NULL), "model");
    CHECK_REFUSED(bndg_limiter_create_custom(NULL, model, host_limiter, NULL), "limiter");
    CHECK_REFUSED(bndg_limiter_create_custom(&limiter, NULL, host_limiter, NULL), "model");
    CHECK_REFUSED(bndg_limiter_create_custom(&limiter, model, NULL, NULL), "function");
    CHECK_OK(bndg_limiter_create_scaling(&limiter, model));
    CHECK_REFUSED(bndg_limiter_set_bounds(NULL, 0, 1), "limiter");
    for (size_t i = 0; i < COUNT(bounds); i++)
        CHECK_REFUSED(bndg_limiter_set_bounds(limiter, bounds[i][0], bounds[i][1]), "bounds");
    CHECK_OK(bndg_limiter_apply(limiter, 1, 1, 1, &one, state));
    CHECK_REFUSED(bndg_limiter_apply(NULL, 1, 1, 1, &one, state), "limiter");
    CHECK_REFUSED(bndg_limiter_apply(limiter, 0, 1, 1, &one, state), "dim");
    CHECK_REFUSED(bndg_limiter_apply(limiter, 1, 1, 0, &one, state), "node");
    CHECK_REFUSED(bndg_limiter_apply(limiter, 1, 1, 1, NULL, state), "weights");
    CHECK_REFUSED(bndg_limiter_apply(limiter, 1, 1, 1, &one, NULL), "NULL");
    for (size_t i = 0; i < COUNT(weights); i++)
        CHECK_REFUSED(bndg_limiter_apply(limiter, 1, 1, 1, &weights[i], state), "weight");
    CHECK_ERROR(bndg_limiter_apply(limiter, 1, SIZE_MAX / 2 + 2, 2, &one, state), BNDG_ERROR_MEMORY,
                "overflow");
    bndg_limiter_destroy(limiter);
    bndg_limiter_destroy(NULL);
    bndg_model_destroy(model);
}
