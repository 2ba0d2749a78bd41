/* What one pass over the elements leaves for the next: values at the nodes, which only their own
 * element reads, and on the sides, which only the neighbour does. */
#ifndef BNDG_LIB_STORAGE_RELAY_H
#define BNDG_LIB_STORAGE_RELAY_H

#include "storage/halo.h"
#include "storage/lanes.h"

typedef enum {
    RELAYS_VALUES,
    RELAYS_FLUXES /* which on a curved side carry its area */
} Relayed;

typedef struct {
    Relayed relayed;
    size_t width;            /* components, or 0 while there is no memory */
    double *nodes;           /* [batch][component][node][lane] */
    double *sides;           /* [batch][side][component][node][lane] */
    double *sent, *received; /* [face of the halo][component][node] */
    double *hanging;         /* [side of the mortars][component][node][lane]: what faces it */
    size_t *sizes;           /* [peer] */
} Relay;

/* A relay that was zeroed, or whose allocation failed, can be released. It is then zeroed. */
bndg_status bndgi_relay_allocate(Relay *relay, const Space *space, Deal deal, const Halo *halo,
                                 size_t hanging_sides, size_t width);
void bndgi_relay_release(Relay *relay);

/* Starts to fill `received`; bndgi_wait completes it. Collective. */
bndg_status bndgi_relay_send(const Relay *relay, const Space *space, Deal deal, const Halo *halo);

#endif
