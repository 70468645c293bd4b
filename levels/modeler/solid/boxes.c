#include "levels/modeler/solid/boxes.h"

#include "gmap/sort.h"

gpyr_status gp_boxes_create(gpyr_context *context, int64_t count, gp_xyz low, gp_xyz high,
                            gp_boxes *boxes) {
    *boxes = (gp_boxes){0};
    for (int axis = 0; axis < 3; axis++) {
        boxes->origin[axis] = low.at[axis];
        while ((high.at[axis] - low.at[axis]) >> boxes->shift >= INT16_MAX) {
            boxes->shift++;
        }
    }
    do {
        count = gp_max(gp_pieces(count, GP_FAN), 1);
        boxes->start[boxes->tiers + 1] = boxes->start[boxes->tiers] + count;
        boxes->tiers++;
    } while (count > 1);
    boxes->nodes = gp_alloc(context, boxes->start[boxes->tiers], sizeof *boxes->nodes);
    if (!boxes->nodes) {
        return GPYR_ERROR_MEMORY;
    }
    for (uint32_t item = 0; item < GP_FAN; item++) {
        gp_boxes_clear(boxes, item);
    }
    for (int64_t node = 1; node < boxes->start[boxes->tiers]; node++) {
        boxes->nodes[node] = boxes->nodes[0];
    }
    return GPYR_OK;
}

void gp_boxes_clear(gp_boxes *boxes, uint32_t item) {
    for (int k = 0; k < 6; k++) {
        boxes->nodes[item / GP_FAN].bound[k][item % GP_FAN] = INT16_MAX;
    }
}

void gp_boxes_set(gp_boxes *boxes, uint32_t item, gp_box box) {
    gp_boxes_clear(boxes, item);
    bool grown = true;
    for (int tier = 0; grown && tier < boxes->tiers; tier++, item /= GP_FAN) {
        gp_box_node *node = &boxes->nodes[boxes->start[tier] + item / GP_FAN];
        grown = false;
        for (int k = 0; k < 6; k++) {
            int16_t *bound = &node->bound[k][item % GP_FAN];
            grown |= box.bound[k] < *bound;
            *bound = (int16_t)gp_min(*bound, box.bound[k]);
        }
    }
}

bool gp_boxes_visit(const gp_boxes *boxes, gp_box box, gp_box_visitor *visit, void *user) {
    const gp_probe probe = gp_probe_of(box);
    struct {
        int tier;
        uint32_t node;
    } stack[GP_FAN * GP_MOST_TIERS];
    stack[0].tier = boxes->tiers - 1;
    stack[0].node = 0;
    for (int depth = 1; depth > 0;) {
        const int tier = stack[--depth].tier;
        const uint32_t node = stack[depth].node;
        uint64_t children = gp_probe_node(&probe, &boxes->nodes[boxes->start[tier] + node]);
        for (; children; children &= children - 1) {
            const uint32_t child = GP_FAN * node + (uint32_t)__builtin_ctzll(children) / 8;
            if (tier > 0) {
                stack[depth].tier = tier - 1;
                stack[depth++].node = child;
            } else if (!visit(user, child)) {
                return false;
            }
        }
    }
    return true;
}

/* Ten bits, each followed by two zeros. */
static uint64_t spread(uint64_t x) {
    x = (x | x << 16) & 0x30000ff;
    x = (x | x << 8) & 0x300f00f;
    x = (x | x << 4) & 0x30c30c3;
    return (x | x << 2) & 0x9249249;
}

static inline uint64_t place_of(const void *item) {
    return *(const uint64_t *)item >> 32;
}

gpyr_status gp_boxes_sort(gpyr_context *context, const gp_boxes *boxes, const gp_complex *complex,
                          uint32_t *triangles, int64_t count) {
    uint64_t *room = gp_alloc(context, 2 * count, sizeof *room);
    if (!room) {
        return GPYR_ERROR_MEMORY;
    }
    for (int64_t i = 0; i < count; i++) {
        const gp_box box = gp_box_of(boxes, gp_complex_facet(complex, triangles[i]).corner);
        room[i] = triangles[i];
        for (int axis = 0; axis < 3; axis++) {
            room[i] |= spread((uint64_t)(box.bound[axis] - box.bound[3 + axis]) >> 6)
                       << (32 + axis);
        }
    }
    const uint64_t *sorted =
        gp_radix_sort(room, room + count, count, sizeof *room, place_of, (1U << 30) - 1, 10);
    for (int64_t i = 0; i < count; i++) {
        triangles[i] = (uint32_t)sorted[i];
    }
    gp_free(room);
    return GPYR_OK;
}
