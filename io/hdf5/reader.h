/* A pyramid file as a store. */
#ifndef IO_HDF5_READER_H
#define IO_HDF5_READER_H

#include "io/hdf5/library.h"

/* The root attribute "format" of every pyramid file. */
#define GP_FORMAT_NAME "gpyr pyramid"

typedef struct gp_reader {
    gp_store store;
    const gp_hdf5 *hdf5;
} gp_reader;

/* Whether the file says that it holds a pyramid. */
bool gp_hdf5_is_pyramid(const gp_hdf5 *hdf5);

/* Checks the file's format and its version. The reader holds nothing that needs releasing. */
gpyr_status gp_reader_start(gpyr_context *context, const gp_hdf5 *hdf5, gp_reader *reader);

#endif
