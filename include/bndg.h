/* libbndg: an entropy-stable DGSEM for the Baer-Nunziato two-phase flow model.
 *
 * This header includes the whole API but bndg/mpi.h. The conventions that every function
 * follows are in bndg/base.h. */
#ifndef BNDG_H
#define BNDG_H

#include "bndg/adapter.h"
#include "bndg/base.h"
#include "bndg/basis.h"
#include "bndg/checkpoint.h"
#include "bndg/eos.h"
#include "bndg/field.h"
#include "bndg/flux.h"
#include "bndg/gmsh.h"
#include "bndg/limiter.h"
#include "bndg/measure.h"
#include "bndg/mesh.h"
#include "bndg/model.h"
#include "bndg/output.h"
#include "bndg/picture.h"
#include "bndg/plot.h"
#include "bndg/riemann.h"
#include "bndg/scheme.h"
#include "bndg/stepper.h"

#endif
