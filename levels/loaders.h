/* Loading a pyramid of any scheme. */
#ifndef LEVELS_LOADERS_H
#define LEVELS_LOADERS_H

#include "pyramid/store.h"

/* Runs the scheme's loader, validates the result unless it is `trusted`, and adds attributes. */
gpyr_status gp_pyramid_load(gpyr_context *context, gp_store *store, bool trusted,
                            gpyr_pyramid **pyramid);

/* The map of one level, as gpyr_pyramid_load_level() describes it. */
gpyr_status gp_pyramid_load_level(gpyr_context *context, gp_store *store, int level, bool trusted,
                                  gpyr_map **map);

#endif
