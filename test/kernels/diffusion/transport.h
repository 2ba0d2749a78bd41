/* Models that diffuse, and the meshes on which they are tried. */
#ifndef BNDG_TEST_KERNELS_DIFFUSION_TRANSPORT_H
#define BNDG_TEST_KERNELS_DIFFUSION_TRANSPORT_H

#include "support/rig.h"

typedef struct {
    double viscosity[2], conductivity[2];
} Transport;

/* Each kind makes one more relaxation instantaneous. */
typedef enum {
    SEVEN_EQUATIONS,
    ONE_VELOCITY,
    ONE_PRESSURE,
    ONE_TEMPERATURE
} Coupling;

void set_transport(bndg_model *model, Transport transport);
void set_coupling(bndg_model *model, Coupling coupling);

/* for (int i = 0; each_geometry(i, &setup); i++) visits bounded meshes of every kind. It sets the
 * members of `setup` that describe one, but for the degree. */
bool each_geometry(int index, Setup *setup);

/* What the transport adds to du/dt. The model is left with it. */
double *diffusive_rate(const Rig *rig, Transport transport);

/* The place of the velocity along an axis, or of the momentum, in a batch of the rig's nodes. */
static inline double *velocities(const Rig *rig, const double *batch, int phase, int axis) {
    return variable(batch, rig->nodes, BNDG_INDEX_VELOCITY(rig->dim, phase, axis));
}

/* Primitive states at rest, at p = 1 and with densities of 1 and 2. */
double *resting_states(const Rig *rig, double alpha1);

/* By the automatic method, in which no step may be rejected. Returns the steps. */
size_t advance_automatically(const Rig *rig, double end_time);

#endif
