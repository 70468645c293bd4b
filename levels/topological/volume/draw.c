/* The labels, from the faces of a level. Each face spreads from one of its darts over the surfels
 * of the matrix, as far as the real linels, and carries the labels of its two sides with it. */
#include "levels/topological/volume/surfels.h"
#include "levels/topological/volume/volume.h"

enum { BETWEEN_REPORTS = 1 << 16 };

typedef struct painter {
    const gp_scene *scene;
    gp_surfels grid;
    gpyr_image *image;
    uint8_t *reached;     /* by pointel, as GP_FACET bits */
    gpyr_list stack;      /* surfels to spread from, each as a grid dart on the face's first side */
    gpyr_label labels[2]; /* on the first side and on the other */
} painter;

/* Stacks a new surfel. One across x labels the voxel on its right. */
static gpyr_status visit(gpyr_context *context, painter *job, int64_t pointel, unsigned flag) {
    const gp_flag_facts *facts = &job->grid.flags[flag];
    const int64_t corner = pointel + facts->surfel;
    job->reached[corner] |= facts->facet;
    if (facts->facet == GP_FACET) {
        const gp_lattice *lattice = job->scene->frame.lattice;
        const int64_t row = corner / lattice->stride[1];
        const int64_t x = corner % lattice->stride[1];
        if (x < lattice->size[0]) {
            gp_integer_fill(job->image->layout.type, job->image->samples,
                            (row - row / (lattice->size[1] + 1)) * lattice->size[0] + x, 1,
                            job->labels[flag & 1]);
        }
    }
    return gpyr_list_push(context, &job->stack, GP_FLAGS * pointel + flag);
}

/* Goes round a surfel, and by alpha_2 across each linel of degree two. */
static gpyr_status spread(gpyr_context *context, painter *job, gpyr_dart dart) {
    const gp_surfels *grid = &job->grid;
    int64_t pointel = dart / GP_FLAGS;
    unsigned flag = (unsigned)(dart % GP_FLAGS);
    for (int side = 0; side < 4; side++) {
        const unsigned across = gp_next_surfel(grid, pointel, flag);
        if (!gp_has_surfel(grid, job->reached, pointel, across) &&
            gp_next_surfel(grid, pointel, flag ^ 1) == (across ^ 1)) {
            GP_TRY(visit(context, job, pointel, across));
        }
        pointel += grid->flags[flag].step;
        flag = grid->flags[grid->flags[flag].alpha[0]].alpha[1];
    }
    return GPYR_OK;
}

static gpyr_label label_at(const painter *job, gpyr_dart grid_dart) {
    const gp_scene *scene = job->scene;
    const int64_t voxel = gp_dart_pixel(scene->frame.lattice, grid_dart);
    return scene->regions[gp_scene_region(scene, voxel)].label;
}

static gpyr_status paint_face(gpyr_context *context, painter *job, gpyr_dart grid_dart) {
    const int64_t pointel = grid_dart / GP_FLAGS;
    const unsigned flag = (unsigned)(grid_dart % GP_FLAGS);
    if (gp_has_surfel(&job->grid, job->reached, pointel, flag)) {
        return GPYR_OK;
    }
    job->labels[0] = label_at(job, grid_dart);
    job->labels[1] = label_at(job, grid_dart ^ 1);
    GP_TRY(visit(context, job, pointel, flag));
    while (job->stack.count > 0) {
        GP_TRY(spread(context, job, job->stack.items[--job->stack.count]));
    }
    return GPYR_OK;
}

/* A voxel without a face on its left has the label of the voxel there. */
static void fill_rows(const painter *job) {
    const gp_lattice *lattice = job->scene->frame.lattice;
    const gpyr_type type = job->image->layout.type;
    const int64_t width = lattice->size[0];
    for (int64_t row = 0; row < lattice->size[1] * lattice->size[2]; row++) {
        const uint8_t *reached = job->reached + (row + row / lattice->size[1]) * (width + 1);
        for (int64_t x = 0, start = 0; x < width; start = x) {
            do {
                x++;
            } while (x < width && !(reached[x] & GP_FACET));
            gp_integer_fill(type, job->image->samples, row * width + start, x - start,
                            gp_integer_get(type, job->image->samples, row * width + start));
        }
    }
}

static gpyr_status paint(gpyr_context *context, painter *job, const gp_level *level) {
    GP_TRY(gp_scene_canvas(context, job->scene, &job->image));
    job->reached = gp_alloc_zeroed(context, job->grid.matrix.pointels, 1);
    if (!job->reached) {
        return GPYR_ERROR_MEMORY;
    }
    int64_t done = 0;
    GPYR_FOR_EACH_DART (dart, level->map) {
        if (done++ % BETWEEN_REPORTS == 0) {
            GP_TRY(gp_progress(context, "drawing faces", done - 1, level->map->count));
        }
        GP_TRY(paint_face(context, job, gp_down(level, dart)));
    }
    fill_rows(job);
    return GPYR_OK;
}

gpyr_status gp_volume_draw(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                           gpyr_image **image) {
    const gp_scene *scene = gp_scene_of(pyramid);
    if (level < 2) {
        return gp_scene_labels(context, scene, image);
    }
    painter job = {.scene = scene, .grid = gp_surfels_of(scene)};
    const gpyr_status status = paint(context, &job, &pyramid->levels[level]);
    gp_free(job.reached);
    gpyr_list_free(&job.stack);
    if (status == GPYR_OK) {
        *image = job.image;
    } else {
        gpyr_image_free(job.image);
    }
    return status;
}
