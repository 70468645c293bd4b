#include "levels/irregular/orders/cues.h"

#include <string.h>

/* People draw borders for smaller differences of colour than of lightness. */
#define CHROMA_WEIGHT 2.0
/* The deviation of a typical photograph's lightness, which other images are scaled to. */
#define DEVIATION 20.0
#define TEXTURE_SIGMA 0.7

enum { MOST_RADIUS = 10, PALETTE_SAMPLES = 4096, PALETTE_ROUNDS = 7 };

/* Three channels in a range that Lab takes, with perhaps a fourth that is constant. */
static bool is_colour(const gpyr_image *image) {
    const int channels = image->layout.channels;
    bool colour = channels == 3 || channels == 4;
    for (int64_t k = 0; colour && k < image->pixels * channels; k += channels) {
        for (int c = 0; c < channels; c++) {
            const double value = gp_real_get(image->layout.type, image->samples, k + c);
            colour &= c < 3 ? value >= 0 && value <= UINT16_MAX
                            : gp_sample_difference(image, k + c, c) == 0;
        }
    }
    return colour;
}

static double scale_of(const gpyr_image *image) {
    const int channels = image->layout.channels;
    double variance = 0;
    for (int c = 0; c < channels; c++) {
        double sum = 0, squares = 0;
        for (int64_t pixel = 0; pixel < image->pixels; pixel++) {
            const double value = gp_sample_difference(image, pixel * channels + c, c);
            sum += value / (double)image->pixels;
            squares += value * value / (double)image->pixels;
        }
        variance += squares - sum * sum;
    }
    return variance > 0 ? DEVIATION / sqrt(variance) : 0;
}

gpyr_status gp_planes_create(gpyr_context *context, const gp_sight *sight, bool is_lab,
                             gp_planes *planes) {
    gpyr_image *lab = NULL;
    GP_TRY(!is_lab && is_colour(sight->image) ? gp_image_to_lab(context, sight->image, &lab)
                                              : GPYR_OK);
    const gpyr_image *image = lab ? lab : sight->image;
    const int channels = image->layout.channels;
    *planes = (gp_planes){sight->lattice, channels, lab || is_lab,
                          gp_alloc(context, image->pixels * channels, sizeof(float)),
                          gp_alloc(context, 2 * image->pixels, sizeof(float))};
    const double scale = planes->is_lab ? 1 : scale_of(image);
    for (int c = 0; c < channels && planes->values; c++) {
        const double factor = planes->is_lab && c > 0 ? CHROMA_WEIGHT : scale;
        for (int64_t pixel = 0; pixel < image->pixels; pixel++) {
            planes->values[c * image->pixels + pixel] =
                (float)(factor * gp_sample_difference(image, pixel * channels + c, c));
        }
    }
    gpyr_image_free(lab);
    return planes->values && planes->scratch ? GPYR_OK : GPYR_ERROR_MEMORY;
}

void gp_planes_release(gp_planes *planes) {
    gp_free(planes->values);
    gp_free(planes->scratch);
}

static inline void add_scaled(float *restrict to, const float *restrict from, int64_t count,
                              float weight) {
#pragma omp simd
    for (int64_t k = 0; k < count; k++) {
        to[k] += weight * from[k];
    }
}

/* Convolves along an axis; the image goes on beyond its ends as it is there. */
static void convolve(const gp_lattice *lattice, int axis, const float *weights, int radius,
                     const float *from, float *to) {
    const int64_t size = lattice->size[axis], stride = gp_facets_of(lattice).stride[axis];
    for (int64_t line = 0; line < lattice->pixels; line += size * stride) {
        memset(to + line, 0, (size_t)(size * stride) * sizeof *to);
        for (int64_t shift = -radius; shift <= radius; shift++) {
            const float weight = weights[shift + radius];
            const int64_t first = gp_min(size, gp_max(0, -shift));
            const int64_t end = gp_max(first, gp_min(size, size - shift));
            if (first < end) {
                add_scaled(to + line + first * stride, from + line + (first + shift) * stride,
                           (end - first) * stride, weight);
            }
            for (int64_t at = first > 0 ? 0 : end; at < (first > 0 ? first : size); at++) {
                add_scaled(to + line + at * stride,
                           from + line + (shift < 0 ? 0 : size - 1) * stride, stride, weight);
            }
        }
    }
}

/* Leaves a blurred plane in one half of the scratch, which it returns. */
static float *blur(gp_planes *planes, const float *plane, double sigma) {
    const int radius = (int)gp_min(MOST_RADIUS, (int64_t)ceil(2.5 * sigma));
    float weights[2 * MOST_RADIUS + 1] = {0}, sum = 0;
    for (int k = -radius; k <= radius; k++) {
        sum += weights[k + radius] = (float)exp(-k * k / (2 * sigma * sigma));
    }
    for (int k = 0; k <= 2 * radius; k++) {
        weights[k] /= sum;
    }
    float *to = NULL;
    for (int axis = 0; axis < planes->lattice->dimension; axis++, plane = to) {
        to = planes->scratch + (plane == planes->scratch ? planes->lattice->pixels : 0);
        convolve(planes->lattice, axis, weights, radius, plane, to);
    }
    return to;
}

/* The slope of a blurred plane, in the other half of the scratch. */
static float *slope(gp_planes *planes, const float *blurred, int axis) {
    float *to = planes->scratch + (blurred == planes->scratch ? planes->lattice->pixels : 0);
    convolve(planes->lattice, axis, (const float[]){-0.5F, 0, 0.5F}, 1, blurred, to);
    return to;
}

