/* The inside of an editor: which region each pixel is in, and where each region's borders are.
 * Adjacency and inclusion are read from the pyramid's own map. */
#ifndef LEVELS_EDIT_STATE_H
#define LEVELS_EDIT_STATE_H

#include "levels/edit/editor.h"
#include "levels/plane/plane.h"

#include <gpyr/edit_hooks.h>

/* In a slot: the other bits are the index of the pixel's visit. Ids and visits stay below it. */
#define GP_VISITED UINT32_C(0x80000000)

/* What the editor knows of an id besides its gp_region. */
typedef struct gp_record {
    /* Slots hold nodes of a union-find forest, so that a merge rewrites no pixel. */
    uint32_t up;   /* the parent of this node */
    uint32_t name; /* if this node is a root, the region that it stands for */
    uint32_t root; /* the root that stands for this region */

    uint32_t segments;       /* how many darts have this region on their right */
    uint32_t dart;           /* one of them, in the ring of all */
    uint32_t next, previous; /* in the ring of the regions of one label */

    uint8_t rank;
    uint8_t boundary_marks, outer_marks; /* those that spread to what the region absorbs */
} gp_record;

typedef struct gp_ring_link {
    uint32_t next, previous;
} gp_ring_link;

/* A pixel that the planning of an edit has come to. */
typedef struct gp_visit {
    int64_t pixel;
    gpyr_label label; /* after the edit */
    uint32_t slot;    /* what its slot held */
    uint32_t to;      /* its new region, or 0 if it stays */
    uint32_t front;   /* of the search that found it */
    uint32_t next;    /* in that front's queue */
} gp_visit;

/* How the levels follow an edit of the pixels. */
typedef enum gp_upkeep {
    GP_UPKEEP_REBUILD, /* a volume: they are built again */
    GP_UPKEEP_DEFER,   /* a volume: they stay as they are until gp_editor_catch_up() */
    GP_UPKEEP_RETILE,  /* a tiling: they are built again, with the polygons that were not touched */
    GP_UPKEEP_LOCAL    /* the stored level is indexed, and changes in place */
} gp_upkeep;

struct gpyr_editor {
    gpyr_pyramid *pyramid;
    int dimension;
    int64_t size[3]; /* pixels along x, y and z */
    int64_t pixels;

    uint32_t *slots;  /* by pixel */
    gp_visit *visits; /* only while an edit is planned */

    /* By id. In 2D `regions` is the scene's own array; of a region, only `label` and `size` are
     * kept right, and the size of one that is gone is 0. */
    gp_region *regions;
    gp_record *records;
    int64_t limit, region_capacity, record_capacity;
    int64_t count;

    gp_table labels[2];     /* by its top bit, from the rest of a label to a region that has it */
    gpyr_label spare_label; /* where the search for an unused label starts */

    gp_scheme_kind scheme;
    gp_upkeep upkeep;
    bool behind; /* the levels lack edits that were deferred */

    /* For GP_UPKEEP_LOCAL. */
    gp_ring_link *rings; /* by dart of the stored level */
    int64_t dart_capacity;
    uint8_t *marks; /* by arc; NULL until one is set */

    struct gp_parcel *parcels; /* the attributes, once there has been an edit */
    int64_t parcel_count, parcel_capacity;

    gpyr_edit_hooks *hooks;
    int64_t hook_count, hook_capacity;
    bool busy;
    struct gp_moment_table *moments; /* one block */
};

static inline gp_scene *gp_editor_scene(const gpyr_editor *editor) {
    return gp_scene_of(editor->pyramid);
}

static inline bool gp_edits_are_local(const gpyr_editor *editor) {
    return editor->upkeep == GP_UPKEEP_LOCAL;
}

/* Points a scene to the regions and runs of another. */
static inline void gp_scene_use_regions(gp_scene *scene, const gp_scene *other) {
    scene->region_count = other->region_count;
    scene->regions = other->regions;
    scene->row_start = other->row_start;
    scene->runs = other->runs;
}

