/* The forward darts of each region, in a ring. A region with holes has several faces, and this is
 * how all of them are found; two rings are joined in constant time. */
#include "gmap/paired.h"
#include "levels/edit/borders.h"

gpyr_status gp_rings_reserve(gpyr_context *context, gpyr_editor *editor, int64_t extra) {
    gp_level *level = gp_stored_level(editor);
    GP_TRY(gp_map_reserve(context, level->map, extra));
    GP_TRY(gp_table_reserve(context, &level->up, extra));
    const int64_t wanted = level->map->capacity;
    if (wanted <= editor->dart_capacity) {
        return GPYR_OK;
    }
    void *down = gp_resize(context, level->down.items, wanted,
                           level->down.wide ? sizeof(int64_t) : sizeof(int32_t));
    if (!down) {
        return GPYR_ERROR_MEMORY;
    }
    level->down.items = down;
    gp_ring_link *rings = gp_resize(context, editor->rings, wanted, sizeof *rings);
    if (!rings) {
        return GPYR_ERROR_MEMORY;
    }
    editor->rings = rings;
    editor->dart_capacity = wanted;
    return GPYR_OK;
}

gpyr_status gp_rings_create(gpyr_context *context, gpyr_editor *editor) {
    gp_level *level = gp_stored_level(editor);
    GP_TRY(gp_paired_unpack(context, level->map, &level->down));
    const gpyr_map *map = level->map;
    /* With no room to spare, the first edit would pay for copying the level. */
    const int64_t spare = gp_min(map->limit / 16, GPYR_MAX_STORED_DARTS - map->limit);
    GP_TRY(gp_table_reserve(context, &level->up, map->count + spare - level->up.count));
    GP_TRY(gp_rings_reserve(context, editor, spare));
    GP_TRY(gp_level_index(context, level));
    const gpyr_dart end = map->limit;
    for (gpyr_dart dart = gp_seek(map, 0, end); dart < end; dart = gp_seek(map, dart + 1, end)) {
        if (gp_is_forward(editor, dart)) {
            gp_ring_add(editor, gp_arc_region(editor, gp_dart_arc(editor, dart)), dart);
        }
    }
    return GPYR_OK;
}

/* Makes one ring of the two that hold these darts. */
static void splice(gp_ring_link *rings, uint32_t a, uint32_t b) {
    const uint32_t before_a = rings[a].previous;
    const uint32_t before_b = rings[b].previous;
    rings[before_a].next = b;
    rings[b].previous = before_a;
    rings[before_b].next = a;
    rings[a].previous = before_b;
}

void gp_ring_add(gpyr_editor *editor, uint32_t region, gpyr_dart dart) {
    gp_record *record = &editor->records[region];
    editor->rings[dart] = (gp_ring_link){(uint32_t)dart, (uint32_t)dart};
    if (record->segments++ == 0) {
        record->dart = (uint32_t)dart;
    } else {
        splice(editor->rings, record->dart, (uint32_t)dart);
    }
}

void gp_ring_remove(gpyr_editor *editor, uint32_t region, gpyr_dart dart) {
    gp_record *record = &editor->records[region];
    const gp_ring_link link = editor->rings[dart];
    editor->rings[link.next].previous = link.previous;
    editor->rings[link.previous].next = link.next;
    record->dart = record->dart == dart ? link.next : record->dart;
    record->segments--;
}

void gp_rings_transfer(gpyr_editor *editor, gpyr_transfer transfer) {
    const uint8_t *boundary = gp_editor_scene(editor)->boundary;
    for (int towards = 0; towards < 4; towards++) {
        const gp_arc arc = gp_pixel_arc(editor, transfer.pixel, towards);
        if ((boundary[arc >> 2] & gp_vertex_bits(editor)) && gp_arc_is_border(editor, arc)) {
            const gpyr_dart dart = gp_arc_dart(editor, arc);
            gp_ring_remove(editor, (uint32_t)transfer.from, dart);
            gp_ring_add(editor, (uint32_t)transfer.to, dart);
        }
    }
}

void gp_rings_merge(gpyr_editor *editor, gpyr_merger merger) {
    gp_record *kept = &editor->records[merger.kept];
    gp_record *absorbed = &editor->records[merger.absorbed];
    if (kept->segments == 0) {
        kept->dart = absorbed->dart;
    } else if (absorbed->segments > 0) {
        splice(editor->rings, kept->dart, absorbed->dart);
    }
    kept->segments += absorbed->segments;
    absorbed->segments = 0;
}
