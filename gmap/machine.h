/* What this process may use of the machine: the defaults of a context. */
#ifndef GMAP_MACHINE_H
#define GMAP_MACHINE_H

#include <stdint.h>

enum { GP_MAX_THREADS = 1024 };

/* OMP_NUM_THREADS, which schedulers and Dask set for every numerical library, or else the
 * processors that the process may run on. */
int gp_machine_threads(void);

/* The bytes of physical memory, or the least limit of the process's cgroup and those above it.
 * `root` is put before /proc and /sys, and is "" but in tests. */
int64_t gp_machine_memory(const char *root);

#endif