static inline uint32_t gp_region_at(const gpyr_editor *editor, int64_t pixel) {
    uint32_t node = editor->slots[pixel];
    if (node & GP_VISITED) {
        node = editor->visits[node & ~GP_VISITED].slot;
    }
    while (editor->records[node].up != node) {
        node = editor->records[node].up;
    }
    return editor->records[node].name;
}

static inline gpyr_label gp_label_at(const gpyr_editor *editor, int64_t pixel) {
    return editor->regions[gp_region_at(editor, pixel)].label;
}

static inline bool gp_is_region(const gpyr_editor *editor, int64_t region) {
    return region > 0 && region < editor->limit && editor->regions[region].size > 0;
}

/* The pixels beside one, towards +x, -x, +y, -y, +z and -z; GPYR_NONE past the frame. */
typedef struct gp_around {
    int64_t pixel[6];
    int count;
} gp_around;

static inline gp_around gp_around_pixel(const gpyr_editor *editor, int64_t pixel) {
    gp_around around = {.count = editor->dimension == 2 ? 4 : 6};
    int64_t rest = pixel;
    int64_t stride = 1;
    for (int axis = 0; 2 * axis < around.count; axis++) {
        const int64_t size = editor->size[axis];
        const int64_t at = 2 * axis + 2 < around.count ? rest % size : rest;
        around.pixel[2 * axis] = at + 1 < size ? pixel + stride : GPYR_NONE;
        around.pixel[2 * axis + 1] = at > 0 ? pixel - stride : GPYR_NONE;
        rest /= size;
        stride *= size;
    }
    return around;
}

/* ids.c */

gpyr_status gp_require_region(gpyr_context *context, const gpyr_editor *editor, int64_t region);

/* After these, `extra` more ids can be added, and `count` more labels with this one's top bit. */
gpyr_status gp_ids_reserve(gpyr_context *context, gpyr_editor *editor, int64_t extra);
gpyr_status gp_ids_reserve_label(gpyr_context *context, gpyr_editor *editor, gpyr_label label,
                                 int64_t count);

/* Gives the next id to a region. */
void gp_ids_add(gpyr_editor *editor, gpyr_label label, int64_t size);

/* Forgets a region that has no pixels left. */
void gp_ids_retire(gpyr_editor *editor, uint32_t region);

/* Gives the pixels of one region to another. */
void gp_ids_merge(gpyr_editor *editor, gpyr_merger merger);

/* Some region of a label, or 0. The others follow through `next`. */
uint32_t gp_ids_of_label(const gpyr_editor *editor, gpyr_label label);

/* The first label from `*spare` on that no region has; moves `*spare` past it. */
gpyr_label gp_ids_unused_label(const gpyr_editor *editor, gpyr_label *spare);

/* editor.c */

/* Gives the editor to the scene of its pyramid. In 2D its ids replace the scene's regions. */
void gp_editor_attach(gpyr_editor *editor);

/* Frees an editor that no scene holds. */
void gp_editor_release(gpyr_editor *editor);

/* drawing.c */

gpyr_status gp_editor_labels(gpyr_context *context, const gpyr_editor *editor, gpyr_image **image);

/* An image like `frame` in which region r has `labels[r]`, or its own label if that is NULL. */
gpyr_status gp_editor_draw(gpyr_context *context, const gpyr_editor *editor, const gp_frame *frame,
                           const gpyr_label *labels, gpyr_image **image);

/* gp_scene_scan() of the labels of a 2D image, with the parents. Release it after a failure too. */
gpyr_status gp_editor_scan(gpyr_context *context, const gpyr_editor *editor, gp_scene *scanned);

/* For `check_edited`. */
gpyr_status gp_editor_check(gpyr_context *context, const gpyr_pyramid *pyramid);

#endif
