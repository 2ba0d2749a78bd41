/* Runs of the cases in examples/cases. */
#ifndef BNDG_TEST_SUPPORT_EXAMPLES_H
#define BNDG_TEST_SUPPORT_EXAMPLES_H

#include "command/command.h"

/* Options that turn a case of the equilibrium limit into one of the seven equations. */
#define UNRELAXED " --set model.velocity_relaxation=0 --set model.pressure_relaxation=0"

/* Leaves the results in a folder with the case's name. */
Csv run_case(const char *name, const char *options);

double mean_between(Csv csv, const char *name, double lower, double upper);

/* The mean of a quantity such as "p" over the phases, by volume. */
const double *mixture_column(Csv csv, const char *name);
double largest_departure(Csv csv, const char *name, double expected);

#endif
