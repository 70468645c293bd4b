/* The inside of a context, shared by context.c, memory.c and parallel.c. */
#ifndef GMAP_CONTEXT_H
#define GMAP_CONTEXT_H

#include "gmap/base.h"

#include <stdatomic.h>

/* Counts the bytes allocated through a context. Blocks point to it and may outlive the context,
 * so it goes with the last of its holders. */
typedef struct gp_ledger {
    atomic_int_fast64_t holders;
    atomic_int_fast64_t used;
    atomic_int_fast64_t peak;
    atomic_int_fast64_t until_failure;
    int64_t budget;
} gp_ledger;

struct gpyr_context {
    gp_ledger *ledger;
    int threads;
    gpyr_progress *progress;
    gpyr_note *note;
    void *user;
    char message[1024];
};

void gp_ledger_release(gp_ledger *ledger);

#endif
