/* Using the HDF5 library quietly, safely and from any thread. */
#ifndef IO_HDF5_LIBRARY_H
#define IO_HDF5_LIBRARY_H

#include "pyramid/store.h"

#include <hdf5.h>

/* An open file, and the property lists that go with it. */
typedef struct gp_hdf5 {
    hid_t file;
    hid_t access; /* to links and datasets; follows no external link */
    int64_t size; /* of a file that is read, in bytes */
} gp_hdf5;

typedef gpyr_status gp_hdf5_work(gpyr_context *context, const gp_hdf5 *hdf5, void *user);

/* Runs `work`, with no file open, while HDF5 prints no errors on this thread. */
gpyr_status gp_hdf5_run(gpyr_context *context, gp_hdf5_work *work, void *user);

/* The same, with a file open for reading. */
gpyr_status gp_hdf5_read(gpyr_context *context, const char *path, gp_hdf5_work *work, void *user);

/* Closes an id of any kind, if it is one. */
void gp_hdf5_close(hid_t id);

/* These record "cannot read (or write) <name>: <cause>", from the last call that HDF5 failed. */
gpyr_status gp_hdf5_unreadable(gpyr_context *context, const char *name);
gpyr_status gp_hdf5_unwritable(gpyr_context *context, const char *name);

/* The two parts of a note's name: the path of its group, and the name of the attribute. */
gp_store_name gp_hdf5_group_of(const char *name);
const char *gp_hdf5_leaf_of(const char *name);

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
