/* Cases on a mesh file. */
#include "command/command.h"

#include <string.h>

#define MESHES BNDG_SOURCE_DIR "/test/mesh/gmsh/data/"

/* A wave of density, which a uniform flow carries along x. */
static void write_case(const char *mesh, const char *more) {
    CHECK_DONE(
        run_shell("mkdir -p cases/Meshes && cp '" MESHES "%s.msh' cases/Meshes/A.msh", mesh));
    write_text(
        "cases/flow.ini",
        "[mesh]\nFile = Meshes/A.msh # a comment\n[phase1]\ngamma = 1.4\n[phase2]\ngamma = 3\n"
        "[state wave]\nalpha1 = 0.5\nrho1 = 2 + 0.5 * sin(pi * x)\nrho2 = 3\np = 1\nu = 1\n"
        "[output]\nformats = csv\n[time]\nend = 0.25\n%s",
        more);
}

/* The bound is a guard, at 0.4% of the wave's height. */
static void check_carried_wave(void) {
    const Csv final = read_csv("flow.out/final.csv");
    const double *x = csv_column(final, "x"), *rho = csv_column(final, "rho1");
    const double *weight = csv_column(final, "weight");
    double volume = 0, error = 0;
    for (size_t i = 0; i < final.rows; i++) {
        volume += weight[i];
        error = larger(error, fabs(rho[i] - 2 - 0.5 * sin(M_PI * (x[i] - 0.25))));
    }
    CHECK_NEAR(volume, 2, 1e-12);
    CHECK_AT_MOST(error, 2e-3);
}

TEST(mesh_file_carries_a_wave_through_each_kind_of_periodic_boundary) {
    static const char *const boundaries[] = {"[boundary]\nleft = periodic RIGHT\nall = wall\n",
                                             "[boundary]\n1 = periodic\n2 = periodic\nall = wall\n",
                                             "[boundary]\nall = periodic\n",
                                             "[boundary]\nall = periodic\nright = periodic 1\n"};
    for (size_t i = 0; i < COUNT(boundaries); i++) {
        check_context("%s", boundaries[i]);
        write_case("channel_41", boundaries[i]);
        CHECK_DONE(run_bndg("run cases/flow.ini --overwrite"));
        check_carried_wave();
    }
}

TEST(mesh_file_restarts_and_is_probed) {
    write_case("channel_22", "[boundary]\nleft = periodic right\n[probe a]\nat = 0.75 0.3\n"
                             "[output]\nevery = 0.125\n");
    CHECK_DONE(run_bndg("run cases/flow.ini --out whole"));
    CHECK_DONE(run_bndg("run cases/flow.ini --set time.end=0.125"));
    CHECK_DONE(run_bndg("run cases/flow.ini --restart"));
    CHECK(strcmp(read_text("whole/final.csv"), read_text("flow.out/final.csv")) == 0);
    const Csv probes = read_csv("flow.out/probes.csv");
    CHECK_NEAR(csv_column(probes, "rho1_a")[probes.rows - 1], 2.5, 2e-3);
    CHECK_HOLDS(run_bndg("run cases/flow.ini --restart --set 'boundary.lower wall=wall'").out,
                "[boundary] has changed");
    CHECK_EXIT(run_bndg("run cases/flow.ini --restart --set 'mesh.file=" MESHES "sector.msh' "
                        "--set boundary.left= --set 'probe.a.at=1 1'"),
               2, "mesh");
}

TEST(mesh_file_report_of_check_has_the_cells_and_the_boundaries) {
    write_case(
        "channel_41",
        "[boundary]\n\"Lower Wall\" = wall\nleft = periodic\n2 = periodic\nall = pressure 1\n"
        "hole = tank wave\n[patch hole]\nboundary = untagged\nwhere = x < 0.5\n");
    const Ending ending = run_bndg("check cases/flow.ini");
    CHECK_DONE(ending);
    CHECK_HOLDS(ending.out, "size      66 elements of degree 3, 1056 nodes\nquality   0.");
    CHECK_HOLDS(ending.out, "Lower Wall wall; 8 faces, length 2; group 3\n");
    CHECK_HOLDS(ending.out, "right     periodic; 4 faces, length 1; group 2\n");
    CHECK_HOLDS(ending.out, "untagged  pressure 1; 6 faces, length 1.5\n");
    CHECK_HOLDS(ending.out, "hole      tank wave; 2 faces, length 0.5\n");
}

TEST(mesh_file_is_found_as_its_path_is_written) {
    static const char *const values[] = {"\"Meshes/A b#1.msh\" ; a comment", "'Meshes/A b#1.msh'",
                                         "\xE2\x80\x9CMeshes/A b#1.msh\xE2\x80\x9D\r"};
    write_case("channel_41", "");
    CHECK_DONE(run_shell("mv cases/Meshes/A.msh 'cases/Meshes/A b#1.msh'"));
    CHECK_DONE(run_bndg("check cases/flow.ini --set 'mesh.file=Meshes/A b#1.msh'"));
    CHECK_EXIT(run_bndg("check cases/flow.ini"), 2, "line 2: cannot read cases/Meshes/A.msh");
    const char *rest = strstr(read_text("cases/flow.ini"), "[phase1]");
    for (size_t i = 0; i < COUNT(values); i++) {
        write_text("cases/other.ini", "\r\n[mesh]\rfile:\t%s\n%s", values[i], rest);
        CHECK_DONE(run_bndg("check cases/other.ini"));
    }
}

