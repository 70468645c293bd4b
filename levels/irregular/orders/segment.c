/* The rule for photographs. It makes superpixels, and merges those greedily at the cost
 *
 *     border * difference^0.42 * size^0.16 / share^0.18.
 *
 * The *border* is the mean along the contact of the gradient, and of how far apart the histograms
 * of the superpixels on its two sides were. That second part stands in for the half discs of
 * Arbelaez, Maire, Fowlkes and Malik (2011), at almost no cost. The *difference* is that of the
 * histograms of the two whole regions, so two shades of one texture merge although their border
 * shows. The *size* is half the harmonic mean of theirs, and the *share* how much of the shorter
 * perimeter the contact takes, which keeps regions compact.
 *
 * The constants were set on 40 training pictures of BSDS500; none is critical. */
#include "levels/irregular/orders/cues.h"
#include "levels/irregular/orders/orders.h"

#define FINE_SIGMA 1.0
#define COARSE_SIGMA 3.0

/* In the border, where each cue is first divided by its mean over the picture. */
#define GRADIENT_WEIGHT 0.28
#define DETECTOR_WEIGHT 3.0 /* of a boundary image, which takes the gradient's place */
#define COLOUR_WEIGHT 0.6
#define TEXTURE_WEIGHT 0.12

/* In the difference, against 1 for the colours. */
#define WHOLE_TEXTURE_WEIGHT 3.3F
#define LEAST_DIFFERENCE 0.01F

#define DIFFERENCE_POWER 0.42F
#define SIZE_POWER 0.16F
#define SHARE_POWER 0.18F

enum { SUPERPIXEL_SIZE = 256, FEWEST_SUPERPIXELS = 600 };

typedef struct segmenter {
    gp_planes planes;
    gpyr_image *steepness; /* floats */
    /* By region: GP_BINS counts, the roots of their shares, and the facets about it. */
    float *histograms, *roots;
    int64_t *perimeters;
} segmenter;

static float harmonic_size(const gp_graph *graph, const gpyr_adjacency *contact) {
    const float a = (float)graph->size[contact->a], b = (float)graph->size[contact->b];
    return a * b / (a + b);
}

/* Small, alike and weakly parted basins go first. The graph's image is the planes, interleaved. */
static double basin_cost(void *user, const gp_graph *graph, int64_t contact) {
    (void)user;
    const gpyr_adjacency *it = &graph->contacts[contact];
    const int channels = graph->sight.image->layout.channels;
    double squares = 1;
    for (int c = 0; c < channels; c++) {
        const double gap = graph->mean[it->a * channels + c] - graph->mean[it->b * channels + c];
        squares += gap * gap;
    }
    return sqrt(squares / (double)it->size) * graph->values[contact].mean *
           harmonic_size(graph, it);
}

static gpyr_status interleave(gpyr_context *context, const gp_planes *planes, gpyr_layout layout,
                              gpyr_image **image) {
    layout.channels = planes->channels;
    GP_TRY(gpyr_image_create(context, &layout, image));
    float *to = (*image)->samples;
    for (int64_t pixel = 0; pixel < planes->lattice->pixels; pixel++) {
        for (int c = 0; c < planes->channels; c++) {
            *to++ = planes->values[c * planes->lattice->pixels + pixel];
        }
    }
    return GPYR_OK;
}

/* The basins of the fine gradient, merged down to the number of superpixels. These merges cost 0,
 * since their own costs are on another scale. */