static void add_squared_slopes(gp_planes *planes, const float *blurred, float *squares) {
    for (int axis = 0; axis < planes->lattice->dimension; axis++) {
        const float *slopes = slope(planes, blurred, axis);
#pragma omp simd
        for (int64_t pixel = 0; pixel < planes->lattice->pixels; pixel++) {
            squares[pixel] += slopes[pixel] * slopes[pixel];
        }
    }
}

void gp_planes_gradient(gp_planes *planes, double sigma, float *norms) {
    const int64_t pixels = planes->lattice->pixels;
    memset(norms, 0, (size_t)pixels * sizeof *norms);
    for (int c = 0; c < planes->channels; c++) {
        add_squared_slopes(planes, blur(planes, planes->values + c * pixels, sigma), norms);
    }
    for (int64_t pixel = 0; pixel < pixels; pixel++) {
        norms[pixel] = sqrtf(norms[pixel]);
    }
}

/* The palette is at channel * GP_COLOURS + colour. */
static int nearest_colour(const gp_planes *planes, const float *palette, int64_t pixel) {
    float squares[GP_COLOURS] = {0};
    for (int c = 0; c < planes->channels; c++, palette += GP_COLOURS) {
        const float value = planes->values[c * planes->lattice->pixels + pixel];
#pragma omp simd
        for (int k = 0; k < GP_COLOURS; k++) {
            squares[k] += (value - palette[k]) * (value - palette[k]);
        }
    }
    int nearest = 0;
    float least = squares[0];
    for (int k = 1; k < GP_COLOURS; k++) {
        nearest = squares[k] < least ? k : nearest;
        least = squares[k] < least ? squares[k] : least;
    }
    return nearest;
}

/* Lloyd's k-means on a fixed sample of the pixels. `sums` has room for a palette. */
static void choose_palette(const gp_planes *planes, float *palette, float *sums) {
    const int64_t pixels = planes->lattice->pixels;
    const int entries = planes->channels * GP_COLOURS;
    for (int round = 0; round <= PALETTE_ROUNDS; round++) {
        float counts[GP_COLOURS] = {0};
        memset(sums, 0, (size_t)entries * sizeof *sums);
        uint64_t seed = 0;
        for (int k = 0; k < (round == 0 ? GP_COLOURS : gp_min(pixels, PALETTE_SAMPLES)); k++) {
            const int64_t pixel = (int64_t)(gp_random(&seed) % (uint64_t)pixels);
            const int colour = round == 0 ? k : nearest_colour(planes, palette, pixel);
            counts[colour]++;
            for (int c = 0; c < planes->channels; c++) {
                sums[c * GP_COLOURS + colour] += planes->values[c * pixels + pixel];
            }
        }
        for (int k = 0; k < entries; k++) {
            const float count = counts[k % GP_COLOURS];
            palette[k] = count > 0 ? sums[k] / count : palette[k];
        }
    }
}

/* Which eighth of a half turn a slope is nearest to. */
static int direction_of(float x, float y) {
    static const float tangents[] = {0.19891237F, 0.66817864F, 1.4966058F, 5.0273395F};
    int steps = 0;
    for (size_t k = 0; k < GP_LENGTH(tangents); k++) {
        steps += fabsf(y) > tangents[k] * fabsf(x);
    }
    return (x < 0) == (y < 0) ? steps : (GP_CUE_DIRECTIONS - steps) % GP_CUE_DIRECTIONS;
}

/* The texture of a pixel is the fine slope of the lightness: its direction across the two fastest
 * axes, and the logarithm of its strength, which is shared between two bins. `spare` is two planes
 * of zeros. */
static void count_textures(gp_planes *planes, const uint32_t *regions, float *histograms,
                           float *spare) {
    const int64_t pixels = planes->lattice->pixels;
    const int channels = planes->is_lab ? 1 : planes->channels;
    float *xs = spare, *squares = spare + pixels;
    for (int c = 0; c < channels; c++) {
        add_scaled(xs, planes->values + c * pixels, pixels, 1 / sqrtf((float)channels));
    }
    const float *blurred = blur(planes, xs, TEXTURE_SIGMA);
    add_squared_slopes(planes, blurred, squares);
    memcpy(xs, slope(planes, blurred, 0), (size_t)pixels * sizeof *xs);
    const float *ys = slope(planes, blurred, planes->lattice->dimension > 1);
    for (int64_t pixel = 0; pixel < pixels; pixel++) {
        const float level = 0.6F * log2f(sqrtf(squares[pixel]) + 0.25F) + 0.8F;
        const float held = level < 0 ? 0 : level > GP_STRENGTHS - 1 ? GP_STRENGTHS - 1 : level;
        const int low = (int)gp_min((int)held, GP_STRENGTHS - 2);
        const int bin = GP_COLOURS + direction_of(xs[pixel], ys[pixel]) * GP_STRENGTHS + low;
        float *bins = histograms + (int64_t)regions[pixel + 1] * GP_BINS + bin;
        bins[0] += 1 - (held - (float)low);
        bins[1] += held - (float)low;
    }
}

gpyr_status gp_planes_count(gpyr_context *context, gp_planes *planes, const uint32_t *regions,
                            float *histograms) {
    const int64_t pixels = planes->lattice->pixels;
    const int64_t entries = (int64_t)planes->channels * GP_COLOURS;
    float *palette = gp_alloc_zeroed(context, 2 * entries + 2 * pixels, sizeof *palette);
    if (!palette) {
        return GPYR_ERROR_MEMORY;
    }
    choose_palette(planes, palette, palette + entries);
    for (int64_t pixel = 0; pixel < pixels; pixel++) {
        histograms[(int64_t)regions[pixel + 1] * GP_BINS +
                   nearest_colour(planes, palette, pixel)]++;
    }
    count_textures(planes, regions, histograms, palette + 2 * entries);
    gp_free(palette);
    return GPYR_OK;
}
