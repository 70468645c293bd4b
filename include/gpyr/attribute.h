/** @file
 * @ingroup gmap
 * Attributes: named values on the cells of one dimension, which follow the cells as the map
 * changes.
 *
 * A cell has one value or none. When cells with values merge, the merge hook folds them into one;
 * when a cell with a value falls apart, each part gets a copy and the split hook adjusts them; when
 * a cell vanishes without merging, its value goes too. Copies, duals and the results of kernels
 * inherit attributes and hooks.
 *
 * A *reducer* is a pair of hooks that has a name, so files hold it. Of other hooks they hold only
 * that there were some. Until those are given back, a call that may need them returns
 * #GPYR_ERROR_PRECONDITION.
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

/** The built-in ways to merge values, component by component. A cell without a value takes no
 * part, and NaN spreads. */
typedef enum gpyr_reducer {
    GPYR_REDUCE_FIRST = 0, /**< Keeps the first value, or calls the hooks if there are any. */
    /** Adds; for floats and 64-bit integers. A cell that falls apart leaves its value to the first
     * part and zero to the rest, so totals stay. */
    GPYR_REDUCE_SUM = 1,
    GPYR_REDUCE_MIN = 2, /**< Keeps the least. */
    GPYR_REDUCE_MAX = 3, /**< Keeps the greatest. */
    /** For floats, such as (x, y, z, 1). The last component is a weight, which is summed, and the
     * others are averaged by it. */
    GPYR_REDUCE_MEAN = 4
} gpyr_reducer;

/** Describes an attribute. */
typedef struct gpyr_attribute_spec {
    const char *name;           /**< 1 to 255 bytes, unique in the map. */
    int dimension;              /**< That of the cells. */
    gpyr_type type;             /**< That of each component. */
    int components;             /**< Numbers in a value, up to 65536; 0 means 1. */
    gpyr_attribute_hooks hooks; /**< Zeros for none. */
    gpyr_reducer reducer;       /**< In place of hooks. */
    uint64_t reserved[7];       /**< Zeros: room for later fields. */
} gpyr_attribute_spec;

/** Adds an attribute, with a copy of its name and no values yet, to a stored or a computed map.
 * #GPYR_ERROR_ARGUMENT if the name is taken, a field is out of range, or the reducer comes with
 * hooks or does not suit the type. O(dart limit), and four bytes for each id. */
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

/** How values merge: "first", "sum", "min", "max", "mean", or "hooks", even if a file has lost
 * them. O(1). */
GPYR_API const char *gpyr_attribute_reducer_name(const gpyr_attribute *attribute);

/** Replaces the hooks or the reducer by these hooks; NULL for none. O(1). */
GPYR_API void gpyr_attribute_set_hooks(gpyr_attribute *attribute,
                                       const gpyr_attribute_hooks *hooks);

/** The value of the cell of a dart, valid until the attribute or its map changes; NULL if the cell
 * has none. O(1). */
GPYR_API const void *gpyr_attribute_get(const gpyr_attribute *attribute, gpyr_dart dart);

/** Gives the cell of a dart a copy of `value`, or no value if that is NULL. O(1) to replace a
 * value, otherwise O(size of the cell). */
GPYR_API gpyr_status gpyr_attribute_set(gpyr_context *context, gpyr_attribute *attribute,
                                        gpyr_dart dart, const void *value);

/** Copies the value of the cell of each dart to `values`, one after another, with zeros for a cell
 * that has none. `present`, unless NULL, tells for each whether it has one. With the list from
 * gpyr_map_cells() that is all values, by cell. Both arrays are the caller's. O(darts listed). */
GPYR_API gpyr_status gpyr_attribute_get_values(gpyr_context *context,
                                               const gpyr_attribute *attribute,
                                               const gpyr_list *darts, void *values, bool *present);

/** gpyr_attribute_set() for each dart in turn, with the next of `values`, which must not lie in
 * the attribute; NULL takes the values away. A failure sets none. O(dart limit). */
GPYR_API gpyr_status gpyr_attribute_set_values(gpyr_context *context, gpyr_attribute *attribute,
                                               const gpyr_list *darts, const void *values);

#endif
