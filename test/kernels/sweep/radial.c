/* Flows with a radius: cylinders and spheres in 1D, and axisymmetry on unstructured meshes. */
#include "support/rig.h"

static Rig create_radial(bndg_geometry geometry, int degree, size_t elements, bndg_preset preset) {
    const Rig rig = rig_create(&(Setup){.dim = 1,
                                        .degree = degree,
                                        .elements = {elements},
                                        .bounded = true,
                                        .geometry = geometry,
                                        .preset = preset,
                                        .isa = widest_isa()});
    check_context("geometry %d, degree %d, preset %d", (int)geometry, degree, (int)preset);
    rig_set_walls(&rig);
    return rig;
}

TEST(cylinders_and_spheres_have_their_volume_and_conserve) {
    for (int k = 0; k < 20; k++) {
        const bndg_geometry geometry = k % 2 ? BNDG_SPHERICAL : BNDG_CYLINDRICAL;
        Rig rig = create_radial(geometry, 1 + k / 4, 9, (bndg_preset)(k / 2 % 2));
        double volume = 0;
        for (size_t i = 0; i < rig.nodes; i++)
            volume += rig.weights[i];
        CHECK_NEAR(volume, k % 2 ? 4 * M_PI / 3 : M_PI, 1e-14);
        double *rest = random_states(1, rig.nodes, 0);
        for (int phase = 1; phase <= 2; phase++)
            fill_variable(rest, rig.nodes, BNDG_INDEX_VELOCITY(1, phase, 0), 0);
        rig_set_primitive(&rig, rest);
        CHECK_AT_MOST(largest(rig.size, rig_rate(&rig)), 1e-11);
        rig_set_primitive(&rig, rig_blast_states(&rig));
        const double mass = rig_total(&rig, BNDG_TOTAL_MASS1),
                     energy = rig_total(&rig, BNDG_TOTAL_ENERGY);
        rig_advance(&rig, 0.3);
        CHECK_NEAR(rig_total(&rig, BNDG_TOTAL_MASS1) / mass, 1, 1e-13);
        CHECK_NEAR(rig_total(&rig, BNDG_TOTAL_ENERGY) / energy, 1, 1e-13);
        rig_destroy(&rig);
    }
}

/* The lowest standing sound wave within a wall at radius 1, in two equal gases with c = 1. Its
 * wavenumber is the first zero of the slope of its shape. */
typedef struct {
    double wavenumber;
    double (*shape)(double phase);
} Mode;

static double spherical_j0(double x) {
    return x == 0 ? 1 : sin(x) / x;
}

static const Mode CYLINDER = {3.8317059702075125, j0}, SPHERE = {4.493409457909064, spherical_j0};
static const Gas EQUAL_GASES[2] = {{1.4, 0, 1, 0, 0}, {1.4, 0, 1, 0, 0}};

/* The largest error after half a period, as a share of the amplitude. */
static double mode_error(Setup setup, Mode mode) {
    const double amplitude = 1e-7, p = 1 / 1.4;
    setup.gases = EQUAL_GASES;
    setup.bounded = true;
    setup.isa = widest_isa();
    Rig rig = rig_create(&setup);
    const size_t n = rig.nodes;
    const double *r = variable(rig.x, n, rig.dim - 1);
    double *states = scratch_array(rig.size), error = 0;
    for (size_t i = 0; i < n; i++) {
        states[i] = 0.5;
        for (int phase = 1; phase <= 2; phase++) {
            const double wave = amplitude * mode.shape(mode.wavenumber * r[i]);
            variable(states, n, BNDG_INDEX_DENSITY(rig.dim, phase))[i] = 1 + wave;
            variable(states, n, BNDG_INDEX_PRESSURE(rig.dim, phase))[i] = p + wave;
        }
    }
    rig_set_walls(&rig);
    rig_set_primitive(&rig, states);
    rig_advance(&rig, M_PI / mode.wavenumber);
    const double *after =
        variable(rig_values(&rig, BNDG_PRIMITIVE), n, BNDG_INDEX_PRESSURE(rig.dim, 1));
    for (size_t i = 0; i < n; i++)
        error =
            larger(error, fabs((after[i] - p) / amplitude + mode.shape(mode.wavenumber * r[i])));
    rig_destroy(&rig);
    return error;
}

/* The node at the centre is of second order, whatever the degree. */
static void check_convergence(double coarse, double fine, double most) {
    CHECK_AT_MOST(fine, most);
    CHECK_AT_MOST(fine, coarse / 3);
}

TEST(standing_waves_in_a_cylinder_and_a_sphere_converge_up_to_the_centre) {
    for (int k = 0; k < 8; k++) {
        Setup setup = {.dim = 1,
                       .degree = 1 + k / 2,
                       .elements = {16},
                       .geometry = k % 2 ? BNDG_SPHERICAL : BNDG_CYLINDRICAL};
        const double coarse = mode_error(setup, k % 2 ? SPHERE : CYLINDER);
        setup.elements[0] *= 2;
        check_convergence(coarse, mode_error(setup, k % 2 ? SPHERE : CYLINDER),
                          k < 2 ? 0.02 : 2e-3);
    }
}

TEST(a_standing_wave_converges_up_to_the_axis_of_twisted_triangles) {
    CellPlan plan = {2, 2, {2, 2}, true, 0.2, 0, 0};
    const Setup setup = {.dim = 2, .degree = 3, .axisymmetric = true, .cells = &plan};
    const double coarse = mode_error(setup, CYLINDER);
    plan.blocks[0] = plan.blocks[1] = 4;
    check_convergence(coarse, mode_error(setup, CYLINDER), 0.02);
}

TEST(cylinders_and_spheres_are_1d_with_a_radius_that_is_not_negative_or_periodic) {
    bndg_mesh *mesh = NULL;
    CHECK_OK(bndg_mesh_create_box(&mesh, 2, (double[]){0, 0}, (double[]){1, 1}, (size_t[]){1, 1}));
    CHECK_ERROR(bndg_mesh_set_geometry(mesh, BNDG_SPHERICAL), BNDG_ERROR_UNSUPPORTED, "must be 1D");
    bndg_mesh_destroy(mesh);
    CHECK_OK(bndg_mesh_create_box(&mesh, 1, (double[]){-1}, (double[]){1}, (size_t[]){2}));
    CHECK_ERROR(bndg_mesh_set_geometry(mesh, BNDG_CYLINDRICAL), BNDG_ERROR_UNSUPPORTED, "negative");
    bndg_mesh_destroy(mesh);
    CHECK_OK(bndg_mesh_create_box(&mesh, 1, (double[]){1}, (double[]){2}, (size_t[]){2}));
    CHECK_OK(bndg_mesh_set_geometry(mesh, BNDG_SPHERICAL));
    CHECK_ERROR(bndg_mesh_set_periodic(mesh, NULL, NULL), BNDG_ERROR_UNSUPPORTED, "periodic in x");
    bndg_mesh_destroy(mesh);
}
