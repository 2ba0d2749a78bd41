/* The names in an expression that stand for a value at each point. */
#ifndef BNDG_SRC_SYNTAX_VARIABLES_H
#define BNDG_SRC_SYNTAX_VARIABLES_H

#include <stddef.h>
#include <stdint.h>

/* The three components of a vector follow each other, and so do the two phases. */
typedef enum {
    VARIABLE_X,
    VARIABLE_ALPHA1 = VARIABLE_X + 3,
    VARIABLE_RHO1,
    VARIABLE_U1,
    VARIABLE_P1 = VARIABLE_U1 + 3,
    VARIABLE_RHO2,
    VARIABLE_U2,
    VARIABLE_P2 = VARIABLE_U2 + 3,
    VARIABLE_T1,
    VARIABLE_T2,
    VARIABLE_ALPHA2,
    VARIABLE_SLIP,
    VARIABLE_DENSITY,
    VARIABLE_PRESSURE,
    VARIABLE_SPEED,
    VARIABLE_MACH,
    VARIABLE_NX,
    VARIABLE_MASS_FLUX = VARIABLE_NX + 3,
    VARIABLE_FORCE_X,
    VARIABLE_ENERGY_FLUX = VARIABLE_FORCE_X + 3,
    VARIABLE_COUNT
} Variable;

/* What an expression may read beside the position and the time: the variables before this one. */
typedef enum {
    OF_POSITION = VARIABLE_ALPHA1,
    OF_STATE = VARIABLE_NX,
    OF_BOUNDARY = VARIABLE_COUNT
} Reach;

/* Variable v is bit v. */
typedef uint32_t VariableSet;

static inline VariableSet only(int variable) {
    return (VariableSet)1 << variable;
}

/* As the manual spells them, up to a NULL. */
extern const char *const variable_names[];

/* In any letter case; -1 if there is none. */
int find_variable(const char *text, size_t length);

/* The axis of a vector's component, and 0 for a scalar. */
int axis_of(int variable);

#endif
