/* A region's rings are the faces of the map, cut wherever a face comes back to a point. Each
 * thread takes a range of dart ids, and traces the faces whose least dart is in it. */
#include "levels/geometry/polygons.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

enum { REGIONS_A_PIECE = 1 << 13, BATCH = 1 << 13, POINTS_A_BLOCK = 1 << 18, MOST_RANGES = 16 };

/* Points stay where they are first put. */
typedef struct block {
    struct block *earlier;
    int64_t count, room;
    gpyr_point points[];
} block;

struct gpyr_polygons {
    int64_t count;
    bool signed_labels;
    gpyr_polygon *polygons; /* by region */
    gpyr_ring *rings;
    block *blocks[MOST_RANGES]; /* the last of each range */
    int64_t ranges;
};

typedef struct found_ring {
    int64_t region, count;
    gpyr_point *points;
    double area; /* twice the signed area */
} found_ring;

typedef struct tracer {
    const gpyr_pyramid *pyramid;
    int level;
    gpyr_dart begin, end;
    uint64_t *seen; /* darts of that range */
    gpyr_path edge, face;
    block *last;
    int64_t *slots; /* a hash table of places in `face` */
    int64_t slot_capacity;
    found_ring *rings;
    int64_t ring_count, ring_capacity;
} tracer;

static bool same_point(gpyr_point a, gpyr_point b) {
    return a.x == b.x && a.y == b.y;
}

static bool precedes(gpyr_point a, gpyr_point b) {
    return a.y < b.y || (a.y == b.y && a.x < b.x);
}

static uint64_t hash_point(gpyr_point point) {
    const double coordinates[2] = {point.x + 0.0, point.y + 0.0}; /* -0 becomes 0 */
    uint64_t bits[2];
    memcpy(bits, coordinates, sizeof bits);
    uint64_t state = bits[0] ^ (bits[1] << 32 | bits[1] >> 32);
    return gp_random(&state);
}

static gpyr_status take_room(gpyr_context *context, tracer *state, found_ring *ring) {
    if (!state->last || state->last->count + ring->count > state->last->room) {
        const int64_t room = gp_max(ring->count, gp_min(state->end - state->begin, POINTS_A_BLOCK));
        block *fresh = gp_alloc(context, 1, sizeof *fresh + (size_t)room * sizeof(gpyr_point));
        if (!fresh) {
            return GPYR_ERROR_MEMORY;
        }
        *fresh = (block){state->last, 0, room};
        state->last = fresh;
    }
    ring->points = state->last->points + state->last->count;
    state->last->count += ring->count;
    return GPYR_OK;
}

/* Keeps a ring, from its first corner in scan order, unless it encloses nothing. */
static gpyr_status add_ring(gpyr_context *context, tracer *state, int64_t region,
                            const gpyr_point *points, int64_t count) {
    found_ring ring = {.region = region, .count = count};
    int64_t first = 0;
    for (int64_t i = 1; i < count; i++) {
        ring.area += (points[i - 1].x - points[0].x) * (points[i].y - points[0].y) -
                     (points[i - 1].y - points[0].y) * (points[i].x - points[0].x);
        first = precedes(points[i], points[first]) ? i : first;
    }
    if (ring.area == 0) {
        return GPYR_OK;
    }
    GP_TRY(gp_reserve(context, &state->rings, &state->ring_capacity, state->ring_count + 1,
                      sizeof ring));
    GP_TRY(take_room(context, state, &ring));
    for (int64_t i = 0; i < count; i++) {
        ring.points[i] = points[first + i < count ? first + i : first + i - count];
    }
    state->rings[state->ring_count++] = ring;
    return GPYR_OK;
}

/* The start of `face` serves as a stack of distinct points: on meeting one of them again, those
 * above it are a ring. Slots of points that have left the stack fail the comparison. */
static gpyr_status cut_face(gpyr_context *context, tracer *state, int64_t region) {
    gpyr_point *points = state->face.points;
    int64_t size = 8, top = 0;
    while (size < 2 * state->face.count) {
        size *= 2;
    }
    GP_TRY(gp_reserve(context, &state->slots, &state->slot_capacity, size, sizeof(int64_t)));
    int64_t *slots = memset(state->slots, -1, (size_t)size * sizeof(int64_t));
    for (int64_t i = 0; i < state->face.count; i++) {
        int64_t slot = (int64_t)(hash_point(points[i]) >> 1) & (size - 1);
        while (slots[slot] != GPYR_NONE &&
               !(slots[slot] < top && same_point(points[slots[slot]], points[i]))) {
            slot = (slot + 1) & (size - 1);
        }
        if (slots[slot] == GPYR_NONE) {
            slots[slot] = top;
            points[top++] = points[i];
        } else {
            GP_TRY(add_ring(context, state, region, points + slots[slot], top - slots[slot]));
            top = slots[slot] + 1;
        }
    }
    return add_ring(context, state, region, points, top);
}

