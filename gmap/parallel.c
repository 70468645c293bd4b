/* The one parallel loop of the library. */
#include "gmap/context.h"

#include <omp.h>

typedef struct loop {
    const char *task;
    int64_t total, grain;
    int64_t lanes, lane_length;
    gp_piece *piece;
    void *job;
    gpyr_context reporter; /* the caller's, copied, since a failing thread writes to that */
    atomic_int_fast64_t next;
    atomic_int_fast64_t first_failed; /* the number of pieces if none has */
    gpyr_status status;
} loop;

static void note_failure(gpyr_context *context, loop *shared, int64_t k, gpyr_status status,
                         const char *message) {
#pragma omp critical(gp_parallel_failure)
    if (k < shared->first_failed) {
        shared->first_failed = k;
        shared->status = GP_FAIL(context, status, "%s", message);
    }
}

/* The pieces are cut into a lane for each thread and handed out from each lane in turn. Pieces that
 * run together then lie far apart; side by side, both threads would wait for one fresh page. After
 * a failure the earlier pieces still run, so the one that is reported is the first. */
static void work(gpyr_context *context, loop *shared) {
    gpyr_context own = {.ledger = shared->reporter.ledger, .threads = 1};
    const int64_t turns = shared->lanes * shared->lane_length;
    for (int64_t turn = shared->next++; turn < turns; turn = shared->next++) {
        const int64_t k = turn % shared->lanes * shared->lane_length + turn / shared->lanes;
        if (k >= shared->first_failed) {
            continue;
        }
        if (omp_get_thread_num() == 0 &&
            gp_progress(&shared->reporter, shared->task, turn, turns) != GPYR_OK) {
            note_failure(context, shared, -1, GPYR_ERROR_CANCELLED, shared->reporter.message);
            return;
        }
        const int64_t begin = k * shared->grain;
        const gpyr_status status =
            shared->piece(&own, shared->job, begin, gp_min(begin + shared->grain, shared->total));
        if (status != GPYR_OK) {
            note_failure(context, shared, k, status, own.message);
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
    const int64_t pieces = gp_pieces(total, grain);
    const int threads = (int)gp_min(gp_threads(context), pieces);
    loop shared = {.task = task,
                   .total = total,
                   .grain = grain,
                   .lanes = threads,
                   .lane_length = gp_pieces(pieces, threads),
                   .piece = piece,
                   .job = job,
                   .reporter = context ? *context : (gpyr_context){0},
                   .first_failed = pieces};
#pragma omp parallel num_threads(threads)
    work(context, &shared);
    return shared.status;
}
