/* The volumes of regions in a unit cube, from the regions of its corners and the places where its
 * edges pass from one to another. Each face, and then the cube, is taken as the pyramids that have
 * its sides as bases and one apex on the interface. That is exact for a plane, serves any dimension
 * and any number of regions, and prefers no direction. */
#ifndef BNDG_LIB_SOLVER_FIELD_VOXEL_H
#define BNDG_LIB_SOLVER_FIELD_VOXEL_H

#include "mesh/cells/shape.h"

enum {
    MAX_CORNERS = 1 << BNDG_MAX_DIM,
    MAX_EDGES = BNDG_MAX_DIM * MAX_CORNERS / 2
};

/* Bit a of a corner's number is its coordinate a. */
static inline Point unit_corner(int corner) {
    return (Point){{corner & 1, corner >> 1 & 1, corner >> 2 & 1}};
}

typedef struct {
    int corner, axis; /* the edge starts there, and runs along that */
    Point at;
} Crossing;

typedef struct {
    int dim, regions[MAX_CORNERS];
    int count; /* of the edges whose ends differ in their regions */
    Crossing crossings[MAX_EDGES];
} Voxel;

typedef struct {
    double volume;
    Point moment; /* the volume times the centroid */
} Moments;

/* The mean of the crossings, which is on the interface if that is plane. */
Point bndgi_voxel_apex(const Voxel *voxel);

Moments bndgi_voxel_moments(const Voxel *voxel, int region, Point apex);

/* The area vector of a region's interface, which points out of the region. */
Point bndgi_voxel_area(const Voxel *voxel, int region);

#endif
