/* Stretched boxes, and what bndg check says of a mesh. */
#include "command/tube.h"

/* With spacing = y, the faces are in geometric progression, here over eight decades. */
TEST(mesh_spacing_sets_the_widths_of_the_elements) {
    write_tube("[mesh]\nx_spacing = if(x < 0.2, 1, 4)\ny_spacing = 1e30 * y\ndegree = 1\n");
    CHECK_DONE(run_bndg("run tube.ini --set time.end=0 --set 'mesh.lower=0 1e-8' "
                        "--set 'mesh.upper=1 1' --set 'mesh.elements=4 8'"));
    const Csv final = read_csv("tube.out/final.csv");
    static const double x[] = {0, 0.1, 0.2, 0.6};
    for (size_t i = 0; i < 4; i++)
        for (size_t j = 0; j < 8; j++) {
            const size_t node = 4 * (4 * j + i);
            CHECK_NEAR(csv_column(final, "x")[node], x[i], 1e-4);
            CHECK_NEAR(log10(csv_column(final, "y")[node]), (double)j - 8, 1e-6);
        }
}

TEST(mesh_that_is_stretched_runs_restarts_and_is_drawn) {
    write_tube("[mesh]\nx_spacing = 1 + 9 * x\n[boundary]\nall = wall\n");
    CHECK_DONE(run_bndg("run tube.ini --set time.end=0.05 --set output.formats=picture"));
    CHECK_DONE(run_bndg("run tube.ini --restart"));
    const Csv history = read_csv("tube.out/history.csv");
    CHECK_NEAR(csv_column(history, "mass1")[history.rows - 1], csv_column(history, "mass1")[0],
               1e-13);
    CHECK_EXIT(run_bndg("run tube.ini --restart --set mesh.x_spacing=1+x"), 2, "another mesh");
}

TEST(mesh_spacing_faults_are_named) {
    static const char *const faults[][2] = {{"x_spacing=x-0.5", "x_spacing is -0.49"},
                                            {"x_spacing=0", "x_spacing is 0; it must be"},
                                            {"y_spacing=log(y-2)", "at y = "},
                                            {"x_spacing=1+y", "may depend on x alone"},
                                            {"z_spacing=1", "a 2D mesh has no z_spacing"},
                                            {"x_spacing=1e-320*(1+x)", "x_spacing is"}};
    write_tube("");
    for (size_t i = 0; i < COUNT(faults); i++)
        CHECK_EXIT(run_bndg("check tube.ini" IN_2D " --set 'mesh.%s'", faults[i][0]), 2,
                   faults[i][1]);
}

TEST(mesh_report_of_check_has_the_widths_and_the_boundaries) {
    write_tube("[boundary]\nx_lower = state left\nx_upper = wall\n");
    const char *plane = run_bndg("check tube.ini" IN_2D " --set 'mesh.upper=3 2'").out;
    CHECK_HOLDS(plane, "x_lower   state left; 4 faces, length 2\nx_upper   wall;");
    CHECK_HOLDS(plane, "y_upper   nonreflecting; 6 faces, length 3\n");
    const char *cylinder =
        run_bndg("check tube.ini" IN_2D " --set 'mesh.upper=3 2' --set mesh.geometry=axisymmetric")
            .out;
    CHECK_NEAR(number_after(cylinder, "wall; 4 faces, area"), 4 * M_PI, 1e-4);
    CHECK_NEAR(number_after(cylinder, "nonreflecting; 6 faces, area"), 12 * M_PI, 1e-4);
    CHECK_HOLDS(cylinder, "y_lower   the axis");

    /* From a sample. The faces lie at 2^(i / n) - 1. */
    const char *large =
        run_bndg("check tube.ini --set mesh.x_spacing=1+x --set mesh.elements=1e8").out;
    CHECK_NEAR(number_after(large, "widths") * 1e8, M_LN2, 1e-3);
    CHECK_NEAR(number_after(large, " to ") * 1e8, 2 * M_LN2, 1e-3);
}

TEST(mesh_of_a_cylinder_or_a_sphere_has_its_volume) {
    static const char *const geometries[] = {"cylindrical", "spherical"};
    write_tube("");
    for (size_t g = 0; g < COUNT(geometries); g++) {
        CHECK_DONE(run_bndg("run tube.ini --overwrite --set mesh.geometry=%s", geometries[g]));
        const Csv final = read_csv("tube.out/final.csv");
        double volume = 0;
        for (size_t i = 0; i < final.rows; i++)
            volume += csv_column(final, "weight")[i];
        CHECK_NEAR(volume, g == 0 ? M_PI : 4 * M_PI / 3, 1e-12);
    }
    CHECK_HOLDS(run_bndg("check tube.ini --set mesh.geometry=spherical").out,
                "x_lower   the centre");
}
