/* The one scan of an image. Only its first pass reads every pixel, to fill the boundary matrix.
 * From the matrix, each slab of rows finds its runs and its own parts of regions; the parts are
 * then joined across the seams and numbered. Parts are in scan order and a set is known by its
 * first, so regions come out in the order of their first pixels however the rows were shared out.
 */
#include "levels/scene/mask.h"
#include "levels/scene/scene.h"

enum { PIXELS_A_PIECE = 1 << 16, SLICES_A_SLAB = 16, ROWS_A_SLAB = 64 };

typedef struct scan {
    gp_scene *scene;
    const void *labels;
    int dimension;
    int64_t width, height, rows;
    int64_t slab_rows;
    int64_t *first_part; /* of each slab, and the total; parts are numbered in scan order */
    uint32_t *parts;     /* a forest of parts, and in the end the region of each */
} scan;

/* The bytes of the pointels at the least corners of a row's pixels. */
static uint8_t *bytes_of(const scan *job, int64_t row) {
    return job->scene->boundary + (row + row / job->height) * (job->width + 1);
}

/* How many rows back a row's neighbour along an axis is; 0 if that is the outside. */
static int64_t rows_back(const scan *job, int64_t row, int axis) {
    return axis == 1 ? row % job->height > 0 : (row >= job->height) * job->height;
}

/* Compares each label with those before it on the three axes. The loop is vectorised. */
#define DEFINE_COMPARE(name, label)                                                                \
    static void name(const void *row, int64_t width, int64_t above, int64_t behind,                \
                     uint8_t outside, uint8_t *restrict bytes) {                                   \
        const label *at = row;                                                                     \
        bytes[0] =                                                                                 \
            (uint8_t)(1 | (at[0] != at[-above]) << 1 | (at[0] != at[-behind]) << 2 | outside);     \
        _Pragma("omp simd") for (int64_t x = 1; x < width; x++) {                                  \
            bytes[x] = (uint8_t)((at[x] != at[x - 1]) | (at[x] != at[x - above]) << 1 |            \
                                 (at[x] != at[x - behind]) << 2 | outside);                        \
        }                                                                                          \
    }
DEFINE_COMPARE(compare_8, uint8_t)
DEFINE_COMPARE(compare_16, uint16_t)
DEFINE_COMPARE(compare_32, uint32_t)
DEFINE_COMPARE(compare_64, uint64_t)

/* Fills a row of the matrix, and the frame beyond it; returns the facets of that frame. */
static int64_t compare_row(const scan *job, int64_t row) {
    const size_t size = gp_type_size(job->scene->frame.layout.type);
    const int64_t width = job->width;
    uint8_t *bytes = bytes_of(job, row);
    int64_t back[3] = {0};
    int64_t beyond = 1;
    uint8_t outside = 0;
    for (int axis = 1; axis < job->dimension; axis++) {
        const uint8_t facet = (uint8_t)(GP_FACET << axis);
        back[axis] = rows_back(job, row, axis) * width;
        outside |= back[axis] == 0 ? facet : 0;
        if (axis == 1 ? (row + 1) % job->height == 0 : row + job->height >= job->rows) {
            memset(bytes + job->scene->frame.lattice->stride[axis], facet, (size_t)width);
            beyond += width;
        }
    }
    const void *labels = (const char *)job->labels + (size_t)(row * width) * size;
    if (size == 1) {
        compare_8(labels, width, back[1], back[2], outside, bytes);
    } else if (size == 2) {
        compare_16(labels, width, back[1], back[2], outside, bytes);
    } else if (size == 4) {
        compare_32(labels, width, back[1], back[2], outside, bytes);
    } else {
        compare_64(labels, width, back[1], back[2], outside, bytes);
    }
    bytes[width] = GP_FACET;
    return beyond;
}

/* Leaves the number of runs of each row in the next row's start. */
GP_CLONED static gpyr_status compare_rows(gpyr_context *context, void *user, int64_t begin,
                                          int64_t end) {
    (void)context;
    const scan *job = user;
    int64_t facets = 0;
    for (int64_t row = begin; row < end; row++) {
        facets += compare_row(job, row);
        const uint8_t *bytes = bytes_of(job, row);
        int64_t runs = 0;
        for (int64_t x = 0; x < job->width; x += GP_MASK_WIDTH) {
            const int64_t count = gp_min(job->width - x, GP_MASK_WIDTH);
            uint8_t starts = 0;
            uint8_t others = 0;
#pragma omp simd reduction(+ : starts, others)
            for (int64_t i = x; i < x + count; i++) {
                starts += bytes[i] & 1;
                others += (uint8_t)((bytes[i] >> 1 & 1) + (bytes[i] >> 2));
            }
            runs += starts;
            facets += starts + others;
        }
        job->scene->row_start[row + 1] = runs;
    }
    __atomic_fetch_add(&job->scene->facet_count, facets, __ATOMIC_RELAXED);
    return GPYR_OK;
}

