/* What ranks leave in a folder, and what keeps them from spoiling each other's files. */
#include "io/bytes.h"
#include "io/flow.h"
#include "mesh/world.h"

#include <dirent.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/resource.h>
#include <sys/wait.h>
#include <unistd.h>

enum {
    LISTING_SIZE = 512
};

static int is_visible(const struct dirent *entry) {
    return entry->d_name[0] != '.';
}

/* The names in the current folder, in order, each followed by a space. */
static const char *list_folder(char listing[LISTING_SIZE]) {
    struct dirent **entries = NULL;
    const int count = scandir(".", &entries, is_visible, alphasort);
    int length = 0;
    listing[0] = '\0';
    for (int i = 0; i < count; i++) {
        length +=
            snprintf(listing + length, LISTING_SIZE - (size_t)length, "%.80s ", entries[i]->d_name);
        free(entries[i]);
    }
    free(entries);
    return listing;
}

static void check_folder(const char *expected) {
    char listing[LISTING_SIZE];
    check_context("the folder holds %s", list_folder(listing));
    CHECK(strcmp(listing, expected) == 0);
}

static Flow start_flow(const bndg_communicator *communicator) {
    FlowPlan plan = flow_plan(2);
    plan.communicator = communicator;
    Flow flow;
    CHECK_OK(flow_create(&flow, &plan));
    CHECK_OK(bndg_field_set_primitive(flow.field, ramp_state, NULL));
    return flow;
}

static void write_vtk(const bndg_communicator *communicator) {
    Flow flow = start_flow(communicator);
    CHECK_OK(bndg_field_write_vtk(flow.field, "a"));
    flow_destroy(&flow);
}

TEST(another_number_of_ranks_leaves_no_stale_vtk_file) {
    CHECK(chdir(scratch_path(".")) == 0);
    save_bytes("a_3.vtu", "no piece", 8);
    world_run(1, write_vtk);
    world_run(3, write_vtk);
    check_folder("a.pvtu a_0.vtu a_1.vtu a_2.vtu a_3.vtu ");
    world_run(2, write_vtk);
    check_folder("a.pvtu a_0.vtu a_1.vtu a_3.vtu ");
    world_run(1, write_vtk);
    check_folder("a.vtu a_3.vtu ");
}

static void write_checkpoint(const bndg_communicator *communicator) {
    Flow flow = start_flow(communicator);
    CHECK_OK(bndg_checkpoint_write("a", flow.field, NULL, NULL));
    flow_destroy(&flow);
}

static void die_in_mid_write(void) {
    const pid_t child = fork();
    if (child == 0) {
        signal(SIGXFSZ, SIG_DFL);
        setrlimit(RLIMIT_CORE, &(struct rlimit){0, 0});
        setrlimit(RLIMIT_FSIZE, &(struct rlimit){3000, 3000});
        world_run(2, write_checkpoint);
        _exit(0);
    }
    int status = 0;
    CHECK(waitpid(child, &status, 0) == child && WIFSIGNALED(status));
}

/* Over NFS, a name that came again could lead a rank to the file that it stood for before. */
TEST(each_shared_draft_has_a_new_name_and_none_is_left) {
    CHECK(chdir(scratch_path(".")) == 0);
    char first[LISTING_SIZE], second[LISTING_SIZE];
    die_in_mid_write();
    list_folder(first);
    die_in_mid_write();
    CHECK(strcmp(first, list_folder(second)) != 0);
    world_run(2, write_checkpoint);
    check_folder("a ");
}

/* Stands for a file system that loses bytes: whenever the first rank meets the others, it spoils a
 * draft that has reached its full size. */
static bndg_communicator honest;
static Bytes good;
static size_t lost_byte;

static bndg_reply spoil_and_reduce(void *context, bndg_reduction reduction, size_t n,
                                   double *values) {
    const bndg_reply reply = honest.reduce(context, reduction, n, values);
    FILE *draft = fopen("a.tmp", "r+b");
    if (draft == NULL)
        return reply;
    if (fseek(draft, 0, SEEK_END) == 0 && ftell(draft) == (long)good.size &&
        fseek(draft, (long)lost_byte, SEEK_SET) == 0)
        fputc(~good.data[lost_byte], draft);
    fclose(draft);
    return reply;
}

static void write_spoilt_checkpoint(const bndg_communicator *communicator) {
    bndg_communicator spoiling = *communicator;
    if (communicator->rank == 0) {
        honest = *communicator;
        spoiling.reduce = spoil_and_reduce;
    }
    Flow flow = start_flow(&spoiling);
    CHECK_ERROR(bndg_checkpoint_write("a", flow.field, NULL, NULL), BNDG_ERROR_IO,
                "did not read back as written");
    flow_destroy(&flow);
}

TEST(a_checkpoint_that_does_not_read_back_replaces_nothing) {
    CHECK(chdir(scratch_path(".")) == 0);
    world_run(1, write_checkpoint);
    good = load_bytes("a");
    save_bytes("good", good.data, good.size);
    const size_t places[] = {100, 1000}; /* in the header, and in a record of the first rank */
    for (size_t i = 0; i < COUNT(places); i++) {
        lost_byte = places[i];
        world_run(2, write_spoilt_checkpoint);
        CHECK(same_files("a", "good"));
        check_folder("a good ");
    }
    free(good.data);
}

static void write_to_descriptor(const bndg_communicator *communicator) {
    Flow flow = start_flow(communicator);
    CHECK_ERROR(bndg_field_write_csv(flow.field, "/dev/fd/1"), BNDG_ERROR_IO,
                "several ranks need a file");
    flow_destroy(&flow);
}

TEST(several_ranks_refuse_a_descriptor) {
    if (access("/dev/fd/1", F_OK) != 0)
        check_skip("there is no /dev/fd");
    world_run(2, write_to_descriptor);
}
