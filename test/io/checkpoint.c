#include "check.h"
#include "io/bytes.h"
#include "io/flow.h"
#include "support/allocations.h"

#include <signal.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <sys/wait.h>
#include <unistd.h>

/* The ramp at time 0.25 on flow_plan(2), with no stepper and the note "version 1". It is never
 * written again: every later library must read it. */
#define FIXTURE BNDG_SOURCE_DIR "/test/io/data/version1.bndg"

static Flow start_flow(FlowPlan plan, bndg_state_fn state) {
    Flow flow;
    CHECK_OK(flow_create(&flow, &plan));
    if (state != NULL)
        CHECK_OK(bndg_field_set_primitive(flow.field, state, NULL));
    return flow;
}

static const char *save(const Flow *flow, const char *name) {
    CHECK_OK(bndg_checkpoint_write(scratch_path(name), flow->field, flow->stepper, NULL));
    return scratch_path(name);
}

static bndg_status load(const Flow *flow, const char *path) {
    return bndg_checkpoint_read(path, flow->field, flow->stepper);
}

/* ---- Restarts ---- */

static bndg_reply reject_some_steps(void *context, bndg_field *field, int stage) {
    (void)field, (void)stage;
    const Flow *flow = context;
    const size_t tries = bndg_stepper_count(flow->stepper, BNDG_COUNT_STEPS) +
                         bndg_stepper_count(flow->stepper, BNDG_COUNT_REJECTED_STEPS);
    return tries == 2 || tries == 3 ? BNDG_RETRY : BNDG_CONTINUE;
}

static bndg_reply save_after_rejections(void *context, bndg_field *field, double dt) {
    (void)dt;
    const Flow *flow = context;
    if (bndg_stepper_count(flow->stepper, BNDG_COUNT_STEPS) == 3)
        CHECK_OK(bndg_checkpoint_write(scratch_path("middle"), field, flow->stepper, NULL));
    return BNDG_CONTINUE;
}

/* The break comes while the step is still recovering, and waves have changed the boundaries. */
TEST(a_restart_ends_bit_for_bit_where_an_unbroken_run_does) {
    for (int run = 0; run < 6; run++) {
        FlowPlan plan = flow_plan(1 + run % 3);
        const bndg_preset preset = run < 3 ? BNDG_PRESET_ROBUST : BNDG_PRESET_PAPER;
        const bndg_state_fn state = run < 3 ? blast_state : ramp_state;
        check_context("%dD, preset %d", plan.dim, preset);
        Flow unbroken = start_flow(plan, state);
        CHECK_OK(bndg_scheme_set_preset(unbroken.scheme, preset));
        CHECK_OK(bndg_stepper_set_stage_hook(unbroken.stepper, reject_some_steps, &unbroken));
        CHECK_OK(bndg_stepper_set_step_hook(unbroken.stepper, save_after_rejections, &unbroken));
        CHECK_OK(bndg_stepper_advance(unbroken.stepper, unbroken.field, 0.3));

        plan.threads = 2;
        Flow restarted = start_flow(plan, NULL);
        CHECK_OK(bndg_scheme_set_preset(restarted.scheme, preset));
        for (int again = 0; again < 2; again++) { /* into an empty field, then into a used one */
            CHECK_OK(load(&restarted, scratch_path("middle")));
            CHECK(bndg_stepper_count(restarted.stepper, BNDG_COUNT_REJECTED_STEPS) >= 2);
            CHECK(bndg_field_time(restarted.field) < 0.25);
            CHECK_OK(bndg_stepper_advance(restarted.stepper, restarted.field, 0.3));
            CHECK(same_fields(&unbroken, &restarted));
            CHECK(same_files(save(&unbroken, "a"), save(&restarted, "b")));
        }
        flow_destroy(&unbroken);
        flow_destroy(&restarted);
    }
}

