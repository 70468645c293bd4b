/* Joining strips into contacts, and contacts into components.
 *
 * Two passes go over the ridges, each with a union-find that threads share. The first joins the
 * strips at a ridge that has just two facets; the second joins the contacts at a ridge that has
 * more. A root is the smallest of its set, so one scan then numbers the sets, alike on any number
 * of threads.
 *
 * Most joins are spared. Each strip starts in the set of the one before it along the first axis
 * that it lies along, if the border is flat there; and a ridge that repeats the one before it has
 * nothing to add. */
#include "levels/regions/borders.h"
#include "levels/regions/measures.h"

static inline void link_flats(const gp_borders *borders, int n, int64_t word) {
    const int64_t *stride = borders->lattice->stride;
    const int axes = n > 1 ? n : 0;
#pragma GCC unroll 3
    for (int axis = 0; axis < axes; axis++) {
        const int along = axis == 0;
        uint64_t flats = borders->starts[word * n + axis] & ~borders->facets[word * n + along] &
                         ~gp_facets_from(borders, n, 64 * word - stride[axis], along);
        for (; flats; flats &= flats - 1) {
            const int64_t pointel = 64 * word + __builtin_ctzll(flats);
            const uint32_t strip = gp_strip_of(borders, n, pointel, axis);
            borders->contact[strip] =
                strip - gp_strip_of(borders, n, pointel - stride[along], axis);
        }
    }
}

/* Of 64 ridges across axes a < b, those with the regions of the one before them along the first of
 * the other axes. */
static inline uint64_t repeated_ridges(const gp_borders *borders, int n, int64_t block, int a,
                                       int b) {
    const int64_t *stride = borders->lattice->stride;
    const int along = a > 0 ? 0 : b > 1 ? 1 : 2;
    if (along == n) {
        return 0;
    }
    return ~(gp_facets_from(borders, n, block, along) |
             gp_facets_from(borders, n, block - stride[a], along) |
             gp_facets_from(borders, n, block - stride[b], along) |
             gp_facets_from(borders, n, block - stride[a] - stride[b], along));
}

/* Joins the strips or the contacts at the ridges across two axes, from 64 pointels on. */
static inline void join_at_ridges(const gp_borders *borders, int n, int64_t block, int a, int b,
                                  bool junctions) {
    const int axis[4] = {a, a, b, b};
    const int64_t back[4] = {0, borders->lattice->stride[b], 0, borders->lattice->stride[a]};
    uint64_t has[4];
    for (int k = 0; k < 4; k++) {
        has[k] = gp_facets_from(borders, n, block - back[k], axis[k]);
    }
    const uint64_t many =
        (has[0] & has[1] & (has[2] | has[3])) | (has[2] & has[3] & (has[0] | has[1]));
    uint64_t ridges = junctions ? many : (has[0] | has[1] | has[2]) & ~many;
    const uint64_t repeated = ridges ? repeated_ridges(borders, n, block, a, b) : 0;
    if (junctions || a > 0) {
        ridges &= ~repeated;
    } else { /* strips and link_flats() went along x, and for facets across x along y */
        ridges &= ~(has[2] & has[3]) & ~(has[0] & has[1] & (b == 1 ? UINT64_MAX : repeated));
    }
    for (; ridges; ridges &= ridges - 1) {
        const int i = __builtin_ctzll(ridges);
        uint64_t around = (has[0] >> i & 1) | (has[1] >> i & 1) << 1 | (has[2] >> i & 1) << 2 |
                          (has[3] >> i & 1) << 3;
        int k = __builtin_ctzll(around);
        const uint32_t first = gp_strip_of(borders, n, block + i - back[k], axis[k]);
        while ((around &= around - 1) != 0) {
            k = __builtin_ctzll(around);
            const uint32_t other = gp_strip_of(borders, n, block + i - back[k], axis[k]);
            if (junctions) {
                gp_shared_join(borders->component, borders->contact[first],
                               borders->contact[other]);
            } else {
                gp_shared_join(borders->contact, first, other);
            }
        }
    }
}

static inline void measure_strips(const gp_borders *borders, int n, int64_t word) {
#pragma GCC unroll 3
    for (int axis = 0; axis < n; axis++) {
        uint64_t starts = borders->starts[word * n + axis];
        const uint64_t goes_on = (borders->facets[word * n + axis] & ~starts) >> 1;
        for (; starts; starts &= starts - 1) {
            const int i = __builtin_ctzll(starts);
            const int64_t pointel = 64 * word + i;
            const uint32_t strip = gp_strip_of(borders, n, pointel, axis);
            const uint32_t size = 1 + (uint32_t)__builtin_ctzll(~(goes_on >> i));
            const int64_t contact = borders->contact[strip];
            gp_contact *own = &borders->contacts[contact];
            __atomic_fetch_add(&own->size, size, __ATOMIC_RELAXED);
            if (borders->by_axis) {
                __atomic_fetch_add(&borders->by_axis[contact * n + axis], size, __ATOMIC_RELAXED);
            }
            if (own->first == strip) {
                own->region[0] =
                    gp_region_after(borders, n, pointel - borders->lattice->stride[axis]);
                own->region[1] = gp_region_after(borders, n, pointel);
            }
        }
    }
}

