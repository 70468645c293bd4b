/* Summaries in files: two notes on each level, beside what the file says anyway. */
#ifndef LEVELS_GEOMETRY_INFO_H
#define LEVELS_GEOMETRY_INFO_H

#include "pyramid/store.h"

#include <gpyr/info.h>

gpyr_status gp_info_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store);

/* From a store of version 2 or later. Nothing is held against the arrays. */
gpyr_status gp_info_load(gpyr_context *context, gp_store *store, gpyr_info **info);

#endif
