/* The signals that ask a run to write a checkpoint and stop. */
#ifndef BNDG_SRC_PROCESS_SIGNALS_H
#define BNDG_SRC_PROCESS_SIGNALS_H

void catch_signals(void);

/* The number of the last one that came, or 0. */
int caught_signal(void);

/* " by SIGINT" and the like; "" for 0. */
const char *by_signal(int number);

#endif
