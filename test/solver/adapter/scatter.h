/* Meshes whose levels pay no heed to the flow, so that hanging faces and transfers meet all of it.
 */
#ifndef BNDG_TEST_SOLVER_ADAPTER_SCATTER_H
#define BNDG_TEST_SOLVER_ADAPTER_SCATTER_H

#include "support/rig.h"

/* Gives the rig an adapter that halves about one element in five at random, down to `levels`, and
 * merges all the others that it can. The rig must not move afterwards. */
void rig_scatter(Rig *rig, int levels);

/* Adapts, and measures the rig again. */
void rig_adapt(Rig *rig);

/* Advances on the mesh as it is. */
void rig_advance_fixed(const Rig *rig, double duration);

/* How many of the rig's elements have a level. */
size_t rig_count_level(const Rig *rig, int level);

#endif
