/* The files of a flow on an unstructured mesh. */
#include "io/draw/decode.h"
#include "io/draw/image.h"
#include "io/flow.h"
#include "mesh/world.h"

#include <stdlib.h>

/* The ramp on FIXTURE_CELLS, with no stepper and no note. It is never made again. */
#define FIXTURE BNDG_SOURCE_DIR "/test/io/data/version2.bndg"

static const CellPlan CELLS = {2, 2, {3, 2}, true, 0.3, 0.1, 0.5};

static Flow start(const CellPlan *cells, bndg_state_fn state, const bndg_communicator *ranks) {
    FlowPlan plan = flow_plan(cells->dim);
    plan.cells = cells;
    plan.communicator = ranks;
    Flow flow;
    CHECK_OK(flow_create(&flow, &plan));
    CHECK_OK(bndg_field_set_primitive(flow.field, state, NULL));
    return flow;
}

static void check_ramp(const Flow *flow, size_t n, const double *x) {
    double *alpha = scratch_array(n);
    CHECK_OK(bndg_field_sample(flow->field, BNDG_ALPHA1, n, x, alpha));
    for (size_t i = 0; i < n; i++)
        CHECK_NEAR(alpha[i], ramp_value(2, 0, (double[]){x[i], x[n + i]}), 1e-13);
}

TEST(version_2_is_read_and_is_as_the_manual_says) {
    Flow flow = start(&FIXTURE_CELLS, ramp_state, NULL);
    CHECK_OK(bndg_field_set_primitive(flow.field, blast_state, NULL));
    CHECK_OK(bndg_checkpoint_read(FIXTURE, flow.field, NULL));
    check_ramp(&flow, 3, (double[]){0.2, 0.5, 0.4, 0.3, 0.5, 0.9});
    const Bytes file = load_bytes(FIXTURE);
    const uint64_t size = 280 + 8 * (6 * (4 + 18 + 81) + 8 * 27); /* 6 records, 8 far fields */
    CHECK(get_word(file.data, 1) == 2 && file.size == size);
    free(file.data);
    flow_destroy(&flow);
}

TEST(a_checkpoint_of_another_unstructured_mesh_is_refused) {
    const struct {
        CellPlan cells;
        const char *words;
    } cases[] = {{{2, 2, {1, 1}, true, 0.1001, 0.05, 0.3}, "has a point at"},
                 {{2, 3, {1, 1}, true, 0.1, 0.05, 0.3}, "its shape"},
                 {{2, 2, {3, 2}, false, 0.1, 0.05, 0.3}, "its shape"}};
    for (size_t i = 0; i < COUNT(cases); i++) {
        Flow flow = start(&cases[i].cells, ramp_state, NULL);
        CHECK_ERROR(bndg_checkpoint_read(FIXTURE, flow.field, NULL), BNDG_ERROR_FORMAT,
                    cases[i].words);
        flow_destroy(&flow);
    }
    Flow box;
    const FlowPlan plan = flow_plan(2);
    CHECK_OK(flow_create(&box, &plan));
    CHECK_ERROR(bndg_checkpoint_read(FIXTURE, box.field, NULL), BNDG_ERROR_FORMAT,
                "an unstructured one");
    flow_destroy(&box);
}

/* The checkpoint, the table and the picture. */
static const char *paths[2][3];

static void restart_and_write(const bndg_communicator *ranks) {
    const char *const *own = paths[ranks != NULL];
    Flow flow = start(&CELLS, ranks != NULL ? ramp_state : blast_state, ranks);
    if (ranks != NULL) {
        CHECK_OK(bndg_checkpoint_read(own[0], flow.field, flow.stepper));
    } else {
        CHECK_OK(bndg_stepper_advance(flow.stepper, flow.field, 0.01));
        CHECK_OK(bndg_checkpoint_write(paths[1][0], flow.field, flow.stepper, NULL));
    }
    CHECK_OK(bndg_stepper_advance(flow.stepper, flow.field, 0.02));
    bndg_picture *picture = NULL;
    CHECK_OK(bndg_picture_create_schlieren(&picture));
    CHECK_OK(bndg_picture_set_size(picture, 60, 60));
    CHECK_OK(bndg_checkpoint_write(own[0], flow.field, flow.stepper, NULL));
    CHECK_OK(bndg_field_write_csv(flow.field, own[1]));
    CHECK_OK(bndg_picture_write_png(picture, flow.field, own[2]));
    bndg_picture_destroy(picture);
    flow_destroy(&flow);
}

TEST(ranks_restart_on_an_unstructured_mesh_and_write_the_files_of_one) {
    static const char *const names[2][3] = {{"a.bndg", "a.csv", "a.png"},
                                            {"b.bndg", "b.csv", "b.png"}};
    for (int i = 0; i < 6; i++)
        paths[i / 3][i % 3] = scratch_path(names[i / 3][i % 3]);
    restart_and_write(NULL);
    world_run(3, restart_and_write);
    for (int i = 0; i < 3; i++)
        CHECK(same_files(paths[0][i], paths[1][i]));
}

TEST(curved_elements_hold_a_linear_field_and_its_gradient) {
    Flow flow = start(&CELLS, ramp_state, NULL);
    check_ramp(&flow, 4, (double[]){0.1, 0.3, 0.5, -0.1, 0.3, 0.7, 0.6, 0.8});
    flow_destroy(&flow);
    /* The mixture's density is quadratic, which degree 2 holds only on straight cells. */
    flow = start(&(CellPlan){2, 1, {3, 2}, true, 0.3, 0.1, 0.5}, ramp_state, NULL);
    double density[4], gradient[4];
    const double h = 1e-4, x[] = {0.3 + h, 0.3 - h, 0.3, 0.3, 0.7, 0.7, 0.7 + h, 0.7 - h};
    CHECK_OK(bndg_field_sample(flow.field, BNDG_DENSITY, 4, x, density));
    CHECK_OK(bndg_field_sample(flow.field, BNDG_DENSITY_GRADIENT, 4, x, gradient));
    CHECK_NEAR(gradient[0], hypot(density[0] - density[1], density[2] - density[3]) / (2 * h),
               1e-6);
    CHECK_REFUSED(bndg_field_sample(flow.field, BNDG_ALPHA1, 1, (double[]){0.8, 0.1}, density),
                  "outside");
    flow_destroy(&flow);
}

/* A square that stands on a corner fills half of its picture. */
TEST(a_picture_leaves_blank_what_lies_outside_the_mesh) {
    Flow flow = start(&(CellPlan){2, 1, {2, 2}, true, 0.2, 0, M_PI / 4}, ramp_state, NULL);
    bndg_picture *picture = NULL;
    CHECK_OK(bndg_picture_create(&picture, BNDG_ALPHA1));
    CHECK_OK(bndg_picture_set_size(picture, 120, 120));
    CHECK_OK(bndg_picture_write_png(picture, flow.field, scratch_path("a.png")));
    const Raster raster = decode_png(scratch_path("a.png"));
    int blank = 0;
    for (int i = 0; i < raster.width * raster.height; i++)
        blank += raster.pixels[i] == INK / 4;
    CHECK_NEAR(blank, 120 * 120 / 2.0, 300);
    free(raster.pixels);
    bndg_picture_destroy(picture);
    flow_destroy(&flow);
}
