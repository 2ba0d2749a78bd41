/* The cells of a file, as the elements and points of a mesh. */
#ifndef BNDG_LIB_MESH_GMSH_CELLS_H
#define BNDG_LIB_MESH_GMSH_CELLS_H

#include "mesh/gmsh/contents.h"
#include "mesh/gmsh/pattern.h"

typedef struct {
    const Contents *contents;
    int order;             /* the highest of any cell */
    bool split;            /* a cell is no quadrilateral or hexahedron */
    bool as_given;         /* the cells are of one type, and their nodes are the elements' points */
    LIST(size_t) distinct; /* the cells among the file's elements, without repeats */
    LIST(FileNode) points;
    LIST(size_t) element_points;
    LIST(size_t) labels;
    uint32_t *node_points; /* the point at each node, plus 1; or 0 */
    Numbering shared;      /* the other points on edges and faces, by their corners and shares */
    LIST(uint32_t) shared_points;
} Cells;

/* The cells are to be freed even if this fails. */
bndg_status bndgi_cells_make(Cells *cells, const Contents *contents);
void bndgi_cells_free(Cells *cells);

bndg_status bndgi_cells_create_mesh(const Cells *cells, bndg_mesh **mesh);

/* The mesh's point for a point of a pattern, on a cell or on a face of one with these nodes. */
bndg_status bndgi_cells_point(Cells *cells, const Pattern *pattern, size_t p, const uint32_t *nodes,
                              size_t *point);

#endif