/* The runs of a slab are a forest through their `region`, whose roots are the first runs. */
static inline uint32_t root_of(gp_run *runs, uint32_t run) {
    uint32_t parent = runs[run].region;
    while (runs[parent].region != parent) {
        parent = runs[parent].region = runs[runs[parent].region].region;
    }
    return parent;
}

static inline void join_runs(gp_run *runs, uint32_t a, uint32_t b) {
    const uint32_t root_a = root_of(runs, a);
    const uint32_t root_b = root_of(runs, b);
    const uint32_t least = root_a < root_b ? root_a : root_b;
    runs[root_a].region = runs[root_b].region = runs[a].region = least;
}

/* Of 64 pixels, those that equal the one before them along an axis. */
static inline uint64_t open_along(const uint8_t *bytes, int axis) {
    return ~gp_mask(bytes, (uint8_t)(GP_FACET << axis));
}

/* Joins the runs of a row to those that they touch in the row before it along an axis. Within a
 * slab, `origin` is the slab's first run; across a seam it is GPYR_NONE, and parts are joined.
 * Most contacts need no join. Along y, list_runs() has seen to those where a run starts; along z,
 * two pixels are connected already if the two above them are, and equal them. */
static inline void join_rows(const scan *job, int64_t row, int axis, int64_t origin) {
    const int64_t other = row - rows_back(job, row, axis);
    const uint8_t *bytes = bytes_of(job, row);
    const uint8_t *other_bytes = bytes - job->scene->frame.lattice->stride[axis];
    gp_run *runs = job->scene->runs;
    int64_t before = job->scene->row_start[row] - 1;
    int64_t other_before = job->scene->row_start[other] - 1;
    for (int64_t x = 0; x < job->width; x += GP_MASK_WIDTH) {
        const uint64_t starts = gp_mask(bytes + x, GP_FACET);
        const uint64_t other_starts = gp_mask(other_bytes + x, GP_FACET);
        uint64_t contacts =
            (starts | other_starts) & open_along(bytes + x, axis) & gp_first_bits(job->width - x);
        if (axis == 2) {
            contacts &= ~(open_along(bytes + x, 1) & open_along(bytes + x - (job->width + 1), 2));
        } else if (origin != GPYR_NONE) {
            contacts &= ~starts;
        }
        for (; contacts; contacts &= contacts - 1) {
            const int64_t a = before + gp_bits_through(starts, __builtin_ctzll(contacts));
            const int64_t b =
                other_before + gp_bits_through(other_starts, __builtin_ctzll(contacts));
            if (origin != GPYR_NONE) {
                join_runs(runs + origin, (uint32_t)(a - origin), (uint32_t)(b - origin));
            } else {
                gp_forest_join(job->parts,
                               (uint32_t)job->first_part[row / job->slab_rows] + runs[a].region,
                               (uint32_t)job->first_part[other / job->slab_rows] + runs[b].region);
            }
        }
        before += gp_popcount(starts);
        other_before += gp_popcount(other_starts);
    }
}

/* A run whose first pixel equals the one above, within the slab, starts in the set of that one. */
static void list_runs(const scan *job, int64_t row, int64_t origin, bool has_above) {
    const uint8_t *bytes = bytes_of(job, row);
    const uint8_t *above_bytes = has_above ? bytes - (job->width + 1) : bytes;
    gp_run *runs = job->scene->runs + origin;
    uint32_t run = (uint32_t)(job->scene->row_start[row] - origin);
    int64_t before = job->scene->row_start[row - has_above] - origin - 1;
    for (int64_t x = 0; x < job->width; x += GP_MASK_WIDTH) {
        uint64_t starts = gp_mask(bytes + x, GP_FACET) & gp_first_bits(job->width - x);
        const uint64_t above_starts = gp_mask(above_bytes + x, GP_FACET);
        const uint64_t open = has_above ? open_along(bytes + x, 1) : 0;
        for (; starts; starts &= starts - 1, run++) {
            const int i = __builtin_ctzll(starts);
            const int64_t above = before + gp_bits_through(above_starts, i);
            runs[run] = (gp_run){(uint32_t)(x + i), run};
            runs[run].region = runs[open >> i & 1 ? above : run].region;
        }
        before += gp_popcount(above_starts);
    }
}