TEST(a_checkpoint_passes_between_instruction_sets) {
    FlowPlan plan = flow_plan(3);
    Flow wide = start_flow(plan, blast_state);
    CHECK_OK(bndg_stepper_advance(wide.stepper, wide.field, 0.02));
    plan.baseline = true;
    Flow narrow = start_flow(plan, NULL);
    CHECK_OK(load(&narrow, save(&wide, "wide")));
    CHECK(same_fields(&wide, &narrow));
    CHECK(same_files(scratch_path("wide"), save(&narrow, "narrow")));
    double blending[2][12 * 27], least = 0, most = 0;
    CHECK_OK(bndg_field_get_quantity(wide.field, BNDG_BLENDING, 0, 12, blending[0]));
    CHECK_OK(bndg_field_get_quantity(narrow.field, BNDG_BLENDING, 0, 12, blending[1]));
    for (size_t i = 0; i < COUNT(blending[0]); i++)
        CHECK(blending[0][i] == blending[1][i]);
    CHECK_OK(bndg_field_get_range(narrow.field, BNDG_BLENDING, &least, &most));
    CHECK(most > 0);

    CHECK_OK(bndg_checkpoint_write(scratch_path("alone"), wide.field, NULL, NULL));
    CHECK_OK(load(&narrow, scratch_path("alone")));
    CHECK(bndg_stepper_count(narrow.stepper, BNDG_COUNT_STEPS) == 0);
    CHECK_ERROR(bndg_checkpoint_read(scratch_path("wide"), narrow.field, wide.stepper),
                BNDG_ERROR_ARGUMENT, "different schemes");
    flow_destroy(&wide);
    flow_destroy(&narrow);
}

TEST(a_kill_in_mid_write_leaves_the_last_checkpoint_whole) {
    Flow flow = start_flow(flow_plan(2), ramp_state);
    const char *path = save(&flow, "a");
    const pid_t child = fork();
    if (child == 0) {
        bndg_field_set_time(flow.field, 1);
        signal(SIGXFSZ, SIG_DFL);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){3000, 3000});
        _exit((int)bndg_checkpoint_write(path, flow.field, NULL, NULL));
    }
    int status = 0;
    CHECK(waitpid(child, &status, 0) == child && WIFSIGNALED(status));
    CHECK(access(scratch_path("a.tmp"), F_OK) == 0);
    CHECK_OK(load(&flow, path));
    CHECK(bndg_field_time(flow.field) == 0);
    flow_destroy(&flow);
}

TEST(a_note_comes_back) {
    Flow flow = start_flow(flow_plan(1), ramp_state);
    const char *path = save(&flow, "a");
    char text[BNDG_MAX_NOTE + 1] = "", note[BNDG_MAX_NOTE] = "old";
    CHECK_OK(bndg_checkpoint_read_note(path, 1, note));
    CHECK(note[0] == '\0');
    memset(text, '\xe9', BNDG_MAX_NOTE);
    CHECK_ERROR(bndg_checkpoint_write(path, flow.field, NULL, text), BNDG_ERROR_ARGUMENT, "4095");
    CHECK_OK(bndg_checkpoint_write(path, flow.field, NULL, text + 1));
    CHECK_ERROR(bndg_checkpoint_read_note(path, sizeof note - 1, note), BNDG_ERROR_ARGUMENT,
                "needs 4096 bytes");
    CHECK_OK(bndg_checkpoint_read_note(path, sizeof note, note));
    CHECK(strcmp(note, text + 1) == 0);
    CHECK_OK(load(&flow, path));
    flow_destroy(&flow);
}

/* ---- The format ---- */

TEST(version_1_is_read_and_written_as_ever) {
    Flow flow = start_flow(flow_plan(2), NULL);
    CHECK_OK(load(&flow, FIXTURE));
    CHECK(bndg_field_time(flow.field) == 0.25);
    double x[2][54], primitive[9][54];
    CHECK_OK(bndg_scheme_get_nodes(flow.scheme, 0, 6, (double *)x, NULL));
    CHECK_OK(bndg_field_get_values(flow.field, BNDG_PRIMITIVE, 0, 6, (double *)primitive));
    for (int v = 0; v < 9; v++)
        for (int i = 0; i < 54; i++)
            CHECK_NEAR(primitive[v][i], ramp_value(2, v, (double[]){x[0][i], x[1][i]}), 1e-13);
    CHECK_OK(bndg_checkpoint_write(scratch_path("a"), flow.field, NULL, "version 1"));
    CHECK(same_files(scratch_path("a"), FIXTURE));
    flow_destroy(&flow);
}

