/* The colour of a label, in meshes and pictures. */
#include "io/mesh/write.h"
#include "levels/image/legend.h"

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

uint32_t gp_label_colour(const gp_frame *frame, gpyr_label label) {
    if (frame && frame->metadata.packed_channels == 3 && frame->metadata.packed_bits == 8) {
        return (uint32_t)label;
    }
    const gpyr_label_name *named = frame ? gp_legend_find(frame->legend, label) : NULL;
    const uint8_t *rgba = named ? named->color : NULL;
    return rgba && rgba[3] ? (uint32_t)(rgba[0] << 16 | rgba[1] << 8 | rgba[2]) : colour_of(label);
}
