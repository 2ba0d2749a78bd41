/* The files of a flow on a refined mesh. */
#include "check.h"
#include "io/draw/decode.h"
#include "io/draw/image.h"
#include "io/flow.h"

#include <stdlib.h>

/* The ramp on the 2D box with its first root halved, with no stepper and no note. It is never made
 * again. */
#define FIXTURE BNDG_SOURCE_DIR "/test/io/data/version3.bndg"

enum {
    HEADER_BYTES = 280,
    FOREST_BYTES = 8 * (1 + 2 + 1)
};

static Flow start(FlowPlan plan, bndg_state_fn state) {
    Flow flow;
    CHECK_OK(flow_create(&flow, &plan));
    CHECK_OK(bndg_field_set_primitive(flow.field, state, NULL));
    return flow;
}

static size_t count_elements(const Flow *flow) {
    return bndg_mesh_elements(bndg_scheme_mesh(flow->scheme));
}

TEST(version_3_is_read_and_is_as_the_manual_says) {
    Flow flow = start(flow_plan(2), blast_state);
    CHECK_OK(bndg_checkpoint_read(FIXTURE, flow.field, NULL));
    double alpha = 0, level = 0;
    const double x[] = {0.7, 0.2};
    CHECK_OK(bndg_field_sample(flow.field, BNDG_ALPHA1, 1, x, &alpha));
    CHECK_OK(bndg_field_sample(flow.field, BNDG_LEVEL, 1, x, &level));
    CHECK_NEAR(alpha, ramp_value(2, 0, x), 1e-14);
    CHECK(level == 1 && count_elements(&flow) == 9);
    const Bytes file = load_bytes(FIXTURE);
    const uint8_t *forest = file.data + HEADER_BYTES;
    const uint64_t records = 8 * (9 * (8 + 81) + 12 * 27); /* with 12 far fields */
    CHECK(get_word(file.data, WORD_VERSION) == 3 &&
          file.size == HEADER_BYTES + FOREST_BYTES + records);
    CHECK(get_real(forest, 0) > 0 && get_word(forest, 1) == 0x01010101 && get_word(forest, 2) == 0);
    CHECK(get_word(forest, 3) ==
          bitwise_crc(bitwise_crc(0, file.data, HEADER_BYTES - 8), forest, FOREST_BYTES - 8));
    CHECK_OK(bndg_checkpoint_write(scratch_path("again"), flow.field, NULL, NULL));
    CHECK(same_files(scratch_path("again"), FIXTURE));
    CHECK_OK(bndg_checkpoint_read(BNDG_SOURCE_DIR "/test/io/data/version1.bndg", flow.field, NULL));
    CHECK(count_elements(&flow) == 6);
    free(file.data);
    flow_destroy(&flow);
}

static void check_refused(const char *path, FlowPlan plan, const char *words) {
    Flow flow = start(plan, blast_state), untouched = start(plan, blast_state);
    CHECK_ERROR(bndg_checkpoint_read(path, flow.field, NULL), BNDG_ERROR_FORMAT, words);
    CHECK(count_elements(&flow) == count_elements(&untouched) && same_fields(&flow, &untouched));
    flow_destroy(&untouched);
    flow_destroy(&flow);
}

TEST(a_refined_checkpoint_that_does_not_fit_is_refused_and_changes_nothing) {
    FlowPlan plans[3] = {flow_plan(2), flow_plan(2), flow_plan(2)};
    plans[0].elements[0] = 4;
    plans[1].upper[1] = 2.5;
    plans[2].degree = 3;
    check_refused(FIXTURE, plans[0], "another mesh");
    check_refused(FIXTURE, plans[1], "has a point at y");
    check_refused(FIXTURE, plans[2], "degree 2, not 3");
    const Bytes file = load_bytes(FIXTURE);
    uint8_t *forest = file.data + HEADER_BYTES;
    set_word(forest, 1, 0x01ff0101);
    save_bytes(scratch_path("bad"), file.data, file.size);
    check_refused(scratch_path("bad"), flow_plan(2), "the checksum of its levels");
    reseal(file, 2);
    save_bytes(scratch_path("bad"), file.data, file.size);
    check_refused(scratch_path("bad"), flow_plan(2), "element 2 cannot have level 255");
    free(file.data);
}

TEST(a_checkpoint_does_not_take_the_mesh_from_under_another_field) {
    Flow flow = start(flow_plan(2), blast_state);
    bndg_field *other = NULL;
    CHECK_OK(bndg_field_create(&other, flow.scheme));
    CHECK_ERROR(bndg_checkpoint_read(FIXTURE, other, NULL), BNDG_ERROR_UNSUPPORTED,
                "another field");
    CHECK_OK(bndg_checkpoint_read(FIXTURE, flow.field, NULL));
    CHECK_OK(bndg_checkpoint_read(FIXTURE, other, NULL));
    bndg_field_destroy(other);
    flow_destroy(&flow);
}

static Raster draw_levels(const Flow *flow, int outlines) {
    bndg_picture *picture = NULL;
    CHECK_OK(bndg_picture_create(&picture, BNDG_LEVEL));
    CHECK_OK(bndg_picture_set_size(picture, 120, 80));
    CHECK_OK(bndg_picture_set_outlines(picture, outlines));
    CHECK_OK(bndg_picture_write_png(picture, flow->field, scratch_path("levels.png")));
    bndg_picture_destroy(picture);
    return decode_png(scratch_path("levels.png"));
}

TEST(levels_are_written_for_a_refined_mesh_and_its_elements_can_be_outlined) {
    Flow flow = start(flow_plan(2), blast_state);
    CHECK_OK(bndg_field_write_vtk(flow.field, scratch_path("plain")));
    CHECK(count_in_file(scratch_path("plain.vtu"), "\"level\"") == 0);
    CHECK_OK(bndg_checkpoint_read(FIXTURE, flow.field, NULL));
    CHECK_OK(bndg_field_write_vtk(flow.field, scratch_path("refined")));
    CHECK(count_in_file(scratch_path("refined.vtu"), "\"level\"") == 1);
    const Raster plain = draw_levels(&flow, 0), outlined = draw_levels(&flow, 1);
    int drawn = 0;
    for (int i = 0; i < plain.width * plain.height; i++)
        drawn += plain.pixels[i] != outlined.pixels[i] && outlined.pixels[i] <= INK;
    /* Two lines of 80 pixels, one of 120 and two of 40, which cross or meet in 5 places. */
    CHECK_NEAR(drawn, 2 * 80 + 120 + 2 * 40 - 2.5, 2.5);
    free(plain.pixels);
    free(outlined.pixels);
    flow_destroy(&flow);
}
