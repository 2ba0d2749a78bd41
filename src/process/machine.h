/* What the operating system tells of the machine. */
#ifndef BNDG_SRC_PROCESS_MACHINE_H
#define BNDG_SRC_PROCESS_MACHINE_H

/* The cores that this process may use. */
int machine_cores(void);

/* Those to which it is bound; INT_MAX if it may run on all. */
int bound_cores(void);

/* Bytes of physical memory, or the control group's limit if that is less; infinite if unknown. */
double machine_memory(void);

/* What has started this process, as the environment tells. */
typedef struct {
    const char *name, *variable;
    double processes; /* at least, this one among them; 0 without a launcher */
} Launcher;

Launcher find_launcher(void);

/* Seconds from some fixed moment. */
double wall_time(void);

/* The columns of the terminal on standard output. */
int terminal_width(void);

#endif
