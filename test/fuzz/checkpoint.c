/* libFuzzer on the checkpoint reader. Each input is read as it is, and again with its checksums
 * made right, so that changes reach what lies behind them. It must be refused by name and change
 * nothing, or give a field from which a step can be tried. The meshes are those of the fixtures. */
#include "fuzz/scratch.h"
#include "io/bytes.h"
#include "io/flow.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static bndg_reply stop(void *context, bndg_field *field, double dt) {
    (void)context, (void)field, (void)dt;
    return BNDG_STOP;
}

static Flow start(const CellPlan *cells) {
    FlowPlan plan = flow_plan(2);
    plan.cells = cells;
    Flow flow;
    require(flow_create(&flow, &plan) == BNDG_OK);
    require(bndg_stepper_set_step_hook(flow.stepper, stop, NULL) == BNDG_OK);
    require(bndg_field_set_primitive(flow.field, ramp_state, NULL) == BNDG_OK);
    return flow;
}

static void check_accepted(const Flow *flow) {
    double lowest = 0, highest = 0;
    require(bndg_field_get_range(flow->field, BNDG_ALPHA1, &lowest, &highest) == BNDG_OK);
    require(lowest > 0 && highest < 1);
    const bndg_status status = bndg_stepper_advance(flow->stepper, flow->field, 1);
    require(status == BNDG_OK || status == BNDG_STOPPED || status == BNDG_ERROR_STEP ||
            bndg_field_time(flow->field) > 1);
    require(bndg_field_get_range(flow->field, BNDG_PRESSURE, &lowest, &highest) == BNDG_OK);
}

typedef struct {
    const CellPlan *cells; /* or NULL for the box */
    size_t points;         /* in a record */
    Flow flow, untouched;
} Target;

/* A file that is accepted may refine the mesh, so the flow is then made anew. */
static void read_file(Target *target, Bytes file) {
    char note[BNDG_MAX_NOTE];
    Flow *flow = &target->flow;
    save_bytes(path, file.data, file.size);
    const bndg_status note_status = bndg_checkpoint_read_note(path, sizeof note, note);
    require(note_status == BNDG_OK || note_status == BNDG_ERROR_FORMAT);
    const bndg_status status = bndg_checkpoint_read(path, flow->field, flow->stepper);
    if (status == BNDG_OK) {
        require(note_status == BNDG_OK);
        check_accepted(flow);
        flow_destroy(flow);
        *flow = start(target->cells);
    } else {
        require(status == BNDG_ERROR_FORMAT && strstr(bndg_last_error(), path) != NULL);
        require(bndg_scheme_nodes(flow->scheme) == bndg_scheme_nodes(target->untouched.scheme));
        require(same_fields(flow, &target->untouched));
    }
}

static void try_input(Target *target, const uint8_t *data, size_t size) {
    if (target->flow.field == NULL) {
        target->flow = start(target->cells);
        target->untouched = start(target->cells);
    }
    const Bytes file = {malloc(size + 1), size};
    require(file.data != NULL);
    memcpy(file.data, data, size);
    read_file(target, file);
    reseal(file, target->points);
    read_file(target, file);
    free(file.data);
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    static Target box = {.points = 2}, curved = {.cells = &FIXTURE_CELLS, .points = 9};
    if (box.flow.field == NULL)
        make_scratch_file();
    try_input(&box, data, size);
    try_input(&curved, data, size);
    return 0;
}
