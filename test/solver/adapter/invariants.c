/* What hanging faces and adaptation keep to round-off, on every kind of mesh. */
#include "kernels/diffusion/transport.h"
#include "kernels/equilibrium/gas_liquid.h"
#include "solver/adapter/scatter.h"

enum {
    SCHEMES = 3, /* robust, its equilibrium limit, and the paper's */
    DEGREES = 4
};

static const CellPlan TWISTED_2D = {2, 3, {2, 1}, true, 0.25, 0.1, 0.4},
                      TWISTED_3D = {3, 3, {2, 1, 1}, false, 0.1, 0.1, 0.1},
                      ON_AXIS = {2, 3, {2, 1}, true, 0.25, 0, 0};

/* Each scheme on each mesh, with degrees below, at and above the order of the cells. */
static bool sweep_meshes(int index, Rig *rig) {
    static const Setup meshes[] = {
        {.dim = 1, .elements = {5}, .stretched = true},
        {.dim = 1, .elements = {5}, .bounded = true, .geometry = BNDG_SPHERICAL},
        {.dim = 2, .elements = {3, 2}, .stretched = true},
        {.dim = 2, .elements = {2, 3}, .axisymmetric = true},
        {.dim = 3, .elements = {2, 1, 1}, .stretched = true},
        {.dim = 2, .cells = &TWISTED_2D},
        {.dim = 2, .cells = &ON_AXIS, .axisymmetric = true},
        {.dim = 3, .cells = &TWISTED_3D}};
    const int mesh = index / SCHEMES / DEGREES, scheme = index % SCHEMES;
    if (mesh >= (int)COUNT(meshes))
        return false;
    Setup setup = meshes[mesh];
    setup.degree = 1 + index / SCHEMES % DEGREES;
    setup.preset = scheme == 2 ? BNDG_PRESET_PAPER : BNDG_PRESET_ROBUST;
    setup.isa = index % 4 == 3 ? BNDG_ISA_BASELINE : widest_isa();
    *rig = scheme == 1 ? in_equilibrium(rig_create(&setup)) : rig_create(&setup);
    check_context("mesh %d, degree %d, scheme %d", mesh, setup.degree, scheme);
    rig_set_walls(rig);
    rig_scatter(rig, setup.dim == 3 && setup.degree > 2 ? 1 : 2);
    rig_set_primitive(rig, rig_smooth_states(rig));
    rig_adapt(rig);
    rig_adapt(rig);
    CHECK(rig_count_level(rig, 1) > 0 && rig_count_level(rig, 1) < rig->elements);
    return true;
}

/* Those along which a stream may run. */
static int free_axes(const Rig *rig) {
    return rig->setup.bounded ? 0 : rig->setup.axisymmetric ? 1 : rig->dim;
}

typedef enum {
    UNIFORM,
    SMOOTH_ALPHA,
    INTERFACE
} Contents;

static double *stream(const Rig *rig, Contents contents) {
    const size_t n = rig->nodes;
    double *states = random_states(rig->dim, n, 0);
    for (size_t i = 0; i < n && contents != UNIFORM; i++) {
        double distance = 0;
        for (int a = 0; a < rig->dim; a++)
            distance = hypot(distance, variable(rig->x, n, a)[i] - 0.25);
        states[i] = contents == SMOOTH_ALPHA ? 0.5 + 0.1 * cos(3 * distance)
                    : distance < 0.45        ? 0.99
                                             : 0.01;
    }
    for (int phase = 1; phase <= 2; phase++) {
        fill_variable(states, n, BNDG_INDEX_PRESSURE(rig->dim, phase), 1.5);
        for (int a = 0; a < rig->dim; a++)
            fill_variable(states, n, BNDG_INDEX_VELOCITY(rig->dim, phase, a),
                          a < free_axes(rig) ? 0.8 / (1 + a) : 0);
    }
    return states;
}

static void check_only_alpha_changes(Rig *rig, Contents contents) {
    rig_set_primitive(rig, stream(rig, contents));
    rig_advance_fixed(rig, rig_time_step(rig));
    rig_adapt(rig);
    const size_t first = contents == UNIFORM ? 0 : rig->nodes;
    CHECK_AT_MOST(largest_difference(rig->size - first, rig_values(rig, BNDG_PRIMITIVE) + first,
                                     stream(rig, UNIFORM) + first),
                  1e-11);
}

