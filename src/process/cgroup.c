#include "process/cgroup.h"

#include <dirent.h>
#include <math.h>
#include <stdbool.h>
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
static double least_upwards(const char *root, const char *hierarchy, const char *group,
                            LimitReader read_limit) {
    double least = INFINITY;
    for (int end = (int)strlen(group); end >= 0; end--) {
        char folder[PATH_SIZE];
        if (group[end] != '/' && group[end] != '\0')
            continue;
        snprintf(folder, sizeof folder, "%s/sys/fs/cgroup/%s%.*s", root, hierarchy, end, group);
        least = fmin(least, read_limit(folder));
    }
    return least;
}

static bool lists(const char *list, const char *name, size_t length) {
    for (const char *item = list; *item != '\0'; item += *item == ',') {
        if (strcspn(item, ",") == length && strncmp(item, name, length) == 0)
            return true;
        item += strcspn(item, ",");
    }
    return false;
}

/* Version 1 has a folder for each hierarchy, which is named after its controllers in any order, or
 * after one of them. A controller belongs to one hierarchy alone. */
static double least_in_version_1(const char *root, const char *controllers, const char *group,
                                 LimitReader read_limit) {
    char top[PATH_SIZE];
    snprintf(top, sizeof top, "%s/sys/fs/cgroup", root);
    DIR *folders = opendir(top);
    double least = INFINITY;
    if (folders == NULL)
        return least;
    for (const struct dirent *entry = NULL; (entry = readdir(folders)) != NULL;)
        if (lists(controllers, entry->d_name, strcspn(entry->d_name, ",")))
            least = fmin(least, least_upwards(root, entry->d_name, group, read_limit));
    closedir(folders);
    return least;
}

/* A line is "ID:CONTROLLERS:GROUP", with no controllers in version 2. */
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
        least = fmin(least, *controllers == '\0'
                                ? least_upwards(root, "", group, read_limit)
                                : least_in_version_1(root, controllers, group, read_limit));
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
