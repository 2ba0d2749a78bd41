/* The passes that find the normals of the interface, for surface tension. */
#ifndef BNDG_LIB_SOLVER_SCHEME_CAPILLARY_H
#define BNDG_LIB_SOLVER_SCHEME_CAPILLARY_H

#include "solver/scheme/scheme.h"

/* Fills the layout's surface from the alpha1 of a solution. Collective. */
bndg_status bndgi_find_normals(bndg_scheme *scheme, const Discretisation *method,
                               const Solution *solution);

/* Of the surface that was last found: its area in a unit of volume, at a node. */
static inline double area_density(const Layout *layout, size_t element, size_t node) {
    const size_t first = element_offset(lane_map(layout), element, layout->space.element_nodes);
    return layout->capillary.curvature.nodes[first + node * layout->lanes];
}

#endif
