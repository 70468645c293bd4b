/* Describing the cells of a level in terms that outlast their ids. */
#include "levels/edit/census.h"

#include "gmap/hash.h"
#include "levels/modeler/tiling/tiling.h"

#include <gpyr/walk.h>

#include <math.h>

typedef struct taking {
    const gpyr_pyramid *pyramid;
    int level, i;
    gp_bearing bearing;
    gp_census *census;
    gp_level adopted[2]; /* the tiling that an edit from above would make, if there is none yet */
    uint64_t *seen;
    gpyr_list cell, field;
    gpyr_path path;
} taking;

static uint64_t mix(uint64_t hash, uint64_t more) {
    uint64_t state = gp_random(&hash) ^ more;
    return gp_random(&state);
}

static uint64_t hash_point(gpyr_point point) {
    return gp_hash_reals((const double[]){point.x, point.y, point.z}, 3);
}

static gpyr_dart tiling_dart(const taking *job, gpyr_dart dart) {
    return job->adopted[0].map
               ? gp_up(job->adopted, gpyr_pyramid_link(job->pyramid, job->level, dart, 0))
               : dart;
}

/* A dart is known by its id in the base, or in a modeler's upper levels, where it may have none, by
 * its Euclidean edge. The label tells an island from the hole around it. */
static uint64_t hash_dart(const taking *job, gpyr_dart dart) {
    const gpyr_pyramid *pyramid = job->pyramid;
    if (job->bearing == GP_BY_TILING_DART) {
        return mix(0, (uint64_t)tiling_dart(job, dart));
    }
    if (!gp_modeler_of(pyramid) || job->level < GPYR_LEVEL_ANALYTICAL) {
        return mix(0, (uint64_t)gpyr_pyramid_link(pyramid, job->level, dart, 0));
    }
    const int top = GPYR_LEVEL_EUCLIDEAN;
    const gpyr_dart far = gp_alpha(pyramid->levels[top].map, 0, dart);
    const int64_t region = job->i == 2 ? gpyr_pyramid_dart_region(pyramid, top, dart) : 0;
    return mix(mix(hash_point(gp_vertex_point(pyramid, top, dart)),
                   job->i > 0 ? hash_point(gp_vertex_point(pyramid, top, far)) : 0),
               region > 0 ? mix(1, gp_region_label(pyramid, top, region)) : 0);
}

static gpyr_status add_atom(gpyr_context *context, const taking *job, uint64_t key) {
    GP_TRY(gp_list_push(context, &job->census->atoms, job->census->prints.count));
    return gp_list_push(context, &job->census->atoms, (int64_t)(key & INT64_MAX));
}

/* The middle of each linel of a path along the axes. */
static gpyr_status add_linels(gpyr_context *context, const taking *job) {
    for (int64_t k = 1; k < job->path.count; k++) {
        const gpyr_point a = job->path.points[k - 1], b = job->path.points[k];
        const gpyr_point step = {(b.x > a.x) - (b.x < a.x), (b.y > a.y) - (b.y < a.y),
                                 (b.z > a.z) - (b.z < a.z)};
        const int64_t length = (int64_t)fabs(b.x - a.x + b.y - a.y + b.z - a.z);
        for (int64_t linel = 0; linel < length; linel++) {
            const double t = (double)linel + 0.5;
            const gpyr_point middle = {a.x + t * step.x, a.y + t * step.y, a.z + t * step.z};
            GP_TRY(add_atom(context, job, hash_point(middle)));
        }
    }
    return GPYR_OK;
}

/* A topological map contracts edges in 3D, so their paths say more than their receptive fields. */
static gpyr_status add_place(gpyr_context *context, taking *job, gpyr_dart dart) {
    const gpyr_pyramid *pyramid = job->pyramid;
    if (job->i == 0) {
        const gpyr_point at = gp_vertex_point(pyramid, job->level, dart);
        return add_atom(context, job,
                        hash_point((gpyr_point){round(at.x), round(at.y), round(at.z)}));
    }
    if (job->i == 1 && gp_scheme_kind_of(pyramid) == GP_SCHEME_TOPOLOGICAL) {
        GP_TRY(gpyr_pyramid_edge_path(context, pyramid, job->level, dart, &job->path));
        return add_linels(context, job);
    }
    GP_TRY(gpyr_pyramid_receptive_field(context, pyramid, job->level, job->i, dart, &job->field));
    for (int64_t k = 0; k < job->field.count; k++) {
        GP_TRY(add_atom(context, job, (uint64_t)job->field.items[k]));
    }
    return GPYR_OK;
}

