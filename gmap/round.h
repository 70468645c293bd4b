/* Work that goes in rounds, each a small parallel loop. */
#ifndef GMAP_ROUND_H
#define GMAP_ROUND_H

#include "gmap/context.h"

/* gp_parallel() with a piece for each item. Its progress would run from 0 to 1 in every round, so
 * it reports none, and the caller reports the rounds. */
static inline gpyr_status gp_parallel_quietly(gpyr_context *context, int64_t count, gp_piece *piece,
                                              void *job) {
    gpyr_context quiet = {.ledger = context ? context->ledger : NULL,
                          .threads = gp_threads(context)};
    const gpyr_status status = gp_parallel(&quiet, "", count, 1, piece, job);
    return status == GPYR_OK ? status : gpyr_context_fail(context, status, quiet.message);
}

#endif
