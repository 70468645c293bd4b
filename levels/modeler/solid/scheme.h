/* The ways into the 3D modeler; solid.h has its inside. */
#ifndef LEVELS_MODELER_SOLID_SCHEME_H
#define LEVELS_MODELER_SOLID_SCHEME_H

#include "pyramid/store.h"

#include <gpyr/image.h>

/* gpyr_modeler_build() of a volume. */
gpyr_status gp_solid_build(gpyr_context *context, const gpyr_image *image, gpyr_pyramid **pyramid);

/* A gp_loader. */
gpyr_status gp_solid_load(gpyr_context *context, gp_store *store, gpyr_pyramid **pyramid);

#endif