static gpyr_status make_superpixels(gpyr_context *context, segmenter *s, const gp_sight *sight,
                                    const gp_merger *merger) {
    const int64_t pixels = sight->lattice->pixels;
    gpyr_irregular_options options = *merger->options;
    options.threshold = 0;
    gp_merger early = *merger;
    early.options = &options;
    early.most =
        gp_min(merger->most, pixels - gp_max(FEWEST_SUPERPIXELS, pixels / SUPERPIXEL_SIZE));
    gpyr_image *colours = NULL;
    GP_TRY(interleave(context, &s->planes, s->steepness->layout, &colours));
    if (!sight->boundary) {
        gp_planes_gradient(&s->planes, FINE_SIGMA, s->steepness->samples);
    }
    gp_graph basins = {
        .sight = {sight->lattice, colours, sight->boundary ? sight->boundary : s->steepness},
        .has_values = true,
        .region_count = pixels};
    gpyr_status status = gp_merge_descending(context, &basins, &early);
    if (status == GPYR_OK) {
        status = gp_merge_greedily(context, &basins, &early, (gp_linkage){.cost = basin_cost});
    }
    for (int64_t k = 0; k < merger->merges->count; k++) {
        merger->merges->costs[k] = 0;
    }
    gp_graph_release(&basins);
    gpyr_image_free(colours);
    return status;
}

static void take_roots(segmenter *s, int64_t region, int64_t size) {
    for (int64_t k = region * GP_BINS; k < (region + 1) * GP_BINS; k++) {
        s->roots[k] = sqrtf(s->histograms[k] / (float)size);
    }
}

/* The square of Hellinger's distance over some bins. Four sums make the same result with vectors or
 * without. */
static inline float apart(const segmenter *s, const gpyr_adjacency *contact, int first, int end) {
    const float *a = s->roots + contact->a * GP_BINS, *b = s->roots + contact->b * GP_BINS;
    float sums[4] = {0};
    for (int k = first; k < end; k += 4) {
        for (int lane = 0; lane < 4; lane++) {
            sums[lane] += (a[k + lane] - b[k + lane]) * (a[k + lane] - b[k + lane]);
        }
    }
    return (sums[0] + sums[1] + sums[2] + sums[3]) / 2;
}

static double cost(void *user, const gp_graph *graph, int64_t contact) {
    const segmenter *s = user;
    const gpyr_adjacency *it = &graph->contacts[contact];
    const float difference = LEAST_DIFFERENCE + apart(s, it, 0, GP_COLOURS) +
                             WHOLE_TEXTURE_WEIGHT * apart(s, it, GP_COLOURS, GP_BINS);
    const float size = harmonic_size(graph, it) / (float)s->planes.lattice->pixels;
    const float share = (float)it->size / (float)gp_min(s->perimeters[it->a], s->perimeters[it->b]);
    return graph->values[contact].mean * expf(DIFFERENCE_POWER * logf(difference) +
                                              SIZE_POWER * logf(size) - SHARE_POWER * logf(share));
}

static void absorb(void *user, const gp_graph *graph, int64_t whole, int64_t part, int64_t shared) {
    segmenter *s = user;
    for (int k = 0; k < GP_BINS; k++) {
        s->histograms[whole * GP_BINS + k] += s->histograms[part * GP_BINS + k];
    }
    take_roots(s, whole, graph->size[whole] + graph->size[part]);
    s->perimeters[whole] += s->perimeters[part] - 2 * shared;
}

/* Replaces each contact's mean value, so far its gradient, by its border. */
static void weigh_borders(const segmenter *s, gp_graph *graph, double gradient_weight) {
    const double weights[] = {gradient_weight, COLOUR_WEIGHT, TEXTURE_WEIGHT};
    double totals[GP_LENGTH(weights)] = {0}, length = 0, lowest = 0;
    for (int64_t k = 0; k < graph->contact_count; k++) {
        lowest = fmin(lowest, graph->values[k].mean);
    }
    for (int pass = 0; pass < 2; pass++) {
        for (int64_t k = 0; k < graph->contact_count; k++) {
            const gpyr_adjacency *it = &graph->contacts[k];
            const double cues[] = {graph->values[k].mean - lowest, apart(s, it, 0, GP_COLOURS),
                                   apart(s, it, GP_COLOURS, GP_BINS)};
            double border = 0;
            for (size_t j = 0; j < GP_LENGTH(cues); j++) {
                totals[j] += pass == 0 ? cues[j] * (double)it->size : 0;
                border += totals[j] > 0 ? weights[j] * cues[j] * length / totals[j] : 0;
            }
            length += pass == 0 ? (double)it->size : 0;
            graph->values[k].mean = pass == 0 ? graph->values[k].mean : border;
        }
    }
}

