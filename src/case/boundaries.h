/* The [boundary] section. */
#ifndef BNDG_SRC_CASE_BOUNDARIES_H
#define BNDG_SRC_CASE_BOUNDARIES_H

#include "case/case.h"

extern const char *const side_names[MAX_SIDES];

/* The condition, as a case writes it. */
Phrase describe_side(const Side *side);

/* Needs the case's box and states. */
bool read_boundaries(Case *c, const Settings *settings);

#endif
