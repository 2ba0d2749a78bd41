/* libFuzzer on the checkpoint reader. Each input is read as it is, and again with its checksums
 * made right, so that changes reach what lies behind them. It must be refused by name and change
 * nothing, or give a field from which a step can be tried. */
#include "fuzz/scratch.h"
#include "io/bytes.h"
#include "io/flow.h"

#include <string.h>

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size);

static Flow flow, untouched;

static bndg_reply stop(void *context, bndg_field *field, double dt) {
    (void)context, (void)field, (void)dt;
    return BNDG_STOP;
}

static void reset(const Flow *target) {
    require(bndg_field_set_primitive(target->field, ramp_state, NULL) == BNDG_OK);
    require(bndg_field_set_time(target->field, 0) == BNDG_OK);
}

static void set_up(void) {
    make_scratch_file();
    const FlowPlan plan = flow_plan(2);
    require(flow_create(&flow, &plan) == BNDG_OK && flow_create(&untouched, &plan) == BNDG_OK);
    require(bndg_stepper_set_step_hook(flow.stepper, stop, NULL) == BNDG_OK);
    reset(&flow);
    reset(&untouched);
}

static void check_accepted(void) {
    double lowest = 0, highest = 0;
    require(bndg_field_get_range(flow.field, BNDG_ALPHA1, &lowest, &highest) == BNDG_OK);
    require(lowest > 0 && highest < 1);
    const bndg_status status = bndg_stepper_advance(flow.stepper, flow.field, 1);
    require(status == BNDG_OK || status == BNDG_STOPPED || status == BNDG_ERROR_STEP ||
            bndg_field_time(flow.field) > 1);
    require(bndg_field_get_range(flow.field, BNDG_PRESSURE, &lowest, &highest) == BNDG_OK);
    reset(&flow);
}

static void read_file(Bytes file) {
    char note[BNDG_MAX_NOTE];
    save_bytes(path, file.data, file.size);
    const bndg_status note_status = bndg_checkpoint_read_note(path, sizeof note, note);
    require(note_status == BNDG_OK || note_status == BNDG_ERROR_FORMAT);
    const bndg_status status = bndg_checkpoint_read(path, flow.field, flow.stepper);
    if (status == BNDG_OK) {
        require(note_status == BNDG_OK);
        check_accepted();
    } else {
        require(status == BNDG_ERROR_FORMAT && strstr(bndg_last_error(), path) != NULL);
        require(same_fields(&flow, &untouched));
    }
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    if (flow.field == NULL)
        set_up();
    const Bytes file = {malloc(size + 1), size};
    require(file.data != NULL);
    memcpy(file.data, data, size);
    read_file(file);
    reseal(file);
    read_file(file);
    free(file.data);
    return 0;
}
