/* What diffuses in a model: momentum and heat, of each phase or of both together. */
#ifndef BNDG_LIB_DIFFUSION_CHANNELS_H
#define BNDG_LIB_DIFFUSION_CHANNELS_H

#include "formula/model.h"

#include <stdbool.h>

typedef enum {
    MOMENTUM, /* driven by the velocity; its rates are a force and a power */
    HEAT      /* driven by the temperature; its rate is a power */
} Diffused;

enum {
    BOTH_PHASES = 2,
    MOST_CHANNELS = 4
};

typedef struct {
    Diffused diffused;
    int phase;             /* 0, 1 or BOTH_PHASES */
    double coefficient[2]; /* the viscosity or conductivity of each phase that it holds */
    int width;             /* the components of what drives it */
    int first_rate, rates; /* among those of all channels; the last is that of energy */
} Channel;

typedef struct {
    Channel each[MOST_CHANNELS];
    int count, rates;
} Channels;

static inline bool holds(const Channel *channel, int phase) {
    return channel->phase != 1 - phase;
}

static inline void open_channel(Channels *channels, int dim, Diffused diffused, int phase,
                                const double coefficient[2]) {
    Channel *channel = &channels->each[channels->count++];
    *channel = (Channel){.diffused = diffused,
                         .phase = phase,
                         .width = diffused == MOMENTUM ? dim : 1,
                         .first_rate = channels->rates,
                         .rates = diffused == MOMENTUM ? dim + 1 : 1};
    for (int i = 0; i < 2; i++)
        channel->coefficient[i] = holds(channel, i) ? coefficient[i] : 0;
    channels->rates += channel->rates;
}

/* Phases that relax at once have one velocity or one temperature, and so share a channel. Only then
 * does a stress or a heat flux pass from one fluid to the other at an interface. */
static inline Channels channels_of(const Model *model, int dim) {
    const double *coefficients[] = {[MOMENTUM] = model->viscosity, [HEAT] = model->conductivity};
    const bool shared[] = {[MOMENTUM] = isinf(model->drag), [HEAT] = isinf(model->heat_transfer)};
    const bool needed[] = {
        [MOMENTUM] = is_viscous(model) || model->surface_tension > 0, [HEAT] = conducts(model)};
    Channels channels = {.count = 0};
    for (Diffused diffused = MOMENTUM; diffused <= HEAT; diffused++) {
        if (shared[diffused] && needed[diffused])
            open_channel(&channels, dim, diffused, BOTH_PHASES, coefficients[diffused]);
        for (int i = 0; i < 2 && !shared[diffused]; i++)
            if (coefficients[diffused][i] > 0)
                open_channel(&channels, dim, diffused, i, coefficients[diffused]);
    }
    return channels;
}

#endif
