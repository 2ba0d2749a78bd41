/* The lists of frames. What is in the frames is checked by VTK itself: make test-vtk. */
#include "check.h"
#include "io/bytes.h"
#include "io/flow.h"

#include <signal.h>
#include <stdlib.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static Flow start_flow(void) {
    const FlowPlan plan = flow_plan(1);
    Flow flow;
    CHECK_OK(flow_create(&flow, &plan));
    CHECK_OK(bndg_field_set_primitive(flow.field, ramp_state, NULL));
    return flow;
}

static bndg_status write_at(const Flow *flow, double time, const char *stem) {
    CHECK_OK(bndg_field_set_time(flow->field, time));
    return bndg_field_write_frame(flow->field, scratch_path(stem));
}

TEST(a_restarted_run_goes_on_with_its_series) {
    Flow flow = start_flow();
    const char *list = scratch_path("run.pvd");
    for (int frame = 0; frame < 4; frame++) {
        CHECK_OK(write_at(&flow, frame / 3.0, "run"));
        CHECK(count_in_file(list, "<DataSet ") == frame + 1);
        CHECK(count_in_file(list, "\"/>\n</Collection></VTKFile>\n") == 1);
    }
    CHECK_OK(write_at(&flow, 2 / 3.0, "run"));
    CHECK(count_in_file(list, "<DataSet ") == 3);
    CHECK_OK(write_at(&flow, 0.5, "run"));
    CHECK(count_in_file(list, "<DataSet timestep=\"0.33333333333333331\" file=\"run_0001.vtu\"/>\n"
                              "  <DataSet timestep=\"0.5\" file=\"run_0002.vtu\"/>\n</") == 1);
    CHECK(count_in_file(scratch_path("run_0002.vtu"), ">0.5</DataArray>") == 1);
    CHECK_OK(write_at(&flow, 0, "run"));
    CHECK(count_in_file(list, "<DataSet ") == 1);
    flow_destroy(&flow);
}

TEST(a_frame_that_fails_stays_out_of_its_series) {
    Flow flow = start_flow();
    CHECK_OK(write_at(&flow, 0, "run"));
    CHECK(mkdir(scratch_path("run_0001.vtu"), 0700) == 0);
    CHECK_ERROR(write_at(&flow, 1, "run"), BNDG_ERROR_IO, "run_0001.vtu: Is a directory");
    CHECK(count_in_file(scratch_path("run.pvd"), "<DataSet ") == 1);
    flow_destroy(&flow);
}

static struct stat status_of(const char *name) {
    struct stat file = {0};
    CHECK(stat(scratch_path(name), &file) == 0);
    return file;
}

/* A list that was copied for each frame would make a series cost the square of its length. */
TEST(a_later_frame_is_added_to_the_list_in_place) {
    Flow flow = start_flow();
    CHECK_OK(write_at(&flow, 0, "run"));
    CHECK(link(scratch_path("run.pvd"), scratch_path("same")) == 0);
    for (int frame = 1; frame < 50; frame++)
        CHECK_OK(write_at(&flow, frame, "run"));
    CHECK(count_in_file(scratch_path("same"), "<DataSet ") == 50);
    CHECK(count_in_file(scratch_path("same"), "\"49\" file=\"run_0049.vtu\"/>\n</Coll") == 1);
    flow_destroy(&flow);
}

TEST(a_list_that_cannot_grow_stays_as_it_was) {
    Flow flow = start_flow();
    int frames = 0;
    do
        CHECK_OK(write_at(&flow, frames++, "run"));
    while (status_of("run.pvd").st_size < status_of("run_0000.vtu").st_size + 100);
    const Bytes old = load_bytes(scratch_path("run.pvd"));
    save_bytes(scratch_path("old"), old.data, old.size);
    free(old.data);
    struct rlimit usual;
    CHECK(getrlimit(RLIMIT_FSIZE, &usual) == 0);
    signal(SIGXFSZ, SIG_IGN);
    setrlimit(RLIMIT_FSIZE, &(struct rlimit){old.size + 10, usual.rlim_max});
    const bndg_status status = write_at(&flow, frames, "run");
    setrlimit(RLIMIT_FSIZE, &usual);
    CHECK_ERROR(status, BNDG_ERROR_IO, "run.pvd: File too large");
    CHECK(same_files(scratch_path("run.pvd"), scratch_path("old")));
    flow_destroy(&flow);
}

TEST(a_list_that_was_cut_short_loses_only_its_unfinished_entry) {
    Flow flow = start_flow();
    const char *list = scratch_path("run.pvd");
    for (int frame = 0; frame < 3; frame++)
        CHECK_OK(write_at(&flow, frame, "run"));
    CHECK(truncate(list, status_of("run.pvd").st_size - 40) == 0);
    CHECK_OK(write_at(&flow, 5, "run"));
    CHECK(count_in_file(list, "\"run_0001.vtu\"/>\n  <DataSet timestep=\"5\" "
                              "file=\"run_0002.vtu\"/>\n</Collection>") == 1);
    flow_destroy(&flow);
}

TEST(a_stem_may_come_with_its_ending) {
    Flow flow = start_flow();
    CHECK_OK(bndg_field_write_vtk(flow.field, scratch_path("a.vtu")));
    CHECK_OK(bndg_field_write_vtk(flow.field, scratch_path("b.pvtu")));
    CHECK_OK(bndg_field_write_vtk(flow.field, scratch_path("c.1")));
    CHECK_OK(write_at(&flow, 0, "d.pvd"));
    const char *const names[] = {"a.vtu", "b.vtu", "c.1.vtu", "d.pvd", "d_0000.vtu"};
    for (size_t i = 0; i < COUNT(names); i++)
        CHECK(status_of(names[i]).st_size > 0);
    flow_destroy(&flow);
}

TEST(a_foreign_series_is_refused_and_kept) {
    Flow flow = start_flow();
    const char *list = scratch_path("run.pvd");
    save_bytes(list, "<mine/>\n", 8);
    CHECK_ERROR(write_at(&flow, 0, "run"), BNDG_ERROR_FORMAT, "run.pvd is not a time series");
    CHECK(count_in_file(list, "<mine/>") == 1);
    CHECK(truncate(list, 0) == 0);
    CHECK_OK(write_at(&flow, 0, "run"));
    const Bytes own = load_bytes(list);
    own.data[60] = '!';
    save_bytes(list, own.data, own.size);
    free(own.data);
    CHECK_ERROR(write_at(&flow, 1, "run"), BNDG_ERROR_FORMAT, "line 2");
    flow_destroy(&flow);
}

TEST(the_name_of_a_series_stays_text) {
    Flow flow = start_flow();
    CHECK_OK(write_at(&flow, 0, "a&\"<\xc3\xa9%s"));
    CHECK_OK(write_at(&flow, 1, "a&\"<\xc3\xa9%s"));
    CHECK(count_in_file(scratch_path("a&\"<\xc3\xa9%s.pvd"), "\"a&amp;&quot;&lt;\xc3\xa9%s_0") ==
          2);
    CHECK_ERROR(write_at(&flow, 0, "caf\xe9"), BNDG_ERROR_ARGUMENT, "UTF-8");
    CHECK_ERROR(write_at(&flow, 0, ""), BNDG_ERROR_ARGUMENT, "does not end in a name");
    flow_destroy(&flow);
}
