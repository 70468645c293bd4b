/* The lists of corners at each vertex, and copying a block of the complex to a patch and back. */
#include "levels/modeler/solid/patch.h"

#include "gmap/table.h"

#include <string.h>

static void attach(gp_patch *patch, uint32_t tile) {
    for (uint32_t k = 0; k < 3; k++) {
        gp_site *site = &patch->sites[patch->tiles[tile].is.vertex[k]];
        patch->tiles[tile].next[k] = site->first;
        site->first = 4 * tile + k;
    }
}

static void detach(gp_patch *patch, uint32_t tile) {
    for (int k = 0; k < 3; k++) {
        uint32_t *link = &patch->sites[patch->tiles[tile].is.vertex[k]].first;
        while (*link / 4 != tile) {
            link = &patch->tiles[*link / 4].next[*link % 4];
        }
        *link = patch->tiles[tile].next[k];
    }
}

void gp_tile_replace(gp_patch *patch, uint32_t tile, const gp_facet *facet, uint64_t print) {
    gp_tile *it = &patch->tiles[tile];
    if (!facet) {
        detach(patch, tile);
        it->is.vertex[0] = GP_NOTHING;
        gp_boxes_clear(&patch->boxes, tile);
        return;
    }
    if (gp_shared_corners(&it->is, &facet->is) != 7) {
        detach(patch, tile);
        it->is = facet->is;
        attach(patch, tile);
    }
    it->print = print;
    gp_boxes_set(&patch->boxes, tile, gp_box_of(&patch->boxes, facet->corner));
}

int gp_edge_degree(const gp_patch *patch, uint32_t u, uint32_t v) {
    int degree = 0;
    for (uint32_t c = patch->sites[u].first; c != GP_NOTHING; c = gp_next_corner(patch, c)) {
        degree += gp_vertex_after(patch, c) == v || gp_vertex_before(patch, c) == v;
    }
    return degree;
}

bool gp_facet_across(const gp_patch *patch, uint32_t u, uint32_t v, gp_facet *facet) {
    uint32_t found = GP_NOTHING;
    int degree = 0;
    for (uint32_t c = patch->sites[v].first; c != GP_NOTHING; c = gp_next_corner(patch, c)) {
        const bool leaves = gp_vertex_after(patch, c) == u;
        found = leaves ? c : found;
        degree += leaves | (gp_vertex_before(patch, c) == u);
    }
    if (degree == 2) {
        *facet = gp_patch_facet(patch, found);
    }
    return degree == 2;
}

static bool is_inside(const gp_patch *patch, const int32_t at[3]) {
    bool inside = true;
    for (int axis = 0; axis < 3; axis++) {
        inside &= at[axis] >= patch->low.at[axis] && at[axis] <= patch->high.at[axis];
    }
    return inside;
}

/* Gives the tiles their triangles, with vertices numbered as they come. */
static gpyr_status number_sites(gpyr_context *context, gp_patch *patch, const gp_complex *complex,
                                const uint32_t *triangles, gp_table *numbers) {
    GP_TRY(gp_table_reserve(context, numbers, patch->tile_count / 2));
    for (uint32_t tile = 0; tile < patch->tile_count; tile++) {
        patch->tiles[tile] = (gp_tile){.is = complex->triangles[triangles[tile]]};
        for (int k = 0; k < 3; k++) {
            uint32_t *vertex = &patch->tiles[tile].is.vertex[k];
            int64_t site = gp_table_get(numbers, *vertex);
            if (site == GPYR_NONE) {
                site = numbers->count;
                GP_TRY(gp_table_put(context, numbers, *vertex, site));
            }
            *vertex = (uint32_t)site;
        }
    }
    patch->site_count = (uint32_t)numbers->count;
    return GPYR_OK;
}

static void add_tile(gp_patch *patch, const gp_complex *complex, uint32_t tile, uint32_t home) {
    const uint32_t *vertex = patch->tiles[tile].is.vertex;
    bool sticks_out = false;
    for (int k = 0; k < 3; k++) {
        gp_site *site = &patch->sites[vertex[k]];
        const uint32_t id = complex->triangles[home].vertex[k];
        const bool inside = is_inside(patch, complex->points[id]);
        if (vertex[k] == patch->site_count) {
            *site = (gp_site){.first = GP_NOTHING, .home = id};
            memcpy(site->at, complex->points[id], sizeof site->at);
            site->role = inside ? complex->roles[id] : 0;
            patch->site_count++;
        }
        sticks_out |= !inside;
    }
    for (int k = 0; k < 3; k++) {
        patch->sites[vertex[k]].frozen |= sticks_out;
    }
    attach(patch, tile);
    gp_boxes_set(&patch->boxes, tile,
                 gp_box_of(&patch->boxes, gp_patch_facet(patch, 4 * tile).corner));
}

gpyr_status gp_patch_load(gpyr_context *context, gp_patch *patch, const gp_complex *complex,
                          uint32_t *triangles, int64_t count) {
    if (count > GP_MAX_TRIANGLES) {
        return gp_refuse_triangles(context);
    }
    GP_TRY(gp_boxes_create(context, count, patch->low, patch->high, &patch->boxes));
    GP_TRY(gp_boxes_sort(context, &patch->boxes, complex, triangles, count));
    patch->tile_count = (uint32_t)count;
    patch->tiles = gp_alloc(context, count, sizeof *patch->tiles);
    gp_table numbers = {0};
    const gpyr_status status = patch->tiles
                                   ? number_sites(context, patch, complex, triangles, &numbers)
                                   : GPYR_ERROR_MEMORY;
    gp_table_free(&numbers);
    GP_TRY(status);
    patch->sites = gp_alloc(context, patch->site_count, sizeof *patch->sites);
    if (!patch->sites) {
        return GPYR_ERROR_MEMORY;
    }
    patch->site_count = 0;
    for (uint32_t tile = 0; tile < patch->tile_count; tile++) {
        add_tile(patch, complex, tile, triangles[tile]);
    }
    return GPYR_OK;
}

void gp_patch_store(const gp_patch *patch, gp_complex *complex, const uint32_t *triangles) {
    for (uint32_t tile = 0; tile < patch->tile_count; tile++) {
        gp_triangle is = patch->tiles[tile].is;
        for (int k = 0; k < 3 && is.vertex[0] != GP_NOTHING; k++) {
            is.vertex[k] = patch->sites[is.vertex[k]].home;
        }
        /* One that sticks out is unchanged, and other patches are reading it. */
        if (memcmp(&is, &complex->triangles[triangles[tile]], sizeof is) != 0) {
            complex->triangles[triangles[tile]] = is;
        }
    }
    for (const gp_site *site = patch->sites; site < patch->sites + patch->site_count; site++) {
        if (!site->frozen) {
            memcpy(complex->points[site->home], site->at, sizeof site->at);
        }
        if (is_inside(patch, site->at)) {
            complex->roles[site->home] = site->role;
        }
    }
}

void gp_patch_release(gp_patch *patch) {
    gp_free(patch->sites);
    gp_free(patch->tiles);
    gp_free(patch->boxes.nodes);
}
