/* Named arrays and texts: how a pyramid is saved and loaded without knowing of HDF5.
 * Names are paths such as "levels/2/alpha"; docs/file-format.md lists them.
 *
 * What is read has the type and shape asked for and nothing more is known of it. A loader must not
 * follow an id that it has read: gp_pyramid_validate() runs after it. */
#ifndef PYRAMID_STORE_H
#define PYRAMID_STORE_H

#include "gmap/types.h"
#include "pyramid/pyramid.h"

/* Values in C order and in the machine's byte order. */
typedef struct gp_array {
    gpyr_type type;
    int rank;
    int64_t shape[GPYR_MAX_DIMENSION + 1];
    void *data;
    bool note; /* a few numbers that describe their group: in HDF5, an attribute */
    bool runs; /* equal values come in runs, as in a label image */
    /* In place of `data`, for a store that `streams`: puts the values [begin, end), which are whole
     * rows if it is a table, at `into`. */
    void (*fill)(const void *source, int64_t begin, int64_t end, void *into);
    /* Optional, beside that: puts one column of a table, for the rows [begin, end). */
    void (*fill_column)(const void *source, int column, int64_t begin, int64_t end, void *into);
    const void *source;
} gp_array;

/* In the shape of an array to be read: any length. */
#define GP_ANY_LENGTH (-1)

struct gp_store {
    gpyr_status (*write)(gpyr_context *context, gp_store *store, const char *name,
                         const gp_array *array);
    gpyr_status (*write_text)(gpyr_context *context, gp_store *store, const char *name,
                              const char *text);

    /* False only if the array, note or text is surely absent: where the store is damaged it is
     * true, and reading fails. */
    bool (*has)(gp_store *store, const char *name);
    /* The type, rank and shape of an array as it was written. It refuses a size that the store
     * cannot really hold, so the caller may allocate that much. */
    gpyr_status (*describe)(gpyr_context *context, gp_store *store, const char *name,
                            gp_array *array);
    /* GPYR_ERROR_FORMAT unless the array is there with this type, rank and shape. Fills in each
     * GP_ANY_LENGTH, and on success allocates `data` if it is NULL. */
    gpyr_status (*read)(gpyr_context *context, gp_store *store, const char *name, gp_array *array);
    /* Optional: sets `*same` if it can tell, sooner than by reading it, that this array was saved.
     * It takes one that has `fill`. */
    gpyr_status (*holds)(gpyr_context *context, gp_store *store, const char *name,
                         const gp_array *array, bool *same);
    /* Allocates the text. */
    gpyr_status (*read_text)(gpyr_context *context, gp_store *store, const char *name, char **text);

    int version;  /* of the format, in a store that is read */
    bool streams; /* `write` takes an array that has `fill` */
};

/* A name made as by printf: gp_name("levels/%d/alpha", level).text. */
typedef struct gp_store_name {
    char text[96];
} gp_store_name;

gp_store_name gp_name(const char *format, ...) __attribute__((format(printf, 1, 2)));

/* The number of values. */
int64_t gp_array_count(const gp_array *array);

/* Writes an array that has `fill` to any store. */
gpyr_status gp_write_filled(gpyr_context *context, gp_store *store, const char *name,
                            const gp_array *array);

/* A table of `rows` by `columns` values; with 0 columns, a vector of `rows` values. Reading
 * allocates the array whose pointer is at `data_address`. */
gpyr_status gp_write_table(gpyr_context *context, gp_store *store, const char *name, gpyr_type type,
                           int64_t rows, int64_t columns, void *data);
gpyr_status gp_read_table(gpyr_context *context, gp_store *store, const char *name, gpyr_type type,
                          int64_t rows, int64_t columns, void *data_address);

/* One integer, as a note. Reading gives GPYR_ERROR_FORMAT unless least <= value <= most. */
gpyr_status gp_write_integer(gpyr_context *context, gp_store *store, const char *name,
                             int64_t value);
