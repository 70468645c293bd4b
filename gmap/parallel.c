/* The one parallel loop of the library.
 *
 * Each loop starts its own threads and joins them, which costs some tens of microseconds. So no
 * thread outlives a call and a process may fork at any time; and since the calling thread takes
 * pieces too, a thread that cannot be started only makes the loop slower. */
#include "gmap/context.h"
#include "gmap/machine.h"

#include <pthread.h>

enum { STACK_BYTES = 1 << 20 };

typedef struct loop {
    const char *task;
    int64_t total, grain;
    int64_t lanes, lane_length;
    gp_piece *piece;
    void *job;
    gpyr_context reporter; /* the caller's, copied, since a failing thread writes to that */
    gpyr_context *context;
    pthread_mutex_t failing;
    atomic_int_fast64_t next;
    atomic_int_fast64_t first_failed; /* the number of pieces if none has */
    gpyr_status status;
} loop;

static void keep_failure(loop *shared, int64_t k, gpyr_status status, const char *message) {
    (void)pthread_mutex_lock(&shared->failing);
    if (k < shared->first_failed) {
        shared->first_failed = k;
        shared->status = GP_FAIL(shared->context, status, "%s", message);
    }
    (void)pthread_mutex_unlock(&shared->failing);
}

/* The pieces are cut into a lane for each thread and handed out from each lane in turn. Pieces that
 * run together then lie far apart; side by side, both threads would wait for one fresh page. After
 * a failure the earlier pieces still run, so the one that is reported is the first. */
static void work(loop *shared, bool reports) {
    gpyr_context own = {.ledger = shared->reporter.ledger, .threads = 1};
    const int64_t turns = shared->lanes * shared->lane_length;
    for (int64_t turn = shared->next++; turn < turns; turn = shared->next++) {
        const int64_t k = turn % shared->lanes * shared->lane_length + turn / shared->lanes;
        if (k >= shared->first_failed) {
            continue;
        }
        if (reports && gp_progress(&shared->reporter, shared->task, turn, turns) != GPYR_OK) {
            keep_failure(shared, -1, GPYR_ERROR_CANCELLED, shared->reporter.message);
            return;
        }
        const int64_t begin = k * shared->grain;
        const gpyr_status status =
            shared->piece(&own, shared->job, begin, gp_min(begin + shared->grain, shared->total));
        if (status != GPYR_OK) {
            keep_failure(shared, k, status, own.message);
        }
    }
}

static void *assist(void *shared) {
    work(shared, false);
    return NULL;
}

static void work_together(loop *shared) {
    pthread_t others[GP_MAX_THREADS];
    int started = 0;
    pthread_attr_t small;
    if (shared->lanes > 1 && pthread_attr_init(&small) == 0) {
        (void)pthread_attr_setstacksize(&small, STACK_BYTES);
        while (started + 1 < shared->lanes && shared->next < shared->lanes * shared->lane_length &&
               pthread_create(&others[started], &small, assist, shared) == 0) {
            started++;
        }
        (void)pthread_attr_destroy(&small);
    }
    work(shared, true);
    while (started > 0) {
        (void)pthread_join(others[--started], NULL);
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
                   .context = context,
                   .failing = PTHREAD_MUTEX_INITIALIZER,
                   .first_failed = pieces};
    work_together(&shared);
    return shared.status;
}
