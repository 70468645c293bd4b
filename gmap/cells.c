/* A map from indexed cells.
 *
 * Each cell is first made by itself. Its *facets* (the edges of a face, the faces of a volume) are
 * then named by their vertices, read from the least towards its lesser neighbour. Two cells name a
 * facet that they share alike however they turn, and the darts that the names start from are the
 * ones to sew. Counting sorts bring equal names together, in linear time. */
#include "gmap/cells.h"

#include "gmap/attribute.h"

#include <stdio.h>
#include <string.h>

/* Corners of faces, anticlockwise from outside. */
static const int TETRAHEDRON[4][4] = {{0, 2, 1}, {0, 1, 3}, {1, 2, 3}, {0, 3, 2}};
static const int HEXAHEDRON[6][4] = {{0, 3, 2, 1}, {4, 5, 6, 7}, {0, 1, 5, 4},
                                     {1, 2, 6, 5}, {2, 3, 7, 6}, {3, 0, 4, 7}};

typedef struct builder {
    const gp_cells *cells;
    gpyr_map *map;
    uint32_t *vertex; /* by dart */
    int64_t darts;    /* made so far */
    /* A facet is `width` numbers: its name, then its dart. A triangle's name ends as it starts. */
    int width;
    uint32_t *facets, *spare;
    int64_t facet_count;
    uint32_t *tally; /* by vertex */
} builder;

static void add_polygon(builder *job, const uint32_t *corners, int64_t size) {
    const gpyr_dart first = job->darts;
    for (int64_t k = 0; k < size; k++) {
        const gpyr_dart dart = first + 2 * k;
        const int64_t next = k + 1 < size ? k + 1 : 0;
        gp_link(job->map, 0, dart, dart + 1);
        gp_link(job->map, 1, dart + 1, first + 2 * next);
        for (int i = 2; i <= job->map->dimension; i++) {
            gp_link(job->map, i, dart, dart);
            gp_link(job->map, i, dart + 1, dart + 1);
        }
        job->vertex[dart] = corners[k];
        job->vertex[dart + 1] = corners[next];
    }
    job->darts += 2 * size;
}

/* The facet that has the darts from `first` up to `end`; darts d and d ^ 1 are an edge's ends. */
static void add_facet(builder *job, gpyr_dart first, gpyr_dart end) {
    const uint32_t *vertex = job->vertex;
    gpyr_dart least = first;
    for (gpyr_dart dart = first + 1; dart < end; dart++) {
        if (vertex[dart] < vertex[least] ||
            (vertex[dart] == vertex[least] && vertex[dart ^ 1] < vertex[least ^ 1])) {
            least = dart;
        }
    }
    uint32_t *facet = job->facets + job->width * job->facet_count++;
    facet[job->width - 1] = (uint32_t)least;
    for (int k = 0; k < job->width - 1; k++, least = gp_row(job->map, least ^ 1)[1]) {
        facet[k] = vertex[least];
    }
}

static gpyr_status refuse_repeat(gpyr_context *context, int64_t cell, uint32_t vertex) {
    return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "cell %" PRId64 " repeats vertex %" PRIu32, cell,
                   vertex);
}

static gpyr_status add_face(gpyr_context *context, builder *job, int64_t cell,
                            const uint32_t *corners, int64_t size) {
    const gpyr_dart first = job->darts;
    add_polygon(job, corners, size);
    for (gpyr_dart dart = first; dart < job->darts; dart += 2) {
        if (job->vertex[dart] == job->vertex[dart + 1]) {
            return refuse_repeat(context, cell, job->vertex[dart]);
        }
        add_facet(job, dart, dart + 2);
    }
    return GPYR_OK;
}

