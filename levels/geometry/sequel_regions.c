/* The regions of added levels: those of the own top, joined wherever a kernel removes a border. */
#include "levels/geometry/sequel.h"

/* Joins regions of the level below, or says why the kernel leaves none. */
static const char *join_regions(const gpyr_pyramid *pyramid, uint32_t *forest) {
    const int below = pyramid->count - 2;
    const gpyr_map *map = pyramid->levels[below].map;
    const gp_mark *marks = gp_top(pyramid)->marks;
    const int n = map->dimension;
    for (gpyr_dart dart = 0; dart < map->limit; dart++) {
        if (marks[dart] == gp_mark_of(GPYR_CONTRACT, n)) {
            return "a kernel has contracted a region's cell, and left its pixels to none";
        }
        if (marks[dart] == gp_mark_of(GPYR_REMOVE, n - 1) && dart < gp_alpha(map, n, dart)) {
            const int64_t near = gpyr_pyramid_dart_region(pyramid, below, dart);
            const int64_t far = gpyr_pyramid_dart_region(pyramid, below, gp_alpha(map, n, dart));
            if ((near == 0) != (far == 0)) {
                return "a kernel has merged a region with the outside";
            }
            gp_forest_join(forest, (uint32_t)near, (uint32_t)far);
        }
    }
    return NULL;
}

/* Unions are numbered in the order of their first parts, which keeps the scan order. */
static void number_regions(const gp_addition *below, int64_t parts, int64_t own_parts,
                           uint32_t *forest, gp_addition *added) {
    added->region_count = -1;
    for (uint32_t part = 0; part <= parts; part++) {
        if (forest[part] == part) {
            added->first_part[++added->region_count] = below ? below->first_part[part] : part;
            forest[part] = (uint32_t)added->region_count;
        } else {
            forest[part] = forest[forest[part]]; /* a parent is smaller, so it has its number */
        }
    }
    for (int64_t part = 0; part <= own_parts; part++) {
        added->region_of[part] = forest[below ? below->region_of[part] : part];
    }
}

gpyr_status gp_sequel_merge_regions(gpyr_context *context, const gpyr_pyramid *pyramid,
                                    gp_addition *added) {
    const gp_addition *below = gp_addition_of(pyramid, pyramid->count - 2);
    if (below && below->lack) {
        added->lack = below->lack;
        return GPYR_OK;
    }
    const int64_t parts = gpyr_pyramid_region_count(pyramid, pyramid->count - 2);
    const int64_t own_parts = gpyr_pyramid_region_count(pyramid, pyramid->sequel->own_count - 1);
    added->region_of = gp_alloc(context, own_parts + 1, sizeof(uint32_t));
    added->first_part = added->region_of ? gp_alloc(context, parts + 1, sizeof(uint32_t)) : NULL;
    uint32_t *forest = added->first_part ? gp_forest_create(context, parts + 1) : NULL;
    if (!forest) {
        return GPYR_ERROR_MEMORY;
    }
    added->lack = join_regions(pyramid, forest);
    number_regions(below, parts, own_parts, forest, added);
    gp_free(forest);
    return GPYR_OK;
}

/* A question about any level, as one about a level of the scheme. */
typedef struct question {
    gpyr_pyramid view;
    const gp_geometry *own;
    int level;
    const gp_addition *added; /* or NULL */
} question;

static question ask(const gpyr_pyramid *pyramid, int level) {
    const gp_sequel *sequel = pyramid->sequel;
    return (question){gp_own_view(pyramid), sequel->own->geometry,
                      (int)gp_min(level, sequel->own_count - 1), gp_addition_of(pyramid, level)};
}

static int64_t raised(const question *q, int64_t part) {
    return q->added ? q->added->region_of[part] : part;
}

static int64_t lowered(const question *q, int64_t region) {
    return q->added ? q->added->first_part[region] : region;
}

static const char *lacks_regions(const gpyr_pyramid *pyramid, int level) {
    const gp_addition *added = gp_addition_of(pyramid, level);
    return added ? added->lack : NULL;
}

static int64_t region_count(const gpyr_pyramid *pyramid, int level) {
    const question q = ask(pyramid, level);
    return q.added ? q.added->region_count : q.own->region_count(&q.view, level);
}

static int64_t pixel_region(const gpyr_pyramid *pyramid, int level, int64_t pixel) {
    const question q = ask(pyramid, level);
    return raised(&q, q.own->pixel_region(&q.view, q.level, pixel));
}

static void row_regions(const gpyr_pyramid *pyramid, int level, int64_t row, uint32_t *regions) {
    const question q = ask(pyramid, level);
    const int64_t width = gp_frame_of(pyramid)->lattice->size[0];
    if (q.own->row_regions) {
        q.own->row_regions(&q.view, q.level, row, regions);
    }
    for (int64_t x = 0; x < width; x++) {
        const int64_t part = q.own->row_regions
                                 ? regions[x]
                                 : q.own->pixel_region(&q.view, q.level, row * width + x);
        regions[x] = (uint32_t)raised(&q, part);
    }
}

static int64_t dart_region(const gpyr_pyramid *pyramid, int level, gpyr_dart dart) {
    const question q = ask(pyramid, level);
    return raised(&q, gpyr_pyramid_dart_region(&q.view, q.level,
                                               gpyr_pyramid_link(pyramid, level, dart, q.level)));
}

static int64_t first_pixel(const gpyr_pyramid *pyramid, int level, int64_t region) {
    const question q = ask(pyramid, level);
    return q.own->first_pixel(&q.view, q.level, lowered(&q, region));
}

static gpyr_label label(const gpyr_pyramid *pyramid, int level, int64_t region) {
    const question q = ask(pyramid, level);
    return gp_region_label(&q.view, q.level, lowered(&q, region));
}

static int outline_level(const gpyr_pyramid *pyramid, int level) {
    const question q = ask(pyramid, level);
    return !q.added && q.own->outline_level ? q.own->outline_level(&q.view, level) : GPYR_NONE;
}

/* The own top's drawing, with new labels where a part is not the first of its region. */
static gpyr_status draw(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                        gpyr_image **image) {
    const question q = ask(pyramid, level);
    GP_TRY(q.own->draw(context, &q.view, q.level, image));
    for (int64_t pixel = 0; q.added && pixel < (*image)->pixels; pixel++) {
        const int64_t part = q.own->pixel_region(&q.view, q.level, pixel);
        const int64_t first = lowered(&q, raised(&q, part));
        if (first != part) {
            gp_integer_fill((*image)->layout.type, (*image)->samples, pixel, 1,
                            gp_region_label(&q.view, q.level, first));
        }
    }
    return GPYR_OK;
}

void gp_sequel_answer_regions(gp_geometry *geometry) {
    geometry->lacks_regions = lacks_regions;
    geometry->region_count = region_count;
    geometry->pixel_region = pixel_region;
    geometry->row_regions = row_regions;
    geometry->dart_region = dart_region;
    geometry->first_pixel = first_pixel;
    geometry->label = label;
    geometry->outline_level = outline_level;
    geometry->draw = draw;
}