TEST(mesh_file_faults_of_a_case_are_named) {
    static const char *const faults[][3] = {
        {"channel_41", "[mesh]\nelements = 4 4", "elements describes a box"},
        {"channel_41", "[mesh]\ngeometry = spherical", "spherical"},
        {"channel_41", "[boundary]\nlfet = wall",
         "no boundary is named 'lfet'; did you mean 'left'"},
        {"channel_41", "[boundary]\nx_lower = wall", "choose untagged, left, right or Lower Wall"},
        {"channel_41", "[boundary]\nleft = wall\n1 = wall", "by its name and one by its number"},
        {"channel_41", "[boundary]\nleft = periodic", "'right', which must be periodic too"},
        {"channel_41", "[boundary]\nleft = periodic 3", "cannot be joined"},
        {"channel_41", "[boundary]\nleft = periodic 1", "cannot be periodic with itself"},
        {"channel_41", "[boundary]\nleft = periodic 2\nright = wall", "'right', which has wall"},
        {"channel_41", "[boundary]\nall = periodic left", "name the two"},
        {"channel_41", "[boundary]\nall = periodic\na = wall\n[patch a]\nboundary = 1\nwhere = 1",
         "[patch a] lies on 'left', which the mesh file joins"},
        {"sector", "[boundary]\nstart = periodic end", "rotation"},
        {"sector", "[boundary]\nstart = periodic\nend = periodic", "rotational periodicity"},
        {"sector", "[probe a]\nat = 0.1 0.1", "[probe a] is outside the mesh"}};
    for (size_t i = 0; i < COUNT(faults); i++) {
        write_case(faults[i][0], faults[i][1]);
        CHECK_EXIT(run_bndg("run cases/flow.ini"), 2, faults[i][2]);
    }
    CHECK(!file_exists("flow.out"));
    write_text("cases/Meshes/A.msh", "$MeshFormat\n3 0 8\n");
    CHECK_EXIT(run_bndg("check cases/flow.ini"), 2, "A.msh: line 2: this is MSH version 3");
}

TEST(mesh_file_groups_that_differ_in_letter_case_alone_need_their_numbers) {
    write_case("channel_41", "");
    CHECK_DONE(run_shell("sed s/right/LEFT/ cases/Meshes/A.msh > cases/B.msh"));
    CHECK_EXIT(run_bndg("check cases/flow.ini --set mesh.file=B.msh --set boundary.left=wall"), 2,
               "give its number, 1 or 2");
    CHECK_HOLDS(run_bndg("check cases/flow.ini --set mesh.file=B.msh --set boundary.2=wall").out,
                "LEFT      wall");
}

/* Gmsh cuts a name at 128 bytes, even within a letter. */
TEST(mesh_file_groups_may_have_the_longest_names_that_gmsh_writes) {
    char name[129] = "";
    memset(name, 'a', 128);
    write_case("channel_41", "");
    CHECK_DONE(
        run_shell("LC_ALL=C sed 's/left/%s/; s/right/%.127s\xC3/' cases/Meshes/A.msh > cases/B.msh",
                  name, name));
    CHECK_DONE(run_bndg("check cases/flow.ini --set mesh.file=B.msh --set boundary.%s=periodic "
                        "--set boundary.2=periodic",
                        name));
}

/* The flow of write_case runs into the baffle at x = 1 from the left, and away from it on the
 * right. */
TEST(mesh_file_inner_groups_are_thin_walls_if_they_have_keys_and_get_a_note_otherwise) {
    write_case("baffle_2d",
               "[boundary]\nall = wall\n[probe a]\nat = 0.99 0.2\n[probe b]\nat = 1.01 0.2\n");
    for (int shut = 0; shut < 2; shut++) {
        const Ending ending =
            run_bndg("run cases/flow.ini --overwrite --set time.end=0.1 %s",
                     shut ? "--set boundary.7=wall --set boundary.gate=wall" : "");
        CHECK_DONE(ending);
        CHECK((strstr(ending.out, "inner faces of the group 'sill' and of 1 more") == NULL) ==
              shut);
        const Csv probes = read_csv("flow.out/probes.csv");
        const double jump = csv_column(probes, "pressure_a")[probes.rows - 1] -
                            csv_column(probes, "pressure_b")[probes.rows - 1];
        CHECK(shut ? jump > 2 : fabs(jump) < 0.02); /* sound alone would make it 2 rho c u > 3 */
    }
    CHECK_EXIT(run_bndg("run cases/flow.ini --restart"), 2, "thin walls");
    const Ending half = run_bndg("check cases/flow.ini --set boundary.gate=wall");
    CHECK_HOLDS(half.out, "Gate      wall; 4 faces, length 1; group 8\n");
    CHECK_HOLDS(half.out, "group 'sill'; a thin wall needs its own key in [boundary]");
    CHECK_EXIT(run_bndg("check cases/flow.ini --set boundary.gate=periodic"), 2,
               "between two cells");
    CHECK_DONE(run_shell("sed s/end/sill/ cases/Meshes/A.msh > cases/B.msh"));
    const Ending mixed =
        run_bndg("check cases/flow.ini --set mesh.file=B.msh --set boundary.sill=wall");
    CHECK_HOLDS(mixed.out, "sill      wall; 2 faces");
    CHECK_HOLDS(mixed.out, "'sill'; a thin wall needs a group without outer faces");
}

TEST(mesh_file_of_the_jet_fits_its_case) {
    CHECK_HOLDS(run_bndg("check " EXAMPLE("jet")).out,
                "feed      tank rail; 4 faces, length 0.001");
}
