/* Joining the slabs. A patch that enters a slab is only another name for one that left the slab
 * before, so the outcome is that of a single slab, however the planes were shared out. */
#include "levels/topological/volume/slab.h"

enum { SLABS_A_THREAD = 4, LEAST_PLANES = 8, SMALL_SLAB = 1 << 15, LARGE_SLAB = 1 << 24 };

typedef struct survey {
    gp_extraction *extraction;
    int64_t thickness, count;
    gp_slab *slabs;
    int64_t *base;    /* by slab, the number of its patch 0 among all; then the total */
    uint32_t *forest; /* of patches by face; later `base` and this are of parts, by component */
} survey;

static gpyr_status scan_slab(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    const survey *job = user;
    return gp_slab_scan(context, job->extraction, begin, end, &job->slabs[begin / job->thickness]);
}

static void count_precode(gp_extraction *extraction, const gp_action *action, int64_t pointels) {
    extraction->vertices += pointels * (action->twin ? 2 : 1);
    for (int direction = 0; direction < GP_DIRECTIONS; direction += 2) {
        extraction->linels += action->degree[direction] > 0 ? pointels : 0;
        if (action->real >> direction & 1) {
            extraction->real_linels += pointels;
            extraction->real_wings += 2 * pointels * action->degree[direction];
        }
    }
    /* Until all are counted, `chains` holds their ends at junctions, less two for each junction. */
    if (action->events & GP_IS_NODE) {
        extraction->chains += pointels * (gp_popcount(action->real) - 2);
    }
}

static gpyr_status append(gpyr_context *context, gpyr_list *list, const gpyr_list *more) {
    if (more->count > 0) {
        GP_TRY(gp_reserve(context, &list->items, &list->capacity, list->count + more->count,
                          sizeof *list->items));
        memcpy(list->items + list->count, more->items, (size_t)more->count * sizeof *list->items);
        list->count += more->count;
    }
    return GPYR_OK;
}

static gpyr_status gather(gpyr_context *context, const survey *job) {
    gp_extraction *extraction = job->extraction;
    int64_t nodes = 0;
    for (int64_t s = 0; s < job->count; s++) {
        nodes += job->slabs[s].nodes.count;
    }
    GP_TRY(gp_reserve(context, &extraction->nodes.items, &extraction->nodes.capacity, nodes,
                      sizeof nodes));
    for (int64_t s = 0; s < job->count; s++) {
        const gp_slab *slab = &job->slabs[s];
        job->base[s + 1] = job->base[s] + slab->patches;
        GP_TRY(append(context, &extraction->nodes, &slab->nodes));
        GP_TRY(append(context, &extraction->roots, &slab->roots));
        for (int precode = 1; precode < GP_PRECODES; precode++) {
            if (slab->census[precode]) {
                count_precode(extraction, &extraction->actions[precode], slab->census[precode]);
            }
        }
    }
    extraction->chains = extraction->chains / 2 + extraction->nodes.count;
    return gp_require_patches(context, job->base[job->count]);
}

static inline bool join(const survey *job, int64_t slab, int64_t pair) {
    const uint32_t base = (uint32_t)job->base[slab];
    return gp_forest_join(job->forest, base + (uint32_t)(pair >> 32), base + (uint32_t)pair);
}

/* The test of the paper's Algorithm 4: a linel with one face on both sides cannot be removed. */
static gpyr_status merge_faces(gpyr_context *context, const survey *job) {
    gp_extraction *extraction = job->extraction;
    extraction->faces = job->base[job->count];
    for (int64_t s = 0; s < job->count; s++) {
        GP_TRY(gp_progress(context, "merging faces", s, job->count));
        const gp_slab *slab = &job->slabs[s];
        for (int64_t k = 0; k < slab->leaving.count; k++) {
            job->forest[job->base[s + 1] + k] = (uint32_t)(job->base[s] + slab->leaving.items[k]);
        }
        extraction->faces -= slab->leaving.count;
        for (int64_t k = 0; k < slab->merges.count; k += 2) {
            if (join(job, s, slab->merges.items[k])) {
                extraction->faces--;
            } else {
                GP_TRY(gpyr_list_push(context, &extraction->cuts, slab->merges.items[k + 1]));
            }
        }
    }
    return GPYR_OK;
}