static gpyr_status add_cell(gpyr_context *context, taking *job, gpyr_dart first) {
    const gpyr_map *map = job->pyramid->levels[job->level].map;
    gp_census *census = job->census;
    GP_TRY(gp_orbit_sweep(context, map, gp_cell_involutions(map, job->i), first, job->seen,
                          &job->cell));
    uint64_t print = 0;
    for (int64_t k = 0; k < job->cell.count; k++) {
        const uint64_t hash = hash_dart(job, job->cell.items[k]);
        print += hash;
        GP_TRY(job->bearing == GP_BY_TILING_DART ? add_atom(context, job, hash) : GPYR_OK);
    }
    if (census->owners) {
        GP_TRY(gp_list_push(context, &census->regions,
                            gpyr_pyramid_dart_region(job->pyramid, job->level, first)));
    } else if (job->bearing == GP_BY_PLACE) {
        GP_TRY(add_place(context, job, first));
    }
    GP_TRY(gp_list_push(context, &census->firsts, first));
    return gp_list_push(context, &census->prints, (int64_t)(print & INT64_MAX));
}

static gpyr_status list_regions(gpyr_context *context, const taking *job) {
    gp_census *census = job->census;
    census->pixels = gp_frame_of(job->pyramid)->lattice->pixels;
    census->region_limit = gpyr_pyramid_region_count(job->pyramid, job->level) + 1;
    census->labels = gp_alloc_zeroed(context, census->region_limit, sizeof *census->labels);
    census->owners = census->labels ? gp_alloc(context, census->pixels, sizeof(uint32_t)) : NULL;
    if (!census->owners) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t region = 1; region < census->region_limit; region++) {
        census->labels[region] = gp_region_label(job->pyramid, job->level, region);
    }
    for (int64_t pixel = 0; pixel < census->pixels; pixel++) {
        census->owners[pixel] =
            (uint32_t)gpyr_pyramid_pixel_region(job->pyramid, job->level, pixel);
    }
    return GPYR_OK;
}

static gpyr_status take(gpyr_context *context, taking *job) {
    const gpyr_map *map = job->pyramid->levels[job->level].map;
    if (job->bearing == GP_BY_TILING_DART && !gp_has_tiling(job->pyramid)) {
        GP_TRY(gp_tiling_adopt(context, job->pyramid, job->adopted));
    }
    if (job->bearing == GP_BY_PLACE && job->i == map->dimension) {
        GP_TRY(list_regions(context, job));
    }
    job->seen = gp_bits_create(context, map->limit);
    GP_TRY(job->seen ? GPYR_OK : GPYR_ERROR_MEMORY);
    for (gpyr_dart d = gp_seek(map, 0, map->limit); d < map->limit;
         d = gp_seek(map, d + 1, map->limit)) {
        GP_TRY(gp_bits_has(job->seen, d) ? GPYR_OK : add_cell(context, job, d));
    }
    return GPYR_OK;
}

gpyr_status gp_census_take(gpyr_context *context, const gpyr_pyramid *pyramid, int level, int i,
                           gp_bearing bearing, gp_census *census) {
    taking job = {.pyramid = pyramid, .level = level, .i = i, .bearing = bearing, .census = census};
    const gpyr_status status = take(context, &job);
    gp_level_release(&job.adopted[0]);
    gp_level_release(&job.adopted[1]);
    gp_free(job.seen);
    gpyr_list_free(&job.cell);
    gpyr_list_free(&job.field);
    gpyr_path_free(&job.path);
    return status;
}

void gp_census_release(gp_census *census) {
    gpyr_list_free(&census->firsts);
    gpyr_list_free(&census->prints);
    gpyr_list_free(&census->atoms);
    gpyr_list_free(&census->regions);
    gp_free(census->owners);
    gp_free(census->labels);
    *census = (gp_census){0};
}
