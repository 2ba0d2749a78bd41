/* Writes a flow's domain as a Gmsh file: a lattice of points that is bent inside the domain. */
#include "regimes/twice/flow.h"

#include <stdio.h>

/* Gmsh's numbers for a line, a quadrilateral and a hexahedron, and for a triangle. */
static const int CUBE_TYPES[] = {0, 1, 3, 5}, TRIANGLE_TYPE = 2;

/* The corners of those in Gmsh's order, with a bit for each axis. */
static const int CORNERS[] = {0, 1, 3, 2, 4, 5, 7, 6};

typedef struct {
    FILE *file;
    const Flow *flow;
    int cells[AXES], stride[AXES], points;
    int written;
} Lattice;

static int index_along(const Lattice *lattice, int point, int axis) {
    return point / lattice->stride[axis] % (lattice->cells[axis] + 1);
}

/* The bend vanishes on the boundary, so periodic faces match. */
static void put_point(const Lattice *lattice, int point) {
    const Flow *flow = lattice->flow;
    double own[AXES] = {0}, posed[AXES], bend = 0.06;
    for (int a = 0; a < flow->dim; a++) {
        own[a] = (double)index_along(lattice, point, a) / lattice->cells[a];
        bend *= 4 * own[a] * (1 - own[a]);
    }
    for (int a = 0; a < flow->dim; a++)
        own[a] = (own[a] + bend / (a + 1)) * flow->size[a] * unit_of(&flow->frame, LENGTH);
    turn_vector(&flow->frame, own, posed);
    fprintf(lattice->file, "%d %.17g %.17g %.17g\n", point + 1, posed[0], posed[1], posed[2]);
}

/* Corner c of the cube on `count` axes from this point. */
static int corner_of(const Lattice *lattice, int point, int count, const int *axes, int c) {
    for (int i = 0; i < count; i++)
        point += (c >> i & 1) * lattice->stride[axes[i]];
    return point;
}

static void put_element(Lattice *lattice, int type, int group, int count, const int *points) {
    fprintf(lattice->file, "%d %d 2 %d %d", ++lattice->written, type, group, group);
    for (int i = 0; i < count; i++)
        fprintf(lattice->file, " %d", points[i] + 1);
    fputc('\n', lattice->file);
}

/* Neighbours differ in their orientation, which follows the number of the point. */
static void put_cube(Lattice *lattice, int point, int count, const int *axes, int group) {
    int turned[AXES], points[COUNT(CORNERS)] = {0};
    for (int i = 0; i < count; i++)
        turned[i] = axes[(i + point / 2) % count];
    for (int c = 0; c < 1 << count; c++)
        points[c] = corner_of(lattice, point, count, turned, CORNERS[c] ^ (point * 5 / 3));
    if (lattice->flow->mesh == TRIANGLES && count == 2) {
        put_element(lattice, TRIANGLE_TYPE, group, 3, points);
        put_element(lattice, TRIANGLE_TYPE, group, 3,
                    (const int[]){points[2], points[3], points[0]});
    } else {
        put_element(lattice, CUBE_TYPES[count], group, 1 << count, points);
    }
}

/* The cell that starts at this point, and its faces on the boundary. */
static void put_cell(Lattice *lattice, int point) {
    const int dim = lattice->flow->dim;
    for (int a = 0; a < dim; a++)
        if (index_along(lattice, point, a) == lattice->cells[a])
            return;
    put_cube(lattice, point, dim, (const int[]){0, 1, 2}, ENDS * AXES + 1);
    for (int a = 0; a < dim; a++) {
        const int across[] = {(a + 1) % dim, (a + 2) % dim};
        for (int end = 0; end < ENDS; end++)
            if (index_along(lattice, point, a) == end * (lattice->cells[a] - 1))
                put_cube(lattice, point + end * lattice->stride[a], dim - 1, across,
                         1 + ENDS * a + end);
    }
}

static int count_elements(const Lattice *lattice) {
    const int *n = lattice->cells;
    int count = n[0] * n[1] * n[2] * (lattice->flow->mesh == TRIANGLES ? 2 : 1);
    for (int a = 0; a < lattice->flow->dim; a++)
        count += ENDS * n[(a + 1) % AXES] * n[(a + 2) % AXES];
    return count;
}

/* The reader splits a triangle into three elements, so their lattice is half as fine. */
static Lattice lattice_of(const Flow *flow) {
    Lattice lattice = {.flow = flow, .cells = {1, 1, 1}, .points = 1};
    for (int a = 0; a < flow->dim; a++) {
        lattice.cells[a] = flow->elements[a] / (flow->mesh == TRIANGLES ? 2 : 1);
        lattice.stride[a] = lattice.points;
        lattice.points *= lattice.cells[a] + 1;
    }
    return lattice;
}

void write_mesh(const Flow *flow, const char *name) {
    char path[64];
    snprintf(path, sizeof path, "%s.msh", name);
    Lattice lattice = lattice_of(flow);
    FILE *file = lattice.file = fopen(scratch_path(path), "w");
    CHECK_OK(file != NULL ? BNDG_OK : BNDG_ERROR_IO);
    fprintf(file, "$MeshFormat\n2.2 0 8\n$EndMeshFormat\n$PhysicalNames\n%d\n", ENDS * flow->dim);
    for (int side = 0; side < ENDS * flow->dim; side++)
        fprintf(file, "%d %d \"%s\"\n", flow->dim - 1, side + 1,
                BOUNDARY_NAMES[side / ENDS][side % ENDS]);
    fprintf(file, "$EndPhysicalNames\n$Nodes\n%d\n", lattice.points);
    for (int point = 0; point < lattice.points; point++)
        put_point(&lattice, point);
    fprintf(file, "$EndNodes\n$Elements\n%d\n", count_elements(&lattice));
    for (int point = 0; point < lattice.points; point++)
        put_cell(&lattice, point);
    fputs("$EndElements\n", file);
    CHECK(fclose(file) == 0);
}
