#include "io/checkpoint/forest.h"

#include "mesh/refined.h"

/* A byte for each element lies between the time and the checksum. */
static uint8_t *levels_in(const ForestPart *part) {
    return part->bytes + WORD;
}

bndg_status bndgi_forest_part_allocate(ForestPart *part, const Header *header) {
    if (header->problem.version != REFINED_VERSION)
        return BNDG_OK;
    part->size = WORD * (2 + ((size_t)header->problem.elements + WORD - 1) / WORD);
    return ALLOCATE(part->bytes, part->size);
}

void bndgi_put_forest(Output *out, const CrcTable *table, const Header *header, ForestPart *part,
                      const Forest *forest) {
    if (part->size == 0)
        return;
    pass_reals(&(Cursor){part->bytes, ENCODE}, 1, &part->adapted_until);
    for (size_t leaf = 0; leaf < forest->count; leaf++)
        levels_in(part)[leaf] = (uint8_t)forest->leaves[leaf].level;
    bndgi_seal(table, header->crc, part->bytes, part->size);
    bndgi_put(out, part->bytes, part->size);
}

bndg_status bndgi_get_forest(FILE *stream, const char *path, const CrcTable *table,
                             const Header *header, ForestPart *part) {
    part->adapted_until = -INFINITY;
    if (part->size == 0)
        return BNDG_OK;
    TRY(bndgi_get_bytes(stream, path, part->bytes, part->size));
    if (!bndgi_is_sealed(table, header->crc, part->bytes, part->size))
        return REFUSE(path, "is altered or damaged: the checksum of its levels is wrong");
    pass_reals(&(Cursor){part->bytes, DECODE}, 1, &part->adapted_until);
    if (!(part->adapted_until < INFINITY))
        return REFUSE(path, "holds an impossible time to adapt, %g", part->adapted_until);
    return BNDG_OK;
}

bool bndgi_has_stored_forest(const bndg_mesh *mesh, const Header *header, const ForestPart *part) {
    if (part->size == 0 || !is_refined(mesh))
        return part->size == 0 && !is_refined(mesh);
    bool same = mesh->forest->count == header->problem.elements;
    for (size_t leaf = 0; same && leaf < mesh->forest->count; leaf++)
        same = levels_in(part)[leaf] == mesh->forest->leaves[leaf].level;
    return same;
}

bndg_status bndgi_create_stored_mesh(bndg_mesh **mesh, bndg_mesh *other, const char *path,
                                     const Header *header, const ForestPart *part) {
    if (part->size == 0) {
        *mesh = unrefined_mesh(other);
        add_owner(&(*mesh)->owners);
        return BNDG_OK;
    }
    const bndg_status status = bndgi_mesh_create_refined(
        mesh, other, (size_t)header->problem.elements, levels_in(part), NULL);
    if (status == BNDG_ERROR_ARGUMENT)
        return REFUSE(path, "was made for another mesh: %s", bndg_last_error());
    return status;
}
