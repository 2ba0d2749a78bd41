/* Auxiliary values on their way across hanging faces: as polynomials if they belong to the blurred
 * colour or the states were found smooth, and else as means over the subcells. Either way a side
 * loses what the others gain. */
#ifndef BNDG_LIB_KERNELS_SWEEP_MORTAR_AUXILIARY_H
#define BNDG_LIB_KERNELS_SWEEP_MORTAR_AUXILIARY_H

#include "kernels/batch/auxiliary.h"
#include "kernels/batch/halving.h"

/* `own` is one component on all the sides, which then holds what faces each. Fluxes
 * cross with their areas, which `terms` gives, and values without. */
ROUTINE void project_component(const Batch *batch, size_t index, const MortarTerms *terms,
                               vec *own) {
    const Mortars *mortars = &batch->layout->mortars;
    const mask smooth = batch->sweep->kind == SWEEP_CAPILLARY
                            ? everywhere()
                            : ((const mask *)mortars->smooth)[index];
    const int count = HANGING_SIDES * batch->face_count;
    vec *polynomial = own + count, *means = polynomial + count;
    for (int j = 0; j < count && terms != NULL; j++)
        own[j] /= vabs(terms[j].factor);
    project_sides(batch, &mortars->halves.polynomial, 1, own, own, polynomial);
    project_sides(batch, &mortars->halves.subcell, 1, &(vec){0}, own, means);
    for (int j = 0; j < count; j++)
        own[j] = choose(smooth, polynomial[j], means[j]) *
                 (terms != NULL ? vabs(terms[j].factor) : splat(1));
}

ROUTINE void project_auxiliary(const Batch *batch, size_t index) {
    const Auxiliary *auxiliary = batch->sweep->arriving;
    const Mortar *faces = batch->layout->mortars.faces + index * LANES;
    const MortarTerms *terms =
        auxiliary->kind == AUXILIARY_FLUXES ? mortar_terms(batch, index) : NULL;
    const int n = batch->face_count, width = (int)auxiliary->width;
    vec *sides = (vec *)batch->mortar_states, *component = (vec *)batch->mortar_fluxes;
    for (int m = 0; m < HANGING_SIDES; m++)
        FOR_EACH_LANE (lane)
            gather_lane(batch, auxiliary, faces[lane].sides[m], lane, sides + m * width * n);
    for (int c = 0; c < width; c++) {
        for (int m = 0; m < HANGING_SIDES; m++)
            memcpy(component + m * n, sides + (m * width + c) * n, (size_t)n * sizeof *sides);
        project_component(batch, index, terms, component);
        for (int m = 0; m < HANGING_SIDES; m++)
            memcpy(auxiliary_hanging(batch, auxiliary, index * HANGING_SIDES + (size_t)m) + c * n,
                   component + m * n, (size_t)n * sizeof *sides);
    }
}

#endif
