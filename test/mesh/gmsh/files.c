/* Files that Gmsh wrote, from the scripts beside them. */
#include "mesh/gmsh/support.h"

static const char *const channels[] = {DATA("channel_41.msh"), DATA("channel_22.msh"),
                                       DATA("channel_parts_41.msh"), DATA("channel_parts_22.msh")};

TEST(gmsh_partitions_and_ghosts_leave_the_mesh_as_it_is) {
    for (size_t i = 0; i < COUNT(channels); i++) {
        check_context("%s", channels[i]);
        bndg_mesh *mesh = read_mesh(channels[i], "");
        CHECK_NEAR(nodes_on(mesh, 1).volume, 2, 1e-13);
        CHECK(bndg_mesh_boundaries(mesh) == 4);
        check_boundary(mesh, "left", 1, 4, 1);
        check_boundary(mesh, "right", 2, 4, 1);
        check_boundary(mesh, "Lower Wall", 3, 8, 2);
        check_boundary(mesh, "untagged", 0, 8, 2);
        bndg_mesh_destroy(mesh);
    }
}

/* A face that two cells split differently would add to the surface. */
TEST(gmsh_tetrahedra_prisms_and_hexahedra_are_split_conformingly) {
    bndg_mesh *mesh = read_mesh(DATA("block.msh"), NULL);
    CHECK_NEAR(nodes_on(mesh, 2).volume, 3, 1e-12);
    CHECK(bndg_mesh_boundaries(mesh) == 3);
    check_boundary(mesh, "floor", 1, 2 * 3 + 4, 2);
    double surface = 0;
    for (int b = 0; b < bndg_mesh_boundaries(mesh); b++) {
        size_t faces = 0;
        double area = 0;
        CHECK_OK(bndg_mesh_get_boundary_size(mesh, b, &faces, &area));
        surface += area;
    }
    CHECK_NEAR(surface, 14, 1e-10);
    bndg_mesh_destroy(mesh);
}

/* Straight edges would miss the area by 0.1. */
TEST(gmsh_curved_triangles_follow_a_circle) {
    bndg_mesh *mesh = read_mesh(DATA("sector.msh"), NULL);
    CHECK_NEAR(nodes_on(mesh, 5).volume, 3 * M_PI / 4, 1e-6);
    bndg_mesh_destroy(mesh);
}

TEST(gmsh_periodic_section_joins_only_what_is_named) {
    for (size_t i = 0; i < COUNT(channels); i++) {
        check_context("%s", channels[i]);
        bndg_mesh *mesh = read_mesh(channels[i], "left\nright");
        CHECK(bndg_mesh_boundaries(mesh) == 2);
        check_boundary(mesh, "Lower Wall", 3, 8, 2);
        bndg_mesh_destroy(mesh);
    }
    /* In version 2, Gmsh leaves out the link of a curve that is in no group. */
    bndg_mesh *mesh =
        read_mesh(DATA("channel_parts_41.msh"), "untagged\nright\nLower Wall\nleft\n");
    CHECK(bndg_mesh_boundaries(mesh) == 0);
    bndg_mesh_destroy(mesh);
}

TEST(gmsh_periodic_faults_are_named) {
    static const char *const faults[][3] = {
        {DATA("channel_41.msh"), "left", "joins 'left' to 'right', which must be periodic too"},
        {DATA("block.msh"), "floor", "'floor' is to be periodic, but the file has no $Periodic"},
        {DATA("sector.msh"), "untagged", "$Periodic does not pair all of its faces"},
        {DATA("sector.msh"), "start\nend", "rotational periodicity is not supported"}};
    for (size_t i = 0; i < COUNT(faults); i++) {
        bndg_mesh *mesh = NULL;
        CHECK_ERROR(bndg_mesh_read_gmsh(&mesh, faults[i][0], faults[i][1]), BNDG_ERROR_FORMAT,
                    faults[i][2]);
        CHECK(mesh == NULL);
    }
    bndg_mesh *mesh = NULL;
    CHECK_REFUSED(bndg_mesh_read_gmsh(&mesh, DATA("channel_41.msh"), "left\nfluid"),
                  "no boundary is named 'fluid'");
}
