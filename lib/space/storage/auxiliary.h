/* What one pass over the elements leaves for the next: values at the nodes, which only their own
 * element reads, and on the sides, which only the neighbour does. */
#ifndef BNDG_LIB_SPACE_STORAGE_AUXILIARY_H
#define BNDG_LIB_SPACE_STORAGE_AUXILIARY_H

#include "space/storage/halo.h"
#include "space/storage/lanes.h"

typedef enum {
    AUXILIARY_VALUES,
    AUXILIARY_FLUXES /* which on a curved side carry its area */
} AuxiliaryKind;

typedef struct {
    AuxiliaryKind kind;
    size_t width;            /* components, or 0 while there is no memory */
    double *nodes;           /* [batch][component][node][lane] */
    double *sides;           /* [batch][side][component][node][lane] */
    double *sent, *received; /* [face of the halo][component][node] */
    double *hanging;         /* [side of the mortars][component][node][lane]: what faces it */
    size_t *sizes;           /* [peer] */
} Auxiliary;

/* An auxiliary field that was zeroed, or whose allocation failed, can be released. It is then
 * zeroed. */
bndg_status bndgi_auxiliary_allocate(Auxiliary *auxiliary, const Space *space, LaneMap map,
                                     const Halo *halo, size_t hanging_sides, size_t width);
void bndgi_auxiliary_release(Auxiliary *auxiliary);

/* Starts to fill `received`; bndgi_wait completes it. Collective. */
bndg_status bndgi_auxiliary_send(const Auxiliary *auxiliary, const Space *space, LaneMap map,
                                 const Halo *halo);

#endif
