/* The [monitor] sections. */
#ifndef BNDG_SRC_CASE_MONITORS_H
#define BNDG_SRC_CASE_MONITORS_H

#include "case/case.h"

/* Needs the case's boundaries and their conditions. */
bool read_monitors(Case *c, const Settings *settings, const CaseText *text);
void monitors_free(Case *c);

#endif