/* Leaves in each run the number of its part within the slab, and counts the parts. */
GP_CLONED static gpyr_status find_parts(gpyr_context *context, void *user, int64_t begin,
                                        int64_t end) {
    (void)context;
    const scan *job = user;
    const int64_t origin = job->scene->row_start[begin];
    for (int64_t row = begin; row < end; row++) {
        list_runs(job, row, origin, row > begin && rows_back(job, row, 1));
        for (int axis = 1; axis < job->dimension; axis++) {
            const int64_t back = rows_back(job, row, axis);
            if (back > 0 && row - back >= begin) {
                join_rows(job, row, axis, origin);
            }
        }
    }
    gp_run *runs = job->scene->runs + origin;
    const int64_t count = job->scene->row_start[end] - origin;
    uint32_t parts = 0;
    for (int64_t run = 0; run < count; run++) {
        const uint32_t parent = runs[run].region;
        runs[run].region = parts; /* what a root reads back */
        runs[run].region = runs[parent].region;
        parts += parent == run;
    }
    job->first_part[begin / job->slab_rows + 1] = parts;
    return GPYR_OK;
}

static void join_seams(const scan *job) {
    for (int64_t begin = job->slab_rows; begin < job->rows; begin += job->slab_rows) {
        const int64_t layer = job->dimension == 3 ? gp_min(job->height, job->slab_rows) : 1;
        for (int64_t row = begin; row < gp_min(begin + layer, job->rows); row++) {
            for (int axis = 1; axis < job->dimension; axis++) {
                if (row - rows_back(job, row, axis) < begin) {
                    join_rows(job, row, axis, GPYR_NONE);
                }
            }
        }
    }
}

/* Turns counts, from index 1 on, into starts. */
static int64_t accumulate(int64_t *counts, int64_t length) {
    counts[0] = 0;
    for (int64_t i = 0; i < length; i++) {
        counts[i + 1] += counts[i];
    }
    return counts[length];
}

/* Joins and numbers the parts. `first_region` receives the first that starts in each slab. */
static gpyr_status number_regions(gpyr_context *context, scan *job, int64_t slabs,
                                  int64_t *first_region) {
    if (accumulate(job->first_part, slabs) > GP_MAX_REGIONS) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT,
                       "the image has too many regions; the limit is %" PRId64, GP_MAX_REGIONS);
    }
    job->parts = gp_forest_create(context, job->first_part[slabs]);
    if (!job->parts) {
        return GPYR_ERROR_MEMORY;
    }
    join_seams(job);
    uint32_t count = 0;
    for (int64_t slab = 0; slab < slabs; slab++) {
        first_region[slab] = (int64_t)count + 1;
        for (int64_t part = job->first_part[slab]; part < job->first_part[slab + 1]; part++) {
            job->parts[part] = job->parts[part] == part ? ++count : job->parts[job->parts[part]];
        }
    }
    job->scene->region_count = count;
    job->scene->regions = gp_alloc_zeroed(context, (int64_t)count + 1, sizeof(gp_region));
    return job->scene->regions ? GPYR_OK : GPYR_ERROR_MEMORY;
}

typedef struct naming {
    const scan *scan;
    const int64_t *first_region;
} naming;

typedef struct tally {
    int64_t size, first_pixel;
} tally;

/* Gives the runs their regions. Going backwards, a part's first pixel is written last. */
static void tally_runs(const scan *job, int64_t begin, int64_t end, const uint32_t *region_of,
                       tally *tallies) {
    for (int64_t row = end - 1; row >= begin; row--) {
        const gp_run *first = job->scene->runs + job->scene->row_start[row];
        const int64_t row_pixel = row * job->width;
        int64_t stop = job->width;
        for (gp_run *run = job->scene->runs + job->scene->row_start[row + 1]; run > first;) {
            run--;
            tallies[run->region].size += stop - run->x;
            tallies[run->region].first_pixel = row_pixel + run->x;
            run->region = region_of[run->region];
            stop = run->x;
        }
    }
}

