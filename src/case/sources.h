/* The [source] sections, and the rotation of the frame. */
#ifndef BNDG_SRC_CASE_SOURCES_H
#define BNDG_SRC_CASE_SOURCES_H

#include "case/case.h"

/* Needs the case's domain. */
bool read_sources(Case *c, const Settings *settings, const CaseText *text);
void sources_free(Case *c);

bool rotates(const Case *c);

/* Of either kind. */
bool has_sources(const Case *c);

#endif
