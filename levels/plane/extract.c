/* Extraction of a 2D map by precodes (Damiand, Bertrand and Fiorio 2004, section 7).
 *
 * A sweep visits the pointels in scan order and keeps the open end of each border that it has
 * entered. A vertex makes darts and ties them to the ends that arrive from the north and the west;
 * a turn passes an end on, opens two or closes two; a straight pointel is not even visited. Slabs
 * of rows are swept apart, and the edges that cross their seams are followed afterwards. */
#include "gmap/paired.h"
#include "levels/plane/plane.h"

enum { POINTELS_A_SLAB = 1 << 17, ROWS_A_SLAB = 16, PORTS_A_PIECE = 1 << 14 };

enum { EAST = 1 << GP_EAST, WEST = 1 << GP_WEST, SOUTH = 1 << GP_SOUTH, NORTH = 1 << GP_NORTH };

/* The darts of a vertex with some precode, counted from its first. */
typedef struct pattern {
    int count;
    int8_t turn[8];       /* how far alpha_1 goes */
    uint8_t grid_dart[8]; /* counted from the pointel's first */
    uint8_t left[4];      /* by direction, the dart whose face is on the left */
} pattern;

/* A linel that crosses a seam has two ports: 2 * k in the slab above, 2 * k + 1 in the one below.
 */
typedef struct slab {
    int64_t first_dart;
    int64_t first_linel; /* of the seam above it */
    int64_t corners;     /* turns that open two ends */
} slab;

typedef struct extraction {
    const gp_scene *scene;
    uint8_t vertex_bits;
    int64_t stride, slab_rows;
    slab *slabs;    /* and two more, with the totals */
    int64_t *ports; /* what each leads to within its slab: a left dart, or ~port */
    gp_level level;
    gp_paired arrays; /* of the level's map */
    pattern patterns[16];
} extraction;

/* A piece of border has an end at a left dart, at a port, or on the sweep line. Ends are numbered
 * within the slab, in that order and in steps of two, so that those at darts are the darts. */
typedef struct sweep {
    int64_t *far;    /* by end / 2, the other end of its piece; itself if the piece has no length */
    int64_t *column; /* by x, the end that comes from the north */
    int64_t west;    /* the end that comes from the west */
    int64_t next_dart, next_open;
} sweep;

static pattern pattern_of(unsigned precode) {
    static const uint8_t clockwise[4] = {GP_SOUTH, GP_NORTH, GP_WEST, GP_EAST};
    pattern made = {0};
    for (uint8_t grid_dart = 0; grid_dart < 8; grid_dart++) {
        if (precode >> (grid_dart / 2) & 1) {
            if (gp_face_is_on_the_left(grid_dart)) {
                made.left[grid_dart / 2] = (uint8_t)made.count;
            }
            made.grid_dart[made.count++] = grid_dart;
        }
    }
    for (unsigned rest = precode; rest; rest &= rest - 1) {
        int next = __builtin_ctz(rest);
        const uint8_t right = made.left[next] ^ 1;
        do {
            next = clockwise[next];
        } while (!(precode >> next & 1));
        made.turn[right] = (int8_t)(made.left[next] - right);
        made.turn[made.left[next]] = (int8_t)(right - made.left[next]);
    }
    return made;
}

static inline uint64_t vertices_among(const extraction *job, int64_t pointel, gp_precodes at) {
    return job->vertex_bits
               ? gp_on_border(at) & gp_mask(job->scene->boundary + pointel, job->vertex_bits)
               : gp_on_border(at);
}

static inline int darts_of(gp_precodes at, uint64_t vertices) {
    return 4 * gp_popcount(vertices) + 2 * gp_popcount(vertices & gp_junctions(at)) +
           2 * gp_popcount(vertices & at.east & at.west & at.south & at.north);
}

/* Leaves each count in the entry of the first slab whose start it moves. */
GP_CLONED static gpyr_status count_darts(gpyr_context *context, void *user, int64_t begin,
                                         int64_t end) {
    (void)context;
    const extraction *job = user;
    const int64_t stop = end * job->stride;
    int64_t darts = 0;
    int64_t corners = 0;
    for (int64_t pointel = begin * job->stride; pointel < stop; pointel += GP_MASK_WIDTH) {
        const gp_precodes at = gp_precodes_at(job->scene, pointel, stop);
        const uint64_t vertices = vertices_among(job, pointel, at);
        darts += darts_of(at, vertices);
        corners += gp_popcount(at.east & at.south & ~vertices);
    }
    const gp_scene *scene = job->scene;
    slab *own = &job->slabs[begin / job->slab_rows];
    own->corners = corners;
    own[1].first_dart = darts;
    own[2].first_linel = end <= scene->frame.lattice->size[1]
                             ? scene->row_start[end] - scene->row_start[end - 1] + 1
                             : 0;
    return GPYR_OK;
}

