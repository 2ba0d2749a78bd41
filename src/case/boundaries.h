/* The boundaries that a case has: the sides of its box or the groups of its file, and [patch]. */
#ifndef BNDG_SRC_CASE_BOUNDARIES_H
#define BNDG_SRC_CASE_BOUNDARIES_H

#include "case/case.h"

/* Side 2 a of a box is the lower end of axis a, and 2 a + 1 the upper. A NULL ends them. */
extern const char *const side_names[];

/* Needs the case's domain. Leaves out the conditions. */
bool list_boundaries(Case *c, const Settings *settings);
void boundaries_free(Case *c);

bool has_patches(const Case *c);

/* The boundary with this name or else this number, as a case writes it at `place`. */
bool find_boundary(const Case *c, const char *key, Place place, Boundary **found);

#endif
