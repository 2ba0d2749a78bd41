/* The memory and the cores that a run may use. */
#include "../../src/process/cgroup.h"
#include "command/tube.h"

#include <string.h>
#include <unistd.h>

static void make_groups(const char *membership, const char *script) {
    CHECK_DONE(run_shell("rm -rf proc sys && mkdir -p proc/self sys/fs/cgroup && "
                         "printf '%s' > proc/self/cgroup && cd sys/fs/cgroup && %s",
                         membership, script));
}

TEST(limits_of_cgroup_v2_are_the_least_above_the_process) {
    make_groups("0::/job/step/task\\n",
                "mkdir -p job/step/task other && echo 1000 > other/memory.max && "
                "echo 5000 > job/memory.max && echo 7000 > job/step/memory.max && "
                "echo max > job/step/task/memory.max && echo max 100000 > job/cpu.max && "
                "echo 125000 50000 > job/step/task/cpu.max");
    CHECK(cgroup_memory(scratch_path(".")) == 5000);
    CHECK(cgroup_cores(scratch_path(".")) == 2.5);
}

TEST(limits_of_cgroup_v1_are_found_in_a_container) {
    make_groups("5:memory:/docker/a:b\\n3:cpu,cpuacct:/docker/a:b\\n0::/\\n",
                "mkdir memory cpu,cpuacct && echo 4096 > memory/memory.limit_in_bytes && "
                "cd cpu,cpuacct && echo 300000 > cpu.cfs_quota_us && "
                "echo 100000 > cpu.cfs_period_us");
    CHECK(cgroup_memory(scratch_path(".")) == 4096);
    CHECK(cgroup_cores(scratch_path(".")) == 3);
}

/* As CentOS 7 has them. The group of another hierarchy says nothing of this one. */
TEST(limits_of_cgroup_v1_are_found_whatever_the_order_of_the_controllers) {
    make_groups("4:cpuacct,cpu:/job\\n3:cpuset:/other\\n2:hugetlb,memory:/job\\n",
                "mkdir -p memory/job cpu,cpuacct/job cpu,cpuacct/other && "
                "echo 4096 > memory/job/memory.limit_in_bytes && cd cpu,cpuacct && "
                "echo 10 | tee job/cpu.cfs_period_us other/cpu.cfs_period_us && "
                "echo 30 > job/cpu.cfs_quota_us && echo 20 > other/cpu.cfs_quota_us");
    CHECK(cgroup_memory(scratch_path(".")) == 4096);
    CHECK(cgroup_cores(scratch_path(".")) == 3);
}

TEST(limits_that_are_not_set_are_infinite) {
    CHECK(isinf(cgroup_memory(scratch_path("."))));
    make_groups("odd\\n1:cpu:/\\n", "mkdir cpu && echo -1 > cpu/cpu.cfs_quota_us && "
                                    "echo 100000 > cpu/cpu.cfs_period_us && : > cpu/cpu.max");
    CHECK(isinf(cgroup_memory(scratch_path("."))) && isinf(cgroup_cores(scratch_path("."))));
}

/* In 1D a field is 7 doubles a node, and a restart holds one more than the three of a run. */
TEST(limits_on_memory_count_the_field_that_a_restart_reads) {
    write_tube("[mesh]\ndegree = 9\n");
    const char *report = run_bndg("check tube.ini --set mesh.elements=1e10").out;
    CHECK_NEAR(number_after(report, "TB, or ") - number_after(report, "about "), 5.6, 0.11);
    CHECK_HOLDS(report, "a run does not fit");
    const Ending restart = run_bndg("run tube.ini --set mesh.elements=1e10 --restart");
    CHECK(number_after(restart.err, "need ") == number_after(report, "TB, or "));
}

/* A sparse file stands in for the checkpoint of a run that a cluster has refined. */
TEST(limits_on_memory_count_the_refined_mesh_of_a_checkpoint) {
    write_tube("[adapt]\nlevels = 1\n");
    CHECK_DONE(run_bndg("run tube.ini --set time.end=0"));
    if (truncate(scratch_path("tube.out/checkpoint.bndg"), (off_t)56e11) != 0)
        check_skip("the file system has no room for a sparse file");
    CHECK_EXIT(run_bndg("run tube.ini --restart"), 2, "its 1e+11 nodes need");
}

TEST(limits_on_cores_get_a_note_if_the_threads_must_share_them) {
    if (sysconf(_SC_NPROCESSORS_ONLN) < 2 || run_shell("taskset -c 0 true").status != 0)
        check_skip("no process can be bound to one of several cores");
    write_tube("");
    CHECK_HOLDS(run_shell("taskset -c 0 $BNDG check tube.ini --threads 2").out,
                "bound to 1 core, which its 2 threads must share");
    CHECK(strstr(run_shell("taskset -c 0 $BNDG check tube.ini").out, "Note") == NULL);
}
