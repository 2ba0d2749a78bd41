/* Gmsh's element types, and where their nodes lie (its manual, "Node ordering").
 *
 * Every shape is a product of simplices: a prism is a triangle times a segment, and a hexahedron
 * three segments. A position in it is the barycentric coordinates in each of these factors. */
#ifndef BNDG_LIB_MESH_GMSH_SHAPES_H
#define BNDG_LIB_MESH_GMSH_SHAPES_H

#include <stdbool.h>
#include <stdint.h>

enum {
    MAX_CORNERS = 8,
    MAX_FACE_CORNERS = 4,
    MAX_BARYCENTRIC = 6,
    MAX_TYPE_NODES = 216,
    ELEMENT_TYPES = 49
};

/* A position, times the order. Unused coordinates are 0. */
typedef struct {
    int steps[MAX_BARYCENTRIC];
} LatticePoint;

typedef struct {
    int corners;
    uint8_t corner[MAX_FACE_CORNERS]; /* in order around it */
} ShapeFace;

typedef struct {
    int dim, corners, edges, faces;
    bool is_tensor;              /* all its factors are segments */
    int factor[MAX_BARYCENTRIC]; /* of each coordinate */
    LatticePoint corner[MAX_CORNERS];
    uint8_t edge[12][2];
    ShapeFace face[6]; /* of dimension dim - 1 */
} Shape;

typedef struct {
    int number; /* in a file */
    int order, nodes;
    bool serendipity; /* it has nodes on its edges alone */
    const Shape *shape;
} ElementType;

/* Those that describe a face more finely come first. */
extern const ElementType bndgi_element_types[ELEMENT_TYPES];

/* NULL if the number is not among them. */
const ElementType *bndgi_element_type(int number);

bool bndgi_is_pyramid(int number);

/* The straight segment, triangle or quadrilateral. */
const ElementType *bndgi_face_type(int corners);

/* In the order of the file. */
void bndgi_list_nodes(const ElementType *type, LatticePoint *nodes);

#endif
