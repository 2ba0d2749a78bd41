/* The parts of the robust preset, one by one. */
#include "kernels/seven/tube.h"
#include "plain/robust.h"

#include <string.h>

/* ---- Against the plain version ---- */

static void compare_with_plain(const Rig *rig, bndg_flux_kind kind, bndg_subcells subcells) {
    PlainProblem problem = {.model = plain_model(rig->setup.gases, rig->setup.closure, rig->dim),
                            .flux = {kind, 0},
                            .basis = rig->basis,
                            .edges = rig->edges};
    memcpy(problem.elements, rig->setup.elements, sizeof problem.elements);
    rig_set_surface_flux(rig, kind);
    CHECK_OK(bndg_scheme_set_subcells(rig->scheme, subcells));
    const double *u = transposed(rig->variables, rig->nodes, rig_values(rig, BNDG_CONSERVED));
    double *expected = scratch_array(rig->size), *blending = scratch_array(rig->elements);
    CHECK(plain_robust_rate(&problem, subcells, u, expected, blending));
    CHECK(largest(rig->elements, blending) > 0);
    const double *rate = transposed(rig->variables, rig->nodes, rig_rate(rig));
    CHECK_AT_MOST(relative_difference(rig->size, rate, expected), 1e-11);
}

TEST(robust_rate_matches_plain) {
    Setup setup = {0};
    for (int i = 0; sweep(i, &setup); i++) {
        /* The plain version takes a second on the largest elements. */
        if (setup.dim * setup.degree > 15)
            continue;
        Rig rig = rig_create(&setup);
        const bool blast = i % 2 == 0 && setup.degree > 2 && rig.elements > 4;
        rig_set_primitive(&rig, blast ? rig_blast_states(&rig)
                                      : random_states(rig.dim, rig.nodes, i % 3 == 0 ? 1 : 0.3));
        compare_with_plain(&rig, i % 4 == 3 ? BNDG_FLUX_RUSANOV : BNDG_FLUX_HLLEM,
                           i % 5 == 4 ? BNDG_SUBCELLS_FIRST_ORDER : BNDG_SUBCELLS_SECOND_ORDER);
        rig_destroy(&rig);
    }
}

/* ---- The fluxes ---- */

typedef struct {
    double state[2][TUBE_VARIABLES], fluctuation[2][TUBE_VARIABLES];
} Face;

static Face solve_face(const Tube *tube, bndg_closure closure, bndg_flux_kind kind) {
    bndg_model *model = create_model(tube->gases, closure);
    bndg_flux *flux = create_flux(model, kind);
    Face face;
    for (int side = 0; side < 2; side++)
        CHECK_OK(bndg_model_convert(model, 1, 1, BNDG_PRIMITIVE, side ? tube->right : tube->left,
                                    BNDG_CONSERVED, face.state[side]));
    CHECK_OK(bndg_flux_apply(flux, 1, 1, &(double){1}, face.state[0], face.state[1],
                             face.fluctuation[0], face.fluctuation[1]));
    bndg_flux_destroy(flux);
    bndg_model_destroy(model);
    return face;
}

/* At rest, with p2 in balance across the jump in alpha, and contacts in both densities. */
TEST(hllem_spares_a_standing_interface_four_fifths_of_the_dissipation) {
    const Tube tube = {.gases = {STIFFENED_GASES[0], STIFFENED_GASES[1]},
                       .left = {0.4, 1, 0, 2, 3, 0, 1.5},
                       .right = {0.5, 1.2, 0, 2, 2.5, 0, 1.4}};
    const Face hllem = solve_face(&tube, BNDG_CHI_ZERO, BNDG_FLUX_HLLEM);
    const Face rusanov = solve_face(&tube, BNDG_CHI_ZERO, BNDG_FLUX_RUSANOV);
    CHECK(fabs(rusanov.fluctuation[0][0]) > 0.05);
    for (int v = 0; v < TUBE_VARIABLES; v++)
        CHECK_NEAR(hllem.fluctuation[0][v], 0.2 * rusanov.fluctuation[0][v], 1e-14);
}

/* Moves each variable of the right state towards the left's, by a share of its own, so that some
 * jumps are weak enough for the flux to take them on trust. */
