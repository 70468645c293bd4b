/* Region merging by mean value, cheapest first by Ward's criterion. A round ends when the regions
 * have halved. Costs in the queue grow stale as regions merge, so each is weighed again when its
 * turn comes, and queued again if it has grown by more than a quarter. */
#include <gpyr/irregular.h>

#include <math.h>
#include <string.h>

typedef struct offer {
    double cost;
    int64_t contact;
} offer;

typedef struct merger {
    gpyr_round *round;
    double threshold;
    double *size, *mean; /* of each group, at its smallest region */
    offer *heap;
    int64_t offers;
} merger;

static double half_deviation(const gpyr_round *round) {
    double pixels = 0, squares = 0;
    for (int64_t r = 1; r <= round->region_count; r++) {
        pixels += (double)round->size[r];
        squares += (double)round->size[r] * round->variance[r];
    }
    for (int c = 0; c < round->channels; c++) {
        double centre = 0;
        for (int64_t r = 1; r <= round->region_count; r++) {
            centre += (double)round->size[r] * round->mean[r * round->channels + c];
        }
        for (int64_t r = 1; r <= round->region_count; r++) {
            const double gap = round->mean[r * round->channels + c] - centre / pixels;
            squares += (double)round->size[r] * gap * gap;
        }
    }
    return sqrt(squares / pixels) / 2;
}

static double threshold_of(const gpyr_round *round) {
    if (round->options->threshold > 0) {
        return round->options->threshold;
    }
    return round->options->target_regions > 0 ? INFINITY : half_deviation(round);
}

/* What merging two groups adds to the squared error; infinite if they are too far apart. */
static double cost_of(const merger *m, int64_t a, int64_t b) {
    const int channels = m->round->channels;
    double squares = 0;
    for (int c = 0; c < channels; c++) {
        const double gap = m->mean[a * channels + c] - m->mean[b * channels + c];
        squares += gap * gap;
    }
    const double weight = m->size[a] * m->size[b] / (m->size[a] + m->size[b]);
    return sqrt(squares) <= m->threshold ? weight * squares : INFINITY;
}

static void absorb(merger *m, int64_t kept, int64_t other) {
    const int channels = m->round->channels;
    m->size[kept] += m->size[other];
    for (int c = 0; c < channels; c++) {
        double *mean = &m->mean[kept * channels + c];
        *mean += (m->mean[other * channels + c] - *mean) * m->size[other] / m->size[kept];
    }
}

static bool precedes(offer a, offer b) {
    return a.cost < b.cost || (a.cost == b.cost && a.contact < b.contact);
}

static void sift(merger *m, int64_t at, offer item) {
    for (int64_t child = 2 * at + 1; child < m->offers; at = child, child = 2 * at + 1) {
        child += child + 1 < m->offers && precedes(m->heap[child + 1], m->heap[child]);
        if (!precedes(m->heap[child], item)) {
            break;
        }
        m->heap[at] = m->heap[child];
    }
    m->heap[at] = item;
}

static void fill_heap(merger *m) {
    for (int64_t k = 0; k < m->round->contact_count; k++) {
        const offer item = {cost_of(m, m->round->contacts[k].a, m->round->contacts[k].b), k};
        if (item.cost < INFINITY) {
            m->heap[m->offers++] = item;
        }
    }
    for (int64_t at = m->offers / 2; at-- > 0;) {
        sift(m, at, m->heap[at]);
    }
}

static void merge_cheapest(merger *m) {
    const int64_t regions = m->round->region_count, target = m->round->options->target_regions;
    const int64_t goal = target > regions / 2 ? target : regions / 2;
    for (int64_t left = regions; left > goal && m->offers > 0;) {
        const offer top = m->heap[0];
        const int64_t a = gpyr_round_group(m->round, m->round->contacts[top.contact].a);
        const int64_t b = gpyr_round_group(m->round, m->round->contacts[top.contact].b);
        const double cost = a == b ? INFINITY : cost_of(m, a, b);
        if (cost < INFINITY && cost > 1.25 * top.cost) {
            sift(m, 0, (offer){cost, top.contact});
            continue;
        }
        if (cost < INFINITY && gpyr_round_merge_at(m->round, top.contact, cost)) {
            absorb(m, a < b ? a : b, a < b ? b : a);
            left--;
        }
        m->offers--;
        sift(m, 0, m->heap[m->offers]);
    }
}

gpyr_status gpyr_rule_mean(gpyr_context *context, gpyr_round *round) {
    const int64_t length = round->region_count + 1;
    merger m = {.round = round,
                .threshold = threshold_of(round),
                .size = gpyr_round_allocate(context, round, length, sizeof(double)),
                .mean =
                    gpyr_round_allocate(context, round, length * round->channels, sizeof(double)),
                .heap = gpyr_round_allocate(context, round, round->contact_count, sizeof(offer))};
    if (!m.size || !m.mean || !m.heap) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t region = 1; region < length; region++) {
        m.size[region] = (double)round->size[region];
    }
    memcpy(m.mean, round->mean, (size_t)(length * round->channels) * sizeof *m.mean);
    fill_heap(&m);
    merge_cheapest(&m);
    return GPYR_OK;
}
