/* The first complex: two triangles a surfel, with a vertex for each vertex of the border level.
 *
 * Two kinds of pinch need more. Where two voxels touch by a corner alone, the pointel holds two
 * vertices, and each draws back a little into its voxel. Where a surface passes twice along a linel
 * and is one sheet at both ends, the linel gets a midpoint, so that the surface's two edges there
 * differ by their ends; the four surfels become fans about their centres. */
#include "levels/modeler/solid/complex.h"
#include "levels/topological/volume/precode.h"

/* The vertices that a pointel may own: its own, its twin, and by axis a midpoint and a centre. */
enum { OWN, TWIN, MIDPOINT, CENTRE = MIDPOINT + 3, SLOTS = CENTRE + 3 };
enum { DRAWN_BACK = GP_STEPS / 16, BETWEEN_REPORTS = 1 << 16 };

/* What the precode of a pointel tells. */
typedef struct knot {
    bool known;
    uint8_t role;
    uint8_t tied;   /* the directions of the linels whose two sheets of a region are one here */
    uint8_t octant; /* of the twin, or 0; that of its own vertex is the opposite */
} knot;

typedef struct builder {
    const gp_scene *scene;
    gp_boundary_3d matrix;
    gp_complex *complex;
    uint64_t *flat;
    gp_ranks *slots;
    knot *knots; /* by precode */
} builder;

/* The precode's bit for the surfel across an axis from an octant. */
static unsigned wall(int axis, int octant) {
    return 1U << (axis + (octant >> gp_following(axis) & 1 ? 0 : 3) +
                  (octant >> gp_preceding(axis) & 1 ? 0 : 6));
}

static unsigned walls_of(int octant) {
    return wall(0, octant) | wall(1, octant) | wall(2, octant);
}

static knot study(unsigned precode) {
    knot it = {.known = true};
    uint32_t joined[8] = {0, 1, 2, 3, 4, 5, 6, 7};
    for (int octant = 0; octant < 8; octant++) {
        for (int axis = 0; axis < 3; axis++) {
            if (!(precode & wall(axis, octant))) {
                gp_forest_join(joined, (uint32_t)octant, (uint32_t)(octant ^ 1 << axis));
            }
        }
        it.octant =
            precode == (walls_of(octant) | walls_of(7 ^ octant)) ? (uint8_t)octant : it.octant;
    }
    const uint32_t wings = gp_precode_wings(precode);
    for (int direction = 0; direction < GP_DIRECTIONS; direction++) {
        const int axis = direction / 2;
        const uint32_t first = direction & 1 ? 0 : 1U << axis;
        const uint32_t u = 1U << gp_following(axis);
        const uint32_t v = 1U << gp_preceding(axis);
        if (gp_popcount(wings & gp_wings_towards(direction)) == 4 &&
            (gp_forest_find(joined, first) == gp_forest_find(joined, first | u | v) ||
             gp_forest_find(joined, first | u) == gp_forest_find(joined, first | v))) {
            it.tied |= (uint8_t)(1 << direction);
        }
    }
    const int real = gp_popcount(gp_real_linels(wings));
    it.role = it.tied ? GP_AT_NODE | GP_TIED : real == 2 ? GP_ON_CURVE : real ? GP_AT_NODE : 0;
    return it;
}

static knot knot_at(const builder *job, int64_t pointel) {
    const unsigned precode = gp_precode_at(&job->matrix, pointel);
    if (!job->knots[precode].known) {
        job->knots[precode] = study(precode);
    }
    return job->knots[precode];
}

/* A vertex on the rim of a surfel. */
typedef struct post {
    int64_t slot;
    int32_t offset[3]; /* from the surfel's least corner */
    uint8_t role;
    bool drawn_back;
} post;

/* Lists the rim anticlockwise about the surfel's axis, and its centre too if that has over four. */
static int list_posts(const builder *job, int64_t surfel, post posts[9]) {
    const int64_t *stride = job->scene->frame.lattice->stride;
    const int axis = (int)(surfel % 3);
    const int u = gp_following(axis);
    const int v = gp_preceding(axis);
    int count = 0;
    post corner = {0};
    int64_t pointel = surfel / 3;
    for (int k = 0; k < 4; k++) {
        const knot here = knot_at(job, pointel);
        post *it = &posts[count++];
        *it = corner;
        it->slot = SLOTS * pointel;
        it->role = here.role;
        if (here.octant) {
            const int octant = !corner.offset[u] << u | !corner.offset[v] << v;
            const bool twin = walls_of(here.octant) & wall(axis, octant);
            it->slot += twin ? TWIN : OWN;
            it->drawn_back = true;
            for (int a = 0; a < 3; a++) {
                it->offset[a] += (here.octant >> a & 1) == twin ? DRAWN_BACK : -DRAWN_BACK;
            }
        }
        const int along = k & 1 ? v : u;
        const int direction = 2 * along + k / 2;
        const int32_t half = k / 2 ? -GP_STEPS / 2 : GP_STEPS / 2;
        const int64_t next = pointel + (k / 2 ? -stride[along] : stride[along]);
        corner.offset[along] += half;
        if (here.tied >> direction & 1 && knot_at(job, next).tied >> (direction ^ 1) & 1) {
            posts[count] = corner;
            posts[count].slot = SLOTS * gp_min(pointel, next) + MIDPOINT + along;
            posts[count++].role = GP_ON_CURVE;
        }
        corner.offset[along] += half;
        pointel = next;
    }
    if (count > 4) {
        corner.offset[u] = corner.offset[v] = GP_STEPS / 2;
        corner.slot = SLOTS * pointel + CENTRE + axis;
        posts[count++] = corner;
    }
    return count;
}

