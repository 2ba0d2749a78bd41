/* Bad arguments, and parts that do not go together. */
#include "support/hosts.h"
#include "support/rig.h"

static const Setup LINE = {.dim = 1, .degree = 2, .elements = {4}, .bounded = true};

TEST(a_scheme_refuses_bad_handles_and_ranges) {
    Rig rig = rig_create(&LINE);
    bndg_scheme *scheme = rig.scheme;
    double x[12];
    CHECK_REFUSED(bndg_scheme_create(NULL, rig.model, rig.mesh, rig.basis), "scheme");
    CHECK_REFUSED(bndg_scheme_create(&scheme, NULL, rig.mesh, rig.basis), "model");
    CHECK_REFUSED(bndg_scheme_create(&scheme, rig.model, NULL, rig.basis), "mesh");
    CHECK_REFUSED(bndg_scheme_create(&scheme, rig.model, rig.mesh, NULL), "basis");
    CHECK(scheme == NULL);
    CHECK_OK(bndg_scheme_create(&scheme, rig.model, rig.mesh, rig.basis));
    CHECK(bndg_scheme_isa(scheme) == widest_isa());
    bndg_scheme_destroy(scheme);
    CHECK(bndg_scheme_nodes(NULL) == 0 && bndg_scheme_element_nodes(NULL) == 0);
    CHECK(bndg_scheme_isa(NULL) == 0);
    CHECK_OK(bndg_scheme_get_nodes(rig.scheme, 4, 0, NULL, NULL));
    CHECK_REFUSED(bndg_scheme_get_nodes(NULL, 0, 1, x, NULL), "scheme");
    CHECK_REFUSED(bndg_scheme_get_nodes(rig.scheme, 3, 2, x, NULL), "elements");
    CHECK_REFUSED(bndg_scheme_get_nodes(rig.scheme, 2, SIZE_MAX, x, NULL), "elements");
    CHECK_ERROR(bndg_mesh_set_periodic(rig.mesh, NULL, NULL), BNDG_ERROR_UNSUPPORTED, "scheme");
    bndg_scheme_destroy(NULL);
    rig_destroy(&rig);
}

TEST(a_scheme_refuses_bad_settings) {
    Rig rig = rig_create(&LINE);
    bndg_scheme *scheme = rig.scheme;
    CHECK_REFUSED(bndg_scheme_set_preset(NULL, BNDG_PRESET_PAPER), "scheme");
    CHECK_REFUSED(bndg_scheme_set_preset(scheme, (bndg_preset)2), "preset");
    CHECK_REFUSED(bndg_scheme_set_volume_flux(scheme, NULL), "flux");
    CHECK_REFUSED(bndg_scheme_set_surface_flux(scheme, NULL), "flux");
    CHECK_REFUSED(bndg_scheme_set_limiter(NULL, NULL), "scheme");
    CHECK_REFUSED(bndg_scheme_set_indicator(NULL, BNDG_INDICATOR_NONE), "scheme");
    CHECK_REFUSED(bndg_scheme_set_indicator(scheme, (bndg_indicator)9), "indicator");
    CHECK_REFUSED(bndg_scheme_set_custom_indicator(NULL, host_indicator, NULL), "scheme");
    CHECK_REFUSED(bndg_scheme_set_custom_indicator(scheme, NULL, NULL), "indicator");
    CHECK_REFUSED(bndg_scheme_set_subcells(NULL, BNDG_SUBCELLS_FIRST_ORDER), "scheme");
    CHECK_REFUSED(bndg_scheme_set_subcells(scheme, (bndg_subcells)9), "subcells");
    CHECK_REFUSED(bndg_scheme_set_positivity(NULL, BNDG_POSITIVITY_NONE), "scheme");
    CHECK_REFUSED(bndg_scheme_set_positivity(scheme, (bndg_positivity)9), "positivity");
    CHECK_REFUSED(bndg_scheme_set_source(NULL, NULL, NULL), "scheme");
    CHECK_REFUSED(bndg_scheme_set_isa(NULL, BNDG_ISA_BASELINE), "scheme");
    CHECK_REFUSED(bndg_scheme_set_isa(scheme, (bndg_isa)9), "isa");
    CHECK_REFUSED(bndg_scheme_set_threads(NULL, 1), "scheme");
    CHECK_REFUSED(bndg_scheme_set_threads(scheme, 0), "threads");
    CHECK_REFUSED(bndg_scheme_set_threads(scheme, BNDG_MAX_THREADS + 1), "threads");
    CHECK_REFUSED(bndg_scheme_set_parallel_for(scheme, 2, NULL, NULL), "parallel_for");
    rig_destroy(&rig);
}

