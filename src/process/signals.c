#include "process/signals.h"

#include <signal.h>
#include <stddef.h>

/* mpirun passes SIGUSR1 on and waits, whereas it soon follows the first three with SIGKILL. Batch
 * systems warn of a time limit with the last two. */
static const struct {
    int number;
    const char *words;
} stops[] = {{SIGINT, " by SIGINT"},   {SIGTERM, " by SIGTERM"}, {SIGHUP, " by SIGHUP"},
             {SIGUSR1, " by SIGUSR1"}, {SIGUSR2, " by SIGUSR2"}, {SIGXCPU, " by SIGXCPU"}};

enum {
    STOPS = sizeof stops / sizeof *stops
};

static volatile sig_atomic_t caught;

/* A second signal does no more than the first: batch systems and timeout(1) send theirs twice. */
static void remember(int number) {
    caught = number;
}

void catch_signals(void) {
    struct sigaction action = {.sa_handler = remember, .sa_flags = SA_RESTART}, hangup;
    sigemptyset(&action.sa_mask);
    sigaction(SIGHUP, NULL, &hangup);
    for (int i = 0; i < STOPS; i++)
        if (stops[i].number != SIGHUP || hangup.sa_handler != SIG_IGN) /* under nohup */
            sigaction(stops[i].number, &action, NULL);
}

int caught_signal(void) {
    return caught;
}

const char *by_signal(int number) {
    for (int i = 0; i < STOPS; i++)
        if (stops[i].number == number)
            return stops[i].words;
    return "";
}
