/* The [table] sections. */
#ifndef BNDG_SRC_CASE_TABLES_H
#define BNDG_SRC_CASE_TABLES_H

#include "case/case.h"

/* Adds them to the settings' symbols, so it comes before any other value is read. */
bool read_tables(Case *c, Settings *settings, const CaseText *text);
void tables_free(Case *c);

#endif
