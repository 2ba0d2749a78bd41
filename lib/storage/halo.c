#include "storage/halo.h"

/* A face is named after the side of its left element. */
static SharedFace shared_face(const bndg_mesh *mesh, size_t element, int side) {
    const Neighbour next = bndgi_mesh_neighbour(mesh, element, side);
    const size_t name = is_left_of(next, side)
                            ? bndgi_mesh_global_id(mesh, element) * MAX_SIDES + (size_t)side
                            : next.index * MAX_SIDES + (size_t)next.side;
    return (SharedFace){next.rank, name, element, side};
}

static int compare_faces(const void *first, const void *second) {
    const SharedFace *a = first, *b = second;
    if (a->rank != b->rank)
        return a->rank < b->rank ? -1 : 1;
    return (a->name > b->name) - (a->name < b->name);
}

/* Counts the shared faces, and lists them unless `faces` is NULL. */
static size_t list_faces(const Space *space, SharedFace *faces) {
    size_t count = 0;
    for (size_t element = 0; element < space->elements; element++)
        for (int side = 0; side < 2 * space->dim; side++) {
            if (bndgi_mesh_neighbour(space->mesh, element, side).kind != NEIGHBOUR_REMOTE)
                continue;
            if (faces != NULL)
                faces[count] = shared_face(space->mesh, element, side);
            count++;
        }
    return count;
}

bndg_status bndgi_halo_build(Halo *halo, const Space *space) {
    if (space->mesh->communicator.ranks == 1)
        return BNDG_OK;
    halo->count = list_faces(space, NULL);
    TRY(ALLOCATE(halo->faces, halo->count));
    TRY(ALLOCATE(halo->ranks, halo->count));
    TRY(ALLOCATE(halo->sizes, halo->count * MOST_HALO_LAYERS));
    TRY(ALLOCATE(halo->sent, halo->count * MOST_HALO_LAYERS * face_values(space)));
    TRY(ALLOCATE(halo->received, halo->count * MOST_HALO_LAYERS * face_values(space)));
    list_faces(space, halo->faces);
    qsort(halo->faces, halo->count, sizeof *halo->faces, compare_faces);
    for (size_t i = 0; i < halo->count; i++) {
        if (i == 0 || halo->faces[i].rank != halo->faces[i - 1].rank)
            halo->ranks[halo->peers++] = halo->faces[i].rank;
        halo->sizes[halo->peers - 1] += face_values(space);
    }
    for (int i = halo->peers; i < MOST_HALO_LAYERS * halo->peers; i++)
        halo->sizes[i] = halo->sizes[i - halo->peers] + halo->sizes[i % halo->peers];
    return BNDG_OK;
}

void bndgi_halo_release(Halo *halo) {
    free(halo->faces);
    free(halo->ranks);
    free(halo->sizes);
    free(halo->sent);
    free(halo->received);
}

size_t bndgi_halo_find(const Halo *halo, const bndg_mesh *mesh, size_t element, int side) {
    const SharedFace key = shared_face(mesh, element, side);
    const SharedFace *face = bsearch(&key, halo->faces, halo->count, sizeof key, compare_faces);
    return (size_t)(face - halo->faces);
}
