#include "io/draw/axis.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

static const double LARGEST = 1e200;
static const double ROUND_OFF = 1e-11;
static const double SLACK = 1e-6; /* in steps: keeps a tick that lies on an end of its axis */

bool bndgi_is_drawable(bndg_scale scale, double value) {
    return value <= LARGEST && value >= (scale == BNDG_SCALE_LOG ? 1 / LARGEST : -LARGEST);
}

Axis bndgi_axis_between(bndg_scale scale, double lowest, double highest) {
    const double size = fmax(fabs(lowest), fabs(highest));
    if (scale == BNDG_SCALE_LINEAR && size < 1 / LARGEST)
        return (Axis){scale, -1, 1};
    const double margin = highest - lowest > ROUND_OFF * size ? 0 : 0.1 * size;
    return (Axis){scale, lowest - margin, highest + margin};
}

static double warp(const Axis *axis, double value) {
    return axis->scale == BNDG_SCALE_LOG ? log10(value) : value;
}

static double extent(const Axis *axis) {
    return warp(axis, axis->highest) - warp(axis, axis->lowest);
}

Axis bndgi_axis_padded(Axis axis, double share) {
    const double pad = share * extent(&axis);
    if (axis.scale == BNDG_SCALE_LOG)
        return (Axis){axis.scale, axis.lowest / pow(10, pad), axis.highest * pow(10, pad)};
    return (Axis){axis.scale, axis.lowest - pad, axis.highest + pad};
}

double bndgi_axis_fraction(const Axis *axis, double value) {
    return (warp(axis, value) - warp(axis, axis->lowest)) / extent(axis);
}

/* ---- Ticks ---- */

/* The power of ten of the leading digit. */
static int decade(double value) {
    return (int)floor(log10(fabs(value)) + 1e-13);
}

/* Writes the digits down to that of 10^last: in full, or as 2.5e-7. */
static void add_tick(Ticks *ticks, const Axis *axis, double value, int last, bool in_full) {
    if (ticks->count == MAX_TICKS)
        return;
    char *label = ticks->labels[ticks->count];
    if (value == 0) {
        snprintf(label, TICK_LABEL_SIZE, "0");
    } else if (in_full) {
        snprintf(label, TICK_LABEL_SIZE, "%.*f", last < 0 ? -last : 0, value);
    } else {
        const int first = decade(value);
        snprintf(label, TICK_LABEL_SIZE, "%.*fe%d", first - last, value / pow(10, first), first);
    }
    ticks->fractions[ticks->count++] = bndgi_axis_fraction(axis, value);
    if ((int)strlen(label) > ticks->longest)
        ticks->longest = (int)strlen(label);
}

static bool reads_well_in_full(double value) {
    return decade(value) >= -3 && decade(value) <= 4;
}

/* 1, 2, 5, 10, 20 and so on. */
static int round_number(int index) {
    static const int digits[] = {1, 2, 5};
    return digits[index % 3] * (int)lround(pow(10, floor(index / 3.0)));
}

/* Each `sparseness` from 0 has fewer ticks than the one before. */
static Ticks even_ticks(const Axis *axis, int sparseness) {
    const double unit = pow(10, decade(axis->highest - axis->lowest) - 1);
    const double step = round_number(sparseness) * unit;
    const bool in_full = reads_well_in_full(fmax(fabs(axis->lowest), fabs(axis->highest)));
    const long long last = llround(floor(axis->highest / step + SLACK));
    Ticks ticks = {0};
    for (long long i = llround(ceil(axis->lowest / step - SLACK)); i <= last; i++)
        add_tick(&ticks, axis, (double)i * step, decade(step), in_full);
    return ticks;
}

/* At 1, 2 and 5 in each decade; then at each decade, every second one, and so on. */
static Ticks decade_ticks(const Axis *axis, int sparseness) {
    const int digits = sparseness == 0 ? 3 : 1;
    const int stride = sparseness == 0 ? 1 : round_number(sparseness - 1);
    const bool in_full = reads_well_in_full(axis->lowest) && reads_well_in_full(axis->highest);
    Ticks ticks = {0};
    for (int power = decade(axis->lowest); power <= decade(axis->highest); power++)
        for (int d = 0; d < digits && power % stride == 0; d++) {
            const double value = round_number(d) * pow(10, power);
            if (fabs(bndgi_axis_fraction(axis, value) - 0.5) <= 0.5 + SLACK)
                add_tick(&ticks, axis, value, power, in_full);
        }
    return ticks;
}

static bool have_room(const Ticks *ticks, double length, double needed) {
    for (int i = 1; i < ticks->count; i++)
        if ((ticks->fractions[i] - ticks->fractions[i - 1]) * length < needed)
            return false;
    return ticks->count < MAX_TICKS;
}

Ticks bndgi_axis_ticks(const Axis *axis, double length, double gap, double advance) {
    const bool decades = axis->scale == BNDG_SCALE_LOG && extent(axis) >= 1;
    for (int sparseness = 0;; sparseness++) {
        const Ticks ticks = decades ? decade_ticks(axis, sparseness) : even_ticks(axis, sparseness);
        if (have_room(&ticks, length, gap + advance * ticks.longest))
            return ticks;
    }
}
