#include "process/cgroup.h"

#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>

enum {
    PATH_SIZE = 4096
};

/* The limit that one group sets, from the files in its folder. */
typedef double (*LimitReader)(const char *folder);

/* Number `index` of a file's first line; NaN, which fmin() ignores, for "max", -1 or no file. */
static double read_positive(const char *folder, const char *name, int index) {
    char path[2 * PATH_SIZE], line[64] = "";
    snprintf(path, sizeof path, "%s/%s", folder, name);
    FILE *file = fopen(path, "r");
    if (file == NULL)
        return NAN;
    char *next = fgets(line, sizeof line, file);
    fclose(file);
    double number = 0;
    for (int i = 0; next != NULL && i <= index; i++)
        number = strtod(next, &next);
    return number > 0 ? number : (double)NAN;
}

static double read_memory(const char *folder) {
    return fmin(read_positive(folder, "memory.max", 0),
                read_positive(folder, "memory.limit_in_bytes", 0));
}

static double read_cores(const char *folder) {
    return fmin(read_positive(folder, "cpu.max", 0) / read_positive(folder, "cpu.max", 1),
                read_positive(folder, "cpu.cfs_quota_us", 0) /
                    read_positive(folder, "cpu.cfs_period_us", 0));
}

/* A container may see its own group at the top, and none of the folders that its path names. */
static double least_upwards(const char *root, const char *hierarchy, char *group,
                            LimitReader read_limit) {
    double least = INFINITY;
    for (char *end = group + strlen(group); end != NULL; end = strrchr(group, '/')) {
        char folder[PATH_SIZE];
        *end = '\0';
        snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%s", root, hierarchy, group);
        least = fmin(least, read_limit(folder));
    }
    return least;
}

/* A line is "ID:CONTROLLERS:GROUP". Version 1 mounts each list of controllers under its name, and
 * version 2 has an empty list. */
static double least_limit(const char *root, LimitReader read_limit) {
    char line[PATH_SIZE];
    snprintf(line, sizeof line, "%s/proc/self/cgroup", root);
    FILE *file = fopen(line, "r");
    double least = INFINITY;
    if (file == NULL)
        return least;
    while (fgets(line, sizeof line, file) != NULL) {
        line[strcspn(line, "\n")] = '\0';
        char *controllers = strchr(line, ':');
        char *group = controllers != NULL ? strchr(++controllers, ':') : NULL;
        if (group == NULL)
            continue;
        *group++ = '\0';
        least = fmin(least, least_upwards(root, controllers, group, read_limit));
    }
    fclose(file);
    return least;
}

double cgroup_memory(const char *root) {
    return least_limit(root, read_memory);
}

double cgroup_cores(const char *root) {
    return least_limit(root, read_cores);
}
