/* Failure, allocation, threads and progress, for all of the library.
 * Names that are shared between files but not public start with gp_. */
#ifndef GMAP_BASE_H
#define GMAP_BASE_H

#include <gpyr/context.h>

#include <inttypes.h>

/* Returns the status of `call` if it failed. */
#define GP_TRY(call)                                                                               \
    do {                                                                                           \
        const gpyr_status tried = (call);                                                          \
        if (tried != GPYR_OK) {                                                                    \
            return tried;                                                                          \
        }                                                                                          \
    } while (0)

/* Records a printf-style message and evaluates to `status`. */
#define GP_FAIL(context, status, ...) (gp_say((context), __VA_ARGS__), (status))

#define GP_LENGTH(array) (sizeof(array) / sizeof((array)[0]))

void gp_say(gpyr_context *context, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Gives the user a note, which a piece of a parallel loop cannot. */
void gp_note(gpyr_context *context, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Puts "prefix: " before the current message, to name the file or the edit that failed. */
void gp_blame(gpyr_context *context, const char *format, ...) __attribute__((format(printf, 2, 3)));

/* Refuses a public struct, which may be NULL, that sets a field of a later release. */
#define GP_CHECK_RESERVED(context, options)                                                        \
    ((options) ? gp_require_zeros((context), (options)->reserved, GP_LENGTH((options)->reserved))  \
               : GPYR_OK)
gpyr_status gp_require_zeros(gpyr_context *context, const uint64_t *reserved, size_t count);

/* These check count * size for overflow and against the budget. On failure they record a message
 * and return NULL, and the caller returns GPYR_ERROR_MEMORY. A count of 0 is no failure. */
void *gp_alloc(gpyr_context *context, int64_t count, size_t size);
void *gp_alloc_zeroed(gpyr_context *context, int64_t count, size_t size);
void *gp_duplicate(gpyr_context *context, const void *items, int64_t count, size_t size);
void *gp_clone(gpyr_context *context, const void *block); /* all of one from these functions */
void *gp_resize(gpyr_context *context, void *block, int64_t count, size_t size);
void gp_free(void *block);

/* Grows the array that `array_address` points to, by doubling, until it has room for `needed`. */
gpyr_status gp_reserve(gpyr_context *context, void *array_address, int64_t *capacity,
                       int64_t needed, size_t size);

/* gpyr_list_push() for hot loops. */
static inline gpyr_status gp_list_push(gpyr_context *context, gpyr_list *list, int64_t item) {
    if (list->count >= list->capacity) {
        GP_TRY(gp_reserve(context, &list->items, &list->capacity, list->count + 1, sizeof item));
    }
    list->items[list->count++] = item;
    return GPYR_OK;
}

/* Sorts a list as groups of `width` items, by the first of each. */
void gp_list_sort(gpyr_list *list, size_t width);

/* Sorts a list and drops what it repeats. */
void gp_list_sort_unique(gpyr_list *list);

/* gp_reserve(), and the new items are zeros. */
gpyr_status gp_reserve_zeroed(gpyr_context *context, void *array_address, int64_t *capacity,
                              int64_t needed, size_t size);

/* For tests: the allocation after `count` more fails, once. Negative for none. */
void gp_fail_allocation(gpyr_context *context, int64_t count);
bool gp_allocation_failure_pending(const gpyr_context *context);

/* How many threads gp_parallel() uses at most. */
int gp_threads(const gpyr_context *context);

/* Reports progress from a serial loop; GPYR_ERROR_CANCELLED if the user asks to stop. */
gpyr_status gp_progress(gpyr_context *context, const char *task, int64_t done, int64_t total);

/* One piece of a parallel loop: the items from `begin` up to `end`. It gets a context of its own
 * thread, through which it may allocate and fail. */
typedef gpyr_status gp_piece(gpyr_context *context, void *job, int64_t begin, int64_t end);

/* Runs `piece` over [0, total) in pieces of `grain` items on the context's threads, reporting
 * progress under `task`. Piece k starts at k * grain whatever the number of threads. If pieces
 * fail, the status and message are those of the first in order. */
gpyr_status gp_parallel(gpyr_context *context, const char *task, int64_t total, int64_t grain,
                        gp_piece *piece, void *job);

static inline int64_t gp_min(int64_t a, int64_t b) {
    return a < b ? a : b;
}

static inline int64_t gp_max(int64_t a, int64_t b) {
    return a > b ? a : b;
}

/* Never negative, and 0 only if both are. */
static inline int64_t gp_gcd(int64_t a, int64_t b) {
    while (b != 0) {
        const int64_t rest = a % b;
        a = b;
        b = rest;
    }
    return a < 0 ? -a : a;
}

/* How many pieces of `grain` items cover `total`. */
static inline int64_t gp_pieces(int64_t total, int64_t grain) {
    return (total + grain - 1) / grain;
}

/* The next value of a SplitMix64 stream: the one source of seeded randomness. */
static inline uint64_t gp_random(uint64_t *state) {
    uint64_t z = (*state += UINT64_C(0x9e3779b97f4a7c15));
    z = (z ^ (z >> 30)) * UINT64_C(0xbf58476d1ce4e5b9);
    z = (z ^ (z >> 27)) * UINT64_C(0x94d049bb133111eb);
    return z ^ (z >> 31);
}

#endif
