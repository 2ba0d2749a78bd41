/* The passes that find the normals of the interface, for surface tension. */
#ifndef BNDG_LIB_SCHEME_SURFACE_H
#define BNDG_LIB_SCHEME_SURFACE_H

#include "scheme/scheme.h"

/* Fills the layout's surface from the alpha1 of a solution. Collective. */
bndg_status bndgi_find_surface(bndg_scheme *scheme, const Discretisation *method,
                               const Solution *solution);

/* Of the surface that was last found: its area in a unit of volume, at a node. */
static inline double area_density(const Layout *layout, size_t element, size_t node) {
    const size_t first = dealt_offset(deal_of(layout), element, layout->space.element_nodes);
    return layout->surface.curvature.nodes[first + node * layout->lanes];
}

#endif