TEST(hanging_faces_and_adaptation_keep_a_uniform_flow_and_uniform_u_and_p) {
    Rig rig;
    for (int i = 0; sweep_meshes(i, &rig); i++) {
        for (Contents contents = UNIFORM; contents <= INTERFACE; contents++)
            check_only_alpha_changes(&rig, contents);
        if (i % SCHEMES == 1) {
            CHECK_OK(bndg_model_set_surface_tension(rig.model, 0.1));
            check_only_alpha_changes(&rig, UNIFORM);
        }
        rig_destroy(&rig);
    }
}

static void check_totals_stay(Rig *rig, const double *primitive) {
    static const bndg_total totals[] = {BNDG_TOTAL_MASS1,      BNDG_TOTAL_MASS2,
                                        BNDG_TOTAL_ENERGY,     BNDG_TOTAL_MOMENTUM_X,
                                        BNDG_TOTAL_MOMENTUM_Y, BNDG_TOTAL_MOMENTUM_Z};
    double before[COUNT(totals)];
    rig_set_primitive(rig, primitive);
    for (size_t t = 0; t < COUNT(totals); t++)
        before[t] = rig_total(rig, totals[t]);
    rig_advance_fixed(rig, rig_time_step(rig));
    rig_adapt(rig);
    for (int t = 0; t < 3 + free_axes(rig); t++)
        CHECK_NEAR(rig_total(rig, totals[t]), before[t], 2e-14 * before[t < 3 ? t : 2]);
}

TEST(hanging_faces_and_adaptation_conserve_in_smooth_flow_and_with_viscous_shocks) {
    Rig rig;
    for (int i = 0; sweep_meshes(i, &rig); i++) {
        check_totals_stay(&rig, rig_smooth_states(&rig));
        if (i % 2 == 0)
            set_transport(rig.model, (Transport){{0.02, 0.03}, {0.04, 0.01}});
        check_totals_stay(&rig, rig_blast_states(&rig));
        rig_destroy(&rig);
    }
}

/* The first element touches the axis, and the interface lies in its outer part. Halving may smear
 * that over a subcell or two, so the nodes in the inner eighth must keep their fluid. */
TEST(halving_brings_no_distant_fluid_to_an_axis) {
    static const Setup meshes[] = {
        {.dim = 1, .elements = {2}, .bounded = true, .geometry = BNDG_CYLINDRICAL},
        {.dim = 1, .elements = {2}, .bounded = true, .geometry = BNDG_SPHERICAL},
        {.dim = 2, .elements = {1, 2}, .axisymmetric = true}};
    for (size_t i = 0; i < 5 * COUNT(meshes); i++) {
        Setup setup = meshes[i % COUNT(meshes)];
        setup.degree = 3 + (int)(i / COUNT(meshes));
        Rig rig = in_equilibrium(rig_create(&setup));
        double *states = stream(&rig, UNIFORM);
        for (size_t k = 0; k < rig.nodes; k++)
            states[k] = variable(rig.x, rig.nodes, rig.dim - 1)[k] < 0.4 ? 1e-6 : 1 - 1e-6;
        rig_set_primitive(&rig, states);
        rig_scatter(&rig, 1);
        rig_adapt(&rig);
        const double *alpha1 = rig_values(&rig, BNDG_PRIMITIVE);
        for (size_t k = 0; k < rig.nodes; k++)
            if (variable(rig.x, rig.nodes, rig.dim - 1)[k] < 0.5 / 8)
                CHECK_NEAR(alpha1[k], 1e-6, 1e-6);
        rig_destroy(&rig);
    }
}

/* Diffusion sets the step here, so a mode that it let grow at a hanging face would soon show. */
TEST(viscosity_calms_any_stirring_across_hanging_faces) {
    Rig rig;
    for (int i = 0; sweep_meshes(i, &rig); i += 7) {
        set_transport(rig.model, (Transport){{50, 80}, {0, 0}});
        double *states = stream(&rig, i % 2 ? INTERFACE : UNIFORM);
        for (int a = 0; a < rig.dim; a++)
            for (size_t k = 0; k < rig.nodes; k++)
                velocities(&rig, states, 1, a)[k] = velocities(&rig, states, 2, a)[k] =
                    random_uniform(-1e-3, 1e-3);
        rig_set_primitive(&rig, states);
        bndg_adapter_destroy(rig.adapter);
        rig.adapter = NULL;
        for (int round = 0; round < 3; round++) {
            const double before = rig_total(&rig, BNDG_TOTAL_KINETIC_ENERGY);
            CHECK(run_rig(&rig, BNDG_SSPRK33, 1, 8).rejected == 0);
            CHECK_AT_MOST(rig_total(&rig, BNDG_TOTAL_KINETIC_ENERGY), before);
        }
        rig_destroy(&rig);
    }
}
