/* The troubled-cell indicator: how far each element is blended towards its subcells. It builds on
 * the modal indicator of Persson and Peraire (2006).
 *
 * The roughness of a quantity is the size of its highest Legendre mode and of its jumps at the
 * faces, over the size of its variation in the element. That is about the same for a jump of any
 * height, and falls with the mesh size in smooth flow. */
#ifndef BNDG_LIB_KERNELS_SWEEP_INDICATOR_H
#define BNDG_LIB_KERNELS_SWEEP_INDICATOR_H

#include "kernels/sweep/interfaces.h"

#include <stdio.h>

/* The blending factor rises from 0 at the roughness `onset`. */
typedef struct {
    double onset, slope;
} Ramp;

/* Shocks steepen by themselves and can bear much blending. Contacts never recover from it, so they
 * get little while they are monotone. The last ramp is scaled by the share of the variation that
 * goes back and forth. */
static const Ramp shock_ramp = {0.08, 6.5}, contact_ramp = {0.3, 1.1}, ringing_ramp = {0.05, 20};

static const double most_blending = 0.9;

/* The DGSEM's terms scale with the mean of a phase, so they swamp a node that holds far less of it.
 * Below this share of the mean, alpha's roughness grows and the DGSEM's part shrinks in proportion.
 */
static const double depleted_share = 0.2;

static const double jump_weight = 0.6;

/* A strong shock leaves the highest mode nearly empty in some places of an element. So a pressure's
 * roughness grows by this many times its relative variance. */
static const double strength_weight = 30;

/* Variations fade from view below a share of the mean, far above round-off. It is large at degrees
 * 1 and 2, which cannot tell a smooth extremum from a weak jump. */
FORMULA double faint_variation(const Batch *batch) {
    return batch->points == 2 ? 0.4 : batch->points == 3 ? 0.1 : 5e-5;
}

/* Variations below this share of the mean are weak. An element cannot tell a weak jump from the
 * foot of a strong wave, which more blending than `weak_blending` would smear. */
static const double weak_variation = 0.05, weak_blending = 0.3;

/* A weak jump is monotone, while the ripples behind a front and the crests of a coarse wave go back
 * and forth. They fade from view as the share that does so rises through this range. A jump that
 * has begun to ring stays below it. */
static const double least_ripple = 0.2, full_ripple = 0.5;

/* A wave changes a density or a pressure by as large a share as it changes u / c, and a slow eddy
 * by far less. Variations below this much of that are the eddy's, and no weak jump. Subcells would
 * roughen them further, and so hold on to the element. */
static const double eddy_share = 0.3;

/* Where the phases carry sound together, the pressure of one that fills less of the volume than
 * this shows a jump, but not its strength: beside that of a liquid, a gas's is always low. */
static const double least_presence = 1e-3;

FORMULA vec sensed(const Node *node, int sensor) {
    if (sensor == SENSOR_ALPHA)
        return node->phase[0].alpha;
    return sensor < SENSOR_PRESSURE ? node->phase[sensor - SENSOR_DENSITY].rho
                                    : node->phase[sensor - SENSOR_PRESSURE].p;
}

/* NOLINTNEXTLINE(bugprone-macro-parentheses): the argument is a name being declared. */
#define FOR_EACH_SENSOR(s) UNROLLED for (int s = 0; s < SENSORS; s++)

FORMULA bool has_modal_indicator(const Batch *batch) {
    const Indicator *indicator = &batch->method.indicator;
    return indicator->host == NULL && indicator->kind == BNDG_INDICATOR_MODAL;
}

/* They are 0 unless the built-in indicator will read them. */
ROUTINE void find_jumps(const Batch *batch, NodeList left, NodeList right, Jumps *jumps) {
    const bool wanted = has_modal_indicator(batch);
    vec squares[SENSORS] = {0};
    for (int j = 0; j < batch->face_count && wanted; j++)
        FOR_EACH_SENSOR (s) {
            const vec jump = sensed(node_at(right, j), s) - sensed(node_at(left, j), s);
            squares[s] += jump * jump;
        }
    FOR_EACH_SENSOR (s)
        jumps->squares[s] = squares[s];
    jumps->interface =
        wanted && HAS_SHARP_INTERFACES ? side_has_interface(batch, left, right) : ~everywhere();
}

