/* The faces that a file puts into groups, and the boundaries that they form. */
#ifndef BNDG_LIB_MESH_GMSH_FACES_H
#define BNDG_LIB_MESH_GMSH_FACES_H

#include "mesh/gmsh/cells.h"

enum {
    MAX_GROUPS = 1000 /* of faces */
};

/* A face as a cell has it. */
typedef struct {
    int corners;
    uint32_t nodes[MAX_FACE_CORNERS];
} CellFace;

typedef struct {
    CellFace face; /* with no corners until a cell is found to have it */
    uint32_t group;
    size_t tag;
} TaggedFace;

typedef struct {
    Group group;
    size_t size; /* the faces that were put into it, though some may have left */
} FaceGroup;

typedef struct {
    Cells *cells;
    LIST(FaceGroup) groups; /* first those of the file */
    Numbering keys;
    LIST(TaggedFace) tagged;
} Faces;

/* The faces are to be freed even if this fails. */
bndg_status bndgi_faces_collect(Faces *faces, Cells *cells);
void bndgi_faces_free(Faces *faces);

/* Visits each cell's faces whose corners are all marked with other than 0. */
typedef bndg_status (*FaceVisitor)(void *context, const CellFace *face);
bndg_status bndgi_faces_visit(const Cells *cells, const uint32_t *marks, FaceVisitor visit,
                              void *context);

/* The group of a face, or NO_NUMBER; and the way to change it. */
uint32_t bndgi_faces_group(const Faces *faces, const CellFace *face);
bndg_status bndgi_faces_move(Faces *faces, const CellFace *face, uint32_t group);

bndg_status bndgi_faces_name_boundaries(const Faces *faces, bndg_mesh *mesh);

#endif