TEST(a_scheme_refuses_bad_boundaries) {
    const double state[7] = {0.5, 1, 0, 1, 1, 0, 1}, bad[7] = {1.5, 1, 0, 1, 1, 0, 1};
    const bndg_boundary wall = BNDG_BOUNDARY_WALL, fixed = BNDG_BOUNDARY_STATE;
    Rig rig = rig_create(&LINE),
        ring = rig_create(&(Setup){.dim = 1, .degree = 1, .elements = {2}});
    CHECK_REFUSED(bndg_scheme_set_boundary(NULL, NULL, wall, NULL), "scheme");
    CHECK_REFUSED(bndg_scheme_set_boundary(rig.scheme, "y_lower", wall, NULL), "y_lower");
    CHECK_REFUSED(bndg_scheme_set_boundary(ring.scheme, "x_lower", wall, NULL), "x_lower");
    CHECK_REFUSED(bndg_scheme_set_boundary(rig.scheme, NULL, (bndg_boundary)9, NULL), "condition");
    CHECK_REFUSED(bndg_scheme_set_boundary(rig.scheme, NULL, wall, state), "state");
    CHECK_REFUSED(bndg_scheme_set_boundary(rig.scheme, NULL, fixed, NULL), "state");
    CHECK_ERROR(bndg_scheme_set_boundary(rig.scheme, NULL, fixed, bad), BNDG_ERROR_INADMISSIBLE,
                "alpha1");
    CHECK_REFUSED(bndg_scheme_set_custom_boundary(NULL, NULL, host_wall, NULL), "scheme");
    CHECK_REFUSED(bndg_scheme_set_custom_boundary(rig.scheme, "top", host_wall, NULL), "top");
    CHECK_REFUSED(bndg_scheme_set_custom_boundary(rig.scheme, NULL, NULL, NULL), "condition");
    rig_destroy(&ring);
    rig_destroy(&rig);
}

TEST(a_scheme_refuses_parts_that_do_not_fit_and_stays_as_it_was) {
    Host hosts[2] = {{.part = &STIFFENED_GASES[0]}, {.part = &STIFFENED_GASES[1]}};
    Rig rig = rig_create_on(&LINE, create_host_model(&hosts[0], &hosts[1], BNDG_CHI_ZERO));
    Rig stranger = rig_create(&LINE);
    bndg_flux *foreign = create_flux(stranger.model, BNDG_FLUX_CENTRAL);
    bndg_flux *upwind = create_flux(rig.model, BNDG_FLUX_RUSANOV);
    bndg_limiter *limiter = NULL;
    CHECK_OK(bndg_limiter_create_scaling(&limiter, stranger.model));
    rig_set_primitive(&rig, rig_blast_states(&rig));
    double *before = rig_rate(&rig), dt = 0;
    const bndg_status unfit = BNDG_ERROR_UNSUPPORTED;
    CHECK_ERROR(bndg_scheme_set_preset(rig.scheme, BNDG_PRESET_PAPER), unfit, "custom EOS");
    CHECK_ERROR(bndg_scheme_set_volume_flux(rig.scheme, foreign), unfit, "model");
    CHECK_ERROR(bndg_scheme_set_surface_flux(rig.scheme, foreign), unfit, "model");
    CHECK_ERROR(bndg_scheme_set_limiter(rig.scheme, limiter), unfit, "model");
    CHECK_ERROR(bndg_scheme_set_volume_flux(rig.scheme, upwind), unfit, "volume flux");
    CHECK_ERROR(bndg_scheme_get_rate(stranger.scheme, rig.field, before), unfit, "scheme");
    CHECK_ERROR(bndg_scheme_get_time_step(stranger.scheme, rig.field, &dt), unfit, "scheme");
    CHECK(largest_difference(rig.size, rig_rate(&rig), before) == 0);
    bndg_flux_destroy(foreign);
    bndg_flux_destroy(upwind);
    bndg_limiter_destroy(limiter);
    rig_destroy(&stranger);
    rig_destroy(&rig);
}

