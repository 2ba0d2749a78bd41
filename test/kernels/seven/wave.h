/* The paper's smooth wave of density and volume fraction, along the diagonal of a periodic box. */
#ifndef BNDG_TEST_KERNELS_SEVEN_WAVE_H
#define BNDG_TEST_KERNELS_SEVEN_WAVE_H

#include "support/rig.h"

/* The L1 error of the mean of the densities. The robust preset runs as it comes;
 * the paper's runs without its limiter, as for its tables. */
double wave_error(Setup setup, bndg_method method, size_t elements, double end_time);

#endif
