/* A scheme follows changes to itself and to its parts. */
#include "support/hosts.h"
#include "support/rig.h"

static const Setup SQUARE = {.dim = 2, .degree = 3, .elements = {5, 3}, .bounded = true};

static Rig create_blast(bndg_preset preset, bndg_closure closure) {
    Setup setup = SQUARE;
    setup.preset = preset;
    setup.closure = closure;
    const Rig rig = rig_create(&setup);
    rig_set_primitive(&rig, rig_blast_states(&rig));
    return rig;
}

static void finish_alike(Rig *a, Rig *b) {
    rig_advance(a, 0.005);
    rig_advance(b, 0.005);
    CHECK(largest_difference(a->size, rig_values(a, BNDG_CONSERVED),
                             rig_values(b, BNDG_CONSERVED)) == 0);
    rig_destroy(a);
    rig_destroy(b);
}

TEST(a_preset_resets_all_the_parts) {
    const double half = 0.5;
    for (bndg_preset preset = 0; preset <= BNDG_PRESET_PAPER; preset++) {
        Rig fresh = create_blast(preset, BNDG_CHI_ZERO),
            used = create_blast(1 - preset, BNDG_CHI_ZERO);
        Host host = {.part = &half};
        rig_remove_safeguards(&used);
        rig_set_volume_flux(&used, BNDG_FLUX_CENTRAL);
        CHECK_OK(bndg_scheme_set_subcells(used.scheme, BNDG_SUBCELLS_FIRST_ORDER));
        CHECK_OK(bndg_scheme_set_custom_indicator(used.scheme, host_indicator, &host));
        rig_rate(&used);
        CHECK_OK(bndg_scheme_set_preset(used.scheme, preset));
        finish_alike(&fresh, &used);
    }
}

TEST(a_scheme_follows_later_changes_to_its_model) {
    Rig early = create_blast(BNDG_PRESET_ROBUST, BNDG_CHI_HALF);
    Rig late = create_blast(BNDG_PRESET_ROBUST, BNDG_CHI_ONE);
    CHECK(largest_difference(early.size, rig_rate(&early), rig_rate(&late)) > 0.1);
    CHECK_OK(bndg_model_set_closure(late.model, BNDG_CHI_HALF));
    finish_alike(&early, &late);
}

typedef enum {
    CLOSED,
    WITH_INFLOW,
    WITH_SOURCE,
    WITH_COMPACTION,
    WITH_CUSTOM_BOUNDARY,
    WITH_BOUNDS
} Variant;

/* The range of alpha1 after a step in it, from 0.3 to 0.6, has been carried a few elements. */
static void carry_a_step(Variant variant, double *lowest, double *highest) {
    const double state[7] = {0.3, 1, 1, 1, 1, 1, 1}, inflow[7] = {0.8, 1, 1, 1, 1, 1, 1}, none = 0;
    Rig rig = rig_create(&(Setup){
        .dim = 1, .degree = 3, .elements = {10}, .bounded = true, .preset = BNDG_PRESET_PAPER});
    Host host = {.part = &none};
    bndg_limiter *limiter = NULL;
    double *states = uniform_states(1, rig.nodes, state);
    fill_variable(states + 4 * rig.element_nodes, 2 * rig.element_nodes, 0, 0.6);
    rig_set_primitive(&rig, states);
    CHECK_OK(bndg_limiter_create_scaling(&limiter, rig.model));
    CHECK_OK(bndg_scheme_set_limiter(rig.scheme, limiter));
    if (variant == WITH_INFLOW)
        CHECK_OK(bndg_scheme_set_boundary(rig.scheme, "x_lower", BNDG_BOUNDARY_STATE, inflow));
    if (variant == WITH_SOURCE)
        CHECK_OK(bndg_scheme_set_source(rig.scheme, host_gravity, &host));
    if (variant == WITH_COMPACTION)
        CHECK_OK(bndg_model_set_pressure_relaxation(rig.model, 1));
    if (variant == WITH_CUSTOM_BOUNDARY)
        CHECK_OK(bndg_scheme_set_custom_boundary(rig.scheme, "x_upper", host_wall, &host));
    if (variant == WITH_BOUNDS)
        CHECK_OK(bndg_limiter_set_bounds(limiter, 0.299, 0.601));
    rig_advance(&rig, variant == WITH_INFLOW ? 0.2 : 0.04);
    CHECK_OK(bndg_field_get_range(rig.field, BNDG_ALPHA1, lowest, highest));
    bndg_limiter_destroy(limiter);
    rig_destroy(&rig);
}

TEST(the_limiter_keeps_alpha_within_the_data_unless_it_can_be_produced) {
    double lowest = 0, highest = 0;
    carry_a_step(CLOSED, &lowest, &highest);
    CHECK(lowest > 0.3 - 1e-14 && highest < 0.6 + 1e-14);
    carry_a_step(WITH_INFLOW, &lowest, &highest);
    CHECK(lowest > 0.3 - 1e-14 && highest > 0.79 && highest < 0.8 + 1e-14);
    carry_a_step(WITH_BOUNDS, &lowest, &highest);
    CHECK(lowest > 0.299 - 1e-14 && highest > 0.6 + 1e-4 && highest < 0.601 + 1e-14);
    for (Variant variant = WITH_SOURCE; variant <= WITH_CUSTOM_BOUNDARY; variant++) {
        carry_a_step(variant, &lowest, &highest);
        CHECK(lowest < 0.299 && highest > 0.601);
    }
}

TEST(a_built_in_indicator_replaces_a_custom_one) {
    const double half = 0.5;
    Host host = {.part = &half};
    Rig fresh = create_blast(BNDG_PRESET_ROBUST, BNDG_CHI_ZERO);
    Rig used = create_blast(BNDG_PRESET_ROBUST, BNDG_CHI_ZERO);
    CHECK_OK(bndg_scheme_set_custom_indicator(used.scheme, host_indicator, &host));
    CHECK_OK(bndg_scheme_set_indicator(used.scheme, BNDG_INDICATOR_MODAL));
    finish_alike(&fresh, &used);
}

/* The positivity theorem sets no limit here. */
TEST(sound_limits_the_step_of_a_fluid_at_rest_without_dissipation) {
    const double rest[7] = {0.4, 1, 0, 1, 2, 0, 1}, c = sqrt(3 * (1 + 2.5) / 2);
    Rig rig =
        rig_create(&(Setup){.dim = 1, .degree = 3, .elements = {10}, .preset = BNDG_PRESET_PAPER});
    rig_set_surface_flux(&rig, BNDG_FLUX_ENTROPY_CONSERVATIVE);
    rig_set_primitive(&rig, uniform_states(1, rig.nodes, rest));
    CHECK_NEAR(c * rig_time_step(&rig), rig.weights[0], 1e-15);
    rig_destroy(&rig);
}
