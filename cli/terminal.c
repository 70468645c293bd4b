/* Progress and notes on a terminal, and cancellation by a signal. */
#include "command.h"

#include <signal.h>
#include <time.h>
#include <unistd.h>

/* Quick work shows nothing. */
static const double first_delay = 0.3, later_delay = 0.1;

/* A process has one terminal and one set of signals. */
static volatile sig_atomic_t caught;
static double next_drawing;
static bool drawn;

static void on_signal(int number) {
    caught = number;
}

void catch_signals(void) {
    /* The handler runs once, so a second Ctrl-C ends the program wherever it is. */
    struct sigaction action = {.sa_handler = on_signal, .sa_flags = (int)SA_RESETHAND};
    (void)sigemptyset(&action.sa_mask);
    const int numbers[] = {SIGINT, SIGTERM, SIGHUP};
    for (size_t k = 0; k < sizeof numbers / sizeof *numbers; k++) {
        struct sigaction old;
        if (sigaction(numbers[k], NULL, &old) == 0 && old.sa_handler != SIG_IGN) {
            (void)sigaction(numbers[k], &action, NULL);
        }
    }
    /* A file past its size limit is then an error like a full disk. */
    (void)signal(SIGXFSZ, SIG_IGN);
}

void pass_signal_on(void) {
    if (caught) {
        (void)raise(caught);
    }
}

bool show_progress(void *user, const char *task, double fraction) {
    (void)user;
    struct timespec clock = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &clock);
    const double now = (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
    if (next_drawing == 0) {
        next_drawing = now + first_delay;
    } else if (now >= next_drawing) {
        next_drawing = now + later_delay;
        if (isatty(STDERR_FILENO)) {
            (void)fprintf(stderr, "\r%.70s %3.0f%%\033[K", task, 100 * fraction);
            drawn = true;
        }
    }
    return !caught;
}

void clear_progress(void) {
    if (drawn) {
        (void)fputs("\r\033[K", stderr);
        drawn = false;
    }
}

void show_note(void *user, const char *text) {
    (void)user;
    clear_progress();
    (void)fprintf(stderr, "gpyr: note: %s\n", text);
}