TEST(version_1_is_as_the_manual_says) {
    const Bytes file = load_bytes(FIXTURE);
    const uint64_t size = 296 + 8 * (6 * (8 + 81) + 10 * 27); /* 6 records, 10 far fields */
    const uint64_t words[] = {0x1a0a0d47444e4289, 1, 296, size, 2, 2, 0, 6};
    for (size_t i = 0; i < COUNT(words); i++)
        CHECK(get_word(file.data, i) == words[i]);
    static const double gases[] = {0, 1.4, 0, 1, 0, 0, 0, 3, 2.5, 2, 0, 0};
    for (size_t i = 0; i < COUNT(gases); i++)
        CHECK(get_real(file.data, WORD_CUSTOM_EOS + i) == gases[i]);
    CHECK(get_real(file.data, WORD_TIME) == 0.25 && get_real(file.data, WORD_DT_FACTOR) == 1);
    CHECK(get_word(file.data, WORD_NOTE_LENGTH) == 9);
    CHECK(memcmp(file.data + 8 * WORD_NOTE, "version 1", 9) == 0);
    const uint8_t *record = file.data + 296;
    CHECK(get_word(record, RECORD_SIDES) == 5 && get_real(record, RECORD_LOWER + 2) == 1);
    /* alpha1 at the second node of the element, and at that of its first boundary. */
    CHECK_NEAR(get_real(record, RECORD_STATES + 1), ramp_value(2, 0, (double[]){0.5, 0}), 1e-14);
    CHECK_NEAR(get_real(record, RECORD_STATES + 90), ramp_value(2, 0, (double[]){0, 0.5}), 1e-14);
    set_word(file.data, 36, 0);
    set_word(file.data, file.size / 8 - 1, 0);
    reseal(file, 2);
    save_bytes(scratch_path("a"), file.data, file.size);
    CHECK(same_files(scratch_path("a"), FIXTURE));
    free(file.data);
}

TEST(additions_to_the_format_are_skipped) {
    const Bytes old = load_bytes(FIXTURE), file = {calloc(old.size + 24, 1), old.size + 24};
    memset(file.data, 0xff, file.size);
    memcpy(file.data, old.data, 288);
    memcpy(file.data + 312, old.data + 296, old.size - 296);
    set_word(file.data, WORD_HEADER_SIZE, 312);
    set_word(file.data, WORD_FILE_SIZE, file.size);
    reseal(file, 2);
    save_bytes(scratch_path("a"), file.data, file.size);
    Flow flow = start_flow(flow_plan(2), NULL);
    CHECK_OK(load(&flow, scratch_path("a")));
    CHECK_OK(bndg_checkpoint_write(scratch_path("b"), flow.field, NULL, "version 1"));
    CHECK(same_files(scratch_path("b"), FIXTURE));
    flow_destroy(&flow);
    free(old.data);
    free(file.data);
}

/* ---- Refusals ---- */

static void check_refused(const Flow *flow, Bytes file, const char *words) {
    save_bytes(scratch_path("bad.bndg"), file.data, file.size);
    CHECK_ERROR(load(flow, scratch_path("bad.bndg")), BNDG_ERROR_FORMAT, words);
    CHECK(strstr(bndg_last_error(), "bad.bndg") != NULL);
}

TEST(any_cut_or_changed_byte_is_refused_and_changes_nothing) {
    Flow flow = start_flow(flow_plan(1), ramp_state);
    const Bytes file = load_bytes(save(&flow, "good"));
    CHECK_OK(bndg_field_set_primitive(flow.field, blast_state, NULL));
    CHECK_OK(bndg_stepper_advance(flow.stepper, flow.field, 0.05));
    const char *before = save(&flow, "before");
    for (size_t i = 0; i < file.size; i++) {
        check_context("byte %zu", i);
        check_refused(&flow, (Bytes){file.data, i}, "is truncated");
        file.data[i] ^= (uint8_t)(1 << i / 8 % 8);
        check_refused(&flow, file,
                      i < 8     ? "is not a checkpoint"
                      : i == 8  ? "is altered" /* to another known version */
                      : i < 16  ? "newer"
                      : i == 17 ? "is truncated" /* the header seems longer than the file */
                                : "is altered");
        file.data[i] ^= (uint8_t)(1 << i / 8 % 8);
    }
    check_refused(&flow, (Bytes){file.data, file.size + 1}, "is altered");
    CHECK(same_files(before, save(&flow, "after")));

    /* The records of one checkpoint do not go with the header of another. */
    const Bytes other = load_bytes(before);
    memcpy(file.data, other.data, get_word(other.data, WORD_HEADER_SIZE));
    check_refused(&flow, file, "checksum of element 0");
    free(file.data);
    free(other.data);
    flow_destroy(&flow);
}