static void narrow_jumps(Tube *tube) {
    const double most = random_log_uniform(0.01, 1);
    for (int v = 0; v < TUBE_VARIABLES; v++) {
        const double gap = tube->right[v] - tube->left[v];
        const double scale =
            v == 0 ? smaller(tube->left[0], 1 - tube->left[0]) : fabs(tube->left[v]);
        const double share = most * random_log_uniform(1e-3, 1);
        tube->right[v] = tube->left[v] + copysign(smaller(fabs(gap), share * scale), gap);
    }
}

/* The premise of the proof of admissibility. The speed is the plain version's. */
TEST(robust_fluxes_leave_admissible_states_between_their_waves) {
    for (int i = 0; i < 20000; i++) {
        Tube tube = violent_tube();
        if (i % 5 > 0)
            narrow_jumps(&tube);
        const bndg_closure closure = (bndg_closure)(i % 3);
        const bndg_flux_kind kind = i % 2 == 0 ? BNDG_FLUX_HLLEM : BNDG_FLUX_RUSANOV;
        const PlainModel model = plain_model(tube.gases, closure, 1);
        Face face = solve_face(&tube, closure, kind), plain;
        PlainNode nodes[2];
        for (int side = 0; side < 2; side++)
            CHECK(plain_set_node(&model, face.state[side], &nodes[side]));
        const double speed =
            plain_robust_fluctuations(&model, kind, &nodes[0], &nodes[1], &(double){1},
                                      plain.fluctuation[0], plain.fluctuation[1]);
        for (int side = 0; side < 2; side++) {
            for (int v = 0; v < TUBE_VARIABLES; v++)
                face.state[side][v] -= face.fluctuation[side][v] / speed;
            CHECK(plain_set_node(&model, face.state[side], &nodes[side]));
        }
    }
}

/* ---- The indicator and the positivity step ---- */

/* Takes one Euler step. */
static double highest_blending(const Rig *rig) {
    CHECK_OK(run_rig(rig, BNDG_FORWARD_EULER, 0.1 * rig_time_step(rig), SIZE_MAX).status);
    double lowest = 0, highest = 0;
    CHECK_OK(bndg_field_get_range(rig->field, BNDG_BLENDING, &lowest, &highest));
    return highest;
}

TEST(indicator_sees_a_weak_jump_in_any_quantity_and_no_round_off) {
    const int sensed[] = {BNDG_INDEX_ALPHA1, BNDG_INDEX_DENSITY(1, 1), BNDG_INDEX_PRESSURE(1, 1),
                          BNDG_INDEX_DENSITY(1, 2), BNDG_INDEX_PRESSURE(1, 2)};
    for (int i = 0; i < 30; i++) {
        const bool noise = i / 15 == 1;
        Tube tube = PAPER_TUBE[0];
        memcpy(tube.right, tube.left, sizeof tube.left);
        tube.right[sensed[i % 5]] *= 1 + (noise ? 1e-8 : 1e-3);
        Rig rig = tube_rig(&tube, tube_setup(1 + i / 5 % 3, 4));
        CHECK_NEAR(highest_blending(&rig), noise ? 0 : 0.3,
                   0); /* all that a weak jump may ask for */
        rig_destroy(&rig);
    }
}

TEST(indicator_leaves_a_resolved_wave_alone) {
    const size_t elements[] = {0, 16, 8, 6, 4, 3, 2, 2};
    for (int degree = 1; degree <= 7; degree++) {
        const size_t count = elements[degree];
        const Setup setup = {.dim = 2, .degree = degree, .elements = {count, count}};
        Rig rig = rig_create(&setup);
        rig_set_primitive(&rig, rig_smooth_states(&rig));
        CHECK(highest_blending(&rig) == 0);
        rig_destroy(&rig);
    }
}

/* With no indicator, the DGSEM alone meets RP4's pressure ratio of 1e5. */
TEST(positivity_step_alone_keeps_a_strong_shock_admissible) {
    for (bndg_positivity step = 0; step <= BNDG_POSITIVITY_SUBCELLS; step++) {
        Rig rig = tube_rig(&PAPER_TUBE[3], tube_setup(1, 20));
        CHECK_OK(bndg_scheme_set_indicator(rig.scheme, BNDG_INDICATOR_NONE));
        CHECK_OK(bndg_scheme_set_positivity(rig.scheme, step));
        const Run run = run_rig(&rig, BNDG_SSPRK33, PAPER_TUBE[3].end_time, 2000);
        CHECK((run.status == BNDG_OK) == (step == BNDG_POSITIVITY_SUBCELLS));
        rig_destroy(&rig);
    }
}
