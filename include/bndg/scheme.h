/* The discretisation in space: a model on a mesh with a basis, and the parts that make du/dt.
 *
 * Nodes are numbered element after element, and within an element with x fastest. A function that
 * takes `first` and `count` works on the nodes of the elements first, ..., first + count - 1, as
 * one array of count * bndg_scheme_element_nodes() points. */
#ifndef BNDG_SCHEME_H
#define BNDG_SCHEME_H

#include "basis.h"
#include "flux.h"
#include "limiter.h"
#include "mesh.h"

#ifdef __cplusplus
extern "C" {
#endif

typedef struct bndg_scheme bndg_scheme;
typedef struct bndg_field bndg_field;

/* A scheme with the robust preset, non-reflecting boundaries, one thread and the widest
 * instruction set of this processor. Collective. */
BNDG_API bndg_status bndg_scheme_create(bndg_scheme **scheme, bndg_model *model, bndg_mesh *mesh,
                                        bndg_basis *basis);
BNDG_API void bndg_scheme_destroy(bndg_scheme *scheme);

/* ---- Nodes ---- */

/* The host's mesh until the scheme is adapted, and then the present one, which lasts until the next
 * adaptation or checkpoint read. It is not to be destroyed. Since 1.1. */
BNDG_API const bndg_mesh *bndg_scheme_mesh(const bndg_scheme *scheme);

/* The nodes of one element, (degree + 1)^dim, and of all the elements. */
BNDG_API size_t bndg_scheme_element_nodes(const bndg_scheme *scheme);
BNDG_API size_t bndg_scheme_nodes(const bndg_scheme *scheme);

/* Positions and quadrature weights; either may be NULL. The weights of a mesh sum to its volume,
 * which for a mesh with a radius is that of the full turn or sphere. */
BNDG_API bndg_status bndg_scheme_get_nodes(const bndg_scheme *scheme, size_t first, size_t count,
                                           double *x, double *weights);

/* ---- Parts ---- */

/* A preset sets both fluxes, the limiter, the indicator, the subcell scheme, its sharpening and
 * the positivity step. Choose it first, then replace any of them. */
typedef enum bndg_preset {
    /* HLLEM faces, shock capturing on second-order subcells, the positivity step and no limiter.
     * The volume flux conserves entropy, or is BNDG_FLUX_CENTRAL with a custom EOS.
     *
     * If both relaxations are instantaneous, it solves their equilibrium limit, of one velocity and
     * one pressure, with fluxes of its own. Another surface flux, or a custom volume flux, brings
     * back the seven equations. */
    BNDG_PRESET_ROBUST = 0,
    /* Coquel et al.: their two fluxes and the scaling limiter. Built-in gases only. */
    BNDG_PRESET_PAPER = 1
} bndg_preset;

BNDG_API bndg_status bndg_scheme_set_preset(bndg_scheme *scheme, bndg_preset preset);

/* Fluxes and limiters must have been created for the scheme's model. The volume flux is
 * entropy conservative, central or custom. A NULL limiter turns limiting off. */
BNDG_API bndg_status bndg_scheme_set_volume_flux(bndg_scheme *scheme, bndg_flux *flux);
BNDG_API bndg_status bndg_scheme_set_surface_flux(bndg_scheme *scheme, bndg_flux *flux);
BNDG_API bndg_status bndg_scheme_set_limiter(bndg_scheme *scheme, bndg_limiter *limiter);

/* The indicator gives each element a blending factor, from 0 for the DGSEM alone to 1 for a
 * finite-volume scheme on its subcells alone. Any blend is conservative. */
typedef enum bndg_indicator {
    BNDG_INDICATOR_NONE = 0,
    BNDG_INDICATOR_MODAL = 1 /* from the highest Legendre modes and the jumps at the faces */
} bndg_indicator;

BNDG_API bndg_status bndg_scheme_set_indicator(bndg_scheme *scheme, bndg_indicator indicator);

/* The host's indicator: from an array of elements * nodes positions and primitive states, element
 * after element, one factor in [0, 1] an element. */
typedef bndg_reply (*bndg_indicator_fn)(void *context, int dim, size_t elements, size_t nodes,
                                        const double *x, const double *primitive, double *blending);

BNDG_API bndg_status bndg_scheme_set_custom_indicator(bndg_scheme *scheme,
                                                      bndg_indicator_fn indicator, void *context);

typedef enum bndg_subcells {
    BNDG_SUBCELLS_FIRST_ORDER = 0,
    BNDG_SUBCELLS_SECOND_ORDER = 1
} bndg_subcells;

BNDG_API bndg_status bndg_scheme_set_subcells(bndg_scheme *scheme, bndg_subcells subcells);

/* In the equilibrium limit, second-order subcells keep a jump between two fluids one or two nodes
 * thick. Without sharpening it spreads as it moves. A smooth alpha1 is left alone either way.
 * Since 1.1. */
typedef enum bndg_sharpening {
    BNDG_SHARPENING_NONE = 0,
    BNDG_SHARPENING_THINC = 1,
    /* The default: THINC, unless the model has phase change, whose fronts are no interfaces. */
    BNDG_SHARPENING_AUTOMATIC = 2
} bndg_sharpening;

BNDG_API bndg_status bndg_scheme_set_sharpening(bndg_scheme *scheme, bndg_sharpening sharpening);

/* The positivity step blends each stage further towards the first-order subcell result where a
 * node would come close to leaving the phase space. With the Rusanov and HLLEM surface fluxes,
 * the step at which that result is admissible does not shrink with alpha. */
typedef enum bndg_positivity {
    BNDG_POSITIVITY_NONE = 0,
    BNDG_POSITIVITY_SUBCELLS = 1
} bndg_positivity;

BNDG_API bndg_status bndg_scheme_set_positivity(bndg_scheme *scheme, bndg_positivity positivity);

/* The host's source: from n positions and conserved states, the term added to du/dt. `rate`
 * arrives as zeros. It is integrated explicitly, so it should not be stiff. Nodes on an element's
 * surface are passed a few ulp inside it. NULL removes it. */
typedef bndg_reply (*bndg_source_fn)(void *context, int dim, size_t n, double time, const double *x,
                                     const double *conserved, double *rate);

BNDG_API bndg_status bndg_scheme_set_source(bndg_scheme *scheme, bndg_source_fn source,
                                            void *context);

/* ---- Boundaries ---- */

/* A condition gives the state outside the boundary, which the surface flux then meets. For
 * periodic boundaries see bndg_mesh_set_periodic. A stepper and its adapter look ahead, so they
 * call a host's condition for times that no stage has reached yet, up to the end time. */
typedef enum bndg_boundary {
    /* Waves leave, and those that enter are the far field's. If that is `primitive`, it is always
     * obeyed. If it is NULL, the far field is the initial field at each node of the boundary. That
     * gives way to a zero gradient where another fluid has arrived, and to waves that run along the
     * boundary. A stepper also lets it move with a flow that spreads, and with eddies that leave.
     */
    BNDG_BOUNDARY_NONREFLECTING = 0,
    BNDG_BOUNDARY_WALL = 1,        /* slip wall or plane of symmetry */
    BNDG_BOUNDARY_EXTRAPOLATE = 2, /* zero gradient: what enters is the mean of the element */
    BNDG_BOUNDARY_STATE = 3,       /* `primitive` */
    /* From here on, since 1.1. An outlet at the pressures of `primitive`, which a supersonic
     * outflow feels only if they drive a shock upstream. Where the flow reverses, that state's
     * fluid enters as from a tank that moves at its velocity. */
    BNDG_BOUNDARY_PRESSURE = 4,
    /* Holds the velocities, fractions and densities of `primitive`; its pressures too if it is
     * supersonic. */
    BNDG_BOUNDARY_INFLOW = 5,
    /* `primitive` is the stagnation state, whose velocities are ignored. Its fluid enters along the
     * normal by an isentropic expansion, which may choke. A backflow meets its pressures. */
    BNDG_BOUNDARY_TANK = 6,
    /* The fluid of `primitive` enters along the normal, with that state's volume fractions,
     * temperatures and mass flux rho |u|. Its pressure follows the flow, but stays high enough for
     * it to enter at most sonically. A host's EOS is taken for a Noble-Abel gas there. Since 1.2.
     */
    BNDG_BOUNDARY_MASS_FLUX = 7
} bndg_boundary;

/* Sets the condition of the named boundary, or of all if `name` is NULL or empty. `primitive` is
 * one state, and must be NULL for the conditions that take none. */
BNDG_API bndg_status bndg_scheme_set_boundary(bndg_scheme *scheme, const char *name,
                                              bndg_boundary condition, const double *primitive);

/* From a time and n positions, the primitive states of a condition. `primitive` arrives as the
 * initial field there, so an outlet need only set the pressures, of both phases. At an outlet its
 * velocity is that which all boundaries share at the start: a stream's, and no eddy's. */
typedef bndg_reply (*bndg_boundary_state_fn)(void *context, int dim, size_t n, double time,
                                             const double *x, double *primitive);

/* As bndg_scheme_set_boundary, for a condition that takes a state, if that varies in space or time.
 * Since 1.1. */
BNDG_API bndg_status bndg_scheme_set_varying_boundary(bndg_scheme *scheme, const char *name,
                                                      bndg_boundary condition,
                                                      bndg_boundary_state_fn state, void *context);

/* From a time and n positions, the velocity (dim variables) and the temperature of a wall. They
 * arrive as zeros, and a temperature of 0 stands for an adiabatic wall. Only the part of the
 * velocity that lies along the wall counts. */
typedef bndg_reply (*bndg_wall_fn)(void *context, int dim, size_t n, double time, const double *x,
                                   double *velocity, double *temperature);

/* A wall to which the viscous phases stick, and which passes heat to those that conduct. With NULL
 * it is at rest and adiabatic. Its velocity acts only through viscosity, and its temperature only
 * through conductivity; the scheme refuses to run if the model has neither.
 *
 * Of the other boundaries, BNDG_BOUNDARY_STATE and BNDG_BOUNDARY_INFLOW hold their velocity against
 * viscosity. The rest bear no shear, and all are adiabatic. Since 1.1. */
BNDG_API bndg_status bndg_scheme_set_no_slip(bndg_scheme *scheme, const char *name,
                                             bndg_wall_fn wall, void *context);

/* The host's condition: from n positions, outward unit normals and inner conserved states, the
 * outer conserved states, which must be admissible. */
typedef bndg_reply (*bndg_boundary_fn)(void *context, int dim, size_t n, double time,
                                       const double *x, const double *normal, const double *inner,
                                       double *outer);

BNDG_API bndg_status bndg_scheme_set_custom_boundary(bndg_scheme *scheme, const char *name,
                                                     bndg_boundary_fn condition, void *context);

/* ---- Execution ---- */

/* Results differ by round-off between instruction sets. */
typedef enum bndg_isa {
    BNDG_ISA_BASELINE = 0,
    BNDG_ISA_AVX2 = 1, /* with FMA */
    BNDG_ISA_AVX512 = 2
} bndg_isa;

/* BNDG_ERROR_UNSUPPORTED if the processor lacks it, or while the scheme has a field or a stepper:
 * their storage follows the width of the vectors. */
BNDG_API bndg_status bndg_scheme_set_isa(bndg_scheme *scheme, bndg_isa isa);
BNDG_API bndg_isa bndg_scheme_isa(const bndg_scheme *scheme);

#define BNDG_MAX_THREADS 1024

/* Works on up to `threads` POSIX threads, the caller's included; a small problem uses fewer.
 * Results do not depend on the number, bit for bit. The child of a fork works on its one thread
 * until it calls this again. */
BNDG_API bndg_status bndg_scheme_set_threads(bndg_scheme *scheme, int threads);

/* The host's threads instead: `parallel_for` calls task(data, i) once for each i < tasks, in any
 * order and on any threads, and returns when all have. It gets at most `threads` tasks. */
typedef void (*bndg_task_fn)(void *data, int index);
typedef void (*bndg_parallel_for_fn)(void *context, int tasks, bndg_task_fn task, void *data);

BNDG_API bndg_status bndg_scheme_set_parallel_for(bndg_scheme *scheme, int threads,
                                                  bndg_parallel_for_fn parallel_for, void *context);

/* ---- The operator, for a host with its own integrator. All are collective. ---- */

/* du/dt of the conserved variables at the field's time, as one array of all nodes. It includes
 * shock capturing, gravity, diffusion and the source, but not relaxation or the positivity step. In
 * the equilibrium limit it is the slope of an Euler step with the positivity step and with all that
 * is instantaneous, heat exchange and phase change too. bndg_model_relax applies what is left out.
 */
BNDG_API bndg_status bndg_scheme_get_rate(bndg_scheme *scheme, const bndg_field *field,
                                          double *rate);

/* The forward Euler step in which the fastest waves cross the narrowest subcell. With the surface
 * fluxes of Coquel et al., the smaller of an acoustic limit and the step that keeps the element
 * means of alpha and alpha rho positive. Viscosity and conduction shorten it, and so does a jump
 * to the present state of a boundary. */
BNDG_API bndg_status bndg_scheme_get_time_step(bndg_scheme *scheme, const bndg_field *field,
                                               double *dt);

#ifdef __cplusplus
}
#endif

#endif
