/* The pieces into which a host's regions cut a subcell. The host only says which region holds a
 * point, so edges are found on a lattice and by bisection. Points are in reference coordinates. */
#ifndef BNDG_LIB_SOLVER_FIELD_PIECES_H
#define BNDG_LIB_SOLVER_FIELD_PIECES_H

#include "base/outcome.h"
#include "bndg/field.h"
#include "space/subcells.h"

enum {
    NO_REGION = -1
};

typedef struct {
    int count;
    bndg_locate_fn locate; /* NULL if there are none */
    void *context;
    double *radii; /* what bndg_field_region_radius() returns */
} Regions;

typedef struct {
    int region;
    double share; /* of the subcell's volume */
    Point centroid;
    Point anchor; /* in the region: the centroid, if that is */
} Piece;

/* A search through the elements. After a failure, every point is in region 0. */
typedef struct {
    Regions regions;
    ElementMap map; /* of the present element */
    Outcome outcome;
    double *volumes, *areas; /* of each region so far, in node spacings */
    Piece *pieces;           /* of the present subcell, with room for one of each region */
    int count;
} Search;

/* The regions of n positions, which are an array of points in the mesh. */
void bndgi_locate(Search *search, size_t n, const double *x, int *regions);

/* Whether all of the element seems to lie in one region, which is then given its volume. */
bool bndgi_claim_element(Search *search, const int *node_regions);

/* Sets the pieces of a subcell, less those that rounding alone has made. */
void bndgi_find_pieces(Search *search, Brick subcell);

/* A segment from a point in one region to a point outside it. */
typedef struct {
    Point ends[2];
    int regions[2];
} Bracket;

/* Narrows each of n <= MAX_EDGES to the edge of its first region. */
void bndgi_narrow(Search *search, int n, Bracket *brackets);

/* The position at which the host is asked about a point. */
Point bndgi_probed_position(const Search *search, Point point);

#endif