static gpyr_status merge_components(gpyr_context *context, survey *job) {
    for (int64_t s = 0; s < job->count; s++) {
        job->base[s + 1] = job->base[s] + job->slabs[s].parts;
    }
    gp_free(job->forest);
    job->forest = gp_forest_create(context, job->base[job->count]);
    if (!job->forest) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t s = 0; s + 1 < job->count; s++) {
        const gp_slab *slab = &job->slabs[s];
        for (int64_t k = 0; k < slab->leaving.count; k++) {
            gp_forest_join(job->forest, (uint32_t)job->base[s] + slab->part[slab->leaving.items[k]],
                           (uint32_t)job->base[s + 1] + slab[1].part[k]);
        }
    }
    job->extraction->components = gp_forest_number(job->forest, job->base[job->count]);
    return GPYR_OK;
}

/* Algorithm 10: the regions of a component lie in the one on the left of the first of them. */
static gpyr_status find_parents(gpyr_context *context, const survey *job) {
    gp_scene *scene = job->extraction->scene;
    uint32_t *eldest = gp_alloc_zeroed(context, job->extraction->components, sizeof *eldest);
    if (!eldest) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t s = 0; s < job->count; s++) {
        const gp_slab *slab = &job->slabs[s];
        for (int64_t k = 0; k < slab->fronts.count; k++) {
            uint32_t *first =
                &eldest[job->forest[job->base[s] + slab->part[slab->fronts.items[k]]]];
            gp_region *region = &scene->regions[slab->first_region + k];
            if (*first) {
                region->parent = scene->regions[*first].parent;
            } else {
                const bool on_frame = region->first_pixel % scene->frame.lattice->size[0] == 0;
                region->parent = on_frame ? 0 : gp_scene_region(scene, region->first_pixel - 1);
                *first = (uint32_t)(slab->first_region + k);
            }
        }
    }
    gp_free(eldest);
    return GPYR_OK;
}

static gpyr_status run(gpyr_context *context, survey *job, int64_t planes) {
    GP_TRY(gp_parallel(context, "scanning the boundaries", planes, job->thickness, scan_slab, job));
    GP_TRY(gather(context, job));
    job->forest = gp_forest_create(context, job->base[job->count]);
    GP_TRY(job->forest ? merge_faces(context, job) : GPYR_ERROR_MEMORY);
    GP_TRY(gp_progress(context, "finding the inclusion tree", 0, 1));
    GP_TRY(merge_components(context, job));
    return find_parents(context, job);
}

/* Planes in a slab: few enough to share out and to report progress, but a slab has a fixed cost and
 * two planes of patches. */
static int64_t choose_thickness(const gpyr_context *context, int64_t planes, int64_t plane_size) {
    const int64_t share = gp_pieces(planes, SLABS_A_THREAD * gp_threads(context));
    const int64_t least = gp_max(LEAST_PLANES, gp_pieces(SMALL_SLAB, plane_size));
    return gp_max(least, gp_min(share, LARGE_SLAB / plane_size));
}

gpyr_status gp_survey(gpyr_context *context, gp_extraction *extraction) {
    const int64_t plane_size = extraction->matrix.step[4];
    const int64_t planes = extraction->matrix.pointels / plane_size;
    survey job = {.extraction = extraction,
                  .thickness = choose_thickness(context, planes, plane_size)};
    job.count = gp_pieces(planes, job.thickness);
    job.slabs = gp_alloc_zeroed(context, job.count, sizeof *job.slabs);
    job.base = job.slabs ? gp_alloc_zeroed(context, job.count + 1, sizeof *job.base) : NULL;
    const gpyr_status status = job.base ? run(context, &job, planes) : GPYR_ERROR_MEMORY;
    for (int64_t s = 0; job.slabs && s < job.count; s++) {
        gp_slab_release(&job.slabs[s]);
    }
    gp_free(job.slabs);
    gp_free(job.base);
    gp_free(job.forest);
    return status;
}
