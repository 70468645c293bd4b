/** @file
 * @ingroup levels
 * Questions about many darts in one call, for bindings whose own loops are slow.
 *
 * Each asks the function that it names about each of `darts`, at that function's cost and with its
 * errors, and writes the answers in order to the caller's array. After a failure that is partly
 * written.
 */
#ifndef GPYR_BULK_H
#define GPYR_BULK_H

#include <gpyr/edit.h>
#include <gpyr/irregular.h>
#include <gpyr/modeler.h>
#include <gpyr/topological.h>

/** gpyr_map_alpha(). `images` may be the items of `darts`. */
GPYR_API void gpyr_bulk_alpha(const gpyr_map *map, int i, const gpyr_list *darts,
                              gpyr_dart *images);

/** gpyr_map_allows(). */
GPYR_API gpyr_status gpyr_bulk_allows(gpyr_context *context, const gpyr_map *map,
                                      gpyr_operation operation, int i, const gpyr_list *darts,
                                      bool *allowed);

/** gpyr_kernel_fate(). */
GPYR_API void gpyr_bulk_kernel_fate(const gpyr_kernel *kernel, const gpyr_list *darts,
                                    gpyr_fate *fates);

/** gpyr_pyramid_fate(). */
GPYR_API void gpyr_bulk_fate(const gpyr_pyramid *pyramid, int level, const gpyr_list *darts,
                             gpyr_fate *fates);

/** gpyr_pyramid_dart_region(). */
GPYR_API void gpyr_bulk_dart_region(const gpyr_pyramid *pyramid, int level, const gpyr_list *darts,
                                    int64_t *regions);

/** gpyr_pyramid_dart_pixel(). */
GPYR_API void gpyr_bulk_dart_pixel(const gpyr_pyramid *pyramid, int level, const gpyr_list *darts,
                                   int64_t *pixels);

/** gpyr_pyramid_pixel_dart(), of pixels in place of darts. */
GPYR_API void gpyr_bulk_pixel_dart(const gpyr_pyramid *pyramid, const gpyr_list *pixels,
                                   gpyr_dart *darts);

/** gpyr_pyramid_pixel_region(), likewise. NULL stands for all pixels. */
GPYR_API gpyr_status gpyr_bulk_pixel_region(gpyr_context *context, const gpyr_pyramid *pyramid,
                                            int level, const gpyr_list *pixels, int64_t *regions);

/** gpyr_pyramid_vertex(). */
GPYR_API gpyr_status gpyr_bulk_vertex(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                      const gpyr_list *darts, gpyr_point *points);

/** gpyr_pyramid_edge_path(), one after another in `points`, which the caller frees, after a failure
 * too. Path k runs from `starts[k]` up to `starts[k + 1]`. */
GPYR_API gpyr_status gpyr_bulk_edge_path(gpyr_context *context, const gpyr_pyramid *pyramid,
                                         int level, const gpyr_list *darts, gpyr_path *points,
                                         int64_t *starts);

/** gpyr_modeler_vertex_inequalities() if `i` is 0, with four answers a dart, and otherwise
 * gpyr_modeler_edge_inequalities(), with two. */
GPYR_API gpyr_status gpyr_bulk_inequalities(gpyr_context *context, const gpyr_pyramid *pyramid,
                                            int i, const gpyr_list *darts,
                                            gpyr_inequality *inequalities);

/** gpyr_topological_is_fictive(). */
GPYR_API void gpyr_bulk_is_fictive(const gpyr_pyramid *pyramid, int level, const gpyr_list *darts,
                                   bool *fictive);

/** gpyr_topological_triple(). */
GPYR_API gpyr_status gpyr_bulk_triple(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                      const gpyr_list *darts, gpyr_triple *triples);

/** gpyr_round_dart_contact(). */
GPYR_API void gpyr_bulk_dart_contact(const gpyr_round *round, const gpyr_list *darts,
                                     int64_t *contacts);

/** gpyr_editor_split() in which two pixels stay together if their samples in `classes` have the
 * same bits. That image has the pyramid's shape; pixels past its end stay together. */
GPYR_API gpyr_status gpyr_bulk_split(gpyr_context *context, gpyr_editor *editor, int64_t region,
                                     const gpyr_image *classes, gpyr_list *parts);

#endif
