/* Files that must be refused, with the place and the cause. */
#include "mesh/gmsh/support.h"
#include "support/allocations.h"

#include <stdio.h>
#include <string.h>

/* Two squares. The line numbers stand at the right. */
static const char squares[] = "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n"             /* 1 to 3 */
                              "$PhysicalNames\n1\n1 8 \"in\"\n$EndPhysicalNames\n" /* 4 to 7 */
                              "$Nodes\n7\n1 0 0 0\n2 1 0 0\n3 2 0 0\n"             /* 8 to 12 */
                              "4 0 1 0\n5 1 1 0\n6 2 1 0\n7 1.0 1 0\n$EndNodes\n"  /* 13 to 17 */
                              "$Elements\n3\n30 1 1 8 1 4\n"                       /* 18 to 20 */
                              "31 3 0 1 2 5 4\n32 3 0 2 3 6 5\n$EndElements\n";    /* 21 to 23 */

static const char *save_changed(const char *old, const char *new) {
    char text[1024];
    const char *place = strstr(squares, old);
    snprintf(text, sizeof text, "%.*s%s%s", (int)(place - squares), squares, new,
             place + strlen(old));
    return save_mesh(text);
}

#define TEN "0123456789"
#define FIFTY TEN TEN TEN TEN TEN

TEST(gmsh_faults_are_named_with_their_line_or_cell) {
    static const char *const faults[][3] = {
        {"2.2", "4", "line 2: this is MSH version 4; save the mesh as version 4.1 or 2.2"},
        {"$MeshFormat", "$NOD", "line 1: this is MSH version 1"},
        {"$MeshFormat\n2.2 0 8\n$EndMeshFormat", "Point(1) = {0, 0, 0};", "has no $MeshFormat"},
        {"$M", "\xFF\xFE$", "UTF-16"},
        {"2.2 0", "2.2 1", "lacks the mark of a byte order"},
        {"2.2 0 8", "2.2 1 2", "line 2: the data size is 2"},
        {"\"in\"", "\"in", "line 6: expected a name in quotation marks, but found '\"in'"},
        {"\"in\"", "\"" FIFTY FIFTY FIFTY FIFTY FIFTY FIFTY "\"",
         "line 6: a name has 300 bytes; the limit is 255"},
        {"$Nodes", "Nodes", "line 17: expected the start of a section, but found '$EndNodes'"},
        {"$Nodes\n7", "$Nodes\n6", "line 16: expected $EndNodes, but found '7'"},
        {"$Nodes\n7", "$Nodes\n8", "line 17: expected a count or a tag, but found '$EndNodes'"},
        {"$Nodes\n7", "$Nodes\n4000000000", "line 9: the file is too short for a count of 4000"},
        {"2 1 0 0", "2 1,5 0 0", "line 11: expected a number, but found '1,5'"},
        {"2 1 0 0", "2 1 0", "line 11: expected a number, but the line ends"},
        {"2 1 0 0", "2 nan 0 0", "line 11: node 2 has x = nan"},
        {"3 2 0 0", "2 2 0 0", "line 12: node 2 is given again, in another place"},
        {"3 6 5", "3 6 9", "line 22: element 32 has node 9, which $Nodes does not give"},
        {"3 6 5", "3 6 5 1", "line 22: expected the end of the line, but found '1'"},
        {"32 3", "32 7", "line 22: pyramids are not supported"},
        {"32 3", "32 47", "line 22: the element type 47 is unknown, or of an order above 5"},
        {"31 3 0 1 2 5 4\n32 3 0 2 3 6 5", "31 1 0 1 2\n32 15 0 2", "has no 2D or 3D cells"},
        {"6 2 1 0", "6 2 1 0.01", "a surface in 3D: cell 32 leaves the plane z = 0 by 0.01"},
        {"3 6 5", "3 6 6", "cell 32 is flat"},
        {"3 6 5", "6 3 5", "cell 32 is tangled"},
        {"3 6 5", "3 6 7", "unmatched face"},
        {"8 1 4", "8 1 5", "element 30, of the group 'in', is no cell's face"}};
    bndg_mesh_destroy(read_mesh(save_mesh(squares), NULL));
    for (size_t i = 0; i < COUNT(faults); i++) {
        bndg_mesh *mesh = NULL;
        const char *path = save_changed(faults[i][0], faults[i][1]);
        watch_allocations(0);
        CHECK_ERROR(bndg_mesh_read_gmsh(&mesh, path, NULL), BNDG_ERROR_FORMAT, faults[i][2]);
        CHECK(mesh == NULL && allocations().live_blocks == 0 && allocations().peak_bytes < 1000000);
    }
}

/* Each triangle alone is sound, and so is each of its three elements. */
TEST(gmsh_triangle_that_is_folded_over_its_neighbour_is_refused) {
    bndg_mesh *mesh = NULL;
    const char *path = save_changed("31 3 0 1 2 5 4\n32 3 0 2 3 6 5", "31 2 0 1 2 4\n32 2 0 1 2 6");
    CHECK_ERROR(bndg_mesh_read_gmsh(&mesh, path, NULL), BNDG_ERROR_FORMAT, "overlap");
}

TEST(gmsh_reader_needs_a_file) {
    bndg_mesh *mesh = NULL;
    CHECK_REFUSED(bndg_mesh_read_gmsh(NULL, "a.msh", NULL), "mesh is NULL");
    CHECK_REFUSED(bndg_mesh_read_gmsh(&mesh, NULL, NULL), "path is NULL");
    CHECK_ERROR(bndg_mesh_read_gmsh(&mesh, scratch_path("none.msh"), NULL), BNDG_ERROR_IO,
                "none.msh");
    CHECK_ERROR(bndg_mesh_read_gmsh(&mesh, DATA(""), NULL), BNDG_ERROR_IO, "directory");
}
