/* The fluxes of Rusanov (1961) and HLLEM (Einfeldt et al. 1991; for nonconservative systems,
 * Dumbser and Balsara 2016), made such that their first-order scheme stays admissible for any
 * alpha, EOS and closure.
 *
 * With B = [[f]] + c [[alpha]], the jump that the equations transport, and a speed lambda,
 *
 *     D-+ = (B -+ (lambda [[U]] - S)) / 2.
 *
 * S is the antidiffusion: none in Rusanov's flux. A first-order step then moves each
 * side towards the state between the waves, {U} - B / (2 lambda) -+ S / (2 lambda), and lambda and
 * S are chosen so that both of these are admissible. */
#ifndef BNDG_LIB_KERNELS_EQUATIONS_SEVEN_ROBUST_FLUX_H
#define BNDG_LIB_KERNELS_EQUATIONS_SEVEN_ROBUST_FLUX_H

#include "kernels/equations/seven/symmetric_flux.h"

/* HLLEM is this share of upwinding, and Rusanov's flux for the rest. The rest damps slow waves,
 * which pure upwinding leaves to ring, and opens sonic rarefactions. */
static const double upwind_share = 0.8;

/* The rest spares a jump in alpha between phases in mechanical equilibrium, until the slip and the
 * gap in pressure, as speeds, reach this share of the fastest wave's. */
static const double spared_imbalance = 0.01;

/* Upwinding turns round over this share of the sound speed, and so is continuous at rest. */
static const double upwind_width = 0.01;

/* The least shares of the margins: of the mean state's in Rusanov's state between the waves, and of
 * that state's or its own side's in each of HLLEM's two. Neither is looked at while the two keep
 * `safe_margin` of the mean's.
 */
static const double rusanov_margin = 0.01, hllem_margin = 0.25, safe_margin = 0.5;

/* Jumps below this share of the thermal energy keep `safe_margin`, by a wide margin. */
static const double weak_jump_share = 0.15;

/* Upwinding over the rest. An interface slower than sound by this factor is spared some damping. */
FORMULA double upwind_odds(void) {
    return upwind_share / (1 - upwind_share);
}

/* ---- The state at which a face is linearised ---- */

/* Each side counts by how much of the phase it holds, so the pressure and velocity of a mere trace
 * exert no force and carry nothing. */
FORMULA void average_phase(const PhaseNode *a, const PhaseNode *b, PhaseNode *node) {
    const vec mass_b = b->alpha * b->rho;
    const vec volume = a->alpha + b->alpha, mass = a->alpha * a->rho + mass_b;
    const vec reciprocal = 1 / (volume * mass);
    const vec by_volume = b->alpha * mass * reciprocal, by_mass = mass_b * volume * reciprocal;
    node->alpha = 0.5 * volume;
    node->rho = mass * mass * reciprocal;
    node->p = a->p + by_volume * (b->p - a->p);
    FOR_EACH_AXIS (d)
        node->u[d] = a->u[d] + by_mass * (b->u[d] - a->u[d]);
}

typedef struct {
    const Node *left, *right, *middle;
    int axis;
} Pair;

/* ---- Upwinding ---- */

/* One phase's part of |A| [[U]]. That is of_jump [[U]] + of_transport B, and what sound adds: a
 * volume of the middle state, with the work of its pressure, and an impulse. */
typedef struct {
    vec of_jump, of_transport;
    vec volume, impulse;
} Damping;

/* The rest R = B - u_I [[U]] vanishes across the u_I wave and splits into the phase's own Euler
 * waves, each of speed s, which get (|s| - |u_I|) / (s - u_I) times it. Written as
 * (s + u_I) / (|s| + |u_I|), that has no pole at resonance. */
