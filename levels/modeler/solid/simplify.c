/* Simplifying the complex, in passes over blocks of space.
 *
 * In a pass each block is a patch, which reads nothing that another writes; so the result is the
 * same on any number of threads. The blocks lie elsewhere in each pass, to free what the last one
 * froze, and grow with the triangles. The last passes only finish the flats. */
#include "levels/image/calibration.h"
#include "levels/modeler/solid/change.h"

#include <math.h>
#include <string.h>

/* Passes go on while each removes one triangle in WORTHWHILE. The last ones have rounds. */
enum { FEWEST_PASSES = 6, MOST_PASSES = 14, WORTHWHILE = 80, MOST_ROUNDS = 64 };

/* The blocks of one pass, and the triangles that touch each. */
typedef struct blocks {
    gp_complex *complex;
    gp_patch model;
    int64_t side, shift[3], across[3]; /* the first two in steps */
    int64_t *start;                    /* by block, its first entry of `triangles` */
    uint32_t *triangles;
} blocks;

static int64_t block_along(const blocks *job, int axis, int64_t at) {
    return job->across[axis] == 1 ? 0 : (uint32_t)(at + job->shift[axis]) / (uint32_t)job->side;
}

/* Counts the triangles of each block, or then lists them, backwards from the blocks' ends. */
static void deal(const blocks *job) {
    const gp_complex *complex = job->complex;
    for (int64_t t = complex->triangle_count - 1; t >= 0; t--) {
        const uint32_t *vertex = complex->triangles[t].vertex;
        int64_t low[3], high[3];
        for (int axis = 0; axis < 3; axis++) {
            const int64_t a = complex->points[vertex[0]][axis];
            const int64_t b = complex->points[vertex[1]][axis];
            const int64_t c = complex->points[vertex[2]][axis];
            low[axis] = block_along(job, axis, gp_min(a, gp_min(b, c)));
            high[axis] = block_along(job, axis, gp_max(a, gp_max(b, c)));
        }
        for (int64_t z = low[2]; z <= high[2]; z++) {
            for (int64_t y = low[1]; y <= high[1]; y++) {
                for (int64_t x = low[0]; x <= high[0]; x++) {
                    int64_t *start = &job->start[(z * job->across[1] + y) * job->across[0] + x];
                    if (job->triangles) {
                        job->triangles[--*start] = (uint32_t)t;
                    } else {
                        ++*start;
                    }
                }
            }
        }
    }
}

static void improve(gp_patch *patch) {
    const gp_pass *pass = &patch->pass;
    /* The flats go on while that frees any vertex, and get one more chance after the last. */
    for (int round = 0, idle = 0; idle < 2 && round < (pass->flats_only ? MOST_ROUNDS : 1);
         round++) {
        int sweeps = 0;
        while (sweeps < pass->sweeps && gp_collapse_edges(patch)) {
            sweeps++;
        }
        for (int k = 0; k < pass->relaxes; k++) {
            gp_relax(patch);
        }
        idle = sweeps > 0 ? 0 : idle + 1;
    }
}

static gpyr_status improve_block(gpyr_context *context, void *user, int64_t block, int64_t end) {
    const blocks *job = user;
    uint32_t *triangles = job->triangles + job->start[block];
    const int64_t count = job->start[end] - job->start[block];
    if (count == 0) {
        return GPYR_OK;
    }
    gp_patch patch = job->model;
    patch.seed += (uint64_t)block << 8;
    for (int axis = 0; axis < 3; block /= job->across[axis++]) {
        const int64_t k = block % job->across[axis];
        patch.low.at[axis] = gp_max(k * job->side - job->shift[axis], 0);
        patch.high.at[axis] = k + 1 < job->across[axis]
                                  ? (k + 1) * job->side - job->shift[axis] - 1
                                  : GP_STEPS * patch.scene->frame.lattice->size[axis];
    }
    const gpyr_status status = gp_patch_load(context, &patch, job->complex, triangles, count);
    if (status == GPYR_OK) {
        improve(&patch);
        gp_patch_store(&patch, job->complex, triangles);
    }
    gp_patch_release(&patch);
    return status;
}

static gpyr_status improve_blocks(gpyr_context *context, blocks *job) {
    const int64_t count = job->across[0] * job->across[1] * job->across[2];
    job->start = gp_alloc_zeroed(context, count + 1, sizeof *job->start);
    if (!job->start) {
        return GPYR_ERROR_MEMORY;
    }
    deal(job);
    for (int64_t block = 0; block < count; block++) {
        job->start[block + 1] += job->start[block];
    }
    job->triangles = gp_alloc(context, job->start[count], sizeof *job->triangles);
    if (!job->triangles) {
        return GPYR_ERROR_MEMORY;
    }
    deal(job);
    return gp_parallel(context, "fitting triangles", count, 1, improve_block, job);
}

