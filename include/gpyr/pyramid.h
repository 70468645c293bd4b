/** @file
 * @ingroup pyramid
 * Pyramids: stacks of maps, each made from the one below by a kernel, with links between darts.
 *
 * Levels are numbered from 0, the base. Each level has its own dart ids; gpyr_pyramid_link()
 * takes a dart from one level to any other.
 */
#ifndef GPYR_PYRAMID_H
#define GPYR_PYRAMID_H

#include <gpyr/attribute.h>
#include <gpyr/kernel.h>

/** A stack of linked levels, with whatever its scheme embeds in them. */
typedef struct gpyr_pyramid gpyr_pyramid;

/** The most levels in a pyramid. */
#define GPYR_MAX_LEVELS 65535

/** How a pyramid holds its levels. */
typedef enum gpyr_encoding {
    /** The base and the top, and for each dart of the base the level and operation at which it
     * goes: three bytes a dart. The levels between are computed maps, whose darts have their ids
     * in the base. They hold only those attributes that the base's would not give again. */
    GPYR_IMPLICIT = 0,
    /** Every level has a map of its own. */
    GPYR_EXPLICIT = 1
} gpyr_encoding;

/** Makes a pyramid of the scheme "custom" with one level, named "base". On success the pyramid
 * takes `base` over. O(1). */
GPYR_API gpyr_status gpyr_pyramid_create(gpyr_context *context, gpyr_map *base,
                                         gpyr_pyramid **pyramid);

/** Releases a pyramid and its maps. O(levels). */
GPYR_API void gpyr_pyramid_free(gpyr_pyramid *pyramid);

/** Applies a kernel of the top level's map and adds the result as a new level, with a copy of
 * `name`, in any scheme. The caller keeps the kernel, which is of no further use.
 *
 * Above a modeler or a topological map, regions merge where the kernel removes a border, and take
 * the label of the first. Borders stay where they are: merged vertices lie on the first of them,
 * and edges run on through removed vertices and along contracted edges. If a kernel removes a
 * border of the outside or contracts an n-cell, the levels from there on have no regions.
 *
 * #GPYR_ERROR_ARGUMENT if the kernel is another map's; #GPYR_ERROR_PRECONDITION for a kernel that
 * <gpyr/irregular.h> forbids, while an editor is open, or if an attribute needs hooks that it
 * lacks. O(dart limit of the top level + regions). */
GPYR_API gpyr_status gpyr_pyramid_push(gpyr_context *context, gpyr_pyramid *pyramid,
                                       const gpyr_kernel *kernel, const char *name);

/** Drops the top level. #GPYR_ERROR_ARGUMENT if it is the base, or one of a modeler's or a
 * topological map's own. O(1) in the explicit encoding. In the implicit one O(dart limit of the
 * base), or, if the base has attributes, linear in the darts of all levels: those are carried up
 * again, and it is #GPYR_ERROR_PRECONDITION if one needs hooks that it lacks. */
GPYR_API gpyr_status gpyr_pyramid_pop(gpyr_context *context, gpyr_pyramid *pyramid);

/** The encoding; a pyramid starts explicit unless its builder says otherwise. O(1). */
GPYR_API gpyr_encoding gpyr_pyramid_encoding(const gpyr_pyramid *pyramid);

/** Converts a pyramid in place. Darts keep their order in every level, but their ids change
 * between the base and the top. Going explicit carries the base's attributes up to those levels
 * again, and is #GPYR_ERROR_PRECONDITION if one needs hooks that it lacks. No value is lost either
 * way. #GPYR_ERROR_ARGUMENT for a modeler or a topological map. Linear in the darts of all levels.
 */
GPYR_API gpyr_status gpyr_pyramid_set_encoding(gpyr_context *context, gpyr_pyramid *pyramid,
                                               gpyr_encoding encoding);

/** "modeler", "topological", "irregular" or "custom". O(1). */
GPYR_API const char *gpyr_pyramid_scheme(const gpyr_pyramid *pyramid);

