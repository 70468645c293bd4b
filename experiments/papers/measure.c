#include "experiments/papers/measure.h"

#include "gmap/context.h"

#include <math.h>
#include <string.h>
#include <time.h>

static double seconds_now(void) {
    struct timespec clock = {0};
    (void)clock_gettime(CLOCK_MONOTONIC, &clock);
    return (double)clock.tv_sec + 1e-9 * (double)clock.tv_nsec;
}

/* The library tells its progress at the start of each task, which is when the step may change. */
typedef struct stopwatch {
    double *seconds;
    int step;
    double since;
} stopwatch;

static int step_of(const char *task) {
    static const struct {
        const char *task;
        int step;
    } steps[] = {{"finding the inclusion tree", GP_TREE_STEP},
                 {"contracting fictive edges", GP_VERTEX_STEP},
                 /* 2D */
                 {"finding holes", GP_TREE_STEP},
                 {"finding parents", GP_TREE_STEP},
                 {"finding vertices", GP_VERTEX_STEP},
                 {"finding closed curves", GP_VERTEX_STEP},
                 {"marking closed curves", GP_VERTEX_STEP},
                 {"counting darts", GP_SEWING_STEP},
                 {"extracting the map", GP_SEWING_STEP},
                 {"joining slabs", GP_SEWING_STEP}};
    for (size_t k = 0; k < GP_LENGTH(steps); k++) {
        if (strcmp(task, steps[k].task) == 0) {
            return steps[k].step;
        }
    }
    return GP_SCAN_STEP;
}

static bool note_task(void *user, const char *task, double fraction) {
    (void)fraction;
    stopwatch *watch = user;
    const double now = seconds_now();
    watch->seconds[watch->step] += now - watch->since;
    watch->seconds[GP_ALL_STEPS] += now - watch->since;
    watch->since = now;
    watch->step = step_of(task);
    return true;
}

/* A context of its own counts this build's bytes alone. */
static gpyr_status build_once(gpyr_context *context, const gpyr_image *image, int top_level,
                              gp_cost *cost, gpyr_pyramid **pyramid) {
    stopwatch watch = {.seconds = cost->seconds, .step = GP_BORDER_STEP};
    const gpyr_context_options options = {
        .threads = gp_threads(context),
        .memory_budget =
            context ? (uint64_t)gp_max(1, context->ledger->budget - context->ledger->used) : 0,
        .progress = note_task,
        .user = &watch};
    gpyr_context *own = NULL;
    if (gpyr_context_create(&options, &own) != GPYR_OK) {
        return GP_FAIL(context, GPYR_ERROR_MEMORY, "out of memory");
    }
    watch.since = seconds_now();
    const gpyr_topological_options wanted = {.top_level = top_level};
    const gpyr_status status = top_level == GP_NAIVE
                                   ? gpyr_topological_build_plain(own, image, pyramid)
                                   : gpyr_topological_build(own, image, &wanted, pyramid);
    (void)note_task(&watch, "", 1);
    cost->held = (int64_t)gpyr_context_memory_used(own);
    cost->peak = (int64_t)gpyr_context_memory_peak(own);
    if (status != GPYR_OK) {
        gp_say(context, "%s", gpyr_context_message(own));
    }
    gpyr_context_free(own);
    return status;
}

gpyr_status gp_measure_build(gpyr_context *context, const gp_trial *trial, const gpyr_image *image,
                             int top_level, gp_milestone stage, gp_cost *cost,
                             gpyr_pyramid **pyramid) {
    _Static_assert(GP_REPEATS == 3, "the median below is of three");
    gp_cost runs[GP_REPEATS] = {0};
    gpyr_pyramid *made = NULL;
    for (int k = 0; k < gp_repeats(trial); k++) {
        gpyr_pyramid_free(made);
        made = NULL;
        GP_TRY(gp_progress(context, stage.task, stage.done, stage.total));
        GP_TRY(build_once(context, image, top_level, &runs[k], &made));
    }
    *cost = runs[0];
    for (int step = 0; step < GP_BUILD_STEPS && gp_repeats(trial) > 1; step++) {
        const double a = runs[0].seconds[step];
        const double b = runs[1].seconds[step];
        cost->seconds[step] = fmax(fmin(a, b), fmin(fmax(a, b), runs[2].seconds[step]));
    }
    *pyramid = made;
    return GPYR_OK;
}
