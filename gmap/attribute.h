/* The inside of attributes, and what the operations on maps call to keep them right.
 * Every function here accepts a map without attributes. */
#ifndef GMAP_ATTRIBUTE_H
#define GMAP_ATTRIBUTE_H

#include "gmap/kernel.h"

#include <gpyr/attribute.h>

enum { GP_MAX_ATTRIBUTE_NAME = 255, GP_MAX_COMPONENTS = 65536 };

/* Values lie in numbered slots, and each dart holds the slot of its cell, 0 for none. A slot counts
 * its darts, which tells when a cell has vanished, has been absorbed or has fallen apart. The value
 * of slot 0 is scratch. */
struct gpyr_attribute {
    gpyr_attribute_spec spec; /* its name is `name` */
    char name[GP_MAX_ATTRIBUTE_NAME + 1];
    const gpyr_map *map;
    gpyr_attribute *next;
    bool lacks_hooks; /* it had some before it was saved */
    bool derived;     /* kernels alone have made its values from those of a pyramid's base */

    uint32_t *slots; /* by dart */
    int64_t dart_capacity;

    size_t value_size;
    char *values;     /* by slot */
    int64_t *holders; /* by slot: its number of darts, or the next spare slot if it is spare */
    int64_t slot_limit, slot_capacity;
    uint32_t first_spare; /* 0 if there is none */
};

typedef struct gp_attributes {
    gpyr_attribute *first;
    /* Scratch, reserved ahead so that nothing can fail once a map has begun to change. */
    gpyr_list darts;
    uint64_t *seen;
    int64_t seen_capacity; /* in words */
} gp_attributes;

void gp_attributes_free(gp_attributes *attributes);

/* Hands the attributes of one map to another that has the same darts and none of its own. */
void gp_attributes_move(gpyr_map *from, gpyr_map *to);

/* Saving and loading. List a map's attributes with gpyr_map_attribute_at(). */

/* The smallest dart of each cell that has a value, in increasing order. */
gpyr_status gp_attribute_cells(gpyr_context *context, const gpyr_attribute *attribute,
                               gpyr_list *darts);

/* The same, and a new array of those values, to be released with gp_free(). */
gpyr_status gp_attribute_dump(gpyr_context *context, const gpyr_attribute *attribute,
                              gpyr_list *darts, void **values);

/* Adds an attribute from such arrays to a map that is known to be valid. GPYR_ERROR_INVALID if the
 * description is out of range, a dart does not exist or a cell comes twice. */
gpyr_status gp_attribute_restore(gpyr_context *context, gpyr_map *map,
                                 const gpyr_attribute_spec *spec, int64_t count,
                                 const int64_t *darts, const void *values);

/* The same from a file, where `reducer` is an index into gp_reducer_names. */
gpyr_status gp_attribute_restore_saved(gpyr_context *context, gpyr_map *map,
                                       gpyr_attribute_spec spec, int reducer, int64_t count,
                                       const int64_t *darts, const void *values);

/* Gives `result`, which is Definition 5 of `marks` (NULL for a copy), the attributes of `map`.
 * After a failure `result` is only fit to be freed. */
gpyr_status gp_attributes_carry(gpyr_context *context, const gpyr_map *map, const gp_mark *marks,
                                gpyr_map *result, gp_links origin);

/* Gives `map` a copy of an attribute, in place of any of its name. The two maps are the same but
 * for their ids, which are in the same order. After a failure `map` is only fit to be freed. */
gpyr_status gp_attribute_copy(gpyr_context *context, const gpyr_attribute *from, gpyr_map *map);

/* Whether `map`, which has the darts and ids of the attribute's own, has it too, with its values.
 */
bool gp_attribute_is_in(const gpyr_attribute *attribute, const gpyr_map *map);

/* Reducers and hooks. */

/* What gpyr_attribute_reducer_name() gives: a name for each reducer, and then one for hooks. */
enum { GP_REDUCE_BY_HOOKS = GPYR_REDUCE_MEAN + 1, GP_REDUCER_NAMES };
extern const char *const gp_reducer_names[GP_REDUCER_NAMES];

/* Why the reducer does not suit the rest of a description, or NULL. */
const char *gp_reducer_fault(const gpyr_attribute_spec *spec);

/* GPYR_ERROR_PRECONDITION if the attribute lacks its hooks. Ask before the next two. */
gpyr_status gp_require_hooks(gpyr_context *context, const gpyr_attribute *attribute);

void gp_value_merge(const gpyr_attribute *attribute, void *kept, const void *other);
void gp_value_split(const gpyr_attribute *attribute, void *first, void *rest);

/* Changes in place: reserve, merge, change the involutions, mend. */

/* Makes room for the map's capacity, and for mending from `seeds` darts. Call it after
 * gp_map_reserve(). */
gpyr_status gp_attributes_reserve(gpyr_context *context, gpyr_map *map, int64_t seeds);

/* Gives one value to all the k-cells of these darts, before a change that merges them and may
 * delete some of them whole. */
void gp_attributes_merge(gpyr_map *map, int k, const gpyr_list *darts);

/* Lets go of the values of a dart. gp_map_drop_dart() calls it. */
void gp_attributes_forget(gpyr_map *map, gpyr_dart dart);

/* After a change, merges and splits values until each cell of the seeds has its own. The seeds must
 * meet every cell that changed; ids that are not darts are passed over. */
void gp_attributes_mend(gpyr_map *map, const gpyr_list *seeds);

/* Shared by the attribute*.c files. */

/* gpyr_map_add_attribute() for a description that is known to be sound. */
gpyr_status gp_attribute_add(gpyr_context *context, gpyr_map *map, const gpyr_attribute_spec *spec,
                             gpyr_attribute **added);

/* Extends `slots` to the ids below `limit`. */
gpyr_status gp_attribute_cover(gpyr_context *context, gpyr_attribute *attribute, int64_t limit);

/* After this, gp_slot_take() can be called `extra` times. */
gpyr_status gp_slots_reserve(gpyr_context *context, gpyr_attribute *attribute, int64_t extra);

/* A slot with a copy of `value` and no darts. */
uint32_t gp_slot_take(gpyr_attribute *attribute, const void *value);

/* Makes spare a slot that has no darts. */
void gp_slot_release(gpyr_attribute *attribute, uint32_t slot);

/* Moves a dart to a slot, and releases its old one if that is left empty. */
void gp_slot_assign(gpyr_attribute *attribute, gpyr_dart dart, uint32_t slot);

static inline gpyr_attribute *gp_first_attribute(const gpyr_map *map) {
    return map->attributes ? map->attributes->first : NULL;
}

static inline void *gp_slot_value(const gpyr_attribute *attribute, uint32_t slot) {
    return attribute->values + slot * attribute->value_size;
}

static inline uint32_t gp_slot_of(const gpyr_attribute *attribute, gpyr_dart dart) {
    return dart < attribute->dart_capacity ? attribute->slots[dart] : 0;
}

#endif
