/* Runs that are stopped, killed or short of room, and go on. */
#include "command/tube.h"
#include "io/bytes.h"

#include <fcntl.h>
#include <signal.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <sys/stat.h>
#include <unistd.h>

static void run_unbroken(void) {
    write_tube("[output]\nevery = 1/32\nhistory_every = 1\n[probe a]\nat = 0.55\n");
    /* Enough elements for several automatic steps between two frames. */
    CHECK_DONE(
        run_shell("sed 's/elements = 10/elements = 80/' tube.ini > fine && mv fine tube.ini"));
    CHECK_DONE(run_bndg("run tube.ini --out unbroken"));
    CHECK(mkdir(scratch_path("out"), 0777) == 0);
}

/* `skipped` matches files that are not compared. */
static void check_restart_ends_as_unbroken(const char *skipped) {
    CHECK_DONE(run_bndg("run tube.ini --out out --restart --threads 2"));
    CHECK_DONE(run_shell("diff -rq -x summary.json -x '%s' unbroken out >&2", skipped));
    CHECK(summary_number("out", "stages") == summary_number("unbroken", "stages"));
}

/* Frames 2 and 3 are pipes, which hold the run until they are opened. So the signal comes between
 * the two, however the processes are scheduled. */
static Ending interrupt(const char *arguments, int number) {
    const char *before = scratch_path("out/frame_0002.csv");
    const char *after = scratch_path("out/frame_0003.csv");
    CHECK(mkfifo(before, 0666) == 0 && mkfifo(after, 0666) == 0);
    const pid_t process = start_bndg(arguments);
    const int first = open(before, O_RDONLY);
    for (char bytes[4096]; read(first, bytes, sizeof bytes) > 0;)
        continue;
    CHECK(kill(process, number) == 0);
    const int second = open(after, O_RDONLY | O_NONBLOCK);
    const Ending ending = await_bndg(process);
    close(first);
    close(second);
    CHECK(remove(before) == 0 && remove(after) == 0);
    return ending;
}

TEST(restart_after_a_signal_ends_as_the_unbroken_run) {
    static const struct {
        int number;
        const char *words;
    } signals[] = {{SIGINT, "stopped by SIGINT at t = 0.0"},
                   {SIGTERM, "stopped by SIGTERM"},
                   {SIGHUP, "stopped by SIGHUP"},
                   {SIGUSR2, "stopped by SIGUSR2"},
                   {SIGXCPU, "stopped by SIGXCPU"},
                   {SIGUSR1, "--restart goes on from out/checkpoint.bndg"}};
    signal(SIGHUP, SIG_DFL);
    run_unbroken();
    for (size_t i = 0; i < COUNT(signals); i++) {
        CHECK_EXIT(interrupt("run tube.ini --out out --threads 1", signals[i].number),
                   128 + signals[i].number, signals[i].words);
        CHECK_HOLDS(read_text("out/summary.json"), "\"stopped\"");
        CHECK(!file_exists("out/final.csv"));
        check_restart_ends_as_unbroken("frame_000[23].csv");
        CHECK_DONE(run_shell("rm out/*"));
    }
}

TEST(restart_is_not_needed_after_a_hangup_under_nohup) {
    signal(SIGHUP, SIG_IGN);
    run_unbroken();
    CHECK_DONE(interrupt("run tube.ini --out out", SIGHUP));
}

TEST(restart_after_a_kill_ends_as_the_unbroken_run) {
    static const char *const lines[] = {
        "run tube.ini --out out --set output.checkpoint_every=7",
        "run tube.ini --out out --set output.checkpoint_minutes=1e-300"};
    run_unbroken();
    for (size_t i = 0; i < COUNT(lines); i++) {
        CHECK(interrupt(lines[i], SIGKILL).status == -SIGKILL);
        CHECK_HOLDS(read_text("out/summary.json"), "\"running\"");
        /* A row from after the checkpoint, and a row cut short. */
        CHECK_DONE(run_shell("printf '99,1\\n1' | tee -a out/probes.csv >> out/history.csv"));
        check_restart_ends_as_unbroken("frame_000[23].csv");
        CHECK_DONE(run_shell("rm out/*"));
    }
}

