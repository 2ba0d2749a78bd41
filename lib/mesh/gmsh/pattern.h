/* How the cells of one type become elements: quadrilaterals or hexahedra of a given order.
 *
 * A cell that is split gives an element for each corner, which reaches to the centres of the edges,
 * the faces and the cell. Its map is the cell's after a multilinear one. That has the cell's degree
 * in each coordinate, so a curved shape is kept exactly. */
#ifndef BNDG_LIB_MESH_GMSH_PATTERN_H
#define BNDG_LIB_MESH_GMSH_PATTERN_H

#include "mesh/gmsh/list.h"
#include "mesh/gmsh/shapes.h"

typedef struct {
    double coordinate[MAX_BARYCENTRIC];
} Barycentric;

typedef struct {
    Barycentric at;
    int node;    /* the cell's node that lies here, or -1 */
    int corners; /* of the edge, the face or the cell that it lies inside; 1 at a corner */
    uint8_t corner[MAX_CORNERS];
    uint16_t share[MAX_CORNERS]; /* of each of them: the same in all cells that have the point */
} PatternPoint;

typedef struct {
    const ElementType *type;
    int elements;
    LIST(PatternPoint) points;
    LIST(size_t) element_points; /* as bndg_mesh_create_unstructured takes them */
    double *weights;             /* [point][node]: the shape functions */
} Pattern;

/* The pattern is to be freed even if this fails. Only a tensor shape can go unsplit. */
bndg_status bndgi_pattern_make(Pattern *pattern, const ElementType *type, int order, bool split);
void bndgi_pattern_free(Pattern *pattern);

#endif
