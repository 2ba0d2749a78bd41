/* A field's memory. */
#ifndef BNDG_LIB_SPACE_STORAGE_SOLUTION_H
#define BNDG_LIB_SPACE_STORAGE_SOLUTION_H

#include "space/storage/layout.h"

enum {
    RETIRED_WORDS = 5
};

/* What a field remembers of its initial data. */
typedef struct {
    double alpha_min, alpha_max;
    double retired[RETIRED_WORDS]; /* of a checkpoint of 1.0 or 1.1, which is written back whole */
    double *far_field; /* conserved states of the boundary faces: [face][node][variable] */
    double stream[2][BNDG_MAX_DIM]; /* the velocity of each phase that all of those have */
} InitialData;

typedef struct {
    const Layout *layout;
    double time;
    double *values;    /* [batch][node][variable][lane] */
    double *blending;  /* [batch][lane] */
    double *far_field; /* as in the initial data, but with the velocity that it has now */
    InitialData initial;
} Solution;

/* A solution that was zeroed can be released, even if this fails. */
bndg_status bndgi_solution_allocate(Solution *solution, const Layout *layout);
void bndgi_solution_release(Solution *solution);

/* Copies the conserved states of one element: variable v of node i is conserved[v * stride + i].
 * Storing checks nothing. */
void bndgi_solution_load(const Solution *solution, size_t element, double *conserved,
                         size_t stride);
void bndgi_solution_store(Solution *solution, size_t element, const double *conserved,
                          size_t stride);

/* The conserved states of the first layers of nodes from one side of an element, as
 * [layer][node][variable]. */
void bndgi_solution_load_side(const Solution *solution, size_t element, int side, size_t layers,
                              double *conserved);

/* The blending factor of one element. */
double *bndgi_solution_blending(const Solution *solution, size_t element);
void bndgi_solution_set_blending(Solution *solution, size_t element, double blending);

typedef enum {
    INITIAL_FAR_FIELD,
    PRESENT_FAR_FIELD,
    FAR_FIELDS
} FarField;

/* A far field of one side of an element, [node][variable]; NULL if it is not on a boundary. */
double *bndgi_solution_far_field(const Solution *solution, FarField which, size_t element,
                                 int side);

/* Whether these are its conserved states, as one array of all nodes, up to round-off. */
bool bndgi_solution_holds(const Solution *solution, const double *conserved);

/* Between two solutions of one layout. They agree if their values do, up to round-off. */
bool bndgi_solutions_agree(const Solution *a, const Solution *b);
void bndgi_solution_swap_values(Solution *a, Solution *b);

/* Also copies the present far field, of which a stage writes only the part that moves. */
void bndgi_solution_copy_initial(Solution *to, const Solution *from);

/* From the initial far field. Collective. */
bndg_status bndgi_solution_find_stream(Solution *solution);

/* Whether the far field differs from the initial one, on this rank. */
bool bndgi_far_field_has_moved(const Solution *solution);

/* Starts to fill the halo's `received` for this solution; bndgi_wait completes it. Collective. */
bndg_status bndgi_solution_send_halo(const Solution *solution, size_t layers);

#endif
