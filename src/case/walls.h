/* The [wall NAME] sections. */
#ifndef BNDG_SRC_CASE_WALLS_H
#define BNDG_SRC_CASE_WALLS_H

#include "case/case.h"

bool read_walls(Case *c, const Settings *settings);
void walls_free(Case *c);

#endif
