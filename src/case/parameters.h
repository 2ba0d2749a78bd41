/* The [parameters] section. */
#ifndef BNDG_SRC_CASE_PARAMETERS_H
#define BNDG_SRC_CASE_PARAMETERS_H

#include "syntax/settings.h"

/* Adds them to the settings' symbols, so it comes before any other value is read. */
bool read_parameters(Settings *settings);

#endif