/** The dimension of every level. O(1). */
GPYR_API int gpyr_pyramid_dimension(const gpyr_pyramid *pyramid);

/** The number of levels. O(1). */
GPYR_API int gpyr_pyramid_level_count(const gpyr_pyramid *pyramid);

/** The name of a level. O(1). */
GPYR_API const char *gpyr_pyramid_level_name(const gpyr_pyramid *pyramid, int level);

/** The lowest level of this name, or #GPYR_NONE. O(levels). */
GPYR_API int gpyr_pyramid_find_level(const gpyr_pyramid *pyramid, const char *name);

/** The map of a level, valid until the pyramid changes. O(1). */
GPYR_API const gpyr_map *gpyr_pyramid_map(const gpyr_pyramid *pyramid, int level);

/** Writes the number of i-cells of a level to `counts[i]`, for i from 0 to the dimension. At most
 * the cost of gpyr_map_count_cells(); on the computed levels of an image, O(pixels); in an
 * irregular pyramid, O(1). */
GPYR_API gpyr_status gpyr_pyramid_count_cells(gpyr_context *context, const gpyr_pyramid *pyramid,
                                              int level, int64_t *counts);

/** The id in level `to` of a dart of level `from`, or #GPYR_NONE if the dart is not there.
 * O(1) for each level down, O(log darts) for each level up. */
GPYR_API gpyr_dart gpyr_pyramid_link(const gpyr_pyramid *pyramid, int from, gpyr_dart dart, int to);

/** What the step from `level` to the next does to a dart: its kernel, dart by dart. On the top
 * level every dart is kept. O(log darts). */
GPYR_API gpyr_fate gpyr_pyramid_fate(const gpyr_pyramid *pyramid, int level, gpyr_dart dart);

/** gpyr_map_add_attribute() on a level. Levels pushed later inherit from the top level; those that
 * exist do not change. */
GPYR_API gpyr_status gpyr_pyramid_add_attribute(gpyr_context *context, gpyr_pyramid *pyramid,
                                                int level, const gpyr_attribute_spec *spec);

/** gpyr_map_edit_attribute() on a level. */
GPYR_API gpyr_attribute *gpyr_pyramid_edit_attribute(gpyr_pyramid *pyramid, int level,
                                                     const char *name);

/** gpyr_attribute_set_hooks() on each level that has the attribute, as is needed after loading.
 * #GPYR_ERROR_ARGUMENT if none has. O(levels * attributes). */
GPYR_API gpyr_status gpyr_pyramid_set_attribute_hooks(gpyr_context *context, gpyr_pyramid *pyramid,
                                                      const char *name,
                                                      const gpyr_attribute_hooks *hooks);

/** The same with a reducer; #GPYR_ERROR_ARGUMENT also if that does not suit the attribute. O(levels
 * * attributes). */
GPYR_API gpyr_status gpyr_pyramid_set_attribute_reducer(gpyr_context *context,
                                                        gpyr_pyramid *pyramid, const char *name,
                                                        gpyr_reducer reducer);

/** Checks that every level is a G-map, that links agree, that each step is Definition 5 of its
 * kernel, and that the geometry gives the labels back. #GPYR_ERROR_INVALID names the level and the
 * first fault. Linear in the darts above the base. */
GPYR_API gpyr_status gpyr_pyramid_check(gpyr_context *context, const gpyr_pyramid *pyramid);

/** Tells whether two pyramids would be saved as the same file: the same scheme and encoding, and
 * dart for dart the same levels, links, kernels, attributes, embeddings and labels. If they differ,
 * the context's message names the first difference. #GPYR_ERROR_PRECONDITION while a 2D editor is
 * open on either. Time and memory linear in the pixels and the stored darts. */
GPYR_API gpyr_status gpyr_pyramid_equal(gpyr_context *context, const gpyr_pyramid *a,
                                        const gpyr_pyramid *b, bool *equal);

#endif