/* Makes one piece of the two that have these ends. */
static inline void tie(int64_t *far, int64_t a, int64_t b) {
    const int64_t far_a = far[a >> 1];
    const int64_t far_b = far[b >> 1];
    far[far_a >> 1] = far_b;
    far[far_b >> 1] = far_a;
}

static inline void make_vertex(const extraction *job, sweep *line, int64_t first_dart,
                               int64_t pointel, unsigned precode, int64_t *north) {
    const pattern *darts = &job->patterns[precode];
    const int64_t local = line->next_dart;
    const int64_t first = first_dart + local;
    const int count = darts->count;
    const gp_links down = job->level.down;
    int8_t *turn = job->arrays.turn + first;
    for (int k = 0; k < count; k += 2) {
        const int64_t grid_dart = 8 * pointel + darts->grid_dart[k];
        memcpy(turn + k, darts->turn + k, 2);
        gp_links_set(down, (first + k) >> 1, grid_dart);
        line->far[(local + k) >> 1] = local + k + !gp_face_is_on_the_left(grid_dart);
    }
    line->next_dart += count;
    if (precode & WEST) {
        tie(line->far, line->west, local + darts->left[GP_WEST]);
    }
    if (precode & NORTH) {
        tie(line->far, *north, local + darts->left[GP_NORTH]);
    }
    line->west = local + darts->left[GP_EAST];
    *north = local + darts->left[GP_SOUTH];
}

static inline void turn(sweep *line, unsigned precode, int64_t *north) {
    if (precode == (EAST | SOUTH)) {
        line->west = line->far[(line->next_open >> 1) + 1] = line->next_open;
        *north = line->far[line->next_open >> 1] = line->next_open + 2;
        line->next_open += 4;
    } else if (precode == (WEST | NORTH)) {
        tie(line->far, line->west, *north);
    } else {
        const int64_t west = line->west;
        line->west = *north;
        *north = west;
    }
}

static void sweep_row(const extraction *job, sweep *shared, int64_t first_dart, int64_t y) {
    sweep line = *shared;
    const int64_t start = y * job->stride;
    const int64_t stop = start + job->stride;
    for (int64_t block = start; block < stop; block += GP_MASK_WIDTH) {
        const gp_precodes at = gp_precodes_at(job->scene, block, stop);
        const uint64_t vertices = vertices_among(job, block, at);
        for (uint64_t events = vertices | (at.east ^ at.west); events; events &= events - 1) {
            const int i = __builtin_ctzll(events);
            const unsigned precode = gp_precode(job->scene->boundary, job->stride, block + i);
            int64_t *north = &line.column[block + i - start];
            if (vertices >> i & 1) {
                make_vertex(job, &line, first_dart, block + i, precode, north);
            } else {
                turn(&line, precode, north);
            }
        }
    }
    *shared = line;
}

/* The x of the k-th vertical linel of a row of pixels, which has `count` of them. */
static int64_t linel_x(const gp_scene *scene, int64_t row, int64_t k, int64_t count) {
    return k + 1 < count ? scene->runs[scene->row_start[row] + k].x : scene->frame.lattice->size[0];
}

static inline void set_alpha_0(gp_paired arrays, int64_t left, int64_t far_left) {
    gp_paired_set(arrays, 0, (uint32_t)left, (uint32_t)far_left ^ 1);
}

/* Writes where each dart and each port of a swept slab leads. */
static void write_ends(const extraction *job, const slab *own, const int64_t *far) {
    const int64_t first_dart = own->first_dart;
    const int64_t darts = own[1].first_dart - first_dart;
    for (int64_t end = 0; end < darts; end += 2) {
        const int64_t other = far[end >> 1];
        set_alpha_0(job->arrays, first_dart + far[other >> 1], first_dart + other);
    }
    const int64_t below = own[1].first_linel;
    for (int64_t linel = own->first_linel; linel < own[2].first_linel; linel++) {
        const int64_t other = far[darts / 2 + linel - own->first_linel];
        const int64_t other_linel = own->first_linel + (other - darts) / 2;
        job->ports[2 * linel + (linel < below)] =
            other < darts ? first_dart + other : ~(2 * other_linel + (other_linel < below));
    }
}

GP_CLONED static gpyr_status sweep_slab(gpyr_context *context, void *user, int64_t begin,
                                        int64_t end) {
    const extraction *job = user;
    const slab *own = &job->slabs[begin / job->slab_rows];
    const int64_t darts = own[1].first_dart - own->first_dart;
    const int64_t above = own[1].first_linel - own->first_linel;
    const int64_t below = own[2].first_linel - own[1].first_linel;
    sweep line = {.next_open = darts + 2 * (above + below)};
    line.column =
        gp_alloc(context, job->stride + line.next_open / 2 + 2 * own->corners, sizeof *line.column);
    if (!line.column) {
        return GPYR_ERROR_MEMORY;
    }
    line.far = line.column + job->stride;
    for (int64_t port = darts; port < line.next_open; port += 2) {
        line.far[port >> 1] = port;
    }
    for (int64_t k = 0; k < above; k++) {
        line.column[linel_x(job->scene, begin - 1, k, above)] = darts + 2 * k;
    }
    for (int64_t y = begin; y < end; y++) {
        sweep_row(job, &line, own->first_dart, y);
    }
    for (int64_t k = 0; k < below; k++) {
        tie(line.far, line.column[linel_x(job->scene, end - 1, k, below)], darts + 2 * (above + k));
    }
    write_ends(job, own, line.far);
    gp_free(line.column);
    return GPYR_OK;
}

