/* States of one fluid, and the trace that stands in for the other. */
#include "support/hosts.h"
#include "support/rig.h"

enum {
    DIM = 2,
    VARIABLES = BNDG_VARIABLES(DIM)
};

static double *pure_state(int present, double p, double absent_values) {
    double *state = scratch_array(VARIABLES), *own = state + BNDG_INDEX_DENSITY(DIM, present);
    for (int v = 1; v < VARIABLES; v++)
        state[v] = absent_values;
    state[0] = present == 1;
    own[0] = 1.25, own[1] = 0.5, own[2] = -0.25, own[3] = p;
    return state;
}

static void check_trace(const bndg_model *model, const Gas gases[2], int present, double given) {
    const double *state =
        converted(model, DIM, 1, BNDG_PRIMITIVE, pure_state(present, 2, given), BNDG_PRIMITIVE);
    const double *trace = state + BNDG_INDEX_DENSITY(DIM, 3 - present);
    CHECK(state[0] == (present == 1 ? 1 - 1e-9 : 1e-9));
    CHECK(state[BNDG_INDEX_DENSITY(DIM, present)] == 1.25);
    CHECK(trace[1] == 0.5 && trace[2] == -0.25 && trace[3] == 2);
    if (given > 0 && isfinite(given))
        CHECK(trace[0] == given);
    else
        CHECK_NEAR(gas_temperature(&gases[2 - present], trace[0], 2) /
                       gas_temperature(&gases[present - 1], 1.25, 2),
                   1, 1e-12);
}

TEST(pure_states_gain_a_trace_for_every_eos) {
    static const double given[] = {0, NAN, -1, INFINITY, 0.75};
    for (int form = 0; form < 8; form++) {
        const Gas *gases = form & 2 ? NOBLE_ABEL_GASES : STIFFENED_GASES;
        Host hosts[2] = {{.part = &gases[0]}, {.part = &gases[1]}};
        bndg_model *model = form & 4 ? create_host_model(&hosts[0], &hosts[1], BNDG_CHI_ZERO)
                                     : create_model(gases, BNDG_CHI_ZERO);
        for (size_t i = 0; i < COUNT(given); i++) {
            check_context("form %d, given %g", form, given[i]);
            check_trace(model, gases, 1 + form % 2, given[i]);
        }
        bndg_model_destroy(model);
    }
}

TEST(pure_states_fill_a_field_and_its_boundaries) {
    for (int present = 1; present <= 2; present++) {
        Rig rig =
            rig_create(&(Setup){.dim = DIM, .degree = 2, .elements = {3, 2}, .bounded = true});
        const double *state = pure_state(present, 2, NAN);
        CHECK_OK(bndg_scheme_set_boundary(rig.scheme, NULL, BNDG_BOUNDARY_STATE, state));
        rig_set_primitive(&rig, uniform_states(DIM, rig.nodes, state));
        CHECK_NEAR(rig_total(&rig, present == 1 ? BNDG_TOTAL_MASS1 : BNDG_TOTAL_MASS2),
                   1.25 * (1 - 1e-9), 1e-14);
        CHECK_AT_MOST(largest(rig.size, rig_rate(&rig)), 1e-12);
        rig_destroy(&rig);
    }
}

TEST(pure_states_that_can_have_no_trace_are_explained) {
    static const Gas gases[2][2] = {{{4, 10, 1, 0, 0}, {1.4, 0, 1, 0, 0}},
                                    {{1.4, 0, 1, 0, 0}, {4, 10, 1, 0, 0}}};
    static const char *const words[2][3] = {
        {"absent phase 2 is kept as a trace, which cannot hold the pressure p1 = -1",
         "phase 1 has the pressure p1 = -11", "phase 1 has the velocity"},
        {"absent phase 1 is kept as a trace, which cannot hold the pressure p2 = -1",
         "phase 2 has the pressure p2 = -11", "phase 2 has the velocity"}};
    for (int k = 0; k < 2; k++) {
        bndg_model *model = create_model(gases[k], BNDG_CHI_ZERO);
        double *states[3] = {pure_state(k + 1, -1, 0), pure_state(k + 1, -11, 0),
                             pure_state(k + 1, 1, 0)};
        states[2][BNDG_INDEX_VELOCITY(DIM, k + 1, 1)] = NAN;
        for (int i = 0; i < 3; i++)
            CHECK_ERROR(bndg_model_convert(model, DIM, 1, BNDG_PRIMITIVE, states[i], BNDG_CONSERVED,
                                           states[i]),
                        BNDG_ERROR_INADMISSIBLE, words[k][i]);
        double *conserved = pure_state(k + 1, 9, 1);
        CHECK_ERROR(
            bndg_model_convert(model, DIM, 1, BNDG_CONSERVED, conserved, BNDG_PRIMITIVE, conserved),
            BNDG_ERROR_INADMISSIBLE, "outside (0, 1)");
        bndg_model_destroy(model);
    }
}

/* ---- The density at a temperature ---- */

/* p = rho T + K rho^3, with e = T + K rho^2 / 2: no state is denser than (p / K)^(1/3). */
static bndg_reply solid_evaluate(void *context, size_t n, const double *rho, const double *e,
                                 double *p, double *c, double *T) {
    const double K = *(const double *)context;
    for (size_t i = 0; i < n; i++) {
        T[i] = e[i] - K * rho[i] * rho[i] / 2;
        p[i] = rho[i] * (T[i] + K * rho[i] * rho[i]);
        c[i] = sqrt(2 * T[i] + 3 * K * rho[i] * rho[i]);
    }
    return BNDG_CONTINUE;
}

static bndg_reply solid_energy(void *context, size_t n, const double *rho, const double *p,
                               double *e) {
    for (size_t i = 0; i < n; i++)
        e[i] = p[i] / rho[i] - *(const double *)context * rho[i] * rho[i] / 2;
    return BNDG_CONTINUE;
}

TEST(density_at_a_temperature_inverts_a_hosts_eos_in_any_units) {
    const bndg_eos_callbacks solid = {sizeof solid, solid_evaluate, solid_energy, NULL};
    for (int i = 0; i < 200; i++) {
        const double rho = random_log_uniform(1e-12, 1e12), T = random_log_uniform(1e-6, 1e6);
        double K = random_log_uniform(1e-3, 1e3) * T / (rho * rho), found = 0;
        const double p = rho * (T + K * rho * rho);
        bndg_eos *eos = NULL;
        CHECK_OK(bndg_eos_create_custom(&eos, &solid, &K, 0, 0, 0));
        CHECK_OK(bndg_eos_density(eos, 1, &p, &T, &found));
        CHECK_NEAR(found / rho, 1, 1e-12);
        bndg_eos_destroy(eos);
    }
}

TEST(density_at_a_temperature_names_the_first_point_that_has_none) {
    bndg_eos *air = create_eos(&(Gas){1.4, 0, 717.5, 0, 0});
    double rho[2] = {0};
    CHECK_ERROR(bndg_eos_density(air, 2, (double[]){86100, -1}, (double[]){300, 300}, rho),
                BNDG_ERROR_INADMISSIBLE, "point 1 is inadmissible: no density has p = -1");
    CHECK_NEAR(rho[0], 1, 1e-14);
    CHECK_ERROR(bndg_eos_density(air, 1, (double[]){-1}, (double[]){-300}, rho),
                BNDG_ERROR_INADMISSIBLE, "T = -300");
    CHECK_REFUSED(bndg_eos_density(air, 1, rho, NULL, rho), "NULL");
    bndg_eos_destroy(air);
}
