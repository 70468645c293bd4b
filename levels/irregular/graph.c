/* The graph is read from the pixels once, and from then on only merged. Means and variances are
 * pooled from those of the parts; contacts are renamed, sorted by counting and fused. So a round
 * costs what its own regions and contacts do, and two regions never have more than one contact. */
#include "levels/irregular/graph.h"

#include <math.h>

/* It is 0 only between equal pixels, even where the squares underflow. */
static double contrast(const gpyr_image *image, int64_t a, int64_t b) {
    const int channels = image->layout.channels;
    double squares = 0, most = 0;
    for (int c = 0; c < channels; c++) {
        const double gap = fabs(gp_sample_difference(image, a * channels + c, b * channels + c));
        squares += gap * gap;
        most = gap > most ? gap : most;
    }
    return channels == 1 || squares == 0 ? most : sqrt(squares);
}

static void list_contacts(const gpyr_image *image, const gp_lattice *lattice,
                          gpyr_adjacency *contact) {
    int64_t position[GPYR_MAX_DIMENSION] = {0};
    for (int64_t pixel = 0; pixel < lattice->pixels; pixel++) {
        int64_t stride = 1;
        for (int axis = 0; axis < lattice->dimension; axis++) {
            if (position[axis] + 1 < lattice->size[axis]) {
                *contact++ = (gpyr_adjacency){pixel + 1, pixel + stride + 1, 1,
                                              contrast(image, pixel, pixel + stride)};
            }
            stride *= lattice->size[axis];
        }
        for (int axis = 0; axis < lattice->dimension && ++position[axis] == lattice->size[axis];
             axis++) {
            position[axis] = 0;
        }
    }
}

gpyr_status gp_graph_create(gpyr_context *context, const gpyr_image *image,
                            const gp_lattice *lattice, gp_graph *graph) {
    const int channels = image->layout.channels;
    const int64_t pixels = image->pixels;
    *graph = (gp_graph){.channels = channels, .region_count = pixels};
    for (int axis = 0; axis < lattice->dimension; axis++) {
        graph->contact_count += pixels - pixels / lattice->size[axis];
    }
    graph->size = gp_alloc_zeroed(context, pixels + 1, sizeof *graph->size);
    graph->mean = gp_alloc_zeroed(context, (pixels + 1) * channels, sizeof *graph->mean);
    graph->variance = gp_alloc_zeroed(context, pixels + 1, sizeof *graph->variance);
    graph->contacts = gp_alloc(context, graph->contact_count, sizeof *graph->contacts);
    if (!graph->size || !graph->mean || !graph->variance || !graph->contacts) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t region = 1; region <= pixels; region++) {
        graph->size[region] = 1;
    }
    for (int64_t k = 0; k < pixels * channels; k++) {
        graph->mean[channels + k] = gp_real_get(image->layout.type, image->samples, k);
    }
    list_contacts(image, lattice, graph->contacts);
    return GPYR_OK;
}

void gp_graph_release(gp_graph *graph) {
    gp_free(graph->size);
    gp_free(graph->mean);
    gp_free(graph->variance);
    gp_free(graph->contacts);
}

/* Pools the statistics of `part` into `whole`, or moves them there if it is the first part. */
static void pool(gp_graph *graph, int64_t whole, int64_t part, bool first) {
    const int64_t size = (first ? 0 : graph->size[whole]) + graph->size[part];
    const double share = (double)graph->size[part] / (double)size;
    double squares = 0;
    for (int c = 0; c < graph->channels; c++) {
        double *mean = &graph->mean[whole * graph->channels + c];
        const double other = graph->mean[part * graph->channels + c], gap = other - *mean;
        *mean = first ? other : *mean + share * gap;
        squares += gap * gap;
    }
    graph->variance[whole] =
        (1 - share) * (graph->variance[whole] + share * squares) + share * graph->variance[part];
    graph->size[whole] = size;
}

/* Renames the contacts and sorts them by `a` into a new array, without those inside a region. */
static gpyr_status sort_contacts(gpyr_context *context, gp_graph *graph, const uint32_t *up,
                                 int64_t *starts, int64_t count) {
    for (int64_t k = 0; k < graph->contact_count; k++) {
        const uint32_t a = up[graph->contacts[k].a], b = up[graph->contacts[k].b];
        starts[gp_min(a, b) + 1] += a != b;
    }
    for (int64_t region = 1; region <= count; region++) {
        starts[region + 1] += starts[region];
    }
    const int64_t kept = starts[count + 1];
    gpyr_adjacency *sorted = gp_alloc(context, kept, sizeof *sorted);
    if (!sorted) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t k = 0; k < graph->contact_count; k++) {
        const gpyr_adjacency old = graph->contacts[k];
        const int64_t a = gp_min(up[old.a], up[old.b]), b = gp_max(up[old.a], up[old.b]);
        if (a != b) {
            sorted[starts[a]++] = (gpyr_adjacency){a, b, old.size, old.contrast};
        }
    }
    gp_free(graph->contacts);
    graph->contacts = sorted;
    graph->contact_count = kept;
    return GPYR_OK;
}

/* Makes one of all the contacts of two regions. `latest` is scratch by region. */
static void fuse_contacts(gp_graph *graph, int64_t *latest, int64_t count) {
    gpyr_adjacency *contacts = graph->contacts;
    for (int64_t region = 0; region <= count; region++) {
        latest[region] = GPYR_NONE;
    }
    int64_t kept = 0;
    for (int64_t k = 0; k < graph->contact_count; k++) {
        const gpyr_adjacency contact = contacts[k];
        const int64_t twin = latest[contact.b];
        if (twin != GPYR_NONE && contacts[twin].a == contact.a) {
            contacts[twin].size += contact.size;
            if (contact.contrast < contacts[twin].contrast) {
                contacts[twin].contrast = contact.contrast;
            }
        } else {
            latest[contact.b] = kept;
            contacts[kept++] = contact;
        }
    }
    graph->contact_count = kept;
}

gpyr_status gp_graph_raise(gpyr_context *context, gp_graph *graph, const uint32_t *up,
                           int64_t count) {
    int64_t *scratch = gp_alloc_zeroed(context, count + 2, sizeof *scratch);
    const gpyr_status status =
        scratch ? sort_contacts(context, graph, up, scratch, count) : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        fuse_contacts(graph, scratch, count);
        /* No region's number grows, so none is overwritten before it is read. */
        for (int64_t region = 1, begun = 0; region <= graph->region_count; region++) {
            pool(graph, up[region], region, up[region] > begun);
            begun = gp_max(begun, up[region]);
        }
        graph->region_count = count;
    }
    gp_free(scratch);
    return status;
}
