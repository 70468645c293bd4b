/* The labels, from the faces of a level. Each face spreads from one of its darts over the surfels
 * of the matrix, as far as the real linels, and carries the labels of its two sides with it. */
#include "levels/topological/volume/volume.h"

enum { BETWEEN_REPORTS = 1 << 16 };

typedef struct painter {
    const gp_scene *scene;
    gp_matrix matrix;
    gp_rule *rules;
    gpyr_image *image;
    uint8_t *reached;     /* by pointel, as GP_FACET bits */
    gpyr_list stack;      /* surfels to spread from, each as a grid dart on the face's first side */
    gpyr_label labels[2]; /* on the first side and on the other */
} painter;

/* The least corner of the surfel of a wing. */
static inline int64_t corner_of(const painter *job, gp_place at) {
    return at.pointel + gp_bit_offset(&job->matrix, gp_wing_bit(at.wing));
}

static inline bool is_reached(const painter *job, gp_place at) {
    return job->reached[corner_of(job, at)] & (GP_FACET << gp_wing_normal(at.wing));
}

/* Stacks a new surfel. One across x labels the voxel on its right. */
static gpyr_status visit(gpyr_context *context, painter *job, gp_place at) {
    const int64_t corner = corner_of(job, at);
    const gpyr_dart dart = gp_place_dart(at);
    job->reached[corner] |= (uint8_t)(GP_FACET << gp_wing_normal(at.wing));
    if (gp_wing_normal(at.wing) == 0) {
        const gp_lattice *lattice = job->scene->frame.lattice;
        const int64_t row = corner / lattice->stride[1];
        const int64_t x = corner % lattice->stride[1];
        if (x < lattice->size[0]) {
            gp_integer_fill(job->image->layout.type, job->image->samples,
                            (row - row / (lattice->size[1] + 1)) * lattice->size[0] + x, 1,
                            job->labels[dart & 1]);
        }
    }
    return gpyr_list_push(context, &job->stack, dart);
}

/* Goes round a surfel, and by alpha_2 across each linel of degree two. */
static gpyr_status spread(gpyr_context *context, painter *job, gp_place at) {
    for (int side = 0; side < 4; side++) {
        const gp_rule *rule = &job->rules[gp_precode_at(&job->matrix, at.pointel)];
        const int direction = gp_wing_linel(at.wing);
        const uint8_t *ring = rule->ring[direction];
        const gp_place across = {at.pointel, ring[ring[0] == at.wing], !at.right_handed};
        if (rule->degree[direction] == 2 && !is_reached(job, across)) {
            GP_TRY(visit(context, job, across));
        }
        at.pointel += job->matrix.step[direction];
        at.wing = gp_wing_turn(gp_wing_reverse(at.wing));
    }
    return GPYR_OK;
}

static gpyr_label label_at(const painter *job, gpyr_dart grid_dart) {
    const gp_scene *scene = job->scene;
    const int64_t voxel = gp_dart_pixel(scene->frame.lattice, grid_dart);
    return scene->regions[gp_scene_region(scene, voxel)].label;
}

static gpyr_status paint_face(gpyr_context *context, painter *job, gpyr_dart grid_dart) {
    if (is_reached(job, gp_place_of(grid_dart))) {
        return GPYR_OK;
    }
    job->labels[0] = label_at(job, grid_dart);
    job->labels[1] = label_at(job, grid_dart ^ 1);
    GP_TRY(visit(context, job, gp_place_of(grid_dart)));
    while (job->stack.count > 0) {
        GP_TRY(spread(context, job, gp_place_of(job->stack.items[--job->stack.count])));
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
    GP_TRY(gp_rules_create(context, &job->matrix, &job->rules));
    GP_TRY(gp_scene_canvas(context, job->scene, &job->image));
    job->reached = gp_alloc_zeroed(context, job->matrix.pointels, 1);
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
    painter job = {.scene = scene, .matrix = gp_matrix_of(scene)};
    const gpyr_status status = paint(context, &job, &pyramid->levels[level]);
    gp_free(job.rules);
    gp_free(job.reached);
    gpyr_list_free(&job.stack);
    if (status == GPYR_OK) {
        *image = job.image;
    } else {
        gpyr_image_free(job.image);
    }
    return status;
}
