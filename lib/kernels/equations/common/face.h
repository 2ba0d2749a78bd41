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