TEST(the_instruction_set_is_fixed_while_a_field_or_stepper_exists) {
    const bndg_isa widest = widest_isa();
    if (widest == BNDG_ISA_BASELINE)
        check_skip("this processor has one instruction set");
    Rig rig = rig_create(&LINE);
    bndg_stepper *stepper = rig_stepper(&rig, BNDG_FORWARD_EULER);
    bndg_field_destroy(rig.field);
    CHECK_ERROR(bndg_scheme_set_isa(rig.scheme, widest), BNDG_ERROR_UNSUPPORTED, "stepper");
    bndg_stepper_destroy(stepper);
    CHECK_OK(bndg_scheme_set_isa(rig.scheme, widest));
    CHECK_OK(bndg_field_create(&rig.field, rig.scheme));
    CHECK_ERROR(bndg_scheme_set_isa(rig.scheme, BNDG_ISA_BASELINE), BNDG_ERROR_UNSUPPORTED,
                "field");
    CHECK(bndg_scheme_isa(rig.scheme) == widest);
    rig_destroy(&rig);
}

TEST(a_field_refuses_bad_arguments) {
    Rig rig = rig_create(&LINE);
    bndg_field *field = rig.field;
    double *values = rig_smooth_states(&rig), dt = 0;
    const bndg_variables kind = BNDG_PRIMITIVE;
    CHECK_REFUSED(bndg_field_create(NULL, rig.scheme), "field");
    CHECK_REFUSED(bndg_field_create(&field, NULL), "scheme");
    CHECK(field == NULL && bndg_field_time(NULL) == 0);
    field = rig.field;
    CHECK_ERROR(bndg_field_get_values(field, kind, 0, 1, values), BNDG_ERROR_UNSUPPORTED, "empty");
    CHECK_ERROR(bndg_scheme_get_rate(rig.scheme, field, values), BNDG_ERROR_UNSUPPORTED, "empty");
    CHECK_ERROR(bndg_scheme_get_time_step(rig.scheme, field, &dt), BNDG_ERROR_UNSUPPORTED, "empty");
    rig_set_primitive(&rig, values);
    CHECK_REFUSED(bndg_field_set_time(NULL, 1), "field");
    CHECK_REFUSED(bndg_field_set_time(field, NAN), "time");
    CHECK_REFUSED(bndg_field_set_time(field, INFINITY), "time");
    CHECK_REFUSED(bndg_field_set_primitive(field, NULL, NULL), "state");
    CHECK_REFUSED(bndg_field_set_values(NULL, kind, values), "field");
    CHECK_REFUSED(bndg_field_set_values(field, BNDG_ENTROPIC, values), "variables");
    CHECK_REFUSED(bndg_field_set_values(field, kind, NULL), "values");
    CHECK_REFUSED(bndg_field_get_values(NULL, kind, 0, 1, values), "field");
    CHECK_REFUSED(bndg_field_get_values(field, (bndg_variables)3, 0, 1, values), "variables");
    CHECK_REFUSED(bndg_field_get_values(field, kind, 5, 0, values), "elements");
    CHECK_REFUSED(bndg_field_get_values(field, kind, 1, SIZE_MAX, values), "elements");
    CHECK_REFUSED(bndg_field_get_values(field, kind, 0, 1, NULL), "values");
    CHECK_REFUSED(bndg_scheme_get_rate(NULL, field, values), "scheme");
    CHECK_REFUSED(bndg_scheme_get_rate(rig.scheme, NULL, values), "field");
    CHECK_REFUSED(bndg_scheme_get_rate(rig.scheme, field, NULL), "rate");
    CHECK_REFUSED(bndg_scheme_get_time_step(NULL, field, &dt), "scheme");
    CHECK_REFUSED(bndg_scheme_get_time_step(rig.scheme, field, NULL), "dt");
    bndg_field_destroy(NULL);
    rig_destroy(&rig);
}

/* 2^40 elements of 4096 nodes: more bytes than any address space holds. */
TEST(a_problem_too_large_for_memory_is_refused) {
    const double lower[3] = {0, 0, 0}, upper[3] = {1, 1, 1};
    const size_t elements[3] = {1U << 14, 1U << 13, 1U << 13};
    bndg_model *model = create_model(STIFFENED_GASES, BNDG_CHI_ZERO);
    bndg_basis *basis = NULL;
    bndg_mesh *mesh = NULL;
    bndg_scheme *scheme = NULL;
    bndg_field *field = NULL;
    CHECK_OK(bndg_basis_create_lobatto(&basis, BNDG_MAX_DEGREE));
    bndg_status status = bndg_mesh_create_box(&mesh, 3, lower, upper, elements);
    if (status == BNDG_OK)
        status = bndg_scheme_create(&scheme, model, mesh, basis);
    if (status == BNDG_OK)
        status = bndg_field_create(&field, scheme);
    CHECK_ERROR(status, BNDG_ERROR_MEMORY, "");
    bndg_scheme_destroy(scheme);
    bndg_mesh_destroy(mesh);
    bndg_basis_destroy(basis);
    bndg_model_destroy(model);
}