TEST(restart_takes_a_finished_run_further) {
    run_unbroken();
    CHECK_DONE(run_bndg("run tube.ini --out out --set time.end=1/16"));
    const double seconds = summary_number("out", "seconds");
    check_restart_ends_as_unbroken("");
    CHECK(summary_number("out", "seconds") > seconds);
    check_restart_ends_as_unbroken(""); /* with nothing left to do */
    const Ending changed = run_bndg("run tube.ini --out out --restart --set model.chi=1");
    CHECK_DONE(changed);
    CHECK_HOLDS(changed.out, "[model] has changed");
}

TEST(restart_names_a_table_that_was_cut_short) {
    run_unbroken();
    CHECK_DONE(run_bndg("run tube.ini --out out --set time.end=1/16"));
    CHECK(strstr(run_bndg("run tube.ini --out out --restart --set time.end=1/16").out, "Note") ==
          NULL);
    /* The header, the rows of the steps 0 and 1, and half a row. */
    CHECK_DONE(run_shell("(head -n 3 out/probes.csv; printf 2,0.0) > cut && mv cut out/probes.csv "
                         "&& rm out/history.csv"));
    const Ending ending = run_bndg("run tube.ini --out out --restart");
    CHECK_DONE(ending);
    CHECK_HOLDS(ending.out, "out/probes.csv was cut short or removed: its rows of the steps 2 to");
    CHECK_HOLDS(ending.out, "out/history.csv was cut short or removed: its rows of the steps 0 to");
}

TEST(restart_keeps_the_mode_of_the_summary) {
    write_tube("");
    CHECK_DONE(run_shell("umask 022 && $BNDG run tube.ini && chmod 600 tube.out/summary.json && "
                         "$BNDG run tube.ini --restart"));
    CHECK_HOLDS(run_shell("ls -l tube.out/summary.json").out, "-rw-------");
}

TEST(restart_refuses_a_checkpoint_that_does_not_fit) {
    static const char *const misfits[][2] = {
        {"mesh.elements=12", "another mesh"}, {"mesh.upper=2", "another mesh"},
        {"mesh.degree=2", "degree"},          {"boundary.all=periodic", "periodic"},
        {"phase2.p_inf=3", "another gas"},    {"time.end=0.1", "is already at t = 0.125"},
    };
    run_unbroken();
    CHECK_EXIT(run_bndg("run tube.ini --out out --restart"), 2, "there is no out/checkpoint.bndg");
    CHECK_DONE(run_shell("cp unbroken/* out"));
    for (size_t i = 0; i < COUNT(misfits); i++)
        CHECK_EXIT(run_bndg("run tube.ini --out out --restart --set %s", misfits[i][0]), 2,
                   misfits[i][1]);
    CHECK_DONE(run_shell("diff -rq unbroken out >&2"));

    const char *path = scratch_path("out/checkpoint.bndg");
    const Bytes whole = load_bytes(path);
    save_bytes(path, whole.data, whole.size - 1);
    CHECK_EXIT(run_bndg("run tube.ini --out out --restart"), 2, "out/checkpoint.bndg is truncated");
    whole.data[whole.size / 2] ^= 1;
    save_bytes(path, whole.data, whole.size);
    CHECK_EXIT(run_bndg("run tube.ini --out out --restart"), 2, "out/checkpoint.bndg is altered");
    free(whole.data);
}

TEST(restart_or_overwrite_must_be_asked_for) {
    run_unbroken();
    CHECK_DONE(run_shell("cp unbroken/* out && echo mine | tee out/final.txt > out/history_csv"));
    CHECK_EXIT(run_bndg("run tube.ini --out out"), 2, "go on with --restart");
    CHECK_EXIT(run_bndg("exact tube.ini --out out"), 2, "belongs to an earlier run");
    CHECK_EXIT(run_bndg("run tube.ini --out out --overwrite --set state.left.p1=x-1"), 2, "left");
    CHECK_DONE(run_shell("diff -rq -x final.txt -x history_csv unbroken out >&2"));
    CHECK_DONE(run_bndg("run tube.ini --out out --overwrite --set time.end=1/32"));
    CHECK(file_exists("out/frame_0001.csv") && !file_exists("out/frame_0002.csv"));
    CHECK(file_exists("out/final.txt") && file_exists("out/history_csv"));
}

TEST(restart_and_overwrite_keep_out_of_a_busy_folder) {
    run_unbroken();
    CHECK_DONE(run_shell("cp unbroken/* out"));
    const int lock = open(scratch_path("out/.lock"), O_WRONLY | O_CREAT, 0666);
    CHECK(fcntl(lock, F_SETLK, &(struct flock){.l_type = F_WRLCK}) == 0);
    CHECK_EXIT(run_bndg("run tube.ini --out out --restart"), 2, "another run is writing to out");
    CHECK_EXIT(run_bndg("run tube.ini --out out --overwrite"), 2, "another run is writing to out");
    close(lock);
    check_restart_ends_as_unbroken("");
}

