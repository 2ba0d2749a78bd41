#include "syntax/variables.h"

#include <strings.h>

const char *const variable_names[VARIABLE_COUNT + 1] = {
    "x",      "y",         "z",       "alpha1",   "rho1",    "u1",         "v1", "w1",
    "p1",     "rho2",      "u2",      "v2",       "w2",      "p2",         "T1", "T2",
    "alpha2", "slip",      "density", "pressure", "speed",   "mach",       "nx", "ny",
    "nz",     "mass_flux", "force_x", "force_y",  "force_z", "energy_flux"};

int find_variable(const char *text, size_t length) {
    for (int v = 0; v < VARIABLE_COUNT; v++)
        if (strncasecmp(variable_names[v], text, length) == 0 && variable_names[v][length] == '\0')
            return v;
    return -1;
}

int axis_of(int variable) {
    static const int vectors[] = {VARIABLE_X, VARIABLE_U1, VARIABLE_U2, VARIABLE_NX,
                                  VARIABLE_FORCE_X};
    for (size_t i = 0; i < sizeof vectors / sizeof *vectors; i++)
        if (variable > vectors[i] && variable < vectors[i] + 3)
            return variable - vectors[i];
    return 0;
}