TEST(impossible_contents_are_refused_behind_right_checksums) {
    enum {
        RECORD = 37
    };
    static const struct {
        size_t word;
        double value;
        const char *words;
    } cases[] = {
        {WORD_TIME, INFINITY, "impossible time"},
        {WORD_ALPHA_MIN, 0.9, "bounds of alpha1"},
        {WORD_DT_FACTOR, 0, "share of the time step"},
        {WORD_NOTE_LENGTH, 1e-322, "note is too long"}, /* the word 20 */
        {WORD_CUSTOM_EOS, 5e-324, "custom EOS"},        /* the word 1 */
        {RECORD, 5e-324, "element 0 is out of place"},
        {RECORD + RECORD_LOWER, NAN, "another mesh"},
        {RECORD + RECORD_BLENDING, NAN, "blending factor"},
        {RECORD + RECORD_STATES, 1, "impossible state in element 0"},
        {RECORD + RECORD_STATES + 81 + 1, -1, "impossible state in element 0"},
    };
    Flow flow = start_flow(flow_plan(2), NULL);
    for (size_t i = 0; i < COUNT(cases); i++) {
        const Bytes file = load_bytes(FIXTURE);
        set_real(file.data, cases[i].word, cases[i].value);
        reseal(file, 2);
        check_refused(&flow, file, cases[i].words);
        free(file.data);
    }
    flow_destroy(&flow);
}

static void check_mismatch(FlowPlan plan, const char *words) {
    Flow flow = start_flow(plan, NULL);
    CHECK_ERROR(load(&flow, FIXTURE), BNDG_ERROR_FORMAT, words);
    flow_destroy(&flow);
}

TEST(a_checkpoint_of_another_problem_is_refused_by_name) {
    const FlowPlan same = flow_plan(2);
    check_mismatch(flow_plan(3), "another mesh: dimension 2, not 3");
    FlowPlan plan = same;
    plan.elements[1] = 3;
    check_mismatch(plan, "another mesh: 6 elements, not 9");
    plan.elements[0] = 2;
    check_mismatch(plan, "another mesh: its shape");
    plan = same;
    plan.periodic[0] = "x_lower";
    plan.periodic[1] = "x_upper";
    check_mismatch(plan, "periodic boundaries differ");
    plan = same;
    plan.upper[1] = 2.000002;
    check_mismatch(plan, "a point at y = 1, not at 1.000001");
    plan = same;
    plan.degree = 3;
    check_mismatch(plan, "degree 2, not 3");
    plan = same;
    plan.geometry = BNDG_AXISYMMETRIC;
    check_mismatch(plan, "another geometry");
    plan = same;
    plan.gamma2 = 3.5;
    check_mismatch(plan, "phase 2 has gamma = 3, not 3.5");
    plan = same;
    plan.p_inf2 = 0;
    check_mismatch(plan, "phase 2 has p_inf = 2.5, not 0");
}

TEST(a_checkpoint_that_cannot_be_read_is_named) {
    Flow flow = start_flow(flow_plan(2), NULL);
    CHECK_ERROR(load(&flow, scratch_path("none")), BNDG_ERROR_IO, "none: No such file");
    CHECK(mkfifo(scratch_path("pipe"), 0600) == 0);
    CHECK_ERROR(load(&flow, scratch_path("pipe")), BNDG_ERROR_IO, "pipe: not a regular file");
    CHECK_ERROR(load(&flow, NULL), BNDG_ERROR_ARGUMENT, "path is NULL");
    CHECK_ERROR(load(&(Flow){0}, FIXTURE), BNDG_ERROR_ARGUMENT, "field is NULL");
    for (size_t refused = 1;; refused++) {
        watch_allocations(refused);
        const bndg_status status = load(&flow, FIXTURE);
        if (allocations().requests < refused) {
            CHECK_OK(status);
            break;
        }
        CHECK_ERROR(status, BNDG_ERROR_MEMORY, "out of memory");
        CHECK(allocations().live_blocks == 0 && bndg_field_time(flow.field) == 0);
    }
    flow_destroy(&flow);
}
