/** @file
 * @ingroup io
 * Pyramids in HDF5 files.
 *
 * The format is documented, other HDF5 programs read it, and every later release opens it. The
 * message of a failure starts with the file's path.
 */
#ifndef GPYR_STORAGE_H
#define GPYR_STORAGE_H

#include <gpyr/info.h>
#include <gpyr/pyramid.h>

/** The version of the file format that this release writes, and the latest that it reads. */
#define GPYR_FORMAT_VERSION 2

/** Options of the functions that load. */
typedef struct gpyr_load_options {
    /** Verifies only checksums and sizes, which is faster. For files that gpyr wrote: one made up
     * to mislead can then crash the program. */
    bool trusted;
    uint64_t reserved[8]; /**< Zeros: room for later fields. */
} gpyr_load_options;

/** Saves a pyramid with its levels, kernels, links, embeddings, labels and attributes. The file is
 * replaced atomically, and equal pyramids give the same bytes. #GPYR_ERROR_FILE if it cannot be
 * written, #GPYR_ERROR_PRECONDITION while a 2D editor is open. Linear in the pixels and the stored
 * darts; holds the compressed file in memory. */
GPYR_API gpyr_status gpyr_pyramid_save(gpyr_context *context, const gpyr_pyramid *pyramid,
                                       const char *path);

/** Loads a pyramid and validates it. Attributes come back without their hooks. #GPYR_ERROR_FILE if
 * the file cannot be read, #GPYR_ERROR_FORMAT if it is damaged or holds no pyramid,
 * #GPYR_ERROR_TOO_NEW if its version is above #GPYR_FORMAT_VERSION, #GPYR_ERROR_INVALID if what it
 * holds breaks the definitions. Linear in the pixels and the stored darts. */
GPYR_API gpyr_status gpyr_pyramid_load(gpyr_context *context, const char *path,
                                       const gpyr_load_options *options, gpyr_pyramid **pyramid);

/** Loads the map of one level, or of the top one if `level` is #GPYR_NONE, with its attributes.
 * A grid, a stored level or the Euclidean level above one is read alone, in time linear in its own
 * size, and keeps its dart ids. Any other level is computed from the rest of the file and returned
 * as by gpyr_map_copy(). Errors as for gpyr_pyramid_load(). */
GPYR_API gpyr_status gpyr_pyramid_load_level(gpyr_context *context, const char *path, int level,
                                             const gpyr_load_options *options, gpyr_map **map);

/** Reads the info that was saved with a pyramid, and verifies only the checksums of what it
 * reads; gpyr_pyramid_load() holds it against the rest. Linear in the levels and the labels' names.
 * A file of version 1 has none, and is loaded whole. Errors as for gpyr_pyramid_load(). */
GPYR_API gpyr_status gpyr_info_load(gpyr_context *context, const char *path,
                                    const gpyr_load_options *options, gpyr_info **info);

/** Whether a file can be read and has the signature of HDF5, be it a pyramid or not.
 * O(log size). */
GPYR_API bool gpyr_file_is_hdf5(const char *path);

#endif