static gpyr_status add_volume(gpyr_context *context, builder *job, int64_t cell,
                              const uint32_t *corners, int64_t size) {
    for (int64_t k = 0; k < size * size; k++) {
        if (k / size < k % size && corners[k / size] == corners[k % size]) {
            return refuse_repeat(context, cell, corners[k / size]);
        }
    }
    const int sides = size == 4 ? 3 : 4;
    gpyr_dart along[8][8]; /* by two corners, the dart that leaves the first for the second */
    memset(along, 0xff, sizeof along);
    for (int face = 0; face < 2 * sides - 2; face++) {
        const int *round = size == 4 ? TETRAHEDRON[face] : HEXAHEDRON[face];
        const uint32_t polygon[] = {corners[round[0]], corners[round[1]], corners[round[2]],
                                    corners[round[3]]};
        const gpyr_dart first = job->darts;
        add_polygon(job, polygon, sides);
        add_facet(job, first, job->darts);
        for (int k = 0; k < sides; k++) {
            const int from = round[k], to = round[(k + 1) % sides];
            along[from][to] = first + 2 * k;
            if (along[to][from] != GPYR_NONE) {
                gp_link(job->map, 2, along[from][to], along[to][from] + 1);
                gp_link(job->map, 2, along[from][to] + 1, along[to][from]);
            }
        }
    }
    return GPYR_OK;
}

static void sort_facets(builder *job, int column) {
    const int width = job->width;
    memset(job->tally, 0, (size_t)(job->cells->point_count + 1) * sizeof *job->tally);
    for (int64_t k = 0; k < job->facet_count; k++) {
        job->tally[job->facets[width * k + column] + 1]++;
    }
    for (int64_t vertex = 0; vertex < job->cells->point_count; vertex++) {
        job->tally[vertex + 1] += job->tally[vertex];
    }
    for (int64_t k = 0; k < job->facet_count; k++) {
        const uint32_t *facet = job->facets + width * k;
        uint32_t *place = job->spare + (int64_t)width * job->tally[facet[column]]++;
        for (int j = 0; j < width; j++) {
            place[j] = facet[j];
        }
    }
    uint32_t *sorted = job->spare;
    job->spare = job->facets;
    job->facets = sorted;
}

static gpyr_status refuse_facet(gpyr_context *context, const builder *job, const uint32_t *facet,
                                int64_t sharers) {
    char names[400] = "";
    const bool is_edge = job->map->dimension == 2;
    const int count = is_edge ? 2 : facet[3] == facet[0] ? 3 : 4;
    for (int k = 0; k < count; k++) {
        size_t length = strlen(names);
        length += (size_t)snprintf(names + length, sizeof names - length, "%s%" PRIu32,
                                   k == 0          ? ""
                                   : k + 1 < count ? ", "
                                                   : " and ",
                                   facet[k]);
        if (job->cells->points) {
            const double *at = job->cells->points + 3 * (int64_t)facet[k];
            (void)snprintf(names + length, sizeof names - length, " at (%g, %g, %g)", at[0], at[1],
                           at[2]);
        }
    }
    return GP_FAIL(context, GPYR_ERROR_INVALID,
                   "not a manifold: the %s of vertices %s, counted from 0, is in %" PRId64 " %s",
                   is_edge ? "edge" : "face", names, sharers, is_edge ? "faces" : "volumes");
}

static void sew(gpyr_map *map, gpyr_dart start, gpyr_dart other) {
    gpyr_dart dart = start;
    do {
        gp_link(map, map->dimension, dart, other);
        gp_link(map, map->dimension, dart ^ 1, other ^ 1);
        dart = gp_row(map, dart ^ 1)[1];
        other = gp_row(map, other ^ 1)[1];
    } while (map->dimension == 3 && dart != start);
}

static gpyr_status sew_facets(gpyr_context *context, builder *job) {
    const int width = job->width;
    for (int column = width - 2; column >= 0; column--) {
        GP_TRY(gp_progress(context, "sewing cells", width - 2 - column, width));
        sort_facets(job, column);
    }
    for (int64_t k = 0, alike = 1; k < job->facet_count; k += alike) {
        const uint32_t *facet = job->facets + width * k;
        for (alike = 1;
             k + alike < job->facet_count &&
             !memcmp(facet, facet + width * alike, (size_t)(width - 1) * sizeof *facet);) {
            alike++;
        }
        if (alike > 2) {
            return refuse_facet(context, job, facet, alike);
        }
        if (alike == 2) {
            sew(job->map, facet[width - 1], facet[2 * width - 1]);
        }
    }
    return GPYR_OK;
}

/* A vertex of the map is an orbit, of which one of the mesh may have several. That changes the
 * homology, so the user is told. */