/* The mean of a sensed quantity over an element, and some mean squares. */
typedef struct {
    vec mean;
    vec size;      /* of its mean's distance from the edge of the phase space */
    vec variation; /* about its mean */
    vec fine;      /* of its jumps at the faces, and from degree 3 of its highest mode */
} Spectrum;

FORMULA vec margin_of(const Batch *batch, int sensor, vec value) {
    if (sensor == SENSOR_ALPHA)
        return vmin(value, 1 - value);
    return sensor < SENSOR_PRESSURE ? value
                                    : value + batch->physics.gas[sensor - SENSOR_PRESSURE].p_inf;
}

FORMULA void find_variations(const Batch *batch, Spectrum *spectra) {
    vec sum[SENSORS] = {0}, squares[SENSORS] = {0};
    for (int i = 1; i < batch->count; i++)
        FOR_EACH_SENSOR (s) {
            const vec offset = sensed(&batch->nodes[i], s) - sensed(batch->nodes, s);
            const vec weighted = batch->weights[i] * offset;
            sum[s] += weighted;
            squares[s] += weighted * offset;
        }
    FOR_EACH_SENSOR (s) {
        const vec average = sensed(batch->nodes, s) + sum[s], margin = margin_of(batch, s, average);
        spectra[s] = (Spectrum){average, margin * margin, squares[s] - sum[s] * sum[s], splat(0)};
    }
}

/* Below degree 3, smooth flow fills every mode. */
FORMULA bool has_highest_mode(const Batch *batch) {
    return batch->points > 3;
}

FORMULA void add_highest_modes(const Batch *batch, const Node *line, int stride,
                               Spectrum *spectra) {
    const int n = batch->points;
    const double *highest = batch->basis->modes + (n - 1) * n;
    vec mode[SENSORS] = {0};
    for (int k = 0; k < n; k++)
        FOR_EACH_SENSOR (s)
            mode[s] += highest[k] * sensed(&line[k * stride], s);
    FOR_EACH_SENSOR (s)
        spectra[s].fine += mode[s] * mode[s];
}

FORMULA void find_spectra(const Batch *batch, Spectrum *spectra) {
    find_variations(batch, spectra);
    for (int a = 0; a < DIM && has_highest_mode(batch); a++)
        for (int j = 0; j < batch->face_count; j++)
            add_highest_modes(batch, &batch->nodes[side_nodes(batch, 2 * a)[j]], batch->stride[a],
                              spectra);
    FOR_EACH_SENSOR (s) {
        for (int side = 0; side < SIDES; side++)
            spectra[s].fine += jump_weight * jump_weight * batch->faces[side].jumps.squares[s];
        spectra[s].fine *= 1.0 / batch->face_count;
    }
}

/* The share of a quantity's variation along the lines that goes back and forth. */
FORMULA vec ringing(const Batch *batch, int sensor, vec fine) {
    const double flat = 0.01; /* of the jumps at the faces: below it, round-off would decide */
    vec total = splat(0), net = splat(0);
    FOR_EACH_AXIS (a)
        for (int j = 0; j < batch->face_count; j++) {
            const Node *line = &batch->nodes[side_nodes(batch, 2 * a)[j]], *node = line;
            for (int k = 1; k < batch->points; k++, node += batch->stride[a])
                total += vabs(sensed(node + batch->stride[a], sensor) - sensed(node, sensor));
            net += vabs(sensed(node, sensor) - sensed(line, sensor));
        }
    return clamp((total - net) / (total + flat * batch->face_count * vsqrt(fine)), 0, 1);
}

