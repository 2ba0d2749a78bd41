/* What a checkpoint knows of a host's EOS, and of the names of boundaries. */
#include "io/bytes.h"
#include "mesh/world.h"
#include "support/hosts.h"

#include <stdlib.h>
#include <string.h>

/* The flow of `start` for AS_STORED after a step of 1e-3, with no stepper and no note. It is never
 * made again. */
#define FIXTURE BNDG_SOURCE_DIR "/test/io/data/additions.bndg"

/* Two squares side by side, of which the names go to the left, the right and the lower left. */
typedef struct {
    const char *names[3];
    Gas gases[2];
    bool patched;
} Plan;

static const Plan AS_STORED = {{"in", "out", "wall"}, {{1.4, 0, 1, 0, 0}, {3, 2, 2, 0, 0}}, false};

typedef struct {
    Host hosts[2];
    bndg_field *field;
    bndg_stepper *stepper;
} Run;

static bndg_reply left_half(void *context, size_t n, const double *x, int *inside) {
    (void)context;
    for (size_t i = 0; i < n; i++)
        inside[i] = x[i] < 1;
    return BNDG_CONTINUE;
}

static bndg_mesh *create_mesh(const Plan *plan) {
    static const double x[] = {0, 1, 2, 0, 1, 2, 0, 0, 0, 1, 1, 1};
    static const size_t cells[] = {0, 1, 3, 4, 1, 2, 4, 5}, faces[3][2] = {{0, 3}, {2, 5}, {0, 1}};
    bndg_mesh *mesh = NULL;
    CHECK_OK(bndg_mesh_create_unstructured(&mesh, 2, 1, 6, x, 2, cells, NULL));
    for (int i = 0; i < 3; i++)
        CHECK_OK(bndg_mesh_name_boundary(mesh, plan->names[i], 0, 1, faces[i]));
    if (plan->patched)
        CHECK_OK(bndg_mesh_add_patch(mesh, "patch", "untagged", left_half, NULL));
    return mesh;
}

/* Each density ties along y, where the pressure varies. */
static bndg_reply slopes(void *context, int dim, size_t n, const double *x, double *primitive) {
    (void)context;
    fill_variable(primitive, n, BNDG_INDEX_ALPHA1, 0.5);
    for (int phase = 1; phase <= 2; phase++)
        for (size_t i = 0; i < n; i++) {
            variable(primitive, n, BNDG_INDEX_DENSITY(dim, phase))[i] = phase + round(x[i]);
            variable(primitive, n, BNDG_INDEX_PRESSURE(dim, phase))[i] = 1 + round(x[n + i]);
        }
    return BNDG_CONTINUE;
}

static void start(Run *run, const Plan *plan, const bndg_communicator *ranks) {
    *run = (Run){.hosts = {{.part = &plan->gases[0]}, {.part = &plan->gases[1]}}};
    bndg_model *model = create_host_model(&run->hosts[0], &run->hosts[1], BNDG_CHI_ZERO);
    bndg_mesh *mesh = create_mesh(plan);
    bndg_basis *basis = NULL;
    bndg_scheme *scheme = NULL;
    if (ranks != NULL)
        CHECK_OK(bndg_mesh_partition(mesh, ranks));
    CHECK_OK(bndg_basis_create_lobatto(&basis, 1));
    CHECK_OK(bndg_scheme_create(&scheme, model, mesh, basis));
    CHECK_OK(bndg_field_create(&run->field, scheme));
    CHECK_OK(bndg_stepper_create(&run->stepper, scheme, BNDG_SSPRK33));
    CHECK_OK(bndg_field_set_primitive(run->field, slopes, NULL));
    bndg_scheme_destroy(scheme);
    bndg_basis_destroy(basis);
    bndg_mesh_destroy(mesh);
    bndg_model_destroy(model);
}

static void finish(const Run *run) {
    bndg_stepper_destroy(run->stepper);
    bndg_field_destroy(run->field);
}

/* NULL stands for success. */
static void check_reading(const char *path, const Plan *plan, const char *words) {
    Run run;
    start(&run, plan, NULL);
    const bndg_status status = bndg_checkpoint_read(path, run.field, NULL);
    if (words == NULL)
        CHECK_OK(status);
    else
        CHECK_ERROR(status, BNDG_ERROR_FORMAT, words);
    finish(&run);
}