FORMULA Damping upwind_phase(Pair pair, int phase) {
    const int n = pair.axis;
    const PhaseNode *a = &pair.left->phase[phase], *b = &pair.right->phase[phase];
    const PhaseNode *middle = &pair.middle->phase[phase];
    const vec u_I = pair.middle->u_I[n], p_I = pair.middle->p_I;
    const vec u = middle->u[n], c = sound_speed(middle),
              stiffness = middle->rho * middle->thermal.c2;

    const vec base = vabs(u_I) + upwind_width * c;
    const vec slow = vabs(u) + base, back = vabs(u - c) + base, forth = vabs(u + c) + base;
    const vec fast = back * forth, reciprocal = 1 / (slow * fast * stiffness);
    const vec per_speeds = reciprocal * stiffness, per_fast = per_speeds * slow;
    const vec of_contact = (u + u_I) * fast * per_speeds;
    const vec of_back = (u + u_I - c) * forth * per_fast - of_contact;
    const vec of_forth = (u + u_I + c) * back * per_fast - of_contact;

    /* The rests of the equations for p and for u, which only sound carries. */
    const vec slip_a = a->alpha * (a->u[n] - u_I), slip_b = b->alpha * (b->u[n] - u_I);
    const vec squeeze = (u - u_I) * middle->alpha * (b->p - a->p) + stiffness * (slip_b - slip_a);
    const vec push = c * ((b->rho * slip_b * (b->u[n] - u) + b->alpha * (b->p - p_I)) -
                          (a->rho * slip_a * (a->u[n] - u) + a->alpha * (a->p - p_I)));
    const vec backward = of_back * (squeeze - push), forward = of_forth * (squeeze + push);
    const vec half_per_stiffness = 0.5 * reciprocal * (slow * fast);
    return (Damping){vabs(u_I) - of_contact * u_I, of_contact,
                     half_per_stiffness * (forward + backward),
                     half_per_stiffness * middle->rho * c * (forward - backward)};
}

/* By how much Rusanov's speed may be lowered for the jump in alpha: until it damps as much as the
 * upwinding does, if the jump is a plain contact. Any other rings unless it is damped. */
FORMULA vec spared_speed(Pair pair, vec speed) {
    const PhaseNode *one = &pair.middle->phase[0], *two = &pair.middle->phase[1];
    const vec softer = vmin(one->rho * sound_speed(one), two->rho * sound_speed(two));
    const vec imbalance =
        vabs(one->u[pair.axis] - two->u[pair.axis]) + vabs(one->p - two->p) / softer;
    const vec least = upwind_odds() * vabs(pair.middle->u_I[pair.axis]);
    return vmax(speed - least - imbalance * (1 / spared_imbalance), splat(0));
}

/* The part of the jump in alpha that the jumps in pressure, twice over, cannot have compacted. */
FORMULA vec material_jump(Pair pair) {
    const vec jump = alpha_jump(pair.left, pair.right);
    vec compacted = splat(0);
    FOR_EACH_PHASE (i) {
        const PhaseNode *a = &pair.left->phase[i], *b = &pair.right->phase[i];
        compacted +=
            2 * vmin(a->alpha, b->alpha) * vabs(b->p - a->p) / bulk_modulus(&pair.middle->phase[i]);
    }
    return jump - vmin(vmax(jump, -compacted), compacted);
}

/* h = {f} - ((1 - share) lambda + share |A|) [[U]] / 2 of one phase. Since f = u U + pressure
 * terms, it is mostly a sum of the two states. The flux `spared` of alpha1 takes the middle
 * state along. */
FORMULA void damped_phase_flux(Pair pair, int phase, double share, vec speed, vec spared,
                               PhaseState *h) {
    const int n = pair.axis;
    const PhaseNode *a = &pair.left->phase[phase], *b = &pair.right->phase[phase];
    const Damping damping = upwind_phase(pair, phase);
    const double half_share = 0.5 * share;
    const vec lean = half_share * damping.of_transport, weight_a = 0.5 + lean,
              weight_b = 0.5 - lean;
    const vec of_a = weight_a * a->u[n], of_b = weight_b * b->u[n];
    const vec of_jump = (0.5 - half_share) * speed + half_share * damping.of_jump;
    PhaseState left, right, carried;
    PhaseNode sliver = pair.middle->phase[phase];
    const vec volume = half_share * damping.volume, impulse = half_share * damping.impulse;
    sliver.alpha = signed_for(phase, spared) - volume;
    phase_state(&sliver, &carried);
    phase_state(a, &left);
    phase_state(b, &right);
    FOR_EACH_PHASE_VARIABLE (v)
        h->v[v] = of_a * left.v[v] + of_b * right.v[v] - of_jump * (right.v[v] - left.v[v]) +
                  carried.v[v];
    const vec force_a = a->alpha * a->p, force_b = b->alpha * b->p;
    const vec force_I = lean * pair.middle->p_I * (b->alpha - a->alpha);
    h->momentum[n] += weight_a * force_a + weight_b * force_b + force_I - impulse;
    h->energy += of_a * force_a + of_b * force_b + force_I * pair.middle->u_I[n] -
                 (volume * sliver.p + impulse * sliver.u[n]);
}

/* ---- Admissibility ---- */

/* The largest s up to 1 for which `from` + s `change` keeps `fraction` of a phase's thermal energy.
 * Times the mass, that is a quadratic in s. */