/* The variance of u / c in the element, for the phase of a density or a pressure. */
ROUTINE vec mach_variation(const Batch *batch, int sensor) {
    const int phase = sensor - (sensor < SENSOR_PRESSURE ? SENSOR_DENSITY : SENSOR_PRESSURE);
    vec sum[DIM] = {0}, squares = splat(0), c = splat(0);
    for (int i = 0; i < batch->count; i++) {
        const Node *node = &batch->nodes[i];
        c += batch->weights[i] * signal_speed(node, phase % SIGNALS);
        FOR_EACH_AXIS (a) {
            const vec offset = node->phase[phase].u[a] - batch->nodes->phase[phase].u[a];
            sum[a] += batch->weights[i] * offset;
            squares += batch->weights[i] * offset * offset;
        }
    }
    FOR_EACH_AXIS (a)
        squares -= sum[a] * sum[a];
    return squares / (c * c);
}

FORMULA vec ramp(Ramp shape, vec roughness) {
    return shape.slope * (roughness - shape.onset);
}

/* 1, or more if a node holds less of a phase than `depleted_share` of its mean. */
FORMULA vec alpha_depletion(AlphaExtremes alpha, vec mean_alpha) {
    const vec ratio = vmax(mean_alpha / alpha.lowest, (1 - mean_alpha) / (1 - alpha.highest));
    return vmax(depleted_share * ratio, splat(1));
}

/* The same for the densities and the stiffnesses, as at the edge of a vacuum or a strong shock. */
ROUTINE vec rarefaction(const Batch *batch) {
    vec ratio = splat(0);
    for (int k = 0; k < SIGNALS; k++) {
        vec sum[2] = {splat(0), splat(0)}, least[2] = {splat(INFINITY), splat(INFINITY)};
        for (int i = 0; i < batch->count; i++) {
            const vec rho = carried_density(&batch->nodes[i], k),
                      c = signal_speed(&batch->nodes[i], k);
            const vec values[2] = {rho, rho * c * c};
            FOR_EACH_VALUE (v, 2) {
                sum[v] += batch->weights[i] * values[v];
                least[v] = vmin(least[v], values[v]);
            }
        }
        ratio = vmax(ratio, vmax(sum[0] / least[0], sum[1] / least[1]));
    }
    return depleted_share * ratio;
}

FORMULA vec ramps(int sensor, vec roughness, vec rings) {
    if (sensor >= SENSOR_PRESSURE)
        return ramp(shock_ramp, roughness);
    return vmax(ramp(contact_ramp, roughness), ramp(ringing_ramp, roughness) * rings);
}

FORMULA vec presence_of(int phase, AlphaExtremes alpha) {
    return vmin((phase == 0 ? alpha.highest : 1 - alpha.lowest) * (1 / least_presence), splat(1));
}

FORMULA vec strength_of(int sensor, const Spectrum *spectrum, AlphaExtremes alpha) {
    if (sensor < SENSOR_PRESSURE)
        return splat(1);
    const vec presence = SIGNALS == 1 ? presence_of(sensor - SENSOR_PRESSURE, alpha) : splat(1);
    return 1 + strength_weight * presence * spectrum->variation / spectrum->size;
}

/* May be negative. Smooth flow stays below the onset and takes no root, nor do the `settled` lanes.
 * Nothing but the element and its faces has a say. */
FORMULA vec sensor_blending(const Batch *batch, int sensor, const Spectrum *spectrum,
                            AlphaExtremes alpha, mask settled) {
    const double faint = faint_variation(batch),
                 onset = (sensor >= SENSOR_PRESSURE ? shock_ramp : ringing_ramp).onset;
    const vec strength = strength_of(sensor, spectrum, alpha),
              fine = strength * strength * spectrum->fine;
    const vec scale = spectrum->variation + faint * faint * spectrum->size;
    const mask rough = ~settled & (fine > onset * onset * scale);
    if (!any(rough))
        return splat(0);
    const vec rings = ringing(batch, sensor, spectrum->fine);
    const vec ripple = clamp((rings - least_ripple) / (full_ripple - least_ripple), 0, 1);
    const vec weak = weak_variation * weak_variation * spectrum->size;
    const vec of_strong =
        ramps(sensor, vsqrt(fine / (scale + (has_highest_mode(batch) ? weak : splat(0)))), rings);
    const vec eddy = sensor == SENSOR_ALPHA
                         ? splat(0)
                         : eddy_share * eddy_share * mach_variation(batch, sensor) * spectrum->size;
    const vec of_weak = ramps(sensor, vsqrt(fine / (scale + eddy + ripple * ripple * weak)), rings);
    return choose(rough, vmax(of_strong, vmin(of_weak, splat(weak_blending))), splat(0));
}

