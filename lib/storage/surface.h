/* What surface tension knows of the interface. It is found at the start of a step, and lasts
 * through the step's stages. */
#ifndef BNDG_LIB_STORAGE_SURFACE_H
#define BNDG_LIB_STORAGE_SURFACE_H

#include "storage/relay.h"

/* Something that is being blurred. */
typedef struct {
    Relay values;
    Relay fluxes; /* at the nodes their last change, and on the sides the halves of their fluxes */
} Blurred;

typedef struct {
    const void *source; /* the solution that it was last found for, or NULL */
    Blurred colour;     /* at first alpha1 */
    Blurred gradients;  /* of the level of the blurred colour */
    Relay normals;      /* the least of each component that an element has met, then the greatest */
    Relay pace;         /* at the nodes how fast a blur spreads; on the sides, how stiffly */
    Relay curvature;    /* on the sides, of the faces; at the nodes, the area in a unit of volume */
} Surface;

static inline void release_surface(Surface *surface) {
    bndgi_relay_release(&surface->colour.values);
    bndgi_relay_release(&surface->colour.fluxes);
    bndgi_relay_release(&surface->gradients.values);
    bndgi_relay_release(&surface->gradients.fluxes);
    bndgi_relay_release(&surface->normals);
    bndgi_relay_release(&surface->pace);
    bndgi_relay_release(&surface->curvature);
}

#endif
