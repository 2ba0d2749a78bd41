#include "support/states.h"

#include <string.h>

enum {
    N = 203
};

TEST(conversions_invert_each_other) {
    Physics p;
    for (int i = 0; sweep_physics(i, &p); i++) {
        const size_t size = N * (size_t)p.variables;
        const double *primitive = random_states(p.dim, N, 1);
        for (bndg_variables from = BNDG_PRIMITIVE; from <= BNDG_ENTROPIC; from++) {
            for (bndg_variables to = BNDG_PRIMITIVE; to <= BNDG_CONSERVED; to++) {
                const double *in = converted(p.model, p.dim, N, BNDG_PRIMITIVE, primitive, from);
                const double *expected =
                    converted(p.model, p.dim, N, BNDG_PRIMITIVE, primitive, to);
                double *out = scratch_array(size);
                memcpy(out, primitive, N * sizeof *out); /* alpha1, for the entropic variables */
                CHECK_OK(bndg_model_convert(p.model, p.dim, N, from, in, to, out));
                CHECK_AT_MOST(relative_difference(size, out, expected), 1e-11);
            }
        }
    }
}

TEST(conversion_works_in_place) {
    Physics p;
    for (int i = 0; sweep_physics(i, &p); i++) {
        double *states = random_states(p.dim, N, 1);
        const double *apart = converted(p.model, p.dim, N, BNDG_PRIMITIVE, states, BNDG_CONSERVED);
        CHECK_OK(
            bndg_model_convert(p.model, p.dim, N, BNDG_PRIMITIVE, states, BNDG_CONSERVED, states));
        CHECK(largest_difference(N * (size_t)p.variables, states, apart) == 0);
    }
}

static double *entropy(const Physics *p, const double *conserved) {
    const double *primitive =
        converted(p->model, p->dim, N, BNDG_CONSERVED, conserved, BNDG_PRIMITIVE);
    double *eta = phase_entropies(p->gases, p->dim, N, primitive);
    for (size_t i = 0; i < N; i++)
        eta[i] += eta[N + i];
    return eta;
}

static void shift(double *values, double step) {
    for (size_t i = 0; i < N; i++)
        values[i] += step;
}

TEST(entropic_variables_are_the_gradient_of_the_entropy) {
    const double step = 1e-6;
    Physics p;
    for (int i = 0; sweep_physics(i, &p); i++) {
        double *u = random_conserved(&p, N, 0.4);
        const double *gradient = converted(p.model, p.dim, N, BNDG_CONSERVED, u, BNDG_ENTROPIC);
        for (int v = 0; v < p.variables; v++) {
            shift(variable(u, N, v), step);
            double *slope = entropy(&p, u);
            shift(variable(u, N, v), -2 * step);
            const double *below = entropy(&p, u);
            shift(variable(u, N, v), step);
            for (size_t k = 0; k < N; k++)
                slope[k] = (slope[k] - below[k]) / (2 * step);
            CHECK_AT_MOST(relative_difference(N, variable(gradient, N, v), slope), 1e-7);
        }
    }
}

TEST(wave_speeds_and_flux_match_the_plain_version) {
    Physics p;
    for (int i = 0; sweep_physics(i, &p); i++) {
        if (p.gases != STIFFENED_GASES)
            continue;
        const size_t variables = (size_t)p.variables;
        const PlainModel model = plain_model(p.gases, p.closure, p.dim);
        const double *u = random_conserved(&p, N, 1), *normals = random_normals(p.dim, N);
        double *speeds = scratch_array(7 * (size_t)N), *flux = scratch_array(N * variables);
        CHECK_OK(bndg_model_get_wave_speeds(p.model, p.dim, N, normals, u, speeds));
        CHECK_OK(bndg_model_get_flux(p.model, p.dim, N, normals, u, flux));
        u = transposed(variables, N, u);
        flux = transposed(variables, N, flux);
        speeds = transposed(7, N, speeds);
        normals = transposed((size_t)p.dim, N, normals);
        for (size_t k = 0; k < N; k++) {
            const double *normal = normals + k * (size_t)p.dim;
            double expected[7] = {0}, h[BNDG_MAX_VARIABLES];
            PlainNode node;
            CHECK(plain_set_node(&model, u + k * variables, &node));
            for (int axis = 0; axis < p.dim; axis++) {
                expected[0] += node.u_interface[axis] * normal[axis];
                for (int wave = 0; wave < 6; wave++)
                    expected[1 + wave] += node.phase[wave / 3].u[axis] * normal[axis];
            }
            for (int wave = 0; wave < 6; wave++)
                expected[1 + wave] += (wave % 3 - 1) * node.phase[wave / 3].c;
            plain_two_point_flux(&model, &node, &node, normal, h);
            CHECK_AT_MOST(relative_difference(7, speeds + 7 * k, expected), 1e-13);
            CHECK_AT_MOST(relative_difference(variables, flux + k * variables, h), 1e-13);
        }
    }
}

TEST(conversion_names_the_first_inadmissible_state) {
    static const struct {
        int variable;
        double value;
        const char *word;
    } faults[] = {{0, -0.1, "alpha1"},      {0, 1.1, "alpha1"},       {0, NAN, "alpha1"},
                  {1, 0, "phase 1"},        {1, INFINITY, "phase 1"}, {2, NAN, "phase 1"},
                  {3, -0.11, "phase 1"},    {4, -1, "phase 2"},       {4, 26, "phase 2"},
                  {5, INFINITY, "phase 2"}, {6, NAN, "phase 2"},      {6, INFINITY, "phase 2"}};
    bndg_model *model = create_model(NOBLE_ABEL_GASES, BNDG_CHI_ZERO);
    double *out = scratch_array(7 * (size_t)N);
    for (size_t i = 0; i < COUNT(faults); i++) {
        check_context("variable %d = %g", faults[i].variable, faults[i].value);
        double *states = random_states(1, N, 0);
        variable(states, N, faults[i].variable)[137] = faults[i].value;
        variable(states, N, faults[i].variable)[139] = faults[i].value;
        const bndg_status status =
            bndg_model_convert(model, 1, N, BNDG_PRIMITIVE, states, BNDG_CONSERVED, out);
        CHECK_ERROR(status, BNDG_ERROR_INADMISSIBLE, "137");
        CHECK_ERROR(status, BNDG_ERROR_INADMISSIBLE, faults[i].word);
    }
    bndg_model_destroy(model);
}
