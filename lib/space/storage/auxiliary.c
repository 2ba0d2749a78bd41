#include "space/storage/auxiliary.h"

#include "mesh/collective.h"

bndg_status bndgi_auxiliary_allocate(Auxiliary *auxiliary, const Space *space, LaneMap map,
                                     const Halo *halo, size_t hanging_sides, size_t width) {
    const size_t slots = map.batches * map.lanes, on_side = width * space->face_nodes;
    auxiliary->width = width;
    TRY(ALLOCATE(auxiliary->nodes, slots * width * space->element_nodes));
    TRY(ALLOCATE(auxiliary->sides, slots * 2 * (size_t)space->dim * on_side));
    TRY(ALLOCATE(auxiliary->sent, halo->count * on_side));
    TRY(ALLOCATE(auxiliary->received, halo->count * on_side));
    TRY(ALLOCATE(auxiliary->hanging, hanging_sides * on_side * map.lanes));
    TRY(ALLOCATE(auxiliary->sizes, (size_t)halo->peers));
    for (int peer = 0; peer < halo->peers; peer++)
        auxiliary->sizes[peer] = halo->sizes[peer] / (size_t)space->variables * width;
    return BNDG_OK;
}

void bndgi_auxiliary_release(Auxiliary *auxiliary) {
    free(auxiliary->nodes);
    free(auxiliary->sides);
    free(auxiliary->sent);
    free(auxiliary->received);
    free(auxiliary->hanging);
    free(auxiliary->sizes);
    *auxiliary = (Auxiliary){0};
}

bndg_status bndgi_auxiliary_send(const Auxiliary *auxiliary, const Space *space, LaneMap map,
                                 const Halo *halo) {
    const size_t on_side = auxiliary->width * space->face_nodes;
    for (size_t f = 0; f < halo->count; f++) {
        const SharedFace *face = &halo->faces[f];
        if (face->element == NO_CELL)
            continue;
        const double *sides =
            auxiliary->sides + element_offset(map, face->element, 2 * (size_t)space->dim * on_side);
        for (size_t i = 0; i < on_side; i++)
            auxiliary->sent[f * on_side + i] =
                sides[((size_t)face->side * on_side + i) * map.lanes];
    }
    return bndgi_exchange(space->mesh, halo->peers, halo->ranks, auxiliary->sizes, auxiliary->sent,
                          auxiliary->received);
}
