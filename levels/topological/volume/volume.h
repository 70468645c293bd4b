/* The 3D topological map in one scan of the boundary matrix.
 *
 *   actions.c  tabulates what to do at a pointel, by the surfels around it
 *   slab.c     scans a slab: numbers the faces as they open, and notes the few places that matter
 *   survey.c   joins the slabs by union-find: faces, inclusion tree, nodes, and cuts
 *   fictive.c  draws the fictive edges through the cuts
 *   chains.c   follows the real edges from node to node
 *   darts.c    writes level 3
 */
#ifndef LEVELS_TOPOLOGICAL_VOLUME_H
#define LEVELS_TOPOLOGICAL_VOLUME_H

#include "gmap/ranks.h"
#include "levels/topological/volume/actions.h"

#include <gpyr/topological.h>

enum { GP_VOLUME_LEVELS = 4 };

/* The state of the scheme. */
typedef struct gp_volume {
    gp_scene scene;
    int64_t cells[GP_VOLUME_LEVELS][4]; /* by level and dimension */
} gp_volume;

gpyr_status gp_topological_3d_build(gpyr_context *context, const gpyr_image *image,
                                    gpyr_pyramid **pyramid);

/* A gp_loader. */
gpyr_status gp_topological_3d_load(gpyr_context *context, gp_store *store, gpyr_pyramid **pyramid);

/* Sets the cells of level 2 or 3, which have the volumes and Euler characteristic of level 1. */
void gp_volume_set_cells(gp_volume *volume, int level, int64_t edges, int64_t faces);

/* A linel as one number, for lists. */
static inline int64_t gp_linel_pack(gp_linel linel) {
    return 8 * linel.pointel + linel.direction;
}

static inline gp_linel gp_linel_unpack(int64_t packed) {
    return (gp_linel){packed >> 3, (int)(packed & 7)};
}

/* An extraction under way. */
typedef struct gp_extraction {
    gp_scene *scene;
    gp_boundary_3d matrix;
    gp_action *actions;

    /* From the survey. Lists are in scan order. */
    int64_t vertices, linels; /* of level 1 */
    int64_t real_linels, real_wings;
    int64_t faces, components;
    gpyr_list nodes;
    int64_t chains;  /* real edges of level 3 */
    gpyr_list roots; /* pointels with GP_IS_ROOT */
    gpyr_list cuts;  /* linels outside the forest that have one face on both sides */

    /* From gp_draw_fictive_edges(). */
    int64_t fictive_linels;
    gpyr_list fictive_edges; /* the linel that each keeps in level 3 */
} gp_extraction;

/* From a scene whose matrix has only facets: sets the rest of the matrix and the regions' parents,
 * and counts the cells of every level. Without `fictive`, it draws and counts no fictive edge.
 * Release the extraction even on failure. */
gpyr_status gp_extraction_run(gpyr_context *context, gp_volume *volume, bool fictive,
                              gp_extraction *extraction);
void gp_extraction_release(gp_extraction *extraction);

static inline const gp_action *gp_action_at(const gp_extraction *extraction, int64_t pointel) {
    return &extraction->actions[gp_precode_at(&extraction->matrix, pointel)];
}

static inline int64_t gp_face_level_darts(const gp_extraction *extraction, int64_t fictive_linels) {
    return 2 * extraction->real_wings + 8 * fictive_linels;
}

/* The steps of gp_extraction_run(). The second needs the real linels in the matrix. */
gpyr_status gp_survey(gpyr_context *context, gp_extraction *extraction);
gpyr_status gp_draw_fictive_edges(gpyr_context *context, gp_extraction *extraction);

/* How a chain of linels meets the node at its other end. */
typedef struct gp_way {
    uint8_t in : 3;    /* the direction in which it leaves that node */
    uint8_t twist : 2; /* wing k here and wing (twist - k) mod degree there are on one face */
    uint8_t kept : 1;  /* this is the earlier end */
} gp_way;

/* A node, and for each real linel that leaves it, where that chain ends. */
typedef struct gp_node {
    uint32_t far[GP_DIRECTIONS]; /* the node there */
    gp_way way[GP_DIRECTIONS];
    uint16_t precode;
} gp_node;

static inline unsigned gp_kept_directions(const gp_node *node) {
    unsigned kept = 0;
    for (int direction = 0; direction < GP_DIRECTIONS; direction++) {
        kept |= (unsigned)node->way[direction].kept << direction;
    }
    return kept;
}

/* One record for each of the extraction's nodes; release them with gp_free(). */
gpyr_status gp_follow_chains(gpyr_context *context, const gp_extraction *extraction,
                             gp_node **nodes);

/* Level 3: each chain keeps the linel at its earlier end, and the others are contracted. */
gpyr_status gp_write_darts(gpyr_context *context, const gp_extraction *extraction, gp_level *level);

/* The hooks of the scheme. */
gpyr_status gp_volume_count_cells(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                  int64_t *counts);
gpyr_status gp_volume_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store);
gpyr_status gp_volume_check_source(gpyr_context *context, const gpyr_pyramid *pyramid);
gpyr_status gp_volume_check_stage(gpyr_context *context, const gpyr_pyramid *pyramid,
                                  const gp_stage *stage);
gpyr_status gp_volume_check(gpyr_context *context, const gpyr_pyramid *pyramid);
gpyr_status gp_volume_draw(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                           gpyr_image **image);
extern const gp_scheme gp_topological_3d;
extern const gp_geometry gp_volume_geometry;

#endif
