/* The type, shape and values of an HDF5 dataset, as an array of ours. */
#ifndef IO_HDF5_DATASET_H
#define IO_HDF5_DATASET_H

#include "io/hdf5/library.h"

/* The type in memory; not to be closed. */
hid_t gp_hdf5_type(gpyr_type type);

/* Sets the type, rank and shape of an array from those of a dataset or an attribute. An enum counts
 * as its integers, and a half-precision float as GPYR_FLOAT32. */
gpyr_status gp_hdf5_describe(gpyr_context *context, const char *name, hid_t type, hid_t space,
                             gp_array *array);

/* An open dataset whose values are in the file itself, behind filters that are installed. */
typedef struct gp_dataset {
    const char *name;
    hid_t id, properties, type, space;
    gp_array array; /* without data */
    int64_t bytes;  /* of its values in memory */
} gp_dataset;

/* Close the dataset whether or not this fails. */
gpyr_status gp_dataset_open(gpyr_context *context, const gp_hdf5 *hdf5, const char *name,
                            gp_dataset *dataset);
void gp_dataset_close(gp_dataset *dataset);

/* Reads all the values through HDF5's own filters and conversions. */
gpyr_status gp_dataset_read(gpyr_context *context, const gp_dataset *dataset, void *values);

#endif
