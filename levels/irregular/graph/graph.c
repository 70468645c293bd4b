/* The graph is read from the pixels once, and from then on only merged. Means and variances are
 * pooled from those of the parts; contacts are renamed, sorted by counting and fused. So a round
 * costs what its own regions and contacts do, and two regions never have more than one contact.
 *
 * A graph without arrays is raised straight from the pixels, to the same result. */
#include "levels/irregular/graph/graph.h"

static gpyr_status allocate_regions(gpyr_context *context, gp_graph *graph, int64_t count) {
    const int channels = graph->sight.image->layout.channels;
    graph->size = gp_alloc_zeroed(context, count + 1, sizeof *graph->size);
    graph->mean = gp_alloc_zeroed(context, (count + 1) * channels, sizeof *graph->mean);
    graph->variance = gp_alloc_zeroed(context, count + 1, sizeof *graph->variance);
    graph->first = gp_alloc_zeroed(context, count + 1, sizeof *graph->first);
    return graph->size && graph->mean && graph->variance && graph->first ? GPYR_OK
                                                                         : GPYR_ERROR_MEMORY;
}

static gpyr_status resize_contacts(gpyr_context *context, gp_graph *graph, int64_t count) {
    gpyr_adjacency *contacts = gp_resize(context, graph->contacts, count, sizeof *contacts);
    graph->contacts = contacts ? contacts : graph->contacts;
    if (!contacts || !graph->has_values) {
        return contacts ? GPYR_OK : GPYR_ERROR_MEMORY;
    }
    gpyr_values *values = gp_resize(context, graph->values, count, sizeof *values);
    graph->values = values ? values : graph->values;
    return values ? GPYR_OK : GPYR_ERROR_MEMORY;
}

void gp_graph_release(gp_graph *graph) {
    gp_free(graph->size);
    gp_free(graph->mean);
    gp_free(graph->variance);
    gp_free(graph->first);
    gp_free(graph->contacts);
    gp_free(graph->values);
    *graph = (gp_graph){0};
}

static inline void add_contact(gp_graph *graph, int64_t a, int64_t b, int64_t size,
                               gpyr_values values) {
    if (graph->values) {
        graph->values[graph->contact_count] = values;
    }
    graph->contacts[graph->contact_count++] = (gpyr_adjacency){a, b, size, values.least};
}

static inline gpyr_values facet_values(const gp_graph *graph, int64_t a, int64_t b) {
    const double value = gp_facet_value(&graph->sight, a, b);
    return (gpyr_values){value, value, value};
}

static inline void read_pixel(gp_graph *graph, int64_t region, int64_t pixel) {
    const gpyr_image *image = graph->sight.image;
    const int channels = image->layout.channels;
    graph->size[region] = 1;
    graph->first[region] = (uint32_t)pixel;
    for (int c = 0; c < channels; c++) {
        graph->mean[region * channels + c] =
            gp_real_get(image->layout.type, image->samples, pixel * channels + c);
    }
}

gpyr_status gp_graph_read(gpyr_context *context, gp_graph *graph) {
    if (graph->size) {
        return GPYR_OK;
    }
    const gp_lattice *lattice = graph->sight.lattice;
    int64_t facets = 0;
    for (int axis = 0; axis < lattice->dimension; axis++) {
        facets += lattice->pixels - lattice->pixels / lattice->size[axis];
    }
    GP_TRY(allocate_regions(context, graph, lattice->pixels));
    GP_TRY(resize_contacts(context, graph, facets));
    for (int64_t pixel = 0; pixel < lattice->pixels; pixel++) {
        read_pixel(graph, pixel + 1, pixel);
    }
    for (gp_grid_facet f = gp_facets_of(lattice); gp_facet_next(&f);) {
        add_contact(graph, f.a + 1, f.b + 1, 1, facet_values(graph, f.a, f.b));
    }
    return GPYR_OK;
}

/* Pools the statistics of `part` into `whole`, or moves them there if it is the first part. */
static inline void pool(gp_graph *graph, int64_t whole, int64_t part, bool first) {
    const int channels = graph->sight.image->layout.channels;
    const int64_t size = (first ? 0 : graph->size[whole]) + graph->size[part];
    const double share = (double)graph->size[part] / (double)size;
    double squares = 0;
    for (int c = 0; c < channels; c++) {
        double *mean = &graph->mean[whole * channels + c];
        const double other = graph->mean[part * channels + c], gap = other - *mean;
        *mean = first ? other : *mean + share * gap;
        squares += gap * gap;
    }
    graph->variance[whole] =
        (1 - share) * (graph->variance[whole] + share * squares) + share * graph->variance[part];
    graph->size[whole] = size;
    graph->first[whole] = graph->first[first ? part : whole];
}

void gp_graph_pool(gp_graph *graph, int64_t whole, int64_t part) {
    pool(graph, whole, part, false);
}

/* No region's number grows, so none is overwritten before it is read. A pixel passes through a
 * spare region after the last. */
static gpyr_status raise_regions(gpyr_context *context, gp_graph *graph, const uint32_t *up,
                                 int64_t count) {
    const bool unread = !graph->size;
    GP_TRY(unread ? allocate_regions(context, graph, count + 1) : GPYR_OK);
    for (int64_t region = 1, begun = 0; region <= graph->region_count; region++) {
        if (unread) {
            read_pixel(graph, count + 1, region - 1);
        }
        pool(graph, up[region], unread ? count + 1 : region, up[region] > begun);
        begun = gp_max(begun, up[region]);
    }
    graph->region_count = count;
    return GPYR_OK;
}

