#include "space/storage/halo.h"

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

/* Each rank at a hanging face solves all of it. Two of them swap as much as they receive, so both
 * list the sides of both, each under its own name. */
static SharedFace hanging_side(const bndg_mesh *mesh, int peer, Neighbour side) {
    const size_t name = bndgi_mesh_neighbour_id(mesh, side) * MAX_SIDES + (size_t)side.side;
    return (SharedFace){peer, name, side.kind == NEIGHBOUR_LOCAL ? side.index : NO_CELL, side.side};
}

static void add_face(Halo *halo, SharedFace face) {
    if (halo->faces != NULL)
        halo->faces[halo->count] = face;
    halo->count++;
}

static void add_hanging_face(Halo *halo, const bndg_mesh *mesh, const Neighbour *sides) {
    const int count = 1 + mesh->forest->children / 2;
    for (int first = 0; first < count; first++) {
        const int peer = sides[first].rank;
        bool is_new = sides[first].kind == NEIGHBOUR_REMOTE;
        for (int m = 0; m < first; m++)
            is_new = is_new && sides[m].rank != peer;
        for (int m = 0; m < count && is_new; m++)
            if (sides[m].kind == NEIGHBOUR_LOCAL || sides[m].rank == peer)
                add_face(halo, hanging_side(mesh, peer, sides[m]));
    }
}

/* Counts the shared faces, and lists them once there is room. */
static void list_faces(Halo *halo, const Space *space) {
    Neighbour sides[MAX_HANGING_SIDES];
    halo->count = 0;
    for (size_t element = 0; element < space->elements; element++)
        for (int side = 0; side < 2 * space->dim; side++)
            if (bndgi_mesh_leads_hanging_face(space->mesh, element, side, sides))
                add_hanging_face(halo, space->mesh, sides);
            else if (bndgi_mesh_neighbour(space->mesh, element, side).kind == NEIGHBOUR_REMOTE)
                add_face(halo, shared_face(space->mesh, element, side));
}

bndg_status bndgi_halo_build(Halo *halo, const Space *space) {
    if (space->mesh->communicator.ranks == 1)
        return BNDG_OK;
    list_faces(halo, space);
    TRY(ALLOCATE(halo->faces, halo->count));
    TRY(ALLOCATE(halo->ranks, halo->count));
    TRY(ALLOCATE(halo->sizes, halo->count * MOST_HALO_LAYERS));
    TRY(ALLOCATE(halo->sent, halo->count * MOST_HALO_LAYERS * face_values(space)));
    TRY(ALLOCATE(halo->received, halo->count * MOST_HALO_LAYERS * face_values(space)));
    list_faces(halo, space);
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

static size_t find_face(const Halo *halo, SharedFace key) {
    const SharedFace *face = bsearch(&key, halo->faces, halo->count, sizeof key, compare_faces);
    return (size_t)(face - halo->faces);
}

size_t bndgi_halo_find(const Halo *halo, const bndg_mesh *mesh, size_t element, int side) {
    return find_face(halo, shared_face(mesh, element, side));
}

size_t bndgi_halo_find_hanging(const Halo *halo, const bndg_mesh *mesh, Neighbour other) {
    return find_face(halo, hanging_side(mesh, other.rank, other));
}