/* Whether the face of an unseen dart has none before it. The walk ends at the first sign of one. */
static bool starts_face(const tracer *state, const gpyr_map *map, gpyr_dart first) {
    gpyr_dart dart = first;
    for (int i = 0; dart >= first; i = 1 - i) {
        if (dart < state->end) {
            if (gp_bits_has(state->seen, dart - state->begin)) {
                return dart == first;
            }
            gp_bits_add(state->seen, dart - state->begin);
        }
        dart = gp_alpha(map, i, dart);
    }
    return false;
}

static gpyr_status trace_face(gpyr_context *context, tracer *state, gpyr_dart first,
                              int64_t region) {
    const gpyr_pyramid *pyramid = state->pyramid;
    const gpyr_map *map = pyramid->levels[state->level].map;
    gpyr_path *face = &state->face;
    face->count = 0;
    gpyr_dart dart = first;
    do {
        state->edge.count = 0;
        GP_TRY(pyramid->scheme->geometry->edge_path(context, pyramid, state->level, dart,
                                                    &state->edge));
        for (int64_t i = 0; i + 1 < state->edge.count; i++) {
            GP_TRY(gp_path_push(context, face, state->edge.points[i]));
        }
        dart = gp_alpha(map, 1, gp_alpha(map, 0, dart));
    } while (dart != first);
    return face->count > 0 ? cut_face(context, state, region) : GPYR_OK;
}

/* Those that start in a batch of ids, whose regions a scheme may know at once. */
static gpyr_status trace_faces(gpyr_context *context, tracer *state, gpyr_dart begin) {
    const gpyr_pyramid *pyramid = state->pyramid;
    const gp_geometry *geometry = pyramid->scheme->geometry;
    const gpyr_map *map = pyramid->levels[state->level].map;
    const int64_t end = gp_min(begin + BATCH, state->end);
    uint32_t regions[BATCH];
    const bool known = geometry->dart_regions &&
                       geometry->dart_regions(pyramid, state->level, begin, end, regions);
    for (gpyr_dart d = gp_seek(map, begin, end); d < end; d = gp_seek(map, d + 1, end)) {
        if (!gp_bits_has(state->seen, d - state->begin) && starts_face(state, map, d)) {
            const int64_t region =
                known ? regions[d - begin] : gpyr_pyramid_dart_region(pyramid, state->level, d);
            GP_TRY(region > 0 ? trace_face(context, state, d, region) : GPYR_OK);
        }
    }
    return GPYR_OK;
}

/* Keeps only the rings and their points. */
static gpyr_status trace_range(gpyr_context *context, void *tracers, int64_t range, int64_t next) {
    (void)next;
    tracer state = ((tracer *)tracers)[range];
    state.seen = gp_bits_create(context, state.end - state.begin);
    gpyr_status status = state.seen ? GPYR_OK : GPYR_ERROR_MEMORY;
    for (gpyr_dart id = state.begin; status == GPYR_OK && id < state.end; id += BATCH) {
        status = trace_faces(context, &state, id);
    }
    gp_free(state.seen);
    gp_free(state.slots);
    gpyr_path_free(&state.edge);
    gpyr_path_free(&state.face);
    ((tracer *)tracers)[range] = state;
    return status;
}

/* Two holes may start at one point, but not along one edge. */
static int compare_rings(const void *left, const void *right) {
    const gpyr_point *a = ((const gpyr_ring *)left)->points;
    const gpyr_point *b = ((const gpyr_ring *)right)->points;
    const int i = same_point(a[0], b[0]);
    return (int)precedes(b[i], a[i]) - (int)precedes(a[i], b[i]);
}

/* The rings of all ranges, on their way into polygons. */
typedef struct assembly {
    const tracer *tracers;
    const found_ring **outer; /* by region, its largest ring */
    gpyr_polygons *made;
} assembly;

static gpyr_status orient_rings(gpyr_context *context, void *user, int64_t range, int64_t next) {
    (void)context, (void)next;
    const assembly *job = user;
    const tracer *state = &job->tracers[range];
    for (int64_t k = 0; k < state->ring_count; k++) {
        const found_ring *ring = &state->rings[k];
        gpyr_point *points = ring->points;
        const bool reversed = (ring->area > 0) != (ring == job->outer[ring->region]);
        for (int64_t i = 1, j = ring->count - 1; reversed && i < j; i++, j--) {
            const gpyr_point point = points[i];
            points[i] = points[j];
            points[j] = point;
        }
    }
    return GPYR_OK;
}

/* Finds each region's outer ring and its number of rings; returns the number of all. */
static int64_t count_rings(const assembly *job) {
    int64_t total = 0;
    for (const tracer *it = job->tracers; it < job->tracers + job->made->ranges; it++) {
        for (int64_t k = 0; k < it->ring_count; k++, total++) {
            const found_ring *ring = &it->rings[k], **outer = &job->outer[ring->region];
            job->made->polygons[ring->region].ring_count++;
            *outer = !*outer || fabs(ring->area) > fabs((*outer)->area) ? ring : *outer;
        }
    }
    return total;
}

