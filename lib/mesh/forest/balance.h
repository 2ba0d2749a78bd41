/* From the levels that leaves want, those that they get. Arrays have an entry for each leaf. */
#ifndef BNDG_LIB_MESH_FOREST_BALANCE_H
#define BNDG_LIB_MESH_FOREST_BALANCE_H

#include "mesh/forest/forest.h"

/* Has every leaf within `buffer` widths of this one, corners included, want at least its level. */
void bndgi_forest_surround(const Forest *forest, size_t leaf, int buffer, uint8_t *levels);

/* A leaf gets at least the level that it wants, but changes by at most one. Siblings merge only if
 * all do, and no two leaves that share a face end more than one level apart. */
void bndgi_forest_balance(const Forest *forest, uint8_t *levels);

#endif