gpyr_status gp_read_integer(gpyr_context *context, gp_store *store, const char *name, int64_t least,
                            int64_t most, int64_t *value);

/* Which of `count` words a text is; GPYR_ERROR_FORMAT if none. */
gpyr_status gp_read_choice(gpyr_context *context, gp_store *store, const char *name,
                           const char *const *words, int count, int *choice);

/* A vector of `count` ids, each of which must be GPYR_NONE or in [0, limit). */
gpyr_status gp_read_links(gpyr_context *context, gp_store *store, const char *name, int64_t count,
                          int64_t limit, gp_links *links);

/* GPYR_ERROR_FORMAT unless `found`, the description of a saved array, is what `wanted` asks for.
 * Fills in each GP_ANY_LENGTH. */
gpyr_status gp_array_match(gpyr_context *context, const char *name, const gp_array *found,
                           gp_array *wanted);

/* A store that writes nothing: it gives GPYR_ERROR_INVALID unless `saved` holds the same. */
typedef struct gp_verifier {
    gp_store store;
    gp_store *saved;
} gp_verifier;

gp_verifier gp_verifier_of(gp_store *saved);

/* How a level's map is saved. */
typedef enum gp_map_kind {
    GP_MAP_STORED,
    GP_MAP_GRID,
    GP_MAP_SAME, /* the darts and involutions of the stored level below */
    GP_MAP_COMPUTED,
    GP_MAP_KINDS
} gp_map_kind;

extern const char *const gp_map_kind_names[GP_MAP_KINDS];

gp_map_kind gp_level_kind(const gpyr_pyramid *pyramid, int level);

/* Writes the whole pyramid: its header, its scheme's arrays through the `save` hook, and for every
 * level the name, the map with its attributes, the links and the kernel. */
gpyr_status gp_pyramid_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store);

/* Parts of that: the header, and one level but for its attributes. */
gpyr_status gp_header_save(gpyr_context *context, const gpyr_pyramid *pyramid, gp_store *store);
gpyr_status gp_level_save(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                          gp_store *store);

/* A scheme's loader, listed in levels/loaders.c. It sets `*pyramid` as soon as it has one, and the
 * caller frees that on failure, so the scheme's `release` must cope with a state that is partly
 * zeros. Attributes are loaded later, once the maps are known to be valid. */
typedef gpyr_status gp_loader(gpyr_context *context, gp_store *store, gpyr_pyramid **pyramid);

/* Makes the map of the next level, which was saved as computed and with `darts` darts. */
typedef gpyr_status gp_level_maker(gpyr_context *context, const gpyr_pyramid *pyramid,
                                   int64_t darts, gpyr_map **map);

/* Adds the next saved level. `make` is NULL if the scheme computes no level but a grid.
 * Involutions and links are in range afterwards. */
gpyr_status gp_level_load(gpyr_context *context, gp_store *store, gp_level_maker *make,
                          gpyr_pyramid *pyramid);

/* Checks that a level which the loader has made by itself is the one that was saved. */
gpyr_status gp_level_confirm(gpyr_context *context, gp_store *store, const gpyr_pyramid *pyramid,
                             int level);

/* The map of a level, not validated yet; NULL if it is computed from the rest of the pyramid. */
gpyr_status gp_map_load(gpyr_context *context, gp_store *store, int level, gpyr_map **map);

/* Gives a valid map the attributes that were saved with a level. */
gpyr_status gp_attributes_load(gpyr_context *context, gp_store *store, int level, gpyr_map *map);

/* A file of version 1 does not say which attributes had hooks. This finds those whose values show
 * it, being other than the kernels would make them without any. */
gpyr_status gp_attributes_detect_hooks(gpyr_context *context, gpyr_pyramid *pyramid);

gpyr_status gp_read_level_count(gpyr_context *context, gp_store *store, int *count);

/* The dimension, and the shape of a base that is a grid, slowest axis first. */
gpyr_status gp_read_shape(gpyr_context *context, gp_store *store, int *dimension, int64_t *shape);

#endif
