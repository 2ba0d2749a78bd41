/* Rows of faces, as a Riemann solver takes them. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_COMMON_FACE_H
#define BNDG_LIB_KERNELS_EQUATIONS_COMMON_FACE_H

#include "kernels/equations/common/evaluation.h"
#include "kernels/equations/common/frame.h"

/* One side of a row of faces: the nodes at the faces, and those that stand for the cells behind
 * them. The two differ where the cells are reconstructed. */
typedef struct {
    NodeList at_face, cells;
} FaceSide;

/* Those of one face, left and right. */
typedef struct {
    const Node *face[2], *cell[2];
} FaceNodes;

FORMULA FaceNodes nodes_of_face(const FaceSide *left, const FaceSide *right, int j) {
    return (FaceNodes){{node_at(left->at_face, j), node_at(right->at_face, j)},
                       {node_at(left->cells, j), node_at(right->cells, j)}};
}

/* What the flow does along a face, which its Riemann problem cannot see. Between elements only the
 * shock is looked for, and the rest is 0. */
typedef struct {
    vec shock;          /* from 0 to 1, as a strong one runs along the face */
    vec spread;         /* of the velocity */
    vec wave_impedance; /* of the shortest waves on an interface that crosses the face */
} Transverse;

/* What acts on the faces of a row, beyond their two sides. */
typedef struct {
    const vec *laplace; /* the jump in pressure that surface tension holds at each; or NULL */
    const Transverse *transverse; /* of face j at j * step */
    int step;
} FaceContext;

/* The flux as each side of a face feels it: h + d- below, and h - d+ above. They differ by the
 * nonconservative product alone, so whatever uses them conserves by construction. */
typedef struct {
    Unknowns *below, *above;
} FaceFlux;

/* Face j of a row of faces. */
FORMULA FaceFlux flux_at(FaceFlux row, int j) {
    return (FaceFlux){row.below + j, row.above + j};
}

/* Of the force of surface tension on a face, each cell takes a share by its density, so that a gas
 * beside a liquid is not stirred. */
FORMULA vec share_of_force(vec rho, vec other_rho) {
    return rho / (rho + other_rho);
}

#endif
