/* After Jolion and Montanvert, "The adaptive pyramid: a framework for 2D image analysis", 1992: an
 * interest operator takes the place of Meer's draw. Here it is the variance of the pixels of a
 * region and its neighbours, so survivors lie in flat areas and borders fall between them. */
#include <gpyr/irregular.h>

/* Sums over the neighbourhood of each region, of values less the region's own mean. */
typedef struct sums {
    double *pixels, *squares;
    double *offsets; /* by region and channel */
} sums;

static void add(const gpyr_round *round, sums *s, int64_t region, int64_t part) {
    const int channels = round->channels;
    const double size = (double)round->size[part];
    s->pixels[region] += size;
    s->squares[region] += size * round->variance[part];
    for (int c = 0; c < channels; c++) {
        const double gap = round->mean[part * channels + c] - round->mean[region * channels + c];
        s->offsets[region * channels + c] += size * gap;
        s->squares[region] += size * gap * gap;
    }
}

static double variance(const gpyr_round *round, const sums *s, int64_t region) {
    double result = s->squares[region] / s->pixels[region];
    for (int c = 0; c < round->channels; c++) {
        const double offset = s->offsets[region * round->channels + c] / s->pixels[region];
        result -= offset * offset;
    }
    return result;
}

gpyr_status gpyr_rule_adaptive(gpyr_context *context, gpyr_round *round) {
    const int64_t length = round->region_count + 1;
    double *priority =
        gpyr_round_allocate(context, round, length * (3 + round->channels), sizeof *priority);
    if (!priority) {
        return GPYR_ERROR_MEMORY;
    }
    sums s = {priority + length, priority + 2 * length, priority + 3 * length};
    for (int64_t k = 0; k < round->contact_count; k++) {
        add(round, &s, round->contacts[k].a, round->contacts[k].b);
        add(round, &s, round->contacts[k].b, round->contacts[k].a);
    }
    for (int64_t region = 1; region < length; region++) {
        add(round, &s, region, region);
        priority[region] = -variance(round, &s, region);
    }
    return gpyr_round_decimate(context, round, priority);
}
