/** @file
 * @ingroup gmap
 * Attributes: named values on the cells of one dimension, which follow the cells as the map
 * changes.
 *
 * A cell has one value or none. When cells with values merge, the merge hook folds them into one;
 * when a cell with a value falls apart, each part gets a copy and the split hook adjusts them; when
 * a cell vanishes without merging, its value goes too. Copies, duals and the results of kernels
 * inherit attributes and hooks. Pyramid files hold the values but not the hooks.
 */
#ifndef GPYR_ATTRIBUTE_H
#define GPYR_ATTRIBUTE_H

#include <gpyr/map.h>

/** One attribute of one map, which owns it. */
typedef struct gpyr_attribute gpyr_attribute;

/** What to do with values when cells merge or split. Hooks run on the calling thread, in an order
 * that depends on the map alone, and must not use the map. */
typedef struct gpyr_attribute_hooks {
    /** Folds `other` into `kept`; if NULL, `kept` stays as it is. That is the value of the cell of
     * the first dart passed to the call, or under a kernel, of the cell with the smallest dart. */
    void (*merge)(void *user, void *kept, const void *other);
    /** Adjusts two copies of a value: that of the part chosen as for `merge`, and that of the rest,
     * which may be split again. If NULL, they stay equal. */
    void (*split)(void *user, void *first, void *rest);
    void *user; /**< Passed to both. */
} gpyr_attribute_hooks;

/** Describes an attribute. */
typedef struct gpyr_attribute_spec {
    const char *name;           /**< 1 to 255 bytes, unique in the map. */
    int dimension;              /**< That of the cells. */
    gpyr_type type;             /**< That of each component. */
    int components;             /**< Numbers in a value, up to 65536; 0 means 1. */
    gpyr_attribute_hooks hooks; /**< Zeros for none. */
    uint64_t reserved[8];       /**< Zeros: room for later fields. */
} gpyr_attribute_spec;

/** Adds an attribute, with a copy of its name and no values yet, to a stored or a computed map.
 * #GPYR_ERROR_ARGUMENT if the name is taken or a field is out of range. O(dart limit), and four
 * bytes for each id. */
GPYR_API gpyr_status gpyr_map_add_attribute(gpyr_context *context, gpyr_map *map,
                                            const gpyr_attribute_spec *spec);

/** Deletes an attribute; false if there is none of this name. O(attributes). */
GPYR_API bool gpyr_map_delete_attribute(gpyr_map *map, const char *name);

/** The attribute at `index`, from 0 in the order of their adding; NULL after the last. O(index). */
GPYR_API const gpyr_attribute *gpyr_map_attribute_at(const gpyr_map *map, int index);

/** The attribute of this name, to read, or NULL. O(attributes). */
GPYR_API const gpyr_attribute *gpyr_map_attribute(const gpyr_map *map, const char *name);

/** The attribute of this name, to change, or NULL. O(attributes). */
GPYR_API gpyr_attribute *gpyr_map_edit_attribute(gpyr_map *map, const char *name);

/** The description of an attribute. O(1). */
GPYR_API const gpyr_attribute_spec *gpyr_attribute_describe(const gpyr_attribute *attribute);

/** Replaces the hooks, as is needed after loading a pyramid; NULL for none. O(1). */
GPYR_API void gpyr_attribute_set_hooks(gpyr_attribute *attribute,
                                       const gpyr_attribute_hooks *hooks);

/** The value of the cell of a dart, valid until the attribute or its map changes; NULL if the cell
 * has none. O(1). */
GPYR_API const void *gpyr_attribute_get(const gpyr_attribute *attribute, gpyr_dart dart);

/** Gives the cell of a dart a copy of `value`, or no value if that is NULL. O(1) to replace a
 * value, otherwise O(size of the cell). */
GPYR_API gpyr_status gpyr_attribute_set(gpyr_context *context, gpyr_attribute *attribute,
                                        gpyr_dart dart, const void *value);

#endif
