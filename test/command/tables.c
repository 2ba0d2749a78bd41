/* [table]. */
#include "command/tube.h"

static Ending run_with(const char *contents, const char *options) {
    write_text("Signal.csv", "%s", contents);
    write_tube("[table f]\nfile = Signal.csv\n[parameters]\nlast = f(9)\n"
               "[monitor a]\nintegral = f(x)\n[monitor b]\nmin = u1 - last\n");
    return run_bndg("run tube.ini --overwrite --set time.end=0 --set 'state.left.u1=F(x)' %s",
                    options);
}

/* The corners lie on faces, so the quadrature is exact: -0.3 + 0.15 + 0.75 + 0.1. */
TEST(tables_read_as_people_save_them) {
    static const char *const files[][2] = {
        {"0.2,-1.5\n0.5,2.5\n0.8,2.5\n1,-1.5", ""},
        {"\xEF\xBB\xBFt (s),\"p, in Pa\"\r\n\"0.2\",\"-1.5\"\r\n0.5, 2.5\r\n\r\n.8 "
         ",2.5,\r\n1E0,-1.5\r\n,\r\n",
         ""},
        {"sep=;\nZeit;Druck\n0,2;\xE2\x88\x92"
         "1,5\n0,5;2,5\n0,8;2,5\n1;-1,5\n",
         ""},
        {"# 1 2\nt\tp\n0,2\t-1,5\n0,5\t2,5\r0,8\t2,5\n1\t-1,5\n", ""},
        {"  2.0D-01  -1.5\n  5.0D-01   2.5\n  8.0D-01   2.5\n  1.0D+00  -1.5\n", ""},
        {"p,note,t\n-1.5,\"a, b\",0.2\n2.5,,0.5\n2.5,c,0.8\n-1.5,d,1\n",
         "--set 'table.f.columns=3 1'"}};
    for (size_t i = 0; i < COUNT(files); i++) {
        check_context("%s", files[i][0]);
        CHECK_DONE(run_with(files[i][0], files[i][1]));
        const Csv monitors = read_csv("tube.out/monitors.csv");
        CHECK_NEAR(csv_column(monitors, "a")[0], 0.7, 1e-13);
        CHECK_NEAR(csv_column(monitors, "b")[0], 0, 1e-13);
    }
}

TEST(tables_faults_are_explained) {
    static const char *const faults[][2] = {
        {"t,p\n0,1\n1,2 Pa\n", "Signal.csv, line 3: column 2 holds '2 Pa'"},
        {"O,1\n1,2\n2,3\n", "line 1: column 1 holds 'O'"},
        {"0,1\n#N/A,2\n2,3\n", "line 2: column 1 holds '#N/A'"},
        {"0,1\n1,nan\n", "not a finite number"},
        {"0,1\n1\n", "column 2 holds ''"},
        {"0,1\n0,2\n", "column 1 must increase, but 0 follows 0"},
        {"0,5,1,25\n1,5,2,25\n", "this row has 4 columns"},
        {"0.5\t1\n1.5\t1,000\n", "both points and commas"},
        {"0,1\n1,\"1,000\"\n", "may group thousands"},
        {"t,p\n0,1\n", "and this has 1"},
        {"", "the file is empty"}};
    for (size_t i = 0; i < COUNT(faults); i++)
        CHECK_EXIT(run_with(faults[i][0], ""), 2, faults[i][1]);
    CHECK_EXIT(run_with("0,1\n1,2", "--set table.f.file=none.csv"), 2, "[table f] cannot be read");
    CHECK_EXIT(run_with("0,1\n1,2", "--set table.sin.file=Signal.csv"), 2,
               "'sin' has a meaning already");
    CHECK_EXIT(run_with("0,1\n1,2", "--set time.end=f"), 2, "f takes 1 argument");
    CHECK_EXIT(run_with("0,1\n1,2", "--set 'time.end=f(sqrt(-1))'"), 2, "not a number");
}
