/* The [boundary] section. */
#ifndef BNDG_SRC_CASE_CONDITIONS_H
#define BNDG_SRC_CASE_CONDITIONS_H

#include "case/case.h"

/* Needs the case's boundaries and states. */
bool read_conditions(Case *c, const Settings *settings);

/* As a case writes it. */
Phrase describe_condition(const Boundary *boundary);

#endif
