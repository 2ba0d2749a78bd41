#include "storage/relay.h"

#include "mesh/collective.h"

bndg_status bndgi_relay_allocate(Relay *relay, const Space *space, Deal deal, const Halo *halo,
                                 size_t hanging_sides, size_t width) {
    const size_t slots = deal.batches * deal.lanes, on_side = width * space->face_nodes;
    relay->width = width;
    TRY(ALLOCATE(relay->nodes, slots * width * space->element_nodes));
    TRY(ALLOCATE(relay->sides, slots * 2 * (size_t)space->dim * on_side));
    TRY(ALLOCATE(relay->sent, halo->count * on_side));
    TRY(ALLOCATE(relay->received, halo->count * on_side));
    TRY(ALLOCATE(relay->hanging, hanging_sides * on_side * deal.lanes));
    TRY(ALLOCATE(relay->sizes, (size_t)halo->peers));
    for (int peer = 0; peer < halo->peers; peer++)
        relay->sizes[peer] = halo->sizes[peer] / (size_t)space->variables * width;
    return BNDG_OK;
}

void bndgi_relay_release(Relay *relay) {
    free(relay->nodes);
    free(relay->sides);
    free(relay->sent);
    free(relay->received);
    free(relay->hanging);
    free(relay->sizes);
    *relay = (Relay){0};
}

bndg_status bndgi_relay_send(const Relay *relay, const Space *space, Deal deal, const Halo *halo) {
    const size_t on_side = relay->width * space->face_nodes;
    for (size_t f = 0; f < halo->count; f++) {
        const SharedFace *face = &halo->faces[f];
        if (face->element == NO_CELL)
            continue;
        const double *sides =
            relay->sides + dealt_offset(deal, face->element, 2 * (size_t)space->dim * on_side);
        for (size_t i = 0; i < on_side; i++)
            relay->sent[f * on_side + i] = sides[((size_t)face->side * on_side + i) * deal.lanes];
    }
    return bndgi_exchange(space->mesh, halo->peers, halo->ranks, relay->sizes, relay->sent,
                          relay->received);
}