static gpyr_status name_runs(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const scan *job = ((const naming *)user)->scan;
    const int64_t slab = begin / job->slab_rows;
    const int64_t count = job->first_part[slab + 1] - job->first_part[slab];
    const uint32_t *region_of = job->parts + job->first_part[slab];
    tally *tallies = gp_alloc_zeroed(context, count, sizeof *tallies);
    if (!tallies) {
        return GPYR_ERROR_MEMORY;
    }
    tally_runs(job, begin, end, region_of, tallies);
    int64_t next = ((const naming *)user)->first_region[slab];
    for (int64_t part = 0; part < count; part++) {
        gp_region *region = &job->scene->regions[region_of[part]];
        __atomic_fetch_add(&region->size, tallies[part].size, __ATOMIC_RELAXED);
        if (region_of[part] == next) {
            next++;
            region->first_pixel = tallies[part].first_pixel;
            region->label =
                gp_integer_get(job->scene->frame.layout.type, job->labels, region->first_pixel);
        }
    }
    gp_free(tallies);
    return GPYR_OK;
}

/* Thick enough that the seams are little work, and small enough for 32-bit run numbers. */
static int64_t rows_of_slab(const gpyr_context *context, const scan *job) {
    const int64_t thick = job->dimension == 3 ? SLICES_A_SLAB * job->height : ROWS_A_SLAB;
    const int64_t shared = gp_min(thick, gp_pieces(job->rows, gp_threads(context)));
    return gp_min(gp_max(shared, gp_pieces(PIXELS_A_PIECE, job->width)), INT32_MAX / job->width);
}

static gpyr_status run_passes(gpyr_context *context, scan *job) {
    gp_scene *scene = job->scene;
    GP_TRY(gp_parallel(context, "scanning the image", job->rows,
                       gp_pieces(PIXELS_A_PIECE, job->width), compare_rows, job));
    const int64_t slabs = gp_pieces(job->rows, job->slab_rows);
    scene->runs = gp_alloc(context, accumulate(scene->row_start, job->rows), sizeof(gp_run));
    job->first_part = scene->runs ? gp_alloc(context, 2 * slabs + 1, sizeof(int64_t)) : NULL;
    if (!job->first_part) {
        return GPYR_ERROR_MEMORY;
    }
    int64_t *first_region = job->first_part + slabs + 1;
    GP_TRY(gp_parallel(context, "finding regions", job->rows, job->slab_rows, find_parts, job));
    GP_TRY(number_regions(context, job, slabs, first_region));
    return gp_parallel(context, "numbering regions", job->rows, job->slab_rows, name_runs,
                       &(naming){job, first_region});
}

static gpyr_status scan_labels(gpyr_context *context, const gpyr_image *labels, gp_scene *scene) {
    GP_TRY(gp_frame_create(context, labels, &scene->frame));
    const gp_lattice *lattice = scene->frame.lattice;
    scan job = {.scene = scene,
                .labels = labels->samples,
                .dimension = lattice->dimension,
                .width = lattice->size[0],
                .height = lattice->dimension > 1 ? lattice->size[1] : 1,
                .rows = lattice->pixels / lattice->size[0]};
    job.slab_rows = rows_of_slab(context, &job);
    scene->boundary = gp_boundary_create(context, lattice);
    scene->row_start = scene->boundary ? gp_alloc(context, job.rows + 1, sizeof(int64_t)) : NULL;
    const gpyr_status status = scene->row_start ? run_passes(context, &job) : GPYR_ERROR_MEMORY;
    gp_free(job.first_part);
    gp_free(job.parts);
    return status;
}

gpyr_status gp_scene_scan(gpyr_context *context, const gpyr_image *image, gp_scene *scene) {
    if (image->layout.dimension > 3) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "this scheme takes up to three dimensions, and the image is %dD",
                       image->layout.dimension);
    }
    gpyr_image *converted = NULL;
    if (!gp_image_is_labels(image)) {
        GP_TRY(gpyr_image_to_labels(context, image, &converted));
    }
    gp_scene made = {0};
    const gpyr_status status = scan_labels(context, converted ? converted : image, &made);
    gpyr_image_free(converted);
    if (status == GPYR_OK) {
        *scene = made;
    } else {
        gp_scene_release(&made);
    }
    return status;
}
