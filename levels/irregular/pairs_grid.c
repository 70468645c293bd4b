/* The first merging step, straight from the grid: only the darts that survive it are ever made. */
#include "levels/irregular/pairs.h"

typedef struct making {
    gp_field field;
    gp_implicit *implicit;
    /* At flag * n + i, what the grid's alpha_i adds to the id of a dart whose pixel is inside. */
    int32_t *moves;
    gp_ranks *kept;
    gp_pairs pairs;
    int32_t *origin;
} making;

static gpyr_dart moved(const gp_lattice *lattice, gp_flag flag, int i) {
    const int n = lattice->dimension;
    if (i == 0) {
        const int64_t stride = lattice->stride[gp_step_axis(lattice, flag, 0)];
        flag.pointel += gp_step_is_negative(lattice, flag, 0) ? -stride : stride;
        flag.signs ^= 1U << (n - 1);
        return flag.pointel * lattice->flags + (gpyr_dart)(flag.order << n | flag.signs);
    }
    if (gp_step_is_negative(lattice, flag, i - 1) != gp_step_is_negative(lattice, flag, i)) {
        flag.signs ^= 3U << (n - 1 - i);
    }
    flag.order = lattice->orders[flag.order].swapped[i];
    return gp_flag_dart(lattice, flag);
}

static void tabulate(const gp_lattice *lattice, int32_t *moves) {
    for (gpyr_dart id = 0; id < lattice->flags; id++) {
        for (int i = 0; i < lattice->dimension; i++) {
            *moves++ = (int32_t)(moved(lattice, gp_flag_of(lattice, id), i) - id);
        }
    }
}

/* The pieces of both passes are pairs of the grid's ids. */
static gpyr_status select_pairs(gpyr_context *context, void *job, int64_t begin, int64_t end) {
    (void)context;
    const making m = *(const making *)job;
    const gp_mark facet = gp_mark_of(GPYR_REMOVE, m.field.lattice->dimension - 1);
    for (int64_t first = begin; first < end; first += 32) {
        uint32_t kept = 0, gone = 0;
        for (int k = 0; k < 32 && first + k < end; k++) {
            const gp_sides sides = gp_field_sides(&m.field, 2 * (first + k));
            kept |= (uint32_t)(sides.near != sides.far) << k;
            gone |= (uint32_t)(sides.near != 0) << k;
        }
        m.kept[first >> 5].members = kept;
        for (gone &= ~kept; gone; gone &= gone - 1) {
            const gpyr_dart dart = 2 * (first + __builtin_ctz(gone));
            gp_implicit_record(m.implicit, dart, 1, facet);
            gp_implicit_record(m.implicit, dart + 1, 1, facet);
        }
    }
    return GPYR_OK;
}

/* Turns about the (n-2)-cell of a dart up to the next facet that is kept. */
static uint32_t turn(const making *m, uint32_t dart, uint32_t flag) {
    const int n = m->pairs.dimension;
    for (;; dart ^= 1, flag ^= 1) {
        const uint32_t move = (uint32_t)m->moves[(int64_t)flag * n + n - 1];
        dart += move;
        flag += move;
        if (gp_ranks_has(m->kept, dart >> 1)) {
            return dart;
        }
    }
}

static gpyr_status fill_pairs(gpyr_context *context, void *job, int64_t begin, int64_t end) {
    (void)context;
    const making m = *(const making *)job;
    const int n = m.pairs.dimension;
    const uint32_t flags = (uint32_t)m.field.lattice->flags;
    int64_t pair = gp_rank(m.kept, begin);
    for (int64_t first = begin; first < end; first += 32) {
        for (uint32_t bits = m.kept[first >> 5].members; bits; bits &= bits - 1, pair++) {
            const uint32_t dart = 2 * (uint32_t)(first + __builtin_ctz(bits)), flag = dart % flags;
            uint32_t *row = gp_pair_row(&m.pairs, pair);
            for (int i = 0; i < n - 1; i++) {
                row[i] = gp_dart_rank(m.kept, dart + (uint32_t)m.moves[(int64_t)flag * n + i]);
            }
            row[n - 1] = gp_dart_rank(m.kept, turn(&m, dart, flag));
            row[n] = gp_dart_rank(m.kept, turn(&m, dart + 1, flag + 1));
            m.origin[2 * pair] = (int32_t)dart;
            m.origin[2 * pair + 1] = (int32_t)dart + 1;
        }
    }
    return GPYR_OK;
}

static gpyr_status make(gpyr_context *context, making *job, int64_t total, gp_pairs *pairs,
                        gp_links *origin) {
    const gp_lattice *lattice = job->field.lattice;
    tabulate(lattice, job->moves);
    GP_TRY(gp_parallel(context, "merging", total, GP_PAIR_GRAIN, select_pairs, job));
    const int64_t count = gp_ranks_close(job->kept, total, GP_RANK_ALL);
    GP_TRY(gp_pairs_allocate(context, lattice->dimension, count, pairs));
    GP_TRY(gp_links_create(context, 2 * count, 2 * total, origin));
    job->pairs = *pairs;
    job->origin = origin->items;
    return gp_parallel(context, "merging", total, GP_PAIR_GRAIN, fill_pairs, job);
}

gpyr_status gp_pairs_from_grid(gpyr_context *context, const gp_field *field, gp_implicit *implicit,
                               gp_pairs *pairs, gp_links *origin) {
    const gp_lattice *lattice = field->lattice;
    const int64_t total = lattice->pointels * lattice->flags / 2;
    making job = {.field = *field,
                  .implicit = implicit,
                  .moves = gp_alloc(context, lattice->flags * lattice->dimension, sizeof(int32_t)),
                  .kept = gp_ranks_create(context, total)};
    const gpyr_status status =
        job.moves && job.kept ? make(context, &job, total, pairs, origin) : GPYR_ERROR_MEMORY;
    gp_free(job.moves);
    gp_free(job.kept);
    return status;
}
