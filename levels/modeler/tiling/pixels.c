/* The pixels of a tiling. */
#include "levels/modeler/tiling/tiling.h"

typedef struct canvas {
    uint32_t *owners;
    int64_t width;
} canvas;

static gpyr_status sum_rows(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const canvas *job = user;
    for (int64_t y = begin; y < end; y++) {
        gp_sum_marks(job->owners + y * job->width, job->width);
    }
    return GPYR_OK;
}

static gpyr_status draw(gpyr_context *context, const gp_tiling *tiling, canvas *job) {
    const gp_pointel_window frame = {{0, 0}, {tiling->width, tiling->height}};
    for (int64_t e = 0; e < tiling->edge_count; e++) {
        if (e % 4096 == 0) {
            GP_TRY(gp_progress(context, "digitising edges", e, tiling->edge_count));
        }
        gp_mark_edge(frame, &tiling->edges[e], job->owners);
    }
    return gp_parallel(context, "filling polygons", tiling->height,
                       gp_pieces(1 << 18, tiling->width), sum_rows, job);
}

gpyr_status gp_tiling_rasterise(gpyr_context *context, const gp_tiling *tiling, uint32_t **owners) {
    canvas job = {gp_alloc_zeroed(context, tiling->width * tiling->height, sizeof **owners),
                  tiling->width};
    const gpyr_status status = job.owners ? draw(context, tiling, &job) : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        *owners = job.owners;
    } else {
        gp_free(job.owners);
    }
    return status;
}

/* `numbers` is zeroed scratch by polygon, and `labels` receives the labels in their new order. */
static void renumber(gp_tiling *tiling, uint32_t *numbers, gpyr_label *labels) {
    uint32_t used = 0;
    for (int64_t pixel = 0; pixel < tiling->width * tiling->height; pixel++) {
        uint32_t *number = &numbers[tiling->owners[pixel]];
        if (*number == 0) {
            *number = ++used;
        }
        tiling->owners[pixel] = *number;
    }
    for (int64_t polygon = 1; polygon <= tiling->polygon_count; polygon++) {
        if (numbers[polygon] == 0) {
            numbers[polygon] = ++used;
        }
        labels[numbers[polygon]] = tiling->labels[polygon];
    }
    for (gp_edge *edge = tiling->edges; edge < tiling->edges + tiling->edge_count; edge++) {
        edge->side[0] = numbers[edge->side[0]];
        edge->side[1] = numbers[edge->side[1]];
    }
}

gpyr_status gp_tiling_fill(gpyr_context *context, gp_tiling *tiling) {
    uint32_t *numbers = gp_alloc_zeroed(context, tiling->polygon_count + 1, sizeof *numbers);
    gpyr_label *labels = gp_alloc_zeroed(context, tiling->polygon_count + 1, sizeof *labels);
    const gpyr_status status = numbers && labels
                                   ? gp_tiling_rasterise(context, tiling, &tiling->owners)
                                   : GPYR_ERROR_MEMORY;
    if (status == GPYR_OK) {
        renumber(tiling, numbers, labels);
        gp_free(tiling->labels);
        tiling->labels = labels;
    } else {
        gp_free(labels);
    }
    gp_free(numbers);
    return status;
}

void gp_tiling_paint(const gp_tiling *tiling, const uint32_t *owners, gpyr_image *image) {
    for (int64_t start = 0, end = 0; start < image->pixels; start = end) {
        while (end < image->pixels && owners[end] == owners[start]) {
            end++;
        }
        gp_integer_fill(image->layout.type, image->samples, start, end - start,
                        tiling->labels[owners[start]]);
    }
}
