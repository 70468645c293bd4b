/* Definition 5 of Damiand and Lienhardt, "Removal and Contraction for n-Dimensional Generalized
 * Maps", DGCI 2003: the simultaneous removal and contraction of cells of any dimension.
 *
 * G = (B, alpha_0, ..., alpha_n) is the map, and a dart's mark says which of the sets CS^i (to
 * remove) and CC^i (to contract) holds it. The kernel has seen to the preconditions. */
#include "gmap/attribute.h"
#include "gmap/ranks.h"

#include <string.h>

typedef struct step {
    const gpyr_map *map;  /* G */
    const gp_mark *marks; /* NULL if no dart has one */
    gp_ranks *survivors;  /* B'; the rank of a dart is its id in G' */
    gpyr_map *result;     /* G' */
    gp_links origin;
} step;

/* b alpha'_i = b (alpha_i alpha_k1) ... (alpha_i alpha_kp) alpha_i, for the least p that leads to
 * a survivor, where k_j is i + 1 after a dart of CS^i and i - 1 after one of CC^i. Outside B^Si,
 * p is 0. The paper prints the rule for j < p; it holds for j <= p. */
static inline gpyr_dart new_alpha(const gpyr_map *map, const gp_mark *marks, int i, gpyr_dart b) {
    b = gp_alpha(map, i, b);
    while (marks && marks[b] != 0) {
        const int k = gp_fate_of(marks[b]).operation == GPYR_REMOVE ? i + 1 : i - 1;
        b = gp_alpha(map, i, gp_alpha(map, k, b));
    }
    return b;
}

/* A bit for each of 32 marks that is 0, eight at a time. No mark has its high bit set. */
static uint32_t unmarked(const gp_mark *marks) {
    const uint64_t high = UINT64_C(0x8080808080808080);
    uint64_t bits = 0;
    for (int k = 0; k < 32; k += 8) {
        uint64_t eight = 0;
        memcpy(&eight, marks + k, sizeof eight);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
        eight = __builtin_bswap64(eight);
#endif
        /* Only a zero byte leaves its high bit standing; the product gathers the eight bits. */
        bits |= (((high - eight) & high) * UINT64_C(0x0002040810204081) >> 56) << k;
    }
    return (uint32_t)bits;
}

/* B' = B - (CC u CS). */
static gpyr_status find_survivors(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const step *job = user;
    const gpyr_map *map = job->map;
    for (; job->marks && map->count == map->limit && begin + 32 <= end; begin += 32) {
        job->survivors[begin >> 5].members = unmarked(job->marks + begin);
    }
    for (gpyr_dart b = gp_seek(map, begin, end); b < end; b = gp_seek(map, b + 1, end)) {
        if (!job->marks || job->marks[b] == 0) {
            job->survivors[b >> 5].members |= UINT32_C(1) << (b & 31);
        }
    }
    return GPYR_OK;
}

__attribute__((always_inline)) static inline void sew_range(const step *job, const gpyr_map *map,
                                                            int64_t begin, int64_t end) {
    const int n = map->dimension;
    gpyr_dart id = gp_rank(job->survivors, begin);
    uint32_t *row = gp_row(job->result, id);
    for (gpyr_dart first = begin; first < end; first += 32) {
        for (uint32_t left = job->survivors[first >> 5].members; left; left &= left - 1) {
            const gpyr_dart b = first + __builtin_ctz(left);
            for (int i = 0; i <= n; i++) {
                *row++ = gp_rank(job->survivors, new_alpha(map, job->marks, i, b));
            }
            gp_links_set(job->origin, id++, b);
        }
    }
}

/* Walks cross marked darts only, so survivors are independent of one another. A stored map gets a
 * loop of its own, in which the compiler knows that an involution is one load. */
static gpyr_status sew_survivors(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const step job = *(const step *)user;
    const gpyr_map stored = {.dimension = job.map->dimension, .alpha = job.map->alpha};
    if (job.map->computed) {
        sew_range(&job, job.map, begin, end);
    } else {
        sew_range(&job, &stored, begin, end);
    }
    return GPYR_OK;
}

static gpyr_status make_result(gpyr_context *context, step *job) {
    const gpyr_map *map = job->map;
    if (!job->marks && map->computed && map->computed->store) {
        return map->computed->store(context, map, &job->result, &job->origin);
    }
    job->survivors = gp_ranks_create(context, map->limit);
    if (!job->survivors) {
        return GPYR_ERROR_MEMORY;
    }
    GP_TRY(gp_parallel(context, "finding survivors", map->limit, GP_DARTS_A_PIECE, find_survivors,
                       job));
    const int64_t count = gp_ranks_close(job->survivors, map->limit, GP_RANK_ALL);
    GP_TRY(gp_map_allocate(context, map->dimension, count, &job->result));
    GP_TRY(gp_links_create(context, count, map->limit, &job->origin));
    return gp_parallel(context, "sewing survivors", map->limit, GP_DARTS_A_PIECE, sew_survivors,
                       job);
}

gpyr_status gp_apply(gpyr_context *context, const gpyr_map *map, const gp_mark *marks,
                     gpyr_map **result, gp_links *origin) {
    step job = {.map = map, .marks = marks};
    gpyr_status status = make_result(context, &job);
    gp_free(job.survivors);
    if (status == GPYR_OK) {
        status = gp_attributes_carry(context, map, marks, job.result, job.origin);
    }
    if (status == GPYR_OK && origin) {
        *origin = job.origin;
    } else {
        gp_free(job.origin.items);
    }
    if (status == GPYR_OK) {
        *result = job.result;
    } else {
        gpyr_map_free(job.result);
    }
    return status;
}

/* Replaces the items of `list`, unless it is NULL, by `count` links. */
static gpyr_status links_to_list(gpyr_context *context, gp_links links, int64_t count,
                                 gpyr_list *list) {
    if (list) {
        GP_TRY(gp_reserve(context, &list->items, &list->capacity, count, sizeof *list->items));
        for (int64_t k = 0; k < count; k++) {
            list->items[k] = gp_links_get(links, k);
        }
        list->count = count;
    }
    return GPYR_OK;
}

static gpyr_status apply_and_list(gpyr_context *context, const gpyr_map *map, const gp_mark *marks,
                                  gpyr_map **result, gpyr_list *origin) {
    gpyr_map *made = NULL;
    gp_links links = {0};
    GP_TRY(gp_apply(context, map, marks, &made, &links));
    const gpyr_status status = links_to_list(context, links, made->count, origin);
    gp_free(links.items);
    if (status == GPYR_OK) {
        *result = made;
    } else {
        gpyr_map_free(made);
    }
    return status;
}

gpyr_status gpyr_kernel_apply(gpyr_context *context, const gpyr_kernel *kernel, gpyr_map **result,
                              gpyr_list *origin) {
    return apply_and_list(context, kernel->map, kernel->marks, result, origin);
}

/* A copy is Definition 5 of an empty kernel. */

gpyr_status gp_map_store(gpyr_context *context, const gpyr_map *map, gpyr_map **stored,
                         gp_links *origin) {
    return gp_apply(context, map, NULL, stored, origin);
}

gpyr_status gpyr_map_copy(gpyr_context *context, const gpyr_map *map, gpyr_map **copy,
                          gpyr_list *origin) {
    return apply_and_list(context, map, NULL, copy, origin);
}