static gpyr_status cross_seams(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const extraction *job = user;
    for (int64_t port = begin; port < end; port++) {
        if (job->ports[port] >= 0) {
            int64_t beyond = job->ports[port ^ 1];
            while (beyond < 0) {
                beyond = job->ports[~beyond ^ 1];
            }
            set_alpha_0(job->arrays, job->ports[port], beyond);
        }
    }
    return GPYR_OK;
}

static gpyr_status run_passes(gpyr_context *context, extraction *job) {
    const gp_lattice *lattice = job->scene->frame.lattice;
    const int64_t rows = lattice->size[1] + 1;
    const int64_t count = gp_pieces(rows, job->slab_rows);
    job->slabs = gp_alloc_zeroed(context, count + 2, sizeof *job->slabs);
    if (!job->slabs) {
        return GPYR_ERROR_MEMORY;
    }
    GP_TRY(gp_parallel(context, "counting darts", rows, job->slab_rows, count_darts, job));
    for (slab *it = job->slabs + 1; it <= job->slabs + count + 1; it++) {
        it->first_dart += it[-1].first_dart;
        it->first_linel += it[-1].first_linel;
    }
    const slab total = job->slabs[count + 1];
    GP_TRY(gp_paired_create(context, 2, total.first_dart, &job->level.map, &job->arrays));
    GP_TRY(gp_paired_links(context, job->level.map, 8 * lattice->pointels, &job->level.down));
    job->ports = gp_alloc(context, 2 * total.first_linel, sizeof *job->ports);
    if (!job->ports) {
        return GPYR_ERROR_MEMORY;
    }
    GP_TRY(gp_parallel(context, "extracting the map", rows, job->slab_rows, sweep_slab, job));
    return gp_parallel(context, "joining slabs", 2 * total.first_linel, PORTS_A_PIECE, cross_seams,
                       job);
}

gpyr_status gp_plane_extract(gpyr_context *context, const gp_scene *scene, uint8_t vertex_bits,
                             gp_level *level) {
    const int64_t stride = scene->frame.lattice->stride[1];
    extraction job = {.scene = scene,
                      .vertex_bits = vertex_bits,
                      .stride = stride,
                      .slab_rows = gp_max(ROWS_A_SLAB, POINTELS_A_SLAB / stride),
                      .level.uniform = gp_mark_of(GPYR_REMOVE, vertex_bits ? 0 : 1)};
    for (unsigned precode = 0; precode < GP_LENGTH(job.patterns); precode++) {
        job.patterns[precode] = pattern_of(precode);
    }
    const gpyr_status status = run_passes(context, &job);
    gp_free(job.slabs);
    gp_free(job.ports);
    if (status == GPYR_OK) {
        *level = job.level;
    } else {
        gp_level_release(&job.level);
    }
    return status;
}

gpyr_status gp_plane_add_level(gpyr_context *context, gpyr_pyramid *pyramid, const char *name,
                               uint8_t vertex_bits) {
    gp_level level = {0};
    GP_TRY(gp_plane_find_parents(context, gp_scene_of(pyramid)));
    GP_TRY(gp_plane_extract(context, gp_scene_of(pyramid), vertex_bits, &level));
    return gp_pyramid_add(context, pyramid, name, level);
}

gpyr_status gp_plane_check_vertices(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                    uint8_t vertex_bits) {
    const gp_scene *scene = gp_scene_of(pyramid);
    const gp_level *own = &pyramid->levels[level];
    const gpyr_map *map = own->map;
    const extraction job = {.scene = scene, .vertex_bits = vertex_bits};
    const int64_t pointels = scene->frame.lattice->pointels;
    int64_t darts = 0;
    for (int64_t block = 0; block < pointels; block += GP_MASK_WIDTH) {
        const gp_precodes at = gp_precodes_at(scene, block, pointels);
        darts += darts_of(at, vertices_among(&job, block, at));
    }
    bool same = darts == map->count;
    for (gpyr_dart d = 0; same && vertex_bits && d < map->limit; d++) {
        same = !gp_has(map, d) || (scene->boundary[gp_down(own, d) / 8] & vertex_bits);
    }
    return same ? GPYR_OK
                : GP_FAIL(context, GPYR_ERROR_INVALID,
                          "%s level: its vertices are not those of the boundary matrix", own->name);
}
