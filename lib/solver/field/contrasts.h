/* What the indicator and the limiter are told of a field's initial data. */
#ifndef BNDG_LIB_SOLVER_FIELD_CONTRASTS_H
#define BNDG_LIB_SOLVER_FIELD_CONTRASTS_H

#include "solver/field/field.h"

/* Takes the extremes of alpha1 and the contrasts from the field's values. Collective. */
bndg_status bndgi_field_remember_contrasts(bndg_field *field);

#endif