static void add_surfel(const builder *job, int64_t surfel, bool flat) {
    gp_complex *complex = job->complex;
    const int axis = (int)(surfel % 3);
    int64_t at[GPYR_MAX_DIMENSION];
    gp_pointel_position(job->scene->frame.lattice, surfel / 3, at);
    const uint32_t after = gp_voxel_region(job->scene, at);
    at[axis]--;
    const uint32_t before = gp_voxel_region(job->scene, at);
    at[axis]++;

    post posts[9];
    uint32_t vertex[9] = {0};
    const int count = list_posts(job, surfel, posts);
    for (int k = 0; k < count; k++) {
        vertex[k] = gp_rank(job->slots, posts[k].slot);
        const bool locked = (flat || !before || !after) && !posts[k].drawn_back;
        complex->roles[vertex[k]] |= (uint8_t)(posts[k].role | (locked ? GP_LOCKED << axis : 0));
        for (int a = 0; a < 3; a++) {
            complex->points[vertex[k]][a] = (int32_t)(GP_STEPS * at[a] + posts[k].offset[a]);
        }
    }
    const int last = count - 1;
    for (int k = 0; k < (count == 4 ? 2 : last); k++) {
        const uint32_t next = vertex[(k + 1) % last];
        complex->triangles[complex->triangle_count++] =
            before < after ? (gp_triangle){{vertex[last], vertex[k], next}, {before, after}}
                           : (gp_triangle){{vertex[last], next, vertex[k]}, {after, before}};
    }
}

static gpyr_status build(gpyr_context *context, builder *job) {
    const gp_scene *scene = job->scene;
    gp_complex *complex = job->complex;
    int64_t triangles = 0;
    GP_FOR_EACH_SURFEL (id, scene) {
        post posts[9];
        const int count = list_posts(job, id, posts);
        for (int k = 0; k < count; k++) {
            job->slots[posts[k].slot / 32].members |= UINT32_C(1) << posts[k].slot % 32;
        }
        triangles += count == 4 ? 2 : count - 1;
    }
    if (triangles > INT32_MAX) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "the borders start as 2^31 triangles or more");
    }
    complex->vertex_count =
        gp_ranks_close(job->slots, SLOTS * job->matrix.pointels, GP_RANK_MEMBERS);
    if (!(complex->points = gp_alloc(context, complex->vertex_count, sizeof *complex->points)) ||
        !(complex->roles = gp_alloc_zeroed(context, complex->vertex_count, 1)) ||
        !(complex->triangles = gp_alloc(context, triangles, sizeof *complex->triangles))) {
        return GPYR_ERROR_MEMORY;
    }
    int64_t rank = 0;
    GP_FOR_EACH_SURFEL (id, scene) {
        if (rank % BETWEEN_REPORTS == 0) {
            GP_TRY(gp_progress(context, "making triangles", rank, scene->facet_count));
        }
        add_surfel(job, id, gp_bits_has(job->flat, rank++));
    }
    return GPYR_OK;
}

gpyr_status gp_complex_start(gpyr_context *context, const gp_scene *scene, const gp_ranks *surfels,
                             gp_complex *complex) {
    builder job = {.scene = scene, .matrix = gp_boundary_3d_of(scene), .complex = complex};
    gpyr_status status = gp_find_flats(context, scene, surfels, &job.flat);
    if (status == GPYR_OK) {
        job.slots = gp_ranks_create(context, SLOTS * job.matrix.pointels);
        job.knots = job.slots ? gp_alloc_zeroed(context, GP_PRECODES, sizeof *job.knots) : NULL;
        status = job.knots ? build(context, &job) : GPYR_ERROR_MEMORY;
    }
    gp_free(job.flat);
    gp_free(job.slots);
    gp_free(job.knots);
    return status;
}
