/* The shapes of the elements of an unstructured mesh, by global id and on whichever rank. A leaf is
 * a part of its root as the scheme's degree sees that, so the faces of all levels fit together. */
#ifndef BNDG_LIB_SPACE_SHAPES_H
#define BNDG_LIB_SPACE_SHAPES_H

#include "space/space.h"

void bndgi_element_shape(const Space *space, size_t id, Shape *shape);

/* The factor on an element's Jacobians with which the leaves of a root sum to its volume, even
 * where the Lobatto quadrature misses that. Adaptation then conserves and keeps a uniform flow. */
double bndgi_volume_correction(const Space *space, size_t id);

#endif