static gpyr_status run_pass(gpyr_context *context, const gp_patch *model, int number,
                            gp_complex *complex) {
    blocks job = {.complex = complex, .model = *model, .side = GP_STEPS * model->pass.side};
    job.model.seed = (uint64_t)number;
    for (int axis = 0; axis < 3; axis++) {
        const int64_t size = model->scene->frame.lattice->size[axis];
        /* Steps of 3/8 of a side come back late, and never near the last. */
        job.shift[axis] = job.side / 8 * (3 * number % 8);
        job.across[axis] =
            size <= model->pass.side ? 1 : (GP_STEPS * size + job.shift[axis]) / job.side + 1;
    }
    const gpyr_status status = improve_blocks(context, &job);
    gp_free(job.start);
    gp_free(job.triangles);
    int64_t kept = 0;
    for (int64_t t = 0; t < complex->triangle_count; t++) {
        complex->triangles[kept] = complex->triangles[t];
        kept += complex->triangles[t].vertex[0] != GP_NOTHING;
    }
    complex->triangle_count = kept;
    return status;
}

/* Numbers the vertices that are left as the triangles come to them, and gives back the room. */
static gpyr_status pack(gpyr_context *context, gp_complex *complex) {
    gp_complex packed = {.triangle_count = complex->triangle_count};
    uint32_t *numbers = gp_alloc_zeroed(context, complex->vertex_count, sizeof *numbers);
    packed.triangles = numbers ? gp_duplicate(context, complex->triangles, packed.triangle_count,
                                              sizeof *packed.triangles)
                               : NULL;
    for (int64_t t = 0; packed.triangles && t < packed.triangle_count; t++) {
        for (uint32_t *v = packed.triangles[t].vertex; v < packed.triangles[t].vertex + 3; v++) {
            numbers[*v] = numbers[*v] ? numbers[*v] : (uint32_t)++packed.vertex_count;
            *v = numbers[*v] - 1;
        }
    }
    packed.points =
        packed.triangles ? gp_alloc(context, packed.vertex_count, sizeof *packed.points) : NULL;
    for (int64_t v = 0; packed.points && v < complex->vertex_count; v++) {
        if (numbers[v]) {
            memcpy(packed.points[numbers[v] - 1], complex->points[v], sizeof *packed.points);
        }
    }
    gp_free(numbers);
    gp_complex_release(complex);
    *complex = packed;
    return packed.points ? GPYR_OK : GPYR_ERROR_MEMORY;
}

/* The sides of a voxel, within a thousandfold of each other, and scaled to a product near 1. The
 * cube root is by Newton's method, since that of the C library differs between machines. */
static void find_scale(const gp_metadata *metadata, double scale[3]) {
    double longest = 0;
    for (int axis = 0; axis < 3; axis++) {
        scale[axis] = gp_spacing(metadata, axis);
        longest = fmax(longest, scale[axis]);
    }
    for (int axis = 0; axis < 3; axis++) {
        scale[axis] = scale[axis] > 0 ? fmax(scale[axis] / longest, 1e-3) : 1;
    }
    double root = 1;
    for (int k = 0; k < 32; k++) {
        root = (2 * root + scale[0] * scale[1] * scale[2] / (root * root)) / 3;
    }
    for (int axis = 0; axis < 3; axis++) {
        scale[axis] /= root;
    }
}

/* A block is about 14 mean edges across, so that most of its vertices are free. */
static int64_t side_for(const gp_scene *scene, const gp_complex *complex) {
    int64_t side = 32;
    while (side * side * complex->triangle_count < 400 * scene->facet_count) {
        side *= 2;
    }
    return side;
}

gpyr_status gp_complex_simplify(gpyr_context *context, const gp_scene *scene, gp_complex *complex) {
    gp_patch model = {.scene = scene};
    find_scale(&scene->frame.metadata, model.scale);
    /* Thick slices leave terraces, which must be smoothed while the triangles are still small. */
    const double longest = fmax(model.scale[0], fmax(model.scale[1], model.scale[2]));
    const double ratio = longest / fmin(model.scale[0], fmin(model.scale[1], model.scale[2]));
    const bool thick = ratio >= 1.5;
    for (int k = 0; thick && k < fmin(ratio, 4); k++) {
        model.pass = (gp_pass){.side = 32, .sweeps = 2, .reach = 0.45 * longest, .relaxes = 4};
        GP_TRY(run_pass(context, &model, 7 - k, complex));
    }
    int number = 0;
    for (int64_t removed = 0;
         number < (removed * WORTHWHILE > complex->triangle_count ? MOST_PASSES : FEWEST_PASSES);
         number++) {
        /* Short edges go first, which keeps the triangles even. */
        model.pass = (gp_pass){.side = side_for(scene, complex),
                               .sweeps = number < 2 ? 3 : 2,
                               .reach = 1.5 * (1 << number),
                               .relaxes = thick ? 2 : number > 0};
        const int64_t before = complex->triangle_count;
        GP_TRY(run_pass(context, &model, number, complex));
        removed = before - complex->triangle_count;
    }
    const int64_t *size = scene->frame.lattice->size;
    model.pass.flats_only = true;
    do {
        model.pass.side *= 4;
        GP_TRY(run_pass(context, &model, number++, complex));
    } while (model.pass.side < gp_max(size[0], gp_max(size[1], size[2])));
    return complex->triangle_count > GP_MAX_TRIANGLES ? gp_refuse_triangles(context)
                                                      : pack(context, complex);
}
