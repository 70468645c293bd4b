/* Saving a modeler. */
#ifndef LEVELS_MODELER_STORE_H
#define LEVELS_MODELER_STORE_H

#include "levels/modeler/modeler.h"
#include "pyramid/store.h"

/* The scene, and the upper levels spelled out for other programs; fit to be a `save` hook. */
gpyr_status gp_modeler_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store);

/* Checks what was spelled out against a valid pyramid, if that is a 2D modeler. */
gpyr_status gp_modeler_confirm(gpyr_context *context, gp_store *store, const gpyr_pyramid *pyramid);

#endif
