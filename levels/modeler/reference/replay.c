/* The reference route down (sections 7.2 and 7.3 of the paper).
 *
 * Each stage is made from the one before, by a kernel through gpyr_kernel_apply(), by insertion or
 * by pinches. No pixel is painted and the border level is not read: the two darts that outlast the
 * contractions on a linel are those of the polygons that hold the pixel centres beside it. */
#include "levels/geometry/sequel.h"
#include "levels/modeler/reference/reference.h"

enum { STAGES = GPYR_REPLAY_BORDER + 1 };

struct gpyr_replay {
    gp_replay_stage stages[STAGES];
    gpyr_replay_stage views[STAGES];
};

typedef struct route {
    gpyr_context *context;
    const gp_tiling *tiling;
    const gpyr_map *grid;
    gp_replay_stage *stage; /* the last one made */
    gpyr_list cells;        /* a dart of each cell of the next kernel */
    gpyr_list origin;
} route;

/* Gives a stage that has its map the arrays for its darts and `extra` more. */
static gpyr_status make_room(gpyr_context *context, gp_replay_stage *stage, int64_t extra) {
    GP_TRY(gp_map_reserve(context, stage->map, extra));
    const int64_t count = stage->map->count + extra;
    stage->pieces = gp_alloc(context, count, sizeof *stage->pieces);
    stage->vertices = gp_alloc(context, count, sizeof *stage->vertices);
    stage->tangents = gp_alloc_zeroed(context, count, sizeof *stage->tangents);
    return stage->pieces && stage->vertices && stage->tangents ? GPYR_OK : GPYR_ERROR_MEMORY;
}

/* Moves on to the next stage, whose map has been made from the darts in `origin`. */
static gpyr_status inherit(route *job, int64_t extra) {
    const gp_replay_stage *from = job->stage++;
    GP_TRY(make_room(job->context, job->stage, extra));
    for (gpyr_dart dart = 0; dart < job->origin.count; dart++) {
        job->stage->pieces[dart] = from->pieces[job->origin.items[dart]];
        job->stage->vertices[dart] = from->vertices[job->origin.items[dart]];
    }
    return GPYR_OK;
}

static gpyr_status copy_stage(route *job, int64_t extra) {
    GP_TRY(gpyr_map_copy(job->context, job->stage->map, &job->stage[1].map, &job->origin));
    return inherit(job, extra);
}

static gpyr_status apply(route *job, gpyr_operation operation, int i) {
    gp_replay_stage *stage = job->stage;
    GP_TRY(gpyr_kernel_create(job->context, stage->map, &stage->kernel));
    for (int64_t k = 0; k < job->cells.count; k++) {
        const gpyr_dart dart = job->cells.items[k];
        if (gpyr_kernel_fate(stage->kernel, dart).operation == GPYR_KEEP) {
            GP_TRY(gpyr_kernel_add(job->context, stage->kernel, operation, i, dart));
            stage->operations++;
        }
    }
    GP_TRY(gpyr_kernel_apply(job->context, stage->kernel, &stage[1].map, &job->origin));
    return inherit(job, 0);
}

typedef bool criterion(const route *job, gpyr_dart dart);

static gpyr_status apply_where(route *job, criterion *holds, gpyr_operation operation, int i) {
    job->cells.count = 0;
    for (gpyr_dart dart = 0; dart < job->stage->map->count; dart++) {
        GP_TRY(holds(job, dart) ? gp_list_push(job->context, &job->cells, dart) : GPYR_OK);
    }
    return apply(job, operation, i);
}

static bool is_inside_a_square(const route *job, gpyr_dart dart) {
    return !gp_vertex_stays(job->tiling, dart);
}

static bool has_no_linel(const route *job, gpyr_dart dart) {
    return job->stage->pieces[dart].linel == GPYR_NONE;
}

static bool is_between_equal_labels(const route *job, gpyr_dart dart) {
    const gp_replay_dart *pieces = job->stage->pieces;
    const gpyr_dart beside = gp_alpha(job->stage->map, 2, dart);
    const uint32_t a = gp_dart_side(job->tiling->edges, pieces[dart].source);
    const uint32_t b = gp_dart_side(job->tiling->edges, pieces[beside].source);
    return a != 0 && b != 0 && job->tiling->labels[a] == job->tiling->labels[b];
}