FORMULA vec largest_thermal_share(const Gas *gas, vec alpha, vec alpha_change,
                                  const PhaseState *from, const PhaseState *change, vec fraction) {
    const vec kinetic = 0.5 * dot(from->momentum, from->momentum) / from->mass;
    const vec heat = thermal_energy(gas, alpha, from->mass, from->energy) - kinetic;
    const vec surplus = (1 - fraction) * heat;
    const vec gain = thermal_energy(gas, alpha_change, change->mass, change->energy);
    const vec a = change->mass * gain - 0.5 * dot(change->momentum, change->momentum);
    const vec b = from->mass * gain + change->mass * (surplus + kinetic) -
                  dot(from->momentum, change->momentum);
    const vec c = from->mass * surplus;
    const vec root = vsqrt(vmax(b * b - 4 * a * c, splat(0)));
    return 2 * c / vmax(root - b, 2 * c);
}

/* The same for all the margins, along `factor` times `direction`. They may fall to `fraction` of
 * the lesser of those of `from` and of `side`. */
ROUTINE vec largest_safe_share(const Physics *physics, const State *from, const State *side,
                               const State *direction, vec factor, double fraction) {
    State change, to = *from;
    FOR_EACH_VARIABLE (v)
        change.v[v] = factor * direction->v[v];
    add_scaled(&to, factor, direction);
    vec share = splat(1);
    FOR_EACH_PHASE (i) {
        const Margins start = margins(physics, from, i), end = margins(physics, &to, i);
        const Margins own = margins(physics, side, i);
        const vec heat_ratio = own.mass_heat * start.mass / (own.mass * start.mass_heat);
        share = vmin(share, share_above(start.volume, end.volume,
                                        fraction * vmin(start.volume, own.volume)));
        share =
            vmin(share, share_above(start.mass, end.mass, fraction * vmin(start.mass, own.mass)));
        share = vmin(share, largest_thermal_share(&physics->gas[i], volume_fraction(from, i),
                                                  signed_for(i, change.alpha), &from->phase[i],
                                                  &change.phase[i],
                                                  fraction * vmin(heat_ratio, splat(1))));
    }
    return share;
}

typedef struct {
    State side[2];
    State mean, jump;           /* {U} and [[U]] */
    State mean_flux, transport; /* {f} and B */
} Fan;

FORMULA void open_fan(Pair pair, Fan *fan) {
    State *u = fan->side, f[2];
    conserved_state(pair.left, &u[0]);
    conserved_state(pair.right, &u[1]);
    physical_flux(pair.left, &u[0], pair.axis, &f[0]);
    physical_flux(pair.right, &u[1], pair.axis, &f[1]);
    FOR_EACH_VARIABLE (v) {
        fan->mean.v[v] = mean(u[0].v[v], u[1].v[v]);
        fan->jump.v[v] = u[1].v[v] - u[0].v[v];
        fan->mean_flux.v[v] = mean(f[0].v[v], f[1].v[v]);
        fan->transport.v[v] = f[1].v[v] - f[0].v[v];
    }
    add_fraction_product(&fan->transport, pair.middle, on_axis(pair.axis), fan->jump.alpha);
}

/* Whether the jumps, as pressures, are all small beside the thermal energy. The states between the
 * waves are then close to the mean, and need no look. */
FORMULA mask is_weak_jump(const Physics *physics, Pair pair) {
    vec least = splat(INFINITY);
    FOR_EACH_PHASE (i) {
        const PhaseNode *a = &pair.left->phase[i], *b = &pair.right->phase[i];
        const PhaseNode *middle = &pair.middle->phase[i];
        vec shear = splat(0);
        FOR_EACH_AXIS (d)
            shear += vabs(b->u[d] - a->u[d]);
        const vec c2 = middle->thermal.c2,
                  load = middle->rho * c2 + vabs(middle->p - pair.middle->p_I);
        const vec jumps = vabs(b->p - a->p) + c2 * vabs(b->rho - a->rho) +
                          middle->rho * sound_speed(middle) * shear;
        const vec heat = thermal_energy(&physics->gas[i], splat(1), middle->rho, middle->rho_e);
        const vec room = weak_jump_share * vmin(heat, middle->rho * c2) - jumps;
        least = vmin(least, middle->alpha * room - load * vabs(b->alpha - a->alpha));
    }
    return least > 0;
}

