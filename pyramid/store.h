/* Named arrays and texts: how a pyramid is saved and loaded without knowing of HDF5.
 * Names are paths such as "levels/2/alpha". */
#ifndef PYRAMID_STORE_H
#define PYRAMID_STORE_H

#include "gmap/types.h"
#include "pyramid/pyramid.h"

typedef struct gp_array {
    gpyr_type type;
    int rank;
    int64_t shape[GPYR_MAX_DIMENSION + 1];
    void *data;
} gp_array;

/* In the shape of an array to be read: any length. */
#define GP_ANY_LENGTH (-1)

struct gp_store {
    gpyr_status (*write)(gpyr_context *context, gp_store *store, const char *name,
                         const gp_array *array);
    gpyr_status (*write_text)(gpyr_context *context, gp_store *store, const char *name,
                              const char *text);

    bool (*has)(gp_store *store, const char *name);
    /* The type, rank and shape of an array as it was written. */
    gpyr_status (*describe)(gpyr_context *context, gp_store *store, const char *name,
                            gp_array *array);
    /* GPYR_ERROR_FORMAT unless the array is there with this type, rank and shape. Fills in each
     * GP_ANY_LENGTH, and allocates `data` if it is NULL. */
    gpyr_status (*read)(gpyr_context *context, gp_store *store, const char *name, gp_array *array);
    /* Allocates the text. */
    gpyr_status (*read_text)(gpyr_context *context, gp_store *store, const char *name, char **text);
};

#endif