static gpyr_status start(route *job) {
    gp_replay_stage *stage = job->stage;
    GP_TRY(gp_map_allocate(job->context, 2, 4 * job->tiling->edge_count, &stage->map));
    GP_TRY(make_room(job->context, stage, 0));
    for (gpyr_dart dart = 0; dart < stage->map->count; dart++) {
        const gp_xy at = gp_dart_point(job->tiling->edges, dart);
        gp_link(stage->map, 0, dart, dart ^ 2);
        gp_link(stage->map, 1, dart, job->tiling->around[dart]);
        gp_link(stage->map, 2, dart, dart ^ 1);
        stage->pieces[dart] = (gp_replay_dart){dart, GPYR_NONE};
        stage->vertices[dart] = (gpyr_point){at.x, at.y, 0};
    }
    return GPYR_OK;
}

/* Vertices that a contraction has merged meet where their first dart was. */
static void gather_vertices(gp_replay_stage *stage) {
    for (gpyr_dart first = 0; first < stage->map->count; first++) {
        gpyr_dart dart = gp_alpha(stage->map, 1, first);
        for (int i = 2; dart > first; i = 3 - i) {
            stage->vertices[dart] = stage->vertices[first];
            dart = gp_alpha(stage->map, i, dart);
        }
    }
}

static void move_to_pointels(const route *job) {
    for (gpyr_dart dart = 0; dart < job->stage->map->count; dart++) {
        job->stage->vertices[dart] =
            gp_pointel_point(gp_grid_lattice(job->grid), job->stage->pieces[dart].linel / 8);
    }
}

static gpyr_status descend(route *job) {
    GP_TRY(start(job));
    GP_TRY(apply_where(job, is_inside_a_square, GPYR_REMOVE, 0));

    const int64_t inserted = gp_darts_to_insert(job->tiling);
    job->stage->operations = inserted / 4;
    GP_TRY(copy_stage(job, inserted));
    gp_insert_vertices(job->tiling, job->grid, job->stage);

    GP_TRY(apply_where(job, has_no_linel, GPYR_CONTRACT, 1));
    gather_vertices(job->stage);

    GP_TRY(copy_stage(job, 0));
    job->cells.count = 0;
    GP_TRY(
        gp_pinch(job->context, job->tiling, job->stage, &job->stage[-1].operations, &job->cells));
    move_to_pointels(job);

    GP_TRY(apply(job, GPYR_CONTRACT, 2));
    return apply_where(job, is_between_equal_labels, GPYR_REMOVE, 1);
}

static gpyr_status fill(gpyr_context *context, const gpyr_pyramid *pyramid, gpyr_replay *replay) {
    static const char *const names[STAGES] = {
        "remove-vertices", "insert-vertices", "contract-edges", "pinch",
        "contract-faces",  "remove-edges",    "border"};
    gp_level adopted[2] = {{0}};
    route job = {.context = context, .grid = pyramid->levels[0].map, .stage = replay->stages};
    gpyr_status status =
        gp_has_tiling(pyramid) ? GPYR_OK : gp_tiling_adopt(context, pyramid, adopted);
    if (status == GPYR_OK) {
        job.tiling = adopted[1].map ? adopted[1].map->state : gp_tiling_of(pyramid);
        status = descend(&job);
    }
    for (int k = 0; k < STAGES; k++) {
        const gp_replay_stage *it = &replay->stages[k];
        replay->views[k] = (gpyr_replay_stage){
            names[k], it->map, it->kernel, it->operations, it->vertices, it->tangents, {0}};
    }
    gp_level_release(&adopted[0]);
    gp_level_release(&adopted[1]);
    gpyr_list_free(&job.cells);
    gpyr_list_free(&job.origin);
    return status;
}

gpyr_status gpyr_replay_create(gpyr_context *context, const gpyr_pyramid *pyramid,
                               gpyr_replay **replay) {
    if (!gp_modeler_of(pyramid) || gp_own_view(pyramid).count <= GPYR_LEVEL_EUCLIDEAN) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "the way down starts from the euclidean level of a 2D modeler");
    }
    GP_TRY(gp_require_unedited(context, pyramid));
    gpyr_replay *made = gp_alloc_zeroed(context, 1, sizeof *made);
    const gpyr_status status = made ? fill(context, pyramid, made) : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        *replay = made;
    } else {
        gpyr_replay_free(made);
    }
    return status;
}

void gpyr_replay_free(gpyr_replay *replay) {
    for (int k = 0; replay && k < STAGES; k++) {
        gp_replay_stage *stage = &replay->stages[k];
        gpyr_kernel_free(stage->kernel);
        gpyr_map_free(stage->map);
        gp_free(stage->pieces);
        gp_free(stage->vertices);
        gp_free(stage->tangents);
    }
    gp_free(replay);
}

const gpyr_replay_stage *gpyr_replay_get(const gpyr_replay *replay, gpyr_replay_step step) {
    return (unsigned)step < STAGES ? &replay->views[step] : NULL;
}
