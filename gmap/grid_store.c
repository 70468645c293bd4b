/* Storing the linels of a 2D boundary matrix as a map, in one scan of its pointels.
 *
 * The darts at a pointel depend only on its *precode*, which has a bit for each direction in which
 * a linel leaves it. Each is sewn by alpha_0 when the scan comes to the later end of its linel. */
#include "gmap/lattice.h"

enum { PLUS_X, MINUS_X, PLUS_Y, MINUS_Y, DIRECTIONS, FLAGS = 2 * DIRECTIONS };
enum { ALONG_Y = GP_FACET, ALONG_X = GP_FACET << 1 };

/* The darts at a pointel, numbered from 0. */
typedef struct star {
    uint8_t count;
    uint8_t first[DIRECTIONS]; /* of the two along each direction */
    uint8_t flag[FLAGS], alpha_1[FLAGS];
} star;

typedef struct scan {
    star stars[1 << DIRECTIONS];
    gpyr_map *map;
    gp_links origin;
    uint32_t next;   /* the number of darts so far */
    uint32_t *above; /* by column, the first dart along +y at the last pointel that had any */
} scan;

/* alpha_1 in the whole grid, which exchanges the two steps. */
static unsigned turn(unsigned flag) {
    return (~flag & 4) | (flag & 1) << 1 | (flag >> 1 & 1);
}

static star star_of(unsigned precode) {
    star made = {0};
    for (unsigned way = 0; way < DIRECTIONS; way++) {
        made.first[way] = made.count;
        for (unsigned side = 0; side < 2 && precode >> way & 1; side++) {
            made.flag[made.count++] = (uint8_t)(2 * way + side);
        }
    }
    for (int dart = 0; dart < made.count; dart++) {
        unsigned flag = turn(made.flag[dart]);
        while (!(precode >> flag / 2 & 1)) {
            flag = turn(flag ^ 1);
        }
        made.alpha_1[dart] = (uint8_t)(made.first[flag / 2] + flag % 2);
    }
    return made;
}

static inline unsigned precode_at(const uint8_t *at, int64_t stride) {
    return (at[0] & ALONG_X ? 1U << PLUS_X : 0) | (at[-1] & ALONG_X ? 1U << MINUS_X : 0) |
           (at[0] & ALONG_Y ? 1U << PLUS_Y : 0) | (at[-stride] & ALONG_Y ? 1U << MINUS_Y : 0);
}

static inline void sew_linel(uint32_t (*alpha)[3], uint32_t a, uint32_t b) {
    for (uint32_t side = 0; side < 2; side++) {
        alpha[a + side][0] = b + side;
        alpha[b + side][0] = a + side;
    }
}

static void scan_row(scan *job, const uint8_t *boundary, int64_t start, int64_t length) {
    uint32_t(*alpha)[3] = (uint32_t(*)[3])job->map->alpha;
    const gp_links origin = job->origin;
    uint32_t next = job->next;
    for (uint32_t x = 0, left = 0; x < length; x++) {
        const unsigned precode = precode_at(boundary + start + x, length);
        if (precode == 0) {
            continue;
        }
        const star own = job->stars[precode];
        for (uint32_t k = 0; k < own.count; k++) {
            alpha[next + k][1] = next + own.alpha_1[k];
            alpha[next + k][2] = next + (k ^ 1);
            gp_links_set(origin, next + k, FLAGS * (start + x) + own.flag[k]);
        }
        if (precode >> MINUS_X & 1) {
            sew_linel(alpha, left, next + own.first[MINUS_X]);
        }
        if (precode >> MINUS_Y & 1) {
            sew_linel(alpha, job->above[x], next + own.first[MINUS_Y]);
        }
        left = next;
        job->above[x] = next + own.first[PLUS_Y];
        next += own.count;
    }
    job->next = next;
}

gpyr_status gp_plane_store(gpyr_context *context, const gp_lattice *lattice,
                           const uint8_t *boundary, gpyr_map **stored, gp_links *origin) {
    int64_t linels = 0;
#pragma omp simd reduction(+ : linels)
    for (int64_t pointel = 0; pointel < lattice->pointels; pointel++) {
        linels += !!(boundary[pointel] & ALONG_X) + !!(boundary[pointel] & ALONG_Y);
    }
    GP_TRY(gp_map_allocate(context, 2, 4 * linels, stored));
    GP_TRY(gp_links_create(context, 4 * linels, FLAGS * lattice->pointels, origin));
    const int64_t length = lattice->stride[1];
    scan job = {.map = *stored, .origin = *origin};
    job.above = gp_alloc(context, length, sizeof *job.above);
    for (unsigned precode = 0; precode < GP_LENGTH(job.stars); precode++) {
        job.stars[precode] = star_of(precode);
    }
    gpyr_status status = job.above ? GPYR_OK : GPYR_ERROR_MEMORY;
    for (int64_t start = 0; status == GPYR_OK && start < lattice->pointels; start += length) {
        scan_row(&job, boundary, start, length);
        status = gp_progress(context, "storing borders", start + length, lattice->pointels);
    }
    gp_free(job.above);
    return status;
}