/* ---- Failures ---- */

static void need_a_full_device(void) {
    if (access("/dev/full", W_OK) != 0)
        check_skip("there is no /dev/full");
}

TEST(restart_after_a_full_disk_ends_as_the_unbroken_run) {
    static const char *const files[] = {"frame_0002.csv", "final.csv"};
    need_a_full_device();
    run_unbroken();
    for (size_t i = 0; i < COUNT(files); i++) {
        const Ending full =
            run_shell("ln -s /dev/full out/%s && $BNDG run tube.ini --out out", files[i]);
        CHECK_EXIT(full, 1, "No space left on device");
        CHECK_HOLDS(full.err, files[i]);
        CHECK_HOLDS(full.err, "--restart");
        CHECK_HOLDS(read_text("out/summary.json"), "\"failed\"");
        CHECK_DONE(run_shell("rm out/%s", files[i]));
        check_restart_ends_as_unbroken("");
        CHECK_DONE(run_shell("rm out/*"));
    }
}

TEST(restart_keeps_the_last_checkpoint_if_the_next_does_not_fit) {
    run_unbroken();
    CHECK_DONE(run_bndg("run tube.ini --out out --set time.end=1/32"));
    const Ending limited = run_shell("mv out/history.csv out/probes.csv . && ulimit -f 3 && "
                                     "$BNDG run tube.ini --out out --restart "
                                     "--set output.checkpoint_every=1");
    CHECK_EXIT(limited, 1, "cannot write out/checkpoint.bndg: File too large");
    CHECK_HOLDS(limited.err, "could not be saved");
    CHECK_DONE(run_shell("mv history.csv probes.csv out"));
    check_restart_ends_as_unbroken("");
}

TEST(failure_to_write_is_never_silent) {
    static const char *const files[] = {"history.csv",    "summary.json", "checkpoint.bndg",
                                        "frame_0000.csv", "final.vtu",    "final.svg",
                                        "probes.csv"};
    need_a_full_device();
    write_tube("[output]\nevery = 1\n[probe a]\nat = 0\n");
    for (size_t i = 0; i < COUNT(files); i++)
        CHECK_EXIT(run_shell("rm -rf out; mkdir out; ln -s /dev/full out/%s; $BNDG run tube.ini "
                             "--out out --overwrite --set 'output.formats=csv vtu picture'",
                             files[i]),
                   1, files[i]);
    CHECK_EXIT(run_bndg("run tube.ini --out tube.ini/out"), 1, "tube.ini/out: Not a directory");
    CHECK_EXIT(run_bndg("run tube.ini --out tube.ini"), 1, "tube.ini: Not a directory");
    CHECK_EXIT(run_bndg("run tube.ini >/dev/full"), 1, "standard output");
    CHECK(summary_number("tube.out", "time") == 0.125);
    CHECK_EXIT(run_bndg("run tube.ini --overwrite >&-"), 1, "standard output");
}

/* With no dissipation at all, the scheme soon runs out of internal energy. */
TEST(failure_of_a_run_leaves_its_last_good_state) {
    static const char line[] = "run " EXAMPLE("rp3") " --out out --set mesh.elements=20";
    const Ending failed = run_bndg("%s --set scheme.surface_flux=central --set "
                                   "scheme.positivity=none --set scheme.indicator=none",
                                   line);
    CHECK_EXIT(failed, 1, "the run failed at t = ");
    CHECK_HOLDS(failed.err, " at x = ");
    CHECK_HOLDS(failed.err, "the last good state is in out");
    CHECK_HOLDS(read_text("out/summary.json"), "\"failed\"");
    const double time = summary_number("out", "time");
    CHECK(time > 0 && time < 0.15);
    const Csv last = read_csv("out/final.csv"), history = read_csv("out/history.csv");
    CHECK(csv_column(history, "time")[history.rows - 1] == time);
    for (size_t i = 0; i < last.rows; i++)
        CHECK(csv_column(last, "rho1")[i] > 0 && csv_column(last, "p1")[i] >= 0);
    const Ending rescued = run_bndg("%s --restart --set time.end=%.17g", line, time);
    CHECK_DONE(rescued);
    CHECK_HOLDS(rescued.out, "[scheme] has changed");
}
