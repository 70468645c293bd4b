/* Saving the geometry of a pyramid's top level. */
#ifndef LEVELS_GEOMETRY_STORE_H
#define LEVELS_GEOMETRY_STORE_H

#include "levels/geometry/geometry.h"
#include "pyramid/store.h"

/* For other programs: where the vertices of the top level lie, and the vertex and the region of
 * each of its darts. Nothing for a level that is computed from the boundary matrix. */
gpyr_status gp_embedding_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store);

/* The same for any level of up to three dimensions whose ids fit 31 bits. */
gpyr_status gp_level_embedding_save(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                    gp_store *store);

/* Checks the top level's arrays, if they were saved, against a valid pyramid. */
gpyr_status gp_embedding_confirm(gpyr_context *context, gp_store *store,
                                 const gpyr_pyramid *pyramid);

#endif
