#include "tests/support/support.h"

#include "levels/image/image.h"

#include <limits.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

/* Criterion runs each test in a process of its own, so these belong to one test. */
static gpyr_context *context;
static char scratch[64];

gpyr_context *test_context(void) {
    if (!context) {
        cr_assert_eq(gpyr_context_create(NULL, &context), GPYR_OK);
    }
    return context;
}

void assert_status(gpyr_status got, gpyr_status expected, const char *words, const char *call,
                   const char *file, int line) {
    /* A passing assertion is a message to Criterion's runner, too slow for property tests. */
    const char *message = got == GPYR_OK ? "" : gpyr_context_message(test_context());
    if (got != expected || !strstr(message, words)) {
        cr_assert_fail("%s:%d: %s gave \"%s\" (%s), not \"%s\" (%s)", file, line, call,
                       gpyr_status_describe(got), message, gpyr_status_describe(expected), words);
    }
}

void require_at(bool holds, const char *condition, const char *file, int line) {
    if (!holds) {
        cr_assert_fail("%s:%d: %s does not hold", file, line, condition);
    }
}

bool count_down(void *user, const char *task, double fraction) {
    require(task[0] && fraction >= 0 && fraction <= 1);
    return (*(int *)user)-- > 0;
}

bool same_list(const gpyr_list *a, const gpyr_list *b) {
    return a->count == b->count &&
           (a->count == 0 || memcmp(a->items, b->items, (size_t)a->count * sizeof *a->items) == 0);
}

int64_t random_below(uint64_t *seed, int64_t bound) {
    return (int64_t)(gp_random(seed) % (uint64_t)bound);
}

gpyr_image *image_from_text(const char *text) {
    const int64_t width = (int64_t)strcspn(text, "/|");
    const int64_t slice = (int64_t)strcspn(text, "|") + 1;
    gpyr_layout layout = {.dimension = 2, .shape = {slice / (width + 1), width}};
    if (strchr(text, '|')) {
        layout.dimension = 3;
        layout.shape[2] = width;
        layout.shape[1] = layout.shape[0];
        layout.shape[0] = ((int64_t)strlen(text) + 1) / slice;
    }
    gpyr_image *image = NULL;
    assert_ok(gpyr_image_create(test_context(), &layout, &image));
    uint8_t *sample = image->samples;
    for (const char *c = text; *c; c++) {
        if (*c != '/' && *c != '|') {
            *sample++ = (uint8_t)(*c >= '0' && *c <= '9' ? *c - '0' : *c);
        }
    }
    return image;
}

gpyr_image *random_image(uint64_t *seed, int dimension, const int64_t *shape, int labels,
                         int smoothness) {
    gpyr_layout layout = {.dimension = dimension};
    memcpy(layout.shape, shape, (size_t)dimension * sizeof *shape);
    gpyr_image *image = NULL;
    assert_ok(gpyr_image_create(test_context(), &layout, &image));
    uint8_t *samples = image->samples;
    for (int64_t pixel = 0; pixel < image->pixels; pixel++) {
        int64_t stride = 1;
        for (int64_t axis = random_below(seed, dimension) + 1; axis < dimension; axis++) {
            stride *= shape[axis];
        }
        const bool copy = pixel >= stride && random_below(seed, 100) < smoothness;
        samples[pixel] = copy ? samples[pixel - stride] : (uint8_t)random_below(seed, labels);
    }
    return image;
}

bool same_labels(const gpyr_image *a, const gpyr_image *b) {
    bool same = gp_image_is_labels(a) && gp_image_is_labels(b) &&
                a->layout.dimension == b->layout.dimension &&
                memcmp(a->layout.shape, b->layout.shape, sizeof a->layout.shape) == 0;
    for (int64_t pixel = 0; same && pixel < a->pixels; pixel++) {
        same = gp_integer_get(a->layout.type, a->samples, pixel) ==
               gp_integer_get(b->layout.type, b->samples, pixel);
    }
    return same;
}

const char *data_path(const char *name) {
    static char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/../shared/data/%s", SOURCE_DIR, name);
    if (access(path, R_OK) != 0) {
        cr_skip_test("%s is absent", path);
    }
    return path;
}

static void delete_scratch(void) {
    char command[128];
    (void)snprintf(command, sizeof command, "rm -rf '%s'", scratch);
    if (system(command) != 0) {
        perror(scratch);
    }
}

const char *scratch_path(const char *name) {
    static char paths[16][PATH_MAX];
    static size_t next;
    if (!scratch[0]) {
        (void)snprintf(scratch, sizeof scratch, "/tmp/gpyr-test-XXXXXX");
        cr_assert_not_null(mkdtemp(scratch));
        cr_assert_eq(atexit(delete_scratch), 0);
    }
    char *path = paths[next++ % GP_LENGTH(paths)];
    (void)snprintf(path, PATH_MAX, "%s/%s", scratch, name);
    return path;
}

void fail_each_allocation(gpyr_status (*work)(gpyr_context *context, void *user), void *user) {
    fail_each_allocation_on(1, work, user);
}

void fail_each_allocation_on(int threads, gpyr_status (*work)(gpyr_context *context, void *user),
                             void *user) {
    bool untouched = false;
    for (int64_t count = 0; !untouched; count++) {
        gpyr_context *failing = NULL;
        assert_ok(gpyr_context_create(&(gpyr_context_options){.threads = threads}, &failing));
        gp_fail_allocation(failing, count);
        const gpyr_status status = work(failing, user);
        untouched = gp_allocation_failure_pending(failing);
        if (status != (untouched ? GPYR_OK : GPYR_ERROR_MEMORY) ||
            gpyr_context_memory_used(failing) != 0 || (untouched && count == 0)) {
            cr_assert_fail("allocation %" PRId64 ": %s (%s), %" PRIu64 " bytes left", count,
                           gpyr_status_describe(status), gpyr_context_message(failing),
                           gpyr_context_memory_used(failing));
        }
        gpyr_context_free(failing);
    }
}
