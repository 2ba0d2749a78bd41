/* The places between an element's nodes: where they lie, and to which subcell they belong. */
#ifndef BNDG_LIB_SPACE_SUBCELLS_H
#define BNDG_LIB_SPACE_SUBCELLS_H

#include "space/space.h"

/* From the reference element, [-1, 1]^dim, to one of this rank's. */
typedef struct {
    const Space *space;
    size_t id;
    Cell cell;   /* of a box */
    Shape shape; /* of a curved element */
} ElementMap;

void bndgi_element_map(const Space *space, size_t element, ElementMap *map);
Point bndgi_position_at(const ElementMap *map, Point reference);

/* Volume over reference volume, radius included, up to a factor that is the element's own. */
double bndgi_measure_at(const ElementMap *map, Point reference);

/* In reference coordinates. */
typedef struct {
    Point lower, upper;
} Brick;

static const Brick whole_element = {{{-1, -1, -1}}, {{1, 1, 1}}};

/* Of each node's subcell. Their volumes are as the nodes' weights, for which `weights` has
 * room. They fill a box's element, and a curved one but for slivers at their corners. */
void bndgi_subcell_bounds(const ElementMap *map, double *weights, Brick *subcells);

#endif
