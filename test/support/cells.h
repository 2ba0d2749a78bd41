/* Unstructured meshes of the unit square or cube, for the tests and the benchmark. */
#ifndef BNDG_TEST_SUPPORT_CELLS_H
#define BNDG_TEST_SUPPORT_CELLS_H

#include <bndg.h>

#include <stdbool.h>

/* The cells come shuffled, each turned or mirrored in some way, and with its own copies of the
 * points that are not corners. The boundaries have the names of a box's. */
typedef struct {
    int dim, order;
    size_t blocks[BNDG_MAX_DIM];
    bool simplices; /* a block is 2 triangles or 6 tetrahedra, of 3 or 4 cells each */
    double twist;   /* below 0.5; bends the cells, and slides their points along the flat sides */
    double wave;    /* below 0.5; bends the sides too, but opposite ones alike */
    double angle;   /* by which the whole is then rotated, about z and in 3D also about x */
} CellPlan;

bndg_status create_cell_mesh(bndg_mesh **mesh, const CellPlan *plan);

/* Joins the opposite sides of the first `axes` axes. */
bndg_status join_opposite_sides(bndg_mesh *mesh, int axes);

/* Applies the plan's rotation to dim values that lie `stride` apart. */
void rotate_as_planned(const CellPlan *plan, double *x, size_t stride);

#endif
