/* The part of a checkpoint that says how its mesh is refined. It follows the header. */
#ifndef BNDG_LIB_IO_CHECKPOINT_FOREST_H
#define BNDG_LIB_IO_CHECKPOINT_FOREST_H

#include "io/checkpoint/header.h"

typedef struct {
    size_t size;    /* in bytes; 0 in a version without it */
    uint8_t *bytes; /* to be freed, whatever a call returns */
    double adapted_until;
} ForestPart;

/* Sets the size for this header, and makes room. */
bndg_status bndgi_forest_part_allocate(ForestPart *part, const Header *header);

void bndgi_put_forest(Output *out, const CrcTable *table, const Header *header, ForestPart *part,
                      const Forest *forest);

/* From a stream that has just given the header. */
bndg_status bndgi_get_forest(FILE *stream, const char *path, const CrcTable *table,
                             const Header *header, ForestPart *part);

/* Whether a mesh is refined as the checkpoint's is. */
bool bndgi_has_stored_forest(const bndg_mesh *mesh, const Header *header, const ForestPart *part);

/* A mesh on the roots of `other` that is. */
bndg_status bndgi_create_stored_mesh(bndg_mesh **mesh, bndg_mesh *other, const char *path,
                                     const Header *header, const ForestPart *part);

#endif
