/* The regions of a 2D level as features. */
#ifndef IO_VECTOR_LEVEL_FEATURES_H
#define IO_VECTOR_LEVEL_FEATURES_H

#include "io/vector/features.h"

#include <gpyr/geometry.h>

typedef struct gp_level_features {
    const gpyr_pyramid *pyramid;
    int level;
    const gpyr_list *omitted; /* as in io/tables/labels.h */
} gp_level_features;

/* Writes a file of which the path, the format, `world` and `multi` are set; that is a feature for
 * each label. */
gpyr_status gp_write_level_features(gpyr_context *context, const gp_level_features *what,
                                    gp_feature_file file);

/* A gp_document: the member "inequalities" of a 2D modeler's analytical level. */
gpyr_status gp_write_inequalities(gpyr_context *context, FILE *stream, const void *what);

#endif