static const char *paths[2];

static void write_initial_data(const bndg_communicator *ranks) {
    Run run;
    start(&run, &AS_STORED, ranks);
    CHECK_OK(bndg_checkpoint_write(paths[ranks != NULL], run.field, NULL, "note"));
    finish(&run);
}

TEST(a_restart_refuses_names_that_stand_for_other_faces) {
    static const struct {
        const char *names[3], *words;
    } cases[] = {{{"out", "in", "wall"}, "its boundary \"in\" is now called \"out\""},
                 {{"in", "wall", "wall"}, "its boundary \"wall\" has other faces"},
                 {{"inlet", "outlet", "wall"}, NULL}};
    paths[0] = scratch_path("a");
    write_initial_data(NULL);
    for (size_t i = 0; i < 2 * COUNT(cases); i++) {
        Plan plan = AS_STORED;
        plan.patched = i % 2;
        memcpy(plan.names, cases[i / 2].names, sizeof plan.names);
        check_reading(paths[0], &plan, cases[i / 2].words);
        check_reading(FIXTURE, &plan, cases[i / 2].words);
    }
}

TEST(a_restart_refuses_a_host_eos_with_other_constants) {
    paths[0] = scratch_path("a");
    write_initial_data(NULL);
    for (int i = 0; i < 2; i++) {
        const char *path = i == 0 ? paths[0] : FIXTURE;
        Plan plan = AS_STORED;
        plan.gases[0].gamma *= 1 + 1e-13;
        check_reading(path, &plan, NULL);
        plan.gases[1].cv *= 1 + 1e-6;
        check_reading(path, &plan, "the custom EOS of phase 2 has T = ");
        plan.gases[0].gamma *= 1 + 1e-6;
        check_reading(path, &plan, "the custom EOS of phase 1 has p = ");
    }
}

TEST(an_eos_that_fails_is_named_at_a_restart_but_loses_no_checkpoint) {
    Run run;
    start(&run, &AS_STORED, NULL);
    run.hosts[1].reply = BNDG_FAIL;
    run.hosts[1].faults = 2;
    CHECK_OK(bndg_checkpoint_write(scratch_path("a"), run.field, NULL, NULL));
    CHECK_ERROR(bndg_checkpoint_read(FIXTURE, run.field, NULL), BNDG_ERROR_FORMAT,
                "the EOS of phase 2 fails");
    CHECK_OK(bndg_checkpoint_read(scratch_path("a"), run.field, NULL));
    finish(&run);
}

TEST(additions_are_as_the_manual_says_on_any_ranks) {
    paths[0] = scratch_path("a");
    paths[1] = scratch_path("b");
    write_initial_data(NULL);
    world_run(2, write_initial_data);
    CHECK(same_files(paths[0], paths[1]));

    const Bytes file = load_bytes(paths[0]), fixture = load_bytes(FIXTURE);
    const uint8_t *eos = file.data + 8 * (WORD_NOTE + 1), *names = eos + 2 * 8 * 22;
    /* rho is 1 to 3 and p is 1 or 2, so that e = p / (0.4 rho). */
    static const double rho[] = {3, 1, 1, 3}, p[] = {2, 1, 2, 1};
    CHECK(get_word(eos, 0) == 2 && get_word(eos, 1) == 20 && get_word(eos, 22) == 3);
    for (size_t s = 0; s < 4; s++) {
        CHECK_NEAR(get_real(eos, 2 + s), rho[s], 1e-14);
        CHECK_NEAR(get_real(eos, 6 + s), p[s] / (0.4 * rho[s]), 1e-14);
        CHECK_NEAR(get_real(eos, 10 + s), p[s], 1e-14);
    }
    CHECK(get_word(names, 0) == 4 && get_word(names, 1) == 8);
    CHECK(get_word(names, 4) == bitwise_crc(0, (const uint8_t *)"in", 2));
    CHECK(get_word(file.data, WORD_HEADER_SIZE) == 8 * (WORD_NOTE + 1 + 2 * 22 + 10 + 1));
    for (size_t i = 0; i < 3; i++) /* kind 1, with one word: from a step */
        CHECK(get_word(fixture.data, WORD_NOTE + i) == 1);
    free(file.data);
    free(fixture.data);
}
