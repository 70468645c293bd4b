/* What is known of each cell, as lines of text: its attributes and its inequalities. */
#include "io/page/page.h"

#include <gpyr/solid.h>

static gpyr_status put_attributes(gp_page *page, const gp_page_darts *darts) {
    gp_put(&page->header, ",\"attributes\":[");
    const gpyr_attribute *attribute = NULL;
    for (int index = 0; (attribute = gpyr_map_attribute_at(darts->map, index)); index++) {
        const gpyr_attribute_spec *spec = gpyr_attribute_describe(attribute);
        const gpyr_list *cells = &darts->firsts[spec->dimension];
        for (int64_t k = 0; k < cells->count; k++) {
            const void *value = gpyr_attribute_get(attribute, cells->items[k]);
            gp_page_add_values(page, spec->type, value, 0, value ? gp_max(1, spec->components) : 0);
            gp_put(&page->array, "\n");
        }
        gp_page_text(page, index > 0 ? ",{\"name\":" : "{\"name\":", spec->name);
        gp_put_label(&page->header, ",\"dimension\":", (gpyr_label)spec->dimension, false);
        GP_TRY(gp_page_pack(page, ",\"lines\":"));
        gp_put(&page->header, "}");
    }
    gp_put(&page->header, "]");
    return GPYR_OK;
}

static gpyr_status half_spaces_of(const gp_page *page, int level, int i, gpyr_dart dart,
                                  gpyr_half_space spaces[4]) {
    if (i == 2) {
        return gpyr_solid_face_inequalities(page->context, page->pyramid, level, dart, spaces);
    }
    gpyr_inequality planes[4] = {0};
    GP_TRY(i == 0 ? gpyr_modeler_vertex_inequalities(page->context, page->pyramid, dart, planes)
                  : gpyr_modeler_edge_inequalities(page->context, page->pyramid, dart, planes));
    for (int k = 0; k < 4; k++) {
        spaces[k] = (gpyr_half_space){planes[k].a, planes[k].b, 0, planes[k].c, planes[k].strict};
    }
    return GPYR_OK;
}

/* An inequality is a, b, c, its bound and whether it is strict. They come in pairs, and the second
 * of a pair is guessed to be the opposite of the first. */
static gpyr_status put_inequalities(gp_page *page, const gp_page_darts *darts, int i) {
    for (int64_t cell = 0; cell < darts->firsts[i].count; cell++) {
        gpyr_half_space spaces[4];
        GP_TRY(half_spaces_of(page, darts->level, i, darts->firsts[i].items[cell], spaces));
        for (int k = 0; k < (i == 0 ? 4 : 2); k++) {
            const gpyr_half_space it = spaces[k],
                                  twin = k % 2 ? spaces[k - 1] : (gpyr_half_space){0};
            const int64_t numbers[] = {it.a + twin.a, it.b + twin.b, it.c + twin.c, it.d + twin.d,
                                       it.strict};
            gp_put(&page->array, k > 0 ? " " : "");
            gp_page_add_values(page, GPYR_INT64, numbers, 0, GP_LENGTH(numbers));
        }
        gp_put(&page->array, "\n");
    }
    return gp_page_pack(page, i == 0   ? ",\"inequalities\":["
                              : i == 1 ? ","
                                       : ",\"inequalities\":[null,null,");
}

gpyr_status gp_page_put_facts(gp_page *page, const gp_page_darts *darts) {
    GP_TRY(put_attributes(page, darts));
    /* In 3D the analytical level is often too large, so the triangles have their planes too. */
    const bool has_some = darts->level == GPYR_LEVEL_ANALYTICAL ||
                          (darts->level == GPYR_LEVEL_EUCLIDEAN && page->dimension == 3);
    if (gp_scheme_kind_of(page->pyramid) != GP_SCHEME_MODELER || !has_some) {
        return GPYR_OK;
    }
    for (int i = page->dimension == 2 ? 0 : 2; i < page->dimension; i++) {
        GP_TRY(put_inequalities(page, darts, i));
    }
    gp_put(&page->header, "]");
    return GPYR_OK;
}