/* Each pixel has 2n facets, and those inside its region are not about it. */
static void measure_regions(segmenter *s, const gp_graph *graph, const uint32_t *regions) {
    for (int64_t region = 1; region <= graph->region_count; region++) {
        take_roots(s, region, graph->size[region]);
        s->perimeters[region] = graph->size[region] * 2 * graph->sight.lattice->dimension;
    }
    for (gp_grid_facet f = gp_facets_of(graph->sight.lattice); gp_facet_next(&f);) {
        s->perimeters[regions[f.a + 1]] -= regions[f.a + 1] == regions[f.b + 1] ? 2 : 0;
    }
}

/* Makes the graph that of the regions so far, with their borders. */
static gpyr_status describe(gpyr_context *context, segmenter *s, gp_graph *graph,
                            const uint32_t *regions, int64_t count) {
    gp_sight sight = graph->sight;
    const bool has_detector = sight.boundary != NULL;
    if (!has_detector) {
        gp_planes_gradient(&s->planes, COARSE_SIGMA, s->steepness->samples);
        sight.boundary = s->steepness;
    }
    gp_graph_release(graph);
    *graph = (gp_graph){.sight = sight, .has_values = true, .region_count = sight.lattice->pixels};
    GP_TRY(gp_graph_raise(context, graph, regions, count));
    s->histograms = gp_alloc_zeroed(context, (count + 1) * GP_BINS, sizeof *s->histograms);
    s->roots = gp_alloc(context, (count + 1) * GP_BINS, sizeof *s->roots);
    s->perimeters = gp_alloc(context, count + 1, sizeof *s->perimeters);
    if (!s->histograms || !s->roots || !s->perimeters) {
        return GPYR_ERROR_MEMORY;
    }
    GP_TRY(gp_planes_count(context, &s->planes, regions, s->histograms));
    measure_regions(s, graph, regions);
    weigh_borders(s, graph, has_detector ? DETECTOR_WEIGHT : GRADIENT_WEIGHT);
    return GPYR_OK;
}

static gpyr_status segment(gpyr_context *context, segmenter *s, gp_graph *graph,
                           gp_merger *merger) {
    const int64_t pixels = graph->sight.lattice->pixels;
    gpyr_layout layout = graph->sight.image->layout;
    layout.type = GPYR_FLOAT32;
    layout.channels = 1;
    GP_TRY(gpyr_image_create(context, &layout, &s->steepness));
    GP_TRY(gp_planes_create(context, &graph->sight, merger->options->lab, &s->planes));
    GP_TRY(merger->options->start ? GPYR_OK : make_superpixels(context, s, &graph->sight, merger));
    if (gp_merger_is_done(merger)) {
        return GPYR_OK;
    }
    uint32_t *regions = gp_merges_regions(context, merger->merges, pixels, merger->merges->count);
    const gpyr_status status =
        regions ? describe(context, s, graph, regions, pixels - merger->merges->count)
                : GPYR_ERROR_MEMORY;
    gp_free(regions);
    GP_TRY(status);
    return gp_merge_greedily(context, graph, merger,
                             (gp_linkage){.cost = cost, .absorb = absorb, .user = s});
}

gpyr_status gp_order_segment(gpyr_context *context, gp_graph *graph, gp_merger *merger) {
    segmenter s = {0};
    const gpyr_status status = segment(context, &s, graph, merger);
    gp_planes_release(&s.planes);
    gpyr_image_free(s.steepness);
    gp_free(s.histograms);
    gp_free(s.roots);
    gp_free(s.perimeters);
    return status;
}
