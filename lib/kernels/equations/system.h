/* What a system of equations supplies to the sweep. Each is a folder of the headers below, which
 * define all that is declared here.
 *
 * Its types.h defines a Node, which is all that its formulas need of a State; its Unknowns, which
 * are one value for each equation, be it a state, a flux or a rate; and these constants:
 *
 *     UNKNOWNS                 no more than a State has
 *     MOMENTA                  the phases, from the first, that have a momentum of their own
 *     SIGNALS                  the velocities about which sound spreads
 *     SLOPED_VELOCITIES        those of a node, from u_I on, that reconstruct_line reads
 *     STORES_UNKNOWNS          they are the variables of a State
 *     HAS_FRACTION_PRODUCTS    some terms are multiples of grad alpha1
 *     HAS_DILATATION_PRODUCTS  some are multiples of div u
 *     HAS_SHARP_INTERFACES     an element with one is all subcells; with sharpen_node, and with
 *                              surface tension
 *     READS_TRANSVERSE_FLOW    in the context of its faces
 *     HAS_POSITIVITY_THEOREM   with upwind_speed and paper_outflow_speed */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_SYSTEM_H
#define BNDG_LIB_KERNELS_EQUATIONS_SYSTEM_H

#include "kernels/equations/boundary/far_field.h"
#include "kernels/equations/common/diffusion.h"
#include "kernels/equations/common/face.h"
#include "kernels/equations/common/line.h"
#include "kernels/equations/common/muscl.h"

#include "physics/flux.h"

#include SYSTEM_HEADER(boundary.h)
#include SYSTEM_HEADER(closure.h)
#include SYSTEM_HEADER(face_flux.h)
#include SYSTEM_HEADER(reconstruction.h)
#include SYSTEM_HEADER(terms.h)
#include SYSTEM_HEADER(unknowns.h)
#include SYSTEM_HEADER(volume_flux.h)
#include SYSTEM_HEADER(waves.h)

/* NOLINTBEGIN(readability-redundant-declaration): the compiler holds each system to these. */

/* ---- closure.h ---- */

/* Completes nodes whose phases are known. */
static void apply_closure(const Physics *physics, int count, Node *nodes);

/* ---- unknowns.h ---- */

static void unknowns_of(const State *state, Unknowns *unknowns);

/* Turns up to CHUNK unknowns, which it may change, into states. Returns where all are admissible.
 */
static mask store_unknowns(const Physics *physics, int count, Unknowns *unknowns, State *states);

/* Whether those states need no relaxation of velocity or pressure. */
static bool stores_relaxed_states(const Model *model);

/* Where each margin of admissibility keeps more than a share of what it was. */
static mask unknowns_keep_margins(const Physics *physics, const Unknowns *before,
                                  const Unknowns *after, double share);

/* How far one may go from `safe` towards `target`, up to 1, while each keeps a fraction. */
static vec admissible_unknowns_share(const Physics *physics, const Unknowns *safe,
                                     const Unknowns *target, double fraction);

/* ---- terms.h ---- */

/* Of all phases. */
static vec total_mass(const Unknowns *unknowns);

/* Where the momentum and the energy of a phase are counted. */
static vec *momentum_of(Unknowns *unknowns, int phase);
static vec *energy_of(Unknowns *unknowns, int phase);

/* The pressure with which a phase pushes. */
static vec acting_pressure(const Node *node, int phase);

/* Adds to a flux the nonconservative product for a change of alpha1 in a direction. */
static void add_fraction_product(Unknowns *sum, const Node *node, Direction direction, vec change);

/* Adds to a rate what a dilatation does. */
static void add_dilatation(Unknowns *sum, const Node *node, vec dilatation);

/* Adds to a rate that of the variables of a State. */
static void add_state_rate(Unknowns *sum, const Node *node, const State *rates);

/* Adds to a rate what a term of diffusion brings. */
static void add_gain(const Physics *physics, const DiffusionTerm *term, const State *state,
                     const Gain *gain, Unknowns *rate);

/* ---- face_flux.h ---- */

/* The fluxes through a row of faces along an axis. */
static void two_point_fluxes(const Physics *physics, const Flux *choice, int axis, int count,
                             const FaceSide *left, const FaceSide *right, FaceContext context,
                             FaceFlux fluxes);

/* ---- volume_flux.h ---- */

/* The usual one gets unrolled loops. */
static bool is_usual_volume_flux(const Flux *flux);

/* The volume and surface terms of a line. Those along the first axis start the rates, and the
 * others add to them. */
static void add_line(Line line, bool usual);

/* ---- reconstruction.h ---- */

/* Gathers what reconstruct_line reads of a node. */
static void gather_sloped_cell(const double *const origins[LANES], Node *node);

/* The nodes at the faces between the subcells. `upper` follows `lower` in memory. */
static void reconstruct_line(const SubcellLine *line, Node *lower, Node *upper);

/* ---- waves.h ---- */

static const vec *signal_velocity(const Node *node, int signal);
static vec signal_speed(const Node *node, int signal);

/* Of what moves with that velocity. */
static vec carried_density(const Node *node, int signal);

/* The speed of sound that asks for as short a step as the oscillation of a jump in alpha1 does. */
static vec interface_signal_speed(const Physics *physics, const Node *node, double jump);

/* Where the fluxes would leave an interface too sharp for the DGSEM. */
static mask interface_lasts(const Node *node);

/* ---- boundary.h ---- */

/* In primitive variables. */
static void outer_state(const Physics *physics, const Opening *at, State *outer);

/* How much a phase of a node counts in the mean behind `inner`. `one_fluid` is 0 if an interface
 * lies on their line, and else 1. */
static vec say_in_mean(const Node *inner, const Node *node, int phase, vec one_fluid);

/* NOLINTEND(readability-redundant-declaration) */

_Static_assert(sizeof(Unknowns) <= sizeof(State), "a field has room for the unknowns");

#endif