static gpyr_status place_vertices(gpyr_context *context, const builder *job, gpyr_list *stack) {
    const gpyr_attribute_spec spec = {.name = GPYR_POSITION, .type = GPYR_FLOAT64, .components = 3};
    gpyr_attribute *positions = NULL;
    GP_TRY(gp_attribute_add(context, job->map, &spec, &positions));
    memset(job->tally, 0, (size_t)job->cells->point_count * sizeof *job->tally);
    int64_t pinches = 0;
    for (gpyr_dart dart = 0; dart < job->darts; dart++) {
        if (positions->slots[dart]) {
            continue;
        }
        pinches += ++job->tally[job->vertex[dart]] == 2;
        GP_TRY(gp_slots_reserve(context, positions, 1));
        const uint32_t slot =
            gp_slot_take(positions, job->cells->points + 3 * (int64_t)job->vertex[dart]);
        gp_slot_assign(positions, dart, slot);
        GP_TRY(gp_list_push(context, stack, dart));
        while (stack->count > 0) {
            const uint32_t *row = gp_row(job->map, stack->items[--stack->count]);
            for (int i = 1; i <= job->map->dimension; i++) {
                if (!positions->slots[row[i]]) {
                    gp_slot_assign(positions, row[i], slot);
                    GP_TRY(gp_list_push(context, stack, row[i]));
                }
            }
        }
    }
    if (pinches > 0) {
        gp_note(context,
                "the mesh is pinched at %" PRId64 " of its vertices; the map takes it apart there, "
                "which changes its counts and its homology",
                pinches);
    }
    return GPYR_OK;
}

static gpyr_status make_room(gpyr_context *context, int dimension, builder *job) {
    const gp_cells *cells = job->cells;
    const int64_t corners = gp_cell_start(cells, cells->count);
    int64_t facets = dimension == 2 ? corners : 0;
    for (int64_t cell = 0; dimension == 3 && cell < cells->count; cell++) {
        const int64_t size = gp_cell_start(cells, cell + 1) - gp_cell_start(cells, cell);
        if (size != 4 && size != 8) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                           "cell %" PRId64 " has %" PRId64
                           " corners, where a tetrahedron has 4 and a hexahedron 8",
                           cell, size);
        }
        facets += size == 4 ? 4 : 6;
    }
    GP_TRY(gp_map_allocate(context, dimension, corners * (dimension == 2 ? 2 : 6), &job->map));
    job->width = 2 * dimension - 1;
    job->vertex = gp_alloc(context, job->map->count, sizeof *job->vertex);
    job->facets = gp_alloc(context, facets * job->width, sizeof *job->facets);
    job->spare = gp_alloc(context, facets * job->width, sizeof *job->spare);
    job->tally = gp_alloc(context, cells->point_count + 1, sizeof *job->tally);
    return job->vertex && job->facets && job->spare && job->tally ? GPYR_OK : GPYR_ERROR_MEMORY;
}

static gpyr_status build(gpyr_context *context, int dimension, builder *job) {
    GP_TRY(make_room(context, dimension, job));
    for (int64_t cell = 0; cell < job->cells->count; cell++) {
        const int64_t start = gp_cell_start(job->cells, cell);
        GP_TRY((dimension == 2 ? add_face
                               : add_volume)(context, job, cell, job->cells->corners + start,
                                             gp_cell_start(job->cells, cell + 1) - start));
    }
    return sew_facets(context, job);
}

gpyr_status gp_map_from_cells(gpyr_context *context, int dimension, const gp_cells *cells,
                              gpyr_map **map) {
    builder job = {.cells = cells};
    gpyr_list stack = {0};
    gpyr_status status = build(context, dimension, &job);
    gp_free(job.facets);
    gp_free(job.spare);
    if (status == GPYR_OK && cells->points) {
        status = place_vertices(context, &job, &stack);
    }
    gp_free(job.tally);
    gp_free(job.vertex);
    gpyr_list_free(&stack);
    if (status == GPYR_OK) {
        *map = job.map;
    } else {
        gpyr_map_free(job.map);
    }
    return status;
}

const gpyr_attribute *gp_positions(const gpyr_map *map) {
    const gpyr_attribute *found = gpyr_map_attribute(map, GPYR_POSITION);
    return found && found->spec.dimension == 0 && found->spec.type == GPYR_FLOAT64 &&
                   found->spec.components == 3
               ? found
               : NULL;
}
