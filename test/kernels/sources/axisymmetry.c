#include "kernels/sources/fluids.h"
#include "support/rig.h"

static const Setup CYLINDER = {.dim = 2,
                               .degree = 3,
                               .elements = {5, 4},
                               .bounded = true,
                               .axisymmetric = true,
                               .stretched = true};

TEST(an_axisymmetric_relaxing_blast_conserves_masses_energy_and_axial_momentum) {
    static const bndg_total totals[] = {BNDG_TOTAL_MASS1, BNDG_TOTAL_MASS2, BNDG_TOTAL_MOMENTUM_X,
                                        BNDG_TOTAL_ENERGY};
    for (int k = 0; k < 4; k++) {
        Setup setup = CYLINDER;
        setup.bounded = false;
        setup.preset = k % 2 ? BNDG_PRESET_PAPER : BNDG_PRESET_ROBUST;
        Rig rig = rig_create(&setup);
        rig_set_walls(&rig);
        set_relaxation(rig.model, k < 2 ? 3 : INFINITY, k < 2 ? 3 : INFINITY);
        rig_set_primitive(&rig, rig_blast_states(&rig));
        double before[COUNT(totals)];
        for (size_t i = 0; i < COUNT(totals); i++)
            before[i] = rig_total(&rig, totals[i]);
        rig_advance(&rig, 0.15);
        for (size_t i = 0; i < COUNT(totals); i++)
            CHECK_NEAR(rig_total(&rig, totals[i]) / before[i], 1, 1e-13);
        rig_destroy(&rig);
    }
}

TEST(a_drop_on_the_axis_stays_at_rest_under_relaxation) {
    Setup setup = CYLINDER;
    setup.gases = AIR_AND_WATER;
    Rig rig = rig_create(&setup);
    set_relaxation(rig.model, INFINITY, INFINITY);
    const size_t n = rig.nodes;
    double *w = scratch_array(rig.size);
    for (size_t i = 0; i < n; i++)
        w[i] = 0.5 + 0.49 * tanh((hypot(rig.x[i] - 0.5, rig.x[n + i]) - 0.4) / 0.2);
    for (int phase = 1; phase <= 2; phase++) {
        fill_variable(w, n, BNDG_INDEX_DENSITY(2, phase), phase == 1 ? 1.2 : 1000);
        fill_variable(w, n, BNDG_INDEX_PRESSURE(2, phase), 1e5);
    }
    rig_set_primitive(&rig, w);
    rig_advance(&rig, 5e-4);
    w = rig_values(&rig, BNDG_PRIMITIVE);
    CHECK_AT_MOST(largest(2 * n, variable(w, n, BNDG_INDEX_VELOCITY(2, 1, 0))), 1e-10);
    rig_destroy(&rig);
}

/* ---- Order of accuracy ---- */

static const Gas MONATOMIC[2] = {{.gamma = 5.0 / 3, .cv = 1}, {.gamma = 5.0 / 3, .cv = 2}};

/* A spherical Gaussian cloud of uniform temperature expands without changing its shape. For
 * gamma = 5/3 its radius is sqrt(1 + t^2), and alpha1 is carried along. */
static void cloud(size_t n, double t, const double *x, double *w) {
    const double R2 = 1 + t * t;
    for (size_t i = 0; i < n; i++) {
        const double s2 = (x[i] * x[i] + x[n + i] * x[n + i]) / R2;
        const double rho = exp(-2 * s2) / pow(R2, 1.5);
        w[i] = 0.5 + 0.2 * cos(2 * s2);
        for (int phase = 1; phase <= 2; phase++) {
            variable(w, n, BNDG_INDEX_DENSITY(2, phase))[i] = rho;
            for (int a = 0; a < 2; a++)
                variable(w, n, BNDG_INDEX_VELOCITY(2, phase, a))[i] = variable(x, n, a)[i] * t / R2;
            variable(w, n, BNDG_INDEX_PRESSURE(2, phase))[i] = rho / (4 * R2);
        }
    }
}

static bndg_reply outer_cloud(void *model, int dim, size_t n, double time, const double *x,
                              const double *normal, const double *inner, double *outer) {
    (void)normal, (void)inner;
    cloud(n, time, x, outer);
    return bndg_model_convert(model, dim, n, BNDG_PRIMITIVE, outer, BNDG_CONSERVED, outer) ==
                   BNDG_OK
               ? BNDG_CONTINUE
               : BNDG_FAIL;
}

/* Of all primitive variables. */
typedef struct {
    double mean, on_axis;
} Errors;

static Errors cloud_error(int degree, size_t elements) {
    const Setup setup = {.dim = 2,
                         .degree = degree,
                         .elements = {elements, elements},
                         .bounded = true,
                         .axisymmetric = true,
                         .gases = MONATOMIC,
                         .isa = widest_isa()};
    Rig rig = rig_create(&setup);
    rig_remove_safeguards(&rig);
    CHECK_OK(bndg_scheme_set_custom_boundary(rig.scheme, NULL, outer_cloud, rig.model));
    double *exact = scratch_array(rig.size);
    cloud(rig.nodes, 0, rig.x, exact);
    rig_set_primitive(&rig, exact);
    rig_advance(&rig, 0.4);
    cloud(rig.nodes, 0.4, rig.x, exact);
    const double *w = rig_values(&rig, BNDG_PRIMITIVE);
    Errors errors = {0, 0};
    for (size_t i = 0; i < rig.size; i++) {
        const double error = fabs(w[i] - exact[i]);
        errors.mean += rig.weights[i % rig.nodes] * error / (9 * M_PI);
        if (rig.x[rig.nodes + i % rig.nodes] == 0)
            errors.on_axis = larger(errors.on_axis, error);
    }
    rig_destroy(&rig);
    return errors;
}

/* The volume that a node on the axis borrows holds it to second order, and the mean to fourth. */
TEST(an_expanding_cloud_converges_at_one_more_than_the_degree_up_to_4) {
    for (int degree = 1; degree <= 4; degree++) {
        const Errors coarse = cloud_error(degree, 3), fine = cloud_error(degree, 12);
        CHECK_AT_MOST(smaller(degree + 1, 4) - 0.35, log2(coarse.mean / fine.mean) / 2);
        CHECK_AT_MOST(smaller(degree, 1.5), log2(coarse.on_axis / fine.on_axis) / 2);
    }
}
