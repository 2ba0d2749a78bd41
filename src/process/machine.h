/* What the operating system tells of the machine. */
#ifndef BNDG_SRC_PROCESS_MACHINE_H
#define BNDG_SRC_PROCESS_MACHINE_H

/* The cores that this process may use. */
int machine_cores(void);

/* Bytes of physical memory, or the control group's limit if that is less; infinite if unknown. */
double machine_memory(void);

/* The processes that mpirun started, this one among them; 0 if it started none. */
int mpirun_processes(void);

/* Seconds from some fixed moment. */
double wall_time(void);

/* The columns of the terminal on standard output. */
int terminal_width(void);

#endif
