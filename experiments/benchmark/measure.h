/* Clocks and memory gauges for the benchmark programs, in C or C++. */
#ifndef BENCHMARK_MEASURE_H
#define BENCHMARK_MEASURE_H

#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>

static inline double seconds_now(void) {
    struct timespec now = {0, 0};
    (void)clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)now.tv_sec + 1e-9 * (double)now.tv_nsec;
}

static inline int compare_reals(const void *a, const void *b) {
    const double x = *(const double *)a;
    const double y = *(const double *)b;
    return (x > y) - (x < y);
}

/* Sorts the values. */
static inline double median(double *values, int count) {
    qsort(values, (size_t)count, sizeof *values, compare_reals);
    return (values[count / 2] + values[(count - 1) / 2]) / 2;
}

/* The process's resident bytes at their peak, as Linux counts them; 0 elsewhere. */
static inline double peak_bytes(void) {
    FILE *status = fopen("/proc/self/status", "r");
    char line[256];
    double bytes = 0;
    while (status && fgets(line, sizeof line, status)) {
        bytes = strncmp(line, "VmHWM:", 6) == 0 ? 1024 * strtod(line + 6, NULL) : bytes;
    }
    if (status) {
        (void)fclose(status);
    }
    return bytes;
}

/* Forgets the peak so far, and returns the resident bytes. */
static inline double reset_peak(void) {
    FILE *control = fopen("/proc/self/clear_refs", "w");
    if (control) {
        (void)fputs("5", control);
        (void)fclose(control);
    }
    return peak_bytes();
}

#endif
