/* What one step hands on to the next belongs to the field's values. */
#include "support/rig.h"

/* Shocks in 2D, whose elements on subcells take shorter steps than smooth ones. */
static Rig blast(int levels) {
    Rig rig = rig_create(&(Setup){.dim = 2, .degree = 3, .elements = {6, 6}, .isa = widest_isa()});
    rig_set_primitive(&rig, rig_blast_states(&rig));
    if (levels > 0)
        CHECK_OK(bndg_adapter_create(&rig.adapter, rig.scheme, levels));
    return rig;
}

typedef struct {
    const Rig *rig;
    bndg_variables variables;
} Echo;

static bndg_reply put_back(void *context, bndg_field *field, double dt) {
    (void)dt;
    const Rig *rig = ((const Echo *)context)->rig;
    const bndg_variables variables = ((const Echo *)context)->variables;
    const size_t elements = bndg_mesh_elements(bndg_scheme_mesh(rig->scheme));
    double *values = scratch_array(bndg_scheme_nodes(rig->scheme) * rig->variables);
    CHECK_OK(bndg_field_get_values(field, variables, 0, elements, values));
    CHECK_OK(bndg_field_set_values(field, variables, values));
    CHECK_OK(bndg_field_set_time(field, bndg_field_time(field)));
    return BNDG_CONTINUE;
}

static bndg_reply put_stage_back(void *context, bndg_field *field, int stage) {
    return put_back(context, field, stage);
}

/* Returns the step that would come next. */
static double run_to(const Rig *rig, bndg_stepper *stepper, double end_time) {
    double dt = 0;
    CHECK_OK(bndg_stepper_advance(stepper, rig->field, end_time));
    CHECK_OK(bndg_stepper_get_next_step(stepper, rig->field, &dt));
    return dt;
}

/* Conserved variables come back to the bit, and primitive ones to a round-off that some steps
 * cannot raise to 1e-9. */
TEST(a_hook_that_puts_back_what_it_read_changes_no_step) {
    for (int i = 0; i < 8; i++) {
        Rig rigs[2] = {blast(i / 4), blast(i / 4)};
        Echo echo = {&rigs[1], i % 2 ? BNDG_PRIMITIVE : BNDG_CONSERVED};
        bndg_stepper *plain = rig_stepper(&rigs[0], BNDG_AUTOMATIC);
        bndg_stepper *hooked = rig_stepper(&rigs[1], BNDG_AUTOMATIC);
        CHECK_OK(i / 2 % 2 ? bndg_stepper_set_stage_hook(hooked, put_stage_back, &echo)
                           : bndg_stepper_set_step_hook(hooked, put_back, &echo));
        const double dt = run_to(&rigs[0], plain, 0.04), tolerance = i % 2 ? 1e-9 : 0;
        CHECK_NEAR(run_to(&rigs[1], hooked, 0.04), dt, tolerance * dt);
        CHECK(bndg_stepper_count(hooked, BNDG_COUNT_STAGES) ==
              bndg_stepper_count(plain, BNDG_COUNT_STAGES));
        CHECK_NEAR(rig_total(&rigs[1], BNDG_TOTAL_KINETIC_ENERGY) /
                       rig_total(&rigs[0], BNDG_TOTAL_KINETIC_ENERGY),
                   1, tolerance);
        bndg_stepper_destroy(plain);
        bndg_stepper_destroy(hooked);
        rig_destroy(&rigs[0]);
        rig_destroy(&rigs[1]);
    }
}

static bndg_reply blast_again(void *states, int dim, size_t n, const double *x, double *primitive) {
    (void)x;
    for (size_t i = 0; i < n * (size_t)BNDG_VARIABLES(dim); i++)
        primitive[i] = ((const double *)states)[i];
    return BNDG_CONTINUE;
}

static bndg_reply reject_once(void *pending, bndg_field *field, int stage) {
    (void)field, (void)stage;
    return (*(int *)pending)-- > 0 ? BNDG_RETRY : BNDG_CONTINUE;
}

TEST(new_values_get_the_first_step_of_a_new_stepper) {
    Rig rig = blast(0);
    double *primitive = rig_blast_states(&rig);
    const double *conserved = rig_values(&rig, BNDG_CONSERVED);
    bndg_stepper *stepper = rig_stepper(&rig, BNDG_AUTOMATIC);
    const double first = run_to(&rig, stepper, 0);
    CHECK(run_to(&rig, stepper, 0.5 * first) > 1.1 * first);
    CHECK_OK(bndg_field_set_values(rig.field, BNDG_CONSERVED, conserved));
    CHECK(run_to(&rig, stepper, 0.5 * first) == first);
    run_to(&rig, stepper, first);
    CHECK_OK(bndg_field_set_values(rig.field, BNDG_PRIMITIVE, primitive));
    CHECK(run_to(&rig, stepper, first) == first);

    int rejections = 1;
    CHECK_OK(bndg_stepper_set_stage_hook(stepper, reject_once, &rejections));
    CHECK(run_to(&rig, stepper, 1.1 * first) < first);
    CHECK_OK(bndg_field_set_primitive(rig.field, blast_again, primitive));
    CHECK(run_to(&rig, stepper, 1.1 * first) == first);
    bndg_stepper_destroy(stepper);
    rig_destroy(&rig);
}

/* The counters alone would mislead in both: no stepper is stored, or the host has changed the
 * values since the last step. */
TEST(a_checkpoint_knows_whether_its_values_come_from_a_step) {
    for (int changed = 0; changed < 2; changed++) {
        Rig rig = blast(0), restarted = blast(0);
        const double *initial = rig_values(&rig, BNDG_CONSERVED);
        bndg_stepper *stepper = rig_stepper(&rig, BNDG_AUTOMATIC);
        bndg_stepper *other = rig_stepper(&restarted, BNDG_AUTOMATIC);
        run_to(&rig, stepper, 1e-3);
        if (changed)
            CHECK_OK(bndg_field_set_values(rig.field, BNDG_CONSERVED, initial));
        CHECK_OK(
            bndg_checkpoint_write(scratch_path("a"), rig.field, changed ? stepper : NULL, NULL));
        CHECK_OK(bndg_checkpoint_read(scratch_path("a"), restarted.field, other));
        CHECK(run_to(&restarted, other, 1e-3) == run_to(&rig, stepper, 1e-3));
        bndg_stepper_destroy(stepper);
        bndg_stepper_destroy(other);
        rig_destroy(&rig);
        rig_destroy(&restarted);
    }
}