/* The DGSEM lets round-off grow at a sharp interface. One that does not last is soon smeared by the
 * little blending that its highest mode asks for, if the degree has one. */
FORMULA mask has_lasting_interface(const Batch *batch, AlphaExtremes alpha) {
    if (!any(spans_interface(batch, alpha) | has_interface_on_side(batch)))
        return ~everywhere();
    mask lasts = everywhere();
    for (int i = 0; i < batch->count && has_highest_mode(batch) && any(lasts); i++)
        lasts &= interface_lasts(&batch->nodes[i]);
    return find_interfaces(batch, alpha, lasts);
}

/* The lanes with an interface get all that the DGSEM can give up. */
FORMULA vec modal_blending(const Batch *batch, AlphaExtremes alpha, mask interfaces) {
    Spectrum spectra[SENSORS];
    find_spectra(batch, spectra);
    const vec depletion = alpha_depletion(alpha, spectra[SENSOR_ALPHA].mean);
    spectra[SENSOR_ALPHA].fine *= depletion * depletion;
    vec blending = choose(interfaces, splat(1), splat(0));
    FOR_EACH_SENSOR (s)
        blending = vmax(sensor_blending(batch, s, &spectra[s], alpha, interfaces), blending);
    if (!any(blending > most_blending))
        return blending;
    return vmin(blending, 1 - (1 - most_blending) / vmax(depletion, rarefaction(batch)));
}

/* An element with a sharp interface is all subcells. */
ROUTINE vec built_in_blending(const Batch *batch) {
    const AlphaExtremes alpha = alpha_extremes(batch);
    const mask interfaces = has_lasting_interface(batch, alpha);
    const mask sharp = HAS_SHARP_INTERFACES ? interfaces : ~everywhere();
    return all(sharp) ? splat(1)
                      : choose(sharp, splat(1), modal_blending(batch, alpha, interfaces));
}

ROUTINE vec ask_host_blending(const Batch *batch) {
    const Indicator *indicator = &batch->method.indicator;
    double *x = (double *)batch->host, *primitive = x + DIM * LANES * batch->count;
    for (int i = 0; i < batch->count; i++) {
        State state;
        primitive_state(&batch->nodes[i], &state);
        for (int a = 0; a < DIM; a++)
            scatter_lanes(x, batch->count, a, i, node_position(batch, i, a));
        for (int v = 0; v < VARIABLES; v++)
            scatter_lanes(primitive, batch->count, v, i, state.v[v]);
    }
    vec blending = splat(0);
    CALL_HOST(batch->physics.outcome, "indicator",
              indicator->host(indicator->context, DIM, LANES, (size_t)batch->count, x, primitive,
                              (double *)&blending));
    const int lane = first_lane(~((blending >= 0) & (blending <= 1)));
    if (lane < LANES) {
        char why[REASON_SIZE];
        snprintf(why, sizeof why, "its factor %g is outside [0, 1]", blending[lane]);
        fail_at(batch, BNDG_ERROR_CALLBACK, 0, lane, batch->sweep->in->time,
                "the host's indicator failed", why);
    }
    return blending;
}

FORMULA vec find_blending(const Batch *batch) {
    if (has_modal_indicator(batch))
        return built_in_blending(batch);
    return batch->method.indicator.host != NULL ? ask_host_blending(batch) : splat(0);
}

#endif
