/* The loops that would be slow in Python. They use public headers alone, and only the package's own
 * copy of the library has them.
 *
 * Unless it says otherwise, loop_NAME asks the public function of that name about each of `darts`,
 * and writes the answers in order. Python gives a long array in pieces, to see a Ctrl-C between. */
#ifndef PYTHON_NATIVE_LOOPS_H
#define PYTHON_NATIVE_LOOPS_H

#include <gpyr/gpyr.h>

#define TRY(call)                                                                                  \
    do {                                                                                           \
        const gpyr_status tried = (call);                                                          \
        if (tried != GPYR_OK) {                                                                    \
            return tried;                                                                          \
        }                                                                                          \
    } while (0)

/* loops.c */

GPYR_API gpyr_status loop_alpha(gpyr_context *context, const gpyr_map *map, int i,
                                const gpyr_list *darts, gpyr_dart *images);
GPYR_API gpyr_status loop_allows(gpyr_context *context, const gpyr_map *map,
                                 gpyr_operation operation, int i, const gpyr_list *darts,
                                 bool *allowed);
GPYR_API gpyr_status loop_kernel_fate(gpyr_context *context, const gpyr_kernel *kernel,
                                      const gpyr_list *darts, gpyr_fate *fates);
GPYR_API gpyr_status loop_fate(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                               const gpyr_list *darts, gpyr_fate *fates);
GPYR_API gpyr_status loop_link(gpyr_context *context, const gpyr_pyramid *pyramid, int from, int to,
                               const gpyr_list *darts, gpyr_dart *links);
GPYR_API gpyr_status loop_dart_region(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                      const gpyr_list *darts, int64_t *regions);
GPYR_API gpyr_status loop_dart_pixel(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                     const gpyr_list *darts, int64_t *pixels);
GPYR_API gpyr_status loop_pixel_dart(gpyr_context *context, const gpyr_pyramid *pyramid,
                                     const gpyr_list *pixels, gpyr_dart *darts);
GPYR_API gpyr_status loop_pixel_region(gpyr_context *context, const gpyr_pyramid *pyramid,
                                       int level, const gpyr_list *pixels, int64_t *regions);
GPYR_API gpyr_status loop_vertex(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                 const gpyr_list *darts, gpyr_point *points);
GPYR_API gpyr_status loop_vertex_inequalities(gpyr_context *context, const gpyr_pyramid *pyramid,
                                              const gpyr_list *darts, gpyr_inequality *fours);
GPYR_API gpyr_status loop_edge_inequalities(gpyr_context *context, const gpyr_pyramid *pyramid,
                                            const gpyr_list *darts, gpyr_inequality *pairs);
GPYR_API gpyr_status loop_face_inequalities(gpyr_context *context, const gpyr_pyramid *pyramid,
                                            int level, const gpyr_list *darts,
                                            gpyr_half_space *pairs);
GPYR_API gpyr_status loop_is_fictive(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                     const gpyr_list *darts, bool *fictive);
GPYR_API gpyr_status loop_triple(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                 const gpyr_list *darts, gpyr_triple *triples);
GPYR_API gpyr_status loop_dart_contact(gpyr_context *context, const gpyr_round *round,
                                       const gpyr_list *darts, int64_t *contacts);
GPYR_API gpyr_status loop_union(gpyr_context *context, gpyr_round *round, const gpyr_list *contacts,
                                gpyr_union *unions);

/* gpyr_editor_split() in which two pixels stay together if their samples in `classes`, an image of
 * the pyramid's shape, have the same `size` bytes. */
GPYR_API gpyr_status loop_split(gpyr_context *context, gpyr_editor *editor, int64_t region,
                                const gpyr_image *classes, int64_t size, gpyr_list *parts);

/* ragged.c */

/* These append each answer to `items`, and write where it ends. A path's items are the bits of its
 * points' coordinates. */
GPYR_API gpyr_status loop_walk(gpyr_context *context, const gpyr_pyramid *pyramid, int level, int i,
                               int below, gpyr_list *items, const gpyr_list *darts, int64_t *ends);
GPYR_API gpyr_status loop_window(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                 int i, int below, gpyr_list *items, const gpyr_list *darts,
                                 int64_t *ends);
GPYR_API gpyr_status loop_edge_path(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                    gpyr_list *items, const gpyr_list *darts, int64_t *ends);

/* Writes all polygons in GeoArrow's layout, where a ring ends as it starts. The first call counts
 * the rings and the points that the second needs room for. */
GPYR_API void loop_count_rings(const gpyr_polygons *polygons, int64_t *rings, int64_t *points);
GPYR_API void loop_flatten(const gpyr_polygons *polygons, gpyr_label *labels, int64_t *ring_starts,
                           int64_t *point_starts, double *xy);

/* numbering.c */

/* Goes through the `count` darts after `*last`, which are numbered from `number`, and appends the
 * id and the number of each that follows a gap. */
GPYR_API gpyr_status loop_find_runs(gpyr_context *context, const gpyr_map *map, int64_t number,
                                    int64_t count, gpyr_dart *last, gpyr_list *runs);

/* Replaces numbers by ids, or ids by numbers, with GPYR_NONE where there is no such dart. `runs`
 * has 0 and 0, all that loop_find_runs() gave, and the map's limit and count of darts. */
GPYR_API void loop_translate(const gpyr_list *runs, bool to_ids, int64_t *items, int64_t count);

#endif
