/* The one parallel loop of the library. */
#include "gmap/context.h"

#include <omp.h>

typedef struct loop {
    const char *task;
    int64_t total, grain, pieces;
    gp_piece *piece;
    void *job;
    gpyr_context reporter; /* the caller's, copied, since a failing thread writes to that */
    atomic_int_fast64_t next;
    atomic_bool stopped;
    int64_t first_failed;
    gpyr_status status;
} loop;

/* Pieces are handed out in order and always finished, so the first that fails is always run. */
static void work(gpyr_context *context, loop *shared) {
    gpyr_context own = {.ledger = shared->reporter.ledger, .threads = 1};
    int64_t k = 0;
    gpyr_status status = GPYR_OK;
    while (status == GPYR_OK && !shared->stopped && (k = shared->next++) < shared->pieces) {
        if (omp_get_thread_num() == 0 &&
            gp_progress(&shared->reporter, shared->task, k, shared->pieces) != GPYR_OK) {
            status = GP_FAIL(&own, GPYR_ERROR_CANCELLED, "%s", shared->reporter.message);
        } else {
            const int64_t begin = k * shared->grain;
            const int64_t end = gp_min(begin + shared->grain, shared->total);
            status = shared->piece(&own, shared->job, begin, end);
        }
    }
    if (status != GPYR_OK) {
        shared->stopped = true;
#pragma omp critical(gp_parallel_failure)
        if (k < shared->first_failed) {
            shared->first_failed = k;
            shared->status = GP_FAIL(context, status, "%s", own.message);
        }
    }
}

gpyr_status gp_parallel(gpyr_context *context, const char *task, int64_t total, int64_t grain,
                        gp_piece *piece, void *job) {
    GP_TRY(gp_progress(context, task, 0, total));
    if (total <= grain) {
        gpyr_context own = {.ledger = context ? context->ledger : NULL, .threads = 1};
        const gpyr_status status = total > 0 ? piece(&own, job, 0, total) : GPYR_OK;
        return status == GPYR_OK ? status : GP_FAIL(context, status, "%s", own.message);
    }
    loop shared = {.task = task,
                   .total = total,
                   .grain = grain,
                   .pieces = gp_pieces(total, grain),
                   .piece = piece,
                   .job = job,
                   .reporter = context ? *context : (gpyr_context){0},
                   .first_failed = INT64_MAX};
#pragma omp parallel num_threads((int)gp_min(gp_threads(context), shared.pieces))
    work(context, &shared);
    return shared.status;
}
