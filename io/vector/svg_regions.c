/* Filled regions, with exact coordinates. */
#include "io/vector/svg.h"

/* Steps of the golden angle keep the hues of nearby labels apart. 0 is often a background. */
static uint32_t colour_of(gpyr_label label) {
    if (label == 0) {
        return 0xeeeeee;
    }
    static const int lowest[] = {120, 84, 156}, highest[] = {226, 204, 244};
    const int hue = (int)((label * UINT64_C(0x9e3779b97f4a7c15) >> 32) * 1536 >> 32);
    const int low = lowest[label % 3], high = highest[label % 3];
    uint32_t colour = 0;
    for (int channel = 0; channel < 3; channel++) {
        const int from_opposite = (hue + 1536 - 512 * channel) % 1536 - 768;
        const int64_t level = gp_min(256, gp_max(0, gp_max(from_opposite, -from_opposite) - 256));
        colour = colour << 8 | (uint32_t)(low + (high - low) * level / 256);
    }
    return colour;
}

static void put_colour(gp_printer *out, uint32_t colour) {
    for (int shift = 20; shift >= 0; shift -= 4) {
        gp_put_bytes(out, &"0123456789abcdef"[colour >> shift & 15], 1);
    }
}

static void put_region(gp_printer *out, const void *job, int64_t item) {
    const gp_region_layer *layer = job;
    const gpyr_polygons *polygons = layer->selection.polygons;
    const int64_t region = layer->selection.regions.items[item];
    const gpyr_polygon *polygon = gpyr_polygons_get(polygons, region);
    gp_put(out, "<path fill=\"#");
    put_colour(out, layer->colours ? (uint32_t)polygon->label : colour_of(polygon->label));
    gp_put(out, "\" d=\"");
    for (const gpyr_ring *ring = polygon->rings; ring < polygon->rings + polygon->ring_count;
         ring++) {
        for (int64_t i = 0; i < ring->count; i++) {
            gp_put_real(out, i == 0 ? "M" : " ", ring->points[i].x);
            gp_put_real(out, ",", ring->points[i].y);
        }
        gp_put(out, "Z");
    }
    gp_put_label(out, "\"><title>region ", (gpyr_label)region, false);
    gp_put_label(out, ", label ", polygon->label, gpyr_polygons_has_signed_labels(polygons));
    gp_put(out, "</title></path>\n");
}

gpyr_status gp_svg_regions(gpyr_context *context, FILE *stream, const gp_region_layer *layer) {
    if (layer->pale) {
        (void)fprintf(stream, "<g class=\"regions\" opacity=\"0.3\" transform=\"scale(%d)\">\n",
                      GP_DART_ZOOM);
    } else {
        const gp_digits width = gp_format_real(layer->line_width);
        (void)fprintf(stream,
                      "<g class=\"regions\" stroke=\"#222\" stroke-width=\"%s\" "
                      "stroke-linejoin=\"round\">\n",
                      width.text);
    }
    GP_TRY(gp_print_items(context, stream, layer->selection.regions.count, put_region, layer));
    (void)fputs("</g>\n", stream);
    return GPYR_OK;
}
