/* probes.svg and monitors.svg: what their tables hold, against the time. */
#ifndef BNDG_SRC_OUTPUT_PLOTS_H
#define BNDG_SRC_OUTPUT_PLOTS_H

#include "case/case.h"
#include "output/folder.h"

/* The tables must have been flushed, and end at this time. Collective. */
bool write_plots(const Case *c, const Folder *folder, double time);

#endif
