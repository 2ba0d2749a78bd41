/* Every type of cell. data/nodes.txt has a line for each: its number, shape, order and count of
 * nodes, and then where Gmsh 4.8 put each node on raising the order of the unit cell, as the digits
 * of x, y and z times the order. */
#include "io/bytes.h"
#include "mesh/gmsh/support.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

typedef struct {
    int number, order, nodes;
    const char *shape, *digits;
} Type;

static int next_number(char **text) {
    return (int)strtol(*text, text, 10);
}

/* Cuts up the text. */
static bool next_type(char **text, Type *type) {
    type->number = next_number(text);
    if (type->number == 0)
        return false;
    type->shape = ++*text;
    *text += strcspn(*text, " ");
    *(*text)++ = '\0';
    type->order = next_number(text);
    type->nodes = next_number(text);
    type->digits = *text + 1;
    *text += 4 * type->nodes;
    return true;
}

/* A shear of this degree, which keeps volumes. */
static void bend(int power, double *x) {
    x[0] += 0.1 * pow(x[1], power) + 0.05 * x[1] * x[2] * (power > 1);
    x[1] += 0.1 * pow(x[2], power);
}

/* Unbent for the power 0. */
static bndg_mesh *read_cell(const Type *type, int power) {
    const char *path = scratch_path("cell.msh");
    FILE *file = fopen(path, "w");
    fprintf(file, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n%d\n", type->nodes);
    for (int n = 0; n < type->nodes; n++) {
        double x[BNDG_MAX_DIM];
        for (int a = 0; a < BNDG_MAX_DIM; a++)
            x[a] = (double)(type->digits[4 * n + a] - '0') / type->order;
        if (power > 0)
            bend(power, x);
        fprintf(file, "%d %.17g %.17g %.17g\n", n + 1, x[0], x[1], x[2]);
    }
    fprintf(file, "$EndNodes\n$Elements\n1\n1 %d 0", type->number);
    for (int n = 0; n < type->nodes; n++)
        fprintf(file, " %d", n + 1);
    fprintf(file, "\n$EndElements\n");
    fclose(file);
    return read_mesh(path, NULL);
}

static Nodes nodes_of_cell(const Type *type, int power) {
    bndg_mesh *mesh = read_cell(type, power);
    const Nodes nodes = nodes_on(mesh, 5);
    bndg_mesh_destroy(mesh);
    return nodes;
}

/* How far the bent nodes of the straight cell are from any of the curved one, at most. */
static double distance(Nodes straight, int power, Nodes curved) {
    double most = 0;
    for (size_t i = 0; i < straight.count; i++) {
        double x[BNDG_MAX_DIM], least = INFINITY;
        for (size_t a = 0; a < BNDG_MAX_DIM; a++)
            x[a] = straight.x[a * straight.count + i];
        bend(power, x);
        for (size_t j = 0; j < curved.count && least > 1e-13; j++) {
            double sum = 0;
            for (size_t a = 0; a < BNDG_MAX_DIM; a++)
                sum += fabs(curved.x[a * curved.count + j] - x[a]);
            least = sum < least ? sum : least;
        }
        most = larger(most, least);
    }
    return most;
}

/* A serendipity cell follows a quadratic map everywhere, and one of its own order on its edges. */
TEST(gmsh_cells_of_every_type_keep_their_curved_shape) {
    const Bytes table = load_bytes(DATA("nodes.txt"));
    Nodes straight = {0};
    Type type, last = {0};
    int types = 0;
    for (char *text = (char *)table.data; next_type(&text, &type); last = type, types++) {
        check_context("type %d", type.number);
        const bool is_flat = strstr("triangle quadrilateral", type.shape) != NULL;
        const double volume = strstr("triangle prism", type.shape) != NULL ? 1.0 / 2
                              : strcmp(type.shape, "tetrahedron") == 0     ? 1.0 / 6
                                                                           : 1;
        if (type.order == 1)
            straight = nodes_of_cell(&type, 0);
        const int power = type.order == last.order ? 2 : type.order;
        const Nodes curved = nodes_of_cell(&type, power);
        CHECK(curved.count == straight.count);
        CHECK_NEAR(curved.volume, volume, 1e-12);
        CHECK_AT_MOST(distance(straight, power, curved), 1e-12);
        if (is_flat)
            CHECK_NEAR(nodes_of_cell(&type, type.order).volume, volume, 1e-12);
    }
    CHECK(types == 43);
    free(table.data);
}

/* A straight square, and a triangle whose edge bulges into it along a parabola of height 0.1. */
TEST(gmsh_cells_of_mixed_orders_share_the_curved_face) {
    bndg_mesh *mesh = read_mesh(
        save_mesh("$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$Nodes\n8\n1 0 0 0\n2 1 0 0\n3 1 1 0\n"
                  "4 0 1 0\n5 2 0 0\n6 1.5 0 0\n7 1.5 0.5 0\n8 0.9 0.5 0\n$EndNodes\n"
                  "$Elements\n2\n1 3 0 1 2 3 4\n2 9 0 2 5 3 6 7 8\n$EndElements\n"),
        NULL);
    const Nodes nodes = nodes_on(mesh, 3);
    double triangle = 0;
    for (size_t i = 0; i < nodes.count; i++) {
        size_t label = 0;
        CHECK_OK(bndg_mesh_get_labels(mesh, i / 16, 1, &label));
        triangle += label == 2 ? nodes.weights[i] : 0;
    }
    CHECK_NEAR(triangle, 0.5 + 0.1 * 2 / 3, 1e-13);
    CHECK_NEAR(nodes.volume, 1.5, 1e-13);
    check_boundary(mesh, "untagged", 0, 10, 4 + sqrt(2));
    bndg_mesh_destroy(mesh);
}