typedef struct pass {
    const gp_borders *borders;
    enum { LINK_FLATS, JOIN_STRIPS, JOIN_CONTACTS } work;
} pass;

static inline void do_words(pass job, int n, int64_t begin, int64_t end) {
    const gp_borders borders = *job.borders; /* which no store can then be feared to change */
    for (int64_t word = begin; word < end; word++) {
        if (job.work == LINK_FLATS) {
            link_flats(&borders, n, word);
            continue;
        }
        if (job.work == JOIN_CONTACTS) {
            measure_strips(&borders, n, word);
        }
#pragma GCC unroll 2
        for (int b = 1; b < n; b++) {
#pragma GCC unroll 2
            for (int a = 0; a < b; a++) {
                join_at_ridges(&borders, n, 64 * word, a, b, job.work == JOIN_CONTACTS);
            }
        }
    }
}

GP_CLONED static gpyr_status do_piece(gpyr_context *context, void *user, int64_t begin,
                                      int64_t end) {
    (void)context;
    const pass *job = user;
    const int n = job->borders->lattice->dimension;
    if (n == 2) {
        do_words(*job, 2, begin, end);
    } else if (n == 3) {
        do_words(*job, 3, begin, end);
    } else {
        do_words(*job, n, begin, end);
    }
    return GPYR_OK;
}

static gpyr_status run_pass(gpyr_context *context, const char *task, pass job) {
    return gp_parallel(context, task, job.borders->words, GP_WORDS_A_PIECE, do_piece, &job);
}

static gpyr_status find_contacts(gpyr_context *context, gp_borders *borders) {
    const int64_t strips = borders->strip_count;
    uint32_t *contact = borders->contact = gp_alloc_zeroed(context, strips, sizeof *contact);
    if (!contact) {
        return GPYR_ERROR_MEMORY;
    }
    GP_TRY(run_pass(context, "following borders", (pass){borders, LINK_FLATS}));
    GP_TRY(run_pass(context, "finding contacts", (pass){borders, JOIN_STRIPS}));
    uint32_t roots = 0;
    for (int64_t strip = 0; strip < strips; strip++) {
        roots += contact[strip] == 0;
    }
    borders->contact_count = roots;
    gp_contact *contacts = borders->contacts =
        gp_alloc_zeroed(context, borders->contact_count + 1, sizeof *contacts);
    for (uint32_t strip = 0, count = 0; contacts && strip < strips; strip++) {
        const uint32_t back = contact[strip];
        contacts[count].first = strip; /* the last to be put there is the root */
        contact[strip] = count;        /* what a root reads back */
        contact[strip] = contact[strip - back];
        count += back == 0;
    }
    return contacts ? GPYR_OK : GPYR_ERROR_MEMORY;
}

static gpyr_status measure_contacts(gpyr_context *context, const gp_metadata *metadata,
                                    gp_borders *borders) {
    const int n = borders->lattice->dimension;
    const int64_t count = borders->contact_count;
    bool unequal = false;
    for (int axis = 0; axis < n; axis++) {
        borders->facet_measures[axis] = gp_pixel_measure(metadata, n, axis);
        unequal |= borders->facet_measures[axis] != borders->facet_measures[0];
    }
    borders->by_axis = unequal ? gp_alloc_zeroed(context, count * n, sizeof(uint32_t)) : NULL;
    uint32_t *component = borders->component = gp_alloc_zeroed(context, count, sizeof *component);
    if (!component || (unequal && !borders->by_axis)) {
        return GPYR_ERROR_MEMORY;
    }
    GP_TRY(run_pass(context, "measuring contacts", (pass){borders, JOIN_CONTACTS}));
    for (uint32_t contact = 0; contact < count; contact++) {
        const uint32_t back = component[contact];
        const uint32_t first = back == 0 ? contact : component[contact - back];
        /* On a line no region lies around another, so all are in the outside's one hole. */
        component[contact] = n > 1 ? first : 0;
    }
    return GPYR_OK;
}

static void release_strips(gp_borders *borders) {
    gp_free(borders->padded);
    gp_free(borders->starts);
    gp_free(borders->before);
    gp_free(borders->regions);
    gp_free(borders->contact);
}

static gpyr_status find_all(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                            gp_borders *borders) {
    GP_TRY(gp_borders_find_facets(context, pyramid, level, borders));
    GP_TRY(find_contacts(context, borders));
    GP_TRY(measure_contacts(context, &gp_frame_of(pyramid)->metadata, borders));
    return borders->lattice->dimension == 3 ? gp_borders_measure_curvature(context, borders)
                                            : GPYR_OK;
}

gpyr_status gp_borders_find(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                            gp_borders *borders) {
    const gpyr_status status = find_all(context, pyramid, level, borders);
    release_strips(borders);
    return status;
}

void gp_borders_release(gp_borders *borders) {
    gp_runs_release(&borders->runs);
    gp_free(borders->contacts);
    gp_free(borders->by_axis);
    gp_free(borders->component);
    gp_free(borders->curvature);
}