FORMULA mask has_safe_intermediate_states(const Physics *physics, const Fan *fan, vec speed,
                                          const State *antidiffusion) {
    const vec half_per_speed = 0.5 / speed;
    State below = fan->mean;
    add_scaled(&below, -half_per_speed, &fan->transport);
    State above = below;
    add_scaled(&below, -half_per_speed, antidiffusion);
    add_scaled(&above, half_per_speed, antidiffusion);
    return keeps_margins(physics, &fan->mean, &below, safe_margin) &
           keeps_margins(physics, &fan->mean, &above, safe_margin);
}

/* Raises the speed just enough for Rusanov's state, then keeps only as much antidiffusion as is
 * safe. */
ROUTINE void limit_antidiffusion(const Physics *physics, const Fan *fan, mask lanes, vec speed,
                                 const State *antidiffusion, State *h) {
    speed /= largest_safe_share(physics, &fan->mean, &fan->mean, &fan->transport, -0.5 / speed,
                                rusanov_margin);
    const vec half_per_speed = 0.5 / speed;
    State between = fan->mean;
    add_scaled(&between, -half_per_speed, &fan->transport);
    const vec share = vmin(largest_safe_share(physics, &between, &fan->side[0], antidiffusion,
                                              -half_per_speed, hllem_margin),
                           largest_safe_share(physics, &between, &fan->side[1], antidiffusion,
                                              half_per_speed, hllem_margin));
    State safe = fan->mean_flux;
    add_scaled(&safe, -0.5 * speed, &fan->jump);
    add_scaled(&safe, 0.5 * share, antidiffusion);
    replace_where(lanes, h, &safe);
}

/* Corrects h in those of the lanes where the states between the waves are not safe. */
ROUTINE void check_intermediate_states(const Physics *physics, const Pair *pair, mask lanes,
                                       vec speed, State *h) {
    Fan fan;
    State antidiffusion;
    open_fan(*pair, &fan);
    FOR_EACH_VARIABLE (v)
        antidiffusion.v[v] = speed * fan.jump.v[v] + 2 * (h->v[v] - fan.mean_flux.v[v]);
    lanes &= ~has_safe_intermediate_states(physics, &fan, speed, &antidiffusion);
    if (any(lanes))
        limit_antidiffusion(physics, &fan, lanes, speed, &antidiffusion, h);
}

/* ---- The fluxes ---- */

FORMULA void robust_flux(const Physics *physics, double share, Pair pair, FaceFlux flux) {
    const vec speed = vmax(fastest_wave(pair.left, pair.axis), fastest_wave(pair.right, pair.axis));
    const vec half_jump = 0.5 * alpha_jump(pair.left, pair.right);
    State h;
    const vec drift = vabs(pair.middle->u_I[pair.axis]);
    const vec contact = physics->model->compaction > 0 ? 0.5 * material_jump(pair) : half_jump;
    const vec spared = share > 0 ? (1 - share) * spared_speed(pair, speed) * contact : splat(0);
    h.alpha = spared - ((1 - share) * speed + share * drift) * half_jump;
    const mask weak = is_weak_jump(physics, pair);
    FOR_EACH_PHASE (i)
        damped_phase_flux(pair, i, share, speed, spared, &h.phase[i]);
    if (RARELY(!all(weak))) {
        /* Copies, so that the originals can stay in registers. */
        const Pair copy = pair;
        copy_values(flux.below, &h);
        check_intermediate_states(physics, &copy, ~weak, speed, flux.below);
        copy_values(&h, flux.below);
    }
    set_face_flux(flux, &h, pair.middle, pair.middle, pair.axis, half_jump);
}

/* HLLEM if it `upwinds`, and Rusanov's flux if not. */
ROUTINE void robust_fluxes(const Physics *physics, bool upwinds, int axis, int count, NodeList left,
                           NodeList right, FaceFlux fluxes) {
    for (int first = 0; first < count; first += CHUNK) {
        const int n = next_chunk(first, count);
        Node middle[CHUNK];
        for (int j = 0; j < n; j++)
            FOR_EACH_PHASE (i)
                average_phase(&node_at(left, first + j)->phase[i],
                              &node_at(right, first + j)->phase[i], &middle[j].phase[i]);
        complete_nodes(physics, n, middle);
        /* A constant axis keeps the states in registers. */
        FOR_EACH_AXIS (a)
            for (int j = 0; j < n && a == axis; j++)
                robust_flux(
                    physics, upwinds ? upwind_share : 0,
                    (Pair){node_at(left, first + j), node_at(right, first + j), &middle[j], a},
                    flux_at(fluxes, first + j));
    }
}

#endif
