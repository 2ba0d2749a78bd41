#include "case/walls.h"

#include "case/states.h"
#include "syntax/values.h"

#include <stdio.h>
#include <stdlib.h>

static bool read_wall(const Section *section, int dim, Wall *wall) {
    static const char *const velocities[BNDG_MAX_DIM] = {"u", "v", "w"};
    const Setting *temperature = setting_of(section, "T");
    snprintf(wall->name, sizeof wall->name, "%s", section->name);
    wall->place = section->place;
    wall->adiabatic = !is_given(temperature);
    for (int axis = 0; axis < BNDG_MAX_DIM; axis++)
        if (!read_velocity(setting_of(section, velocities[axis]), dim, axis, wall->velocity))
            return false;
    return read_timed_expression(temperature, dim, &wall->temperature);
}

bool read_walls(Case *c, const Settings *settings) {
    const SectionList *list = &settings->lists[SECTION_WALL];
    if (list->count == 0)
        return true;
    c->walls = allocate(list->count, sizeof *c->walls);
    if (c->walls == NULL)
        return false;
    for (size_t i = 0; i < list->count; i++)
        if (!read_wall(list->sections[i], c->domain.dim, &c->walls[c->wall_count++]))
            return false;
    return true;
}

void walls_free(Case *c) {
    for (size_t i = 0; i < c->wall_count; i++) {
        for (int axis = 0; axis < BNDG_MAX_DIM; axis++)
            expression_free(&c->walls[i].velocity[axis]);
        expression_free(&c->walls[i].temperature);
    }
    free(c->walls);
}