static void group_rings(const assembly *job) {
    gpyr_polygons *made = job->made;
    for (int64_t region = 1, start = 0; region <= made->count; region++) {
        gpyr_polygon *polygon = &made->polygons[region];
        polygon->label = gp_region_label(job->tracers->pyramid, job->tracers->level, region);
        polygon->rings = made->rings + start;
        start += polygon->ring_count;
        polygon->ring_count = polygon->ring_count > 0;
    }
    for (const tracer *it = job->tracers; it < job->tracers + made->ranges; it++) {
        for (int64_t k = 0; k < it->ring_count; k++) {
            const found_ring *ring = &it->rings[k];
            gpyr_polygon *polygon = &made->polygons[ring->region];
            const int64_t place = ring == job->outer[ring->region] ? 0 : polygon->ring_count++;
            made->rings[polygon->rings - made->rings + place] =
                (gpyr_ring){ring->points, ring->count};
        }
    }
}

static gpyr_status sort_holes(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const gpyr_polygons *made = user;
    for (int64_t region = begin + 1; region <= end; region++) {
        const gpyr_polygon *polygon = &made->polygons[region];
        if (polygon->ring_count > 2) {
            qsort(made->rings + (polygon->rings - made->rings) + 1, (size_t)polygon->ring_count - 1,
                  sizeof(gpyr_ring), compare_rings);
        }
    }
    return GPYR_OK;
}

static gpyr_status assemble(gpyr_context *context, const tracer *tracers, gpyr_polygons *made) {
    made->count = gpyr_pyramid_region_count(tracers->pyramid, tracers->level);
    made->signed_labels = gp_type_is_signed(gpyr_pyramid_layout(tracers->pyramid)->type);
    made->polygons = gp_alloc_zeroed(context, made->count + 1, sizeof *made->polygons);
    assembly job = {tracers, gp_alloc_zeroed(context, made->count + 1, sizeof(found_ring *)), made};
    if (made->polygons && job.outer) {
        made->rings = gp_alloc(context, count_rings(&job), sizeof *made->rings);
    }
    const gpyr_status status =
        made->rings ? gp_parallel(context, "turning rings", made->ranges, 1, orient_rings, &job)
                    : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        group_rings(&job);
    }
    gp_free(job.outer);
    GP_TRY(status);
    return gp_parallel(context, "sorting holes", made->count, REGIONS_A_PIECE, sort_holes, made);
}

/* A range may walk the whole of a face that is not its own, so there are few. */
static gpyr_status trace(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                         gpyr_polygons *made) {
    const int64_t limit = pyramid->levels[level].map->limit;
    const int64_t ranges = gp_min(MOST_RANGES, 1 + limit / GP_DARTS_A_PIECE);
    made->ranges = ranges;
    tracer tracers[MOST_RANGES] = {{0}};
    for (int64_t k = 0; k < ranges; k++) {
        tracers[k] = (tracer){pyramid, level, limit * k / ranges, .end = limit * (k + 1) / ranges};
    }
    gpyr_status status = gp_parallel(context, "tracing polygons", ranges, 1, trace_range, tracers);
    status = status == GPYR_OK ? assemble(context, tracers, made) : status;
    for (int64_t k = 0; k < ranges; k++) {
        made->blocks[k] = tracers[k].last;
        gp_free(tracers[k].rings);
    }
    return status;
}

/* For a level of a scene that has no edge inside a region. */
gpyr_status gp_polygons_trace(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                              gpyr_polygons **polygons) {
    gpyr_polygons *made = gp_alloc_zeroed(context, 1, sizeof *made);
    const gpyr_status status = made ? trace(context, pyramid, level, made) : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        *polygons = made;
    } else {
        gpyr_polygons_free(made);
    }
    return status;
}

void gpyr_polygons_free(gpyr_polygons *polygons) {
    if (polygons) {
        for (int64_t k = 0; k < polygons->ranges; k++) {
            while (polygons->blocks[k]) {
                block *last = polygons->blocks[k];
                polygons->blocks[k] = last->earlier;
                gp_free(last);
            }
        }
        gp_free(polygons->polygons);
        gp_free(polygons->rings);
    }
    gp_free(polygons);
}

int64_t gpyr_polygons_count(const gpyr_polygons *polygons) {
    return polygons->count;
}

bool gpyr_polygons_has_signed_labels(const gpyr_polygons *polygons) {
    return polygons->signed_labels;
}

const gpyr_polygon *gpyr_polygons_get(const gpyr_polygons *polygons, int64_t region) {
    return region >= 1 && region <= polygons->count ? &polygons->polygons[region] : NULL;
}