/* The old contacts that stay, by the smaller of their new regions. An id is an index or, in a graph
 * without arrays, a pixel above `shift` bits of an axis. */
typedef struct sorting {
    gp_graph old;
    const uint32_t *up;
    uint32_t *ends; /* by region, where its ids end */
    uint32_t *ids;
    uint32_t *latest; /* by region, 1 + the last new contact that has it as `b` */
    int shift;
    gp_grid_facet facets;
} sorting;

static inline void place(const sorting *s, uint32_t a, uint32_t b, int64_t id) {
    if (!s->ids) {
        s->ends[gp_min(a, b) + 1] += a != b;
    } else if (a != b) {
        s->ids[s->ends[gp_min(a, b)]++] = (uint32_t)id;
    }
}

/* Counts the ids if there is no room for them yet. */
static void place_all(const sorting *from) {
    const sorting s = *from;
    for (int64_t k = 0; k < s.old.contact_count; k++) {
        place(&s, s.up[s.old.contacts[k].a], s.up[s.old.contacts[k].b], k);
    }
    for (gp_grid_facet f = s.facets; !s.old.contacts && gp_facet_next(&f);) {
        place(&s, s.up[f.a + 1], s.up[f.b + 1], f.a << s.shift | f.axis);
    }
}

static inline gpyr_adjacency old_contact(const sorting *s, uint32_t id) {
    if (s->old.contacts) {
        return s->old.contacts[id];
    }
    const int64_t a = (id >> s->shift) + 1;
    return (gpyr_adjacency){a, a + s->facets.stride[id & ((1U << s->shift) - 1)], 1, 0};
}

/* Makes one of all the contacts of region `a` with each later one. */
static inline void fuse_contacts(const sorting *s, uint32_t a, gp_graph *graph) {
    const int64_t before = graph->contact_count;
    for (uint32_t at = s->ends[a - 1]; at < s->ends[a]; at++) {
        const gpyr_adjacency old = old_contact(s, s->ids[at]);
        const uint32_t b = s->up[old.a] + s->up[old.b] - a;
        const gpyr_values values = s->old.contacts ? gp_graph_values(&s->old, s->ids[at])
                                                   : facet_values(graph, old.a - 1, old.b - 1);
        if (s->latest[b] <= before) {
            add_contact(graph, a, b, old.size, values);
            s->latest[b] = (uint32_t)graph->contact_count;
        } else {
            gp_graph_fuse(graph, s->latest[b] - 1, old.size, values);
        }
    }
}

/* The arrays grow by small steps, since they are most of a build's memory. */
static gpyr_status fuse_all(gpyr_context *context, const sorting *from, int64_t count,
                            gp_graph *graph) {
    const sorting s = *from;
    int64_t room = 0;
    GP_TRY(resize_contacts(context, graph, room));
    for (uint32_t a = 1; a <= count; a++) {
        const int64_t needed = graph->contact_count + s.ends[a] - s.ends[a - 1];
        if (needed > room) {
            room = needed + gp_min(s.ends[count] - s.ends[a], gp_max(s.ends[count] / 32, 256));
            GP_TRY(resize_contacts(context, graph, room));
        }
        fuse_contacts(&s, a, graph);
    }
    return GPYR_OK;
}

static gpyr_status raise_contacts(gpyr_context *context, gp_graph *graph, sorting *s,
                                  int64_t count) {
    s->ends = gp_alloc_zeroed(context, count + 2, sizeof *s->ends);
    s->latest = gp_alloc_zeroed(context, count + 1, sizeof *s->latest);
    if (!s->ends || !s->latest) {
        return GPYR_ERROR_MEMORY;
    }
    place_all(s);
    for (int64_t region = 1; region <= count; region++) {
        s->ends[region + 1] += s->ends[region];
    }
    s->ids = gp_alloc(context, s->ends[count + 1], sizeof *s->ids);
    if (!s->ids) {
        return GPYR_ERROR_MEMORY;
    }
    place_all(s);
    return fuse_all(context, s, count, graph);
}

gpyr_status gp_graph_raise(gpyr_context *context, gp_graph *graph, const uint32_t *up,
                           int64_t count) {
    sorting s = {.old = *graph, .up = up, .facets = gp_facets_of(graph->sight.lattice)};
    while (1 << s.shift < s.facets.dimension) {
        s.shift++;
    }
    graph->contacts = NULL;
    graph->values = NULL;
    graph->contact_count = 0;
    const gpyr_status status = raise_contacts(context, graph, &s, count);
    gp_free(s.old.contacts);
    gp_free(s.old.values);
    gp_free(s.ends);
    gp_free(s.ids);
    gp_free(s.latest);
    return status == GPYR_OK ? raise_regions(context, graph, up, count) : status;
}

gpyr_status gp_graph_merge(gpyr_context *context, gp_graph *graph, uint32_t *groups) {
    const int64_t count =
        gp_forest_number(groups, graph->region_count + 1) - 1; /* less the outside */
    return gp_graph_raise(context, graph, groups, count);
}
