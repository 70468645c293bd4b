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

/* The group that holds a note, as an attribute named by the leaf of its path. */
gp_store_name gp_hdf5_group_of(const char *name);

#endif
