/* What surface tension knows of the interface. It is found at the start of a step, and lasts
 * through the step's stages. */
#ifndef BNDG_LIB_SPACE_STORAGE_CAPILLARY_H
#define BNDG_LIB_SPACE_STORAGE_CAPILLARY_H

#include "space/storage/auxiliary.h"

/* Something that is being blurred. */
typedef struct {
    Auxiliary values;
    Auxiliary
        fluxes; /* at the nodes their last change, and on the sides the halves of their fluxes */
} Blurred;

typedef struct {
    const void *found_for; /* the solution that it was last found for, or NULL */
    Blurred colour;        /* at first alpha1 */
    Blurred gradients;     /* of the level of the blurred colour */
    Auxiliary normals; /* the least of each component that an element has met, then the greatest */
    Auxiliary pace;    /* at the nodes how fast a blur spreads; on the sides, how stiffly */
    Auxiliary
        curvature; /* on the sides, of the faces; at the nodes, the area in a unit of volume */
} Capillary;

static inline void release_capillary(Capillary *capillary) {
    bndgi_auxiliary_release(&capillary->colour.values);
    bndgi_auxiliary_release(&capillary->colour.fluxes);
    bndgi_auxiliary_release(&capillary->gradients.values);
    bndgi_auxiliary_release(&capillary->gradients.fluxes);
    bndgi_auxiliary_release(&capillary->normals);
    bndgi_auxiliary_release(&capillary->pace);
    bndgi_auxiliary_release(&capillary->curvature);
}

#endif
