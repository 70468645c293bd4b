/* The 3D topological scheme. Level 3 is stored; those below are computed from the matrix. */
#include "levels/topological/volume/volume.h"

#include "levels/scene/store.h"
#include "levels/topological/volume/surfels.h"

enum { POINTELS_A_PIECE = 1 << 17, NODES_A_PIECE = 1 << 14 };

typedef struct marking {
    const gp_boundary_3d *matrix;
    int64_t grain, parity;
} marking;

/* A piece reads the end of the one before, so only every other piece is written at a time. It
 * goes backwards so as not to read what it has just written, which is slow. */
GP_CLONED static gpyr_status mark_real_linels(gpyr_context *context, void *user, int64_t begin,
                                              int64_t end) {
    (void)context;
    const marking *job = user;
    const gp_boundary_3d matrix = *job->matrix;
    if (begin / job->grain % 2 != job->parity) {
        return GPYR_OK;
    }
    for (int64_t at = (end - 1) / GP_MASK_WIDTH * GP_MASK_WIDTH; at >= begin; at -= GP_MASK_WIDTH) {
        uint64_t words[GP_MASK_WIDTH / 8];
#pragma omp simd
        for (size_t k = 0; k < GP_LENGTH(words); k++) {
            const gp_quadrants q = gp_quadrants_at(&matrix, at + 8 * (int64_t)k, 8);
            words[k] = q.own | gp_own_linels_of(q).real;
        }
        memcpy(matrix.bytes + at, words, sizeof words);
    }
    return GPYR_OK;
}

static gpyr_status mark_nodes(gpyr_context *context, void *user, int64_t begin, int64_t end) {
    (void)context;
    const gp_extraction *extraction = user;
    for (int64_t k = begin; k < end; k++) {
        extraction->matrix.bytes[extraction->nodes.items[k]] |= GP_VOLUME_NODE;
    }
    return GPYR_OK;
}

static gpyr_status mark_real_edges(gpyr_context *context, gp_extraction *extraction) {
    const gp_boundary_3d *matrix = &extraction->matrix;
    const int64_t reach =
        GP_MASK_WIDTH * gp_pieces(matrix->step[4] + matrix->step[2] + 1, GP_MASK_WIDTH);
    for (marking job = {matrix, gp_max(POINTELS_A_PIECE, reach), 0}; job.parity < 2; job.parity++) {
        GP_TRY(gp_parallel(context, "marking real edges", matrix->pointels, job.grain,
                           mark_real_linels, &job));
    }
    return gp_parallel(context, "marking vertices", extraction->nodes.count, NODES_A_PIECE,
                       mark_nodes, extraction);
}

void gp_volume_set_cells(gp_volume *volume, int level, int64_t edges, int64_t faces) {
    const int64_t *surfels = volume->cells[1];
    int64_t *cells = volume->cells[level];
    cells[0] = surfels[0] - surfels[1] + surfels[2] + edges - faces;
    cells[1] = edges;
    cells[2] = faces;
    cells[3] = surfels[3];
}

static void count_all_cells(gp_volume *volume, const gp_extraction *found) {
    gp_grid_count_cells(volume->scene.frame.lattice, volume->cells[0]);
    volume->cells[1][0] = found->vertices;
    volume->cells[1][1] = found->linels;
    volume->cells[1][2] = volume->scene.facet_count;
    /* Each region has one outer surface, and each component one surface around it. */
    volume->cells[1][3] = volume->scene.region_count + found->components;
    gp_volume_set_cells(volume, 2, found->real_linels + found->fictive_linels, found->faces);
    gp_volume_set_cells(volume, 3, found->chains + found->fictive_edges.count, found->faces);
}

gpyr_status gp_extraction_run(gpyr_context *context, gp_volume *volume, bool fictive,
                              gp_extraction *extraction) {
    *extraction =
        (gp_extraction){.scene = &volume->scene, .matrix = gp_boundary_3d_of(&volume->scene)};
    GP_TRY(gp_actions_create(context, &extraction->matrix, &extraction->actions));
    GP_TRY(gp_survey(context, extraction));
    GP_TRY(mark_real_edges(context, extraction));
    GP_TRY(fictive ? gp_draw_fictive_edges(context, extraction) : GPYR_OK);
    count_all_cells(volume, extraction);
    return GPYR_OK;
}

void gp_extraction_release(gp_extraction *extraction) {
    gp_free(extraction->actions);
    gpyr_list_free(&extraction->nodes);
    gpyr_list_free(&extraction->roots);
    gpyr_list_free(&extraction->cuts);
    gpyr_list_free(&extraction->fictive_edges);
}

static gpyr_status add_levels(gpyr_context *context, gpyr_pyramid *pyramid,
                              gp_extraction *extraction) {
    GP_TRY(gp_extraction_run(context, pyramid->state, true, extraction));
    GP_TRY(gp_scene_add_level(context, pyramid, "surfel", 0));
    GP_TRY(gp_scene_add_level(context, pyramid, "face",
                              gp_face_level_darts(extraction, extraction->fictive_linels)));
    GP_TRY(gp_use_surfel_maps(context, pyramid));
    gp_level top = {0};
    GP_TRY(gp_write_darts(context, extraction, &top));
    return gp_pyramid_add(context, pyramid, "topological", top);
}

gpyr_status gp_topological_3d_build(gpyr_context *context, const gpyr_image *image,
                                    gpyr_pyramid **pyramid) {
    gpyr_pyramid *made = NULL;
    GP_TRY(gp_scene_pyramid(context, image, &gp_topological_3d, sizeof(gp_volume), &made));
    gp_extraction extraction = {0};
    const gpyr_status status = add_levels(context, made, &extraction);
    gp_extraction_release(&extraction);
    return gp_hand_over(status, made, pyramid);
}

gpyr_status gp_volume_count_cells(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                  int64_t *counts) {
    (void)context;
    const gp_volume *volume = pyramid->state;
    memcpy(counts, volume->cells[level], sizeof volume->cells[level]);
    return GPYR_OK;
}

gpyr_status gp_volume_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store) {
    gp_volume *volume = pyramid->state;
    GP_TRY(gp_scene_save(context, pyramid, store));
    return gp_write_table(context, store, "cells", GPYR_INT64, GP_VOLUME_LEVELS, 4, volume->cells);
}

gpyr_status gp_topological_3d_load(gpyr_context *context, gp_store *store, gpyr_pyramid **pyramid) {
    const gp_scene_plan plan = {.scheme = &gp_topological_3d,
                                .state_size = sizeof(gp_volume),
                                .dimension = 3,
                                .level_count = GP_VOLUME_LEVELS,
                                .first_stored = 3,
                                .names = {"voxel", "surfel", "face", "topological"}};
    GP_TRY(gp_scene_load(context, store, &plan, pyramid));
    GP_TRY(gp_use_surfel_maps(context, *pyramid));
    gp_volume *volume = (*pyramid)->state;
    gp_array cells = {
        .type = GPYR_INT64, .rank = 2, .shape = {GP_VOLUME_LEVELS, 4}, .data = volume->cells};
    return store->read(context, store, "cells", &cells);
}

const gp_scheme gp_topological_3d = {.name = "topological",
                                     .fixed_levels = true,
                                     .release = gp_scene_free,
                                     .check_source = gp_volume_check_source,
                                     .check_stage = gp_volume_check_stage,
                                     .check = gp_volume_check,
                                     .find_patterns = gp_scene_patterns,
                                     .count_cells = gp_volume_count_cells,
                                     .save = gp_volume_save,
                                     .geometry = &gp_volume_geometry};
