#include "case/monitors.h"

#include "case/boundaries.h"
#include "syntax/values.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

/* The name heads a column, which no spreadsheet must take for a number, a date or a formula. */
static bool check_name(const Section *section) {
    const char *name = section->name;
    if (!is_letter(*name))
        return REFUSE(section->place, "the name of a monitor must start with a letter, unlike %s",
                      quote(name).text);
    return (strcmp(name, "step") != 0 && strcmp(name, "time") != 0) ||
           REFUSE(section->place, "monitors.csv has a column '%s' already; choose another name",
                  name);
}

static bool choose_statistic(const Section *section, Monitor *monitor, const Setting **chosen) {
    static const char *const keys[] = {[BNDG_STATISTIC_INTEGRAL] = "integral",
                                       [BNDG_STATISTIC_MEAN] = "mean",
                                       [BNDG_STATISTIC_MIN] = "min",
                                       [BNDG_STATISTIC_MAX] = "max"};
    for (int k = 0; k <= BNDG_STATISTIC_MAX; k++) {
        const Setting *setting = setting_of(section, keys[k]);
        if (!is_given(setting))
            continue;
        if (*chosen != NULL)
            return REFUSE(setting->place,
                          "[monitor %s] gives both %s and %s; make two monitors of it",
                          section->name, (*chosen)->key, setting->key);
        *chosen = setting;
        monitor->statistic = (bndg_statistic)k;
    }
    return *chosen != NULL ||
           refuse_missing_key(section, "integral", "; or give it a mean, a min or a max");
}

static bool read_boundary(const Case *c, const Setting *setting, Monitor *monitor) {
    Boundary *boundary = NULL;
    if (!is_given(setting))
        return true;
    if (!find_boundary(c, setting->value, setting->place, &boundary))
        return false;
    monitor->boundary = boundary;
    return !boundary->condition->periodic ||
           REFUSE(setting->place, "'%s' is periodic, so it is no boundary to measure on",
                  boundary->name);
}

static bool read_monitor(const Case *c, const Section *section, const CaseText *text,
                         Monitor *monitor) {
    const Setting *where = setting_of(section, "where"), *value = NULL;
    snprintf(monitor->name, sizeof monitor->name, "%s", section->name);
    monitor->place = section->place;
    monitor->where.constant = 1;
    if (!check_name(section) || !choose_statistic(section, monitor, &value) ||
        !read_boundary(c, setting_of(section, "boundary"), monitor))
        return false;
    const Reach reach = monitor->boundary != NULL ? OF_BOUNDARY : OF_STATE;
    return read_formula(value, c->domain.dim, reach, &monitor->value) &&
           refuse_capital_t(value, text) &&
           read_formula(where, c->domain.dim, reach, &monitor->where) &&
           refuse_capital_t(where, text);
}

bool read_monitors(Case *c, const Settings *settings, const CaseText *text) {
    const SectionList *list = &settings->lists[SECTION_MONITOR];
    if (!limit_sections(list, BNDG_MAX_MEASURES))
        return false;
    c->monitors = allocate(list->count + 1, sizeof *c->monitors);
    if (c->monitors == NULL)
        return false;
    for (size_t i = 0; i < list->count; i++)
        if (!read_monitor(c, list->sections[i], text, &c->monitors[c->monitor_count++]))
            return false;
    return true;
}

void monitors_free(Case *c) {
    for (size_t i = 0; i < c->monitor_count; i++) {
        expression_free(&c->monitors[i].value);
        expression_free(&c->monitors[i].where);
    }
    free(c->monitors);
}
