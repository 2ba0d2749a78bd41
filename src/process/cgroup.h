/* The limits of Linux's control groups, versions 1 and 2, under which Slurm and containers run. */
#ifndef BNDG_SRC_PROCESS_CGROUP_H
#define BNDG_SRC_PROCESS_CGROUP_H

/* Each is the least over the process's group and those above it, and infinite if there is none.
 * `root` is the folder that holds /proc and /sys: "" but in tests. */
double cgroup_memory(const char *root); /* bytes */
double cgroup_cores(const char *root);  /* CPU time over wall time */

#endif
