/** @file
 * @ingroup gmap
 * Removal and contraction of cells: Definitions 3, 4 and 5 of Damiand and Lienhardt, "Removal and
 * Contraction for n-Dimensional Generalized Maps", DGCI 2003.
 *
 * A *kernel* is a set of disjoint cells of one map, each marked to be removed or contracted. It
 * refuses a cell that would break Definition 5, so a kernel can always be applied.
 */
#ifndef GPYR_KERNEL_H
#define GPYR_KERNEL_H

#include <gpyr/map.h>

/** What happens to a cell. */
typedef enum gpyr_operation {
    GPYR_KEEP = 0,    /**< Nothing. */
    GPYR_REMOVE = 1,  /**< It goes, and the (i+1)-cells around it merge. Needs i < n. */
    GPYR_CONTRACT = 2 /**< It goes, and the (i-1)-cells around it merge. Needs i > 0. */
} gpyr_operation;

/** What a kernel does to a dart. */
typedef struct gpyr_fate {
    gpyr_operation operation; /**< #GPYR_KEEP for a survivor. */
    int dimension;            /**< The dimension of the cell with which it goes; else 0. */
} gpyr_fate;

/** A set of disjoint cells to remove or contract. */
typedef struct gpyr_kernel gpyr_kernel;

/** Makes an empty kernel. It borrows `map`, which must outlive it and stay as it is.
 * O(dart limit), and one byte for each id. */
GPYR_API gpyr_status gpyr_kernel_create(gpyr_context *context, const gpyr_map *map,
                                        gpyr_kernel **kernel);

/** Releases a kernel. O(1). */
GPYR_API void gpyr_kernel_free(gpyr_kernel *kernel);

/** Marks the i-cell of a dart. Marking a cell again in the same way does nothing.
 * #GPYR_ERROR_PRECONDITION if the cell shares a dart with another in the kernel, or its degree is
 * not two in the sense of Definitions 3 and 4. O(size of the cell). */
GPYR_API gpyr_status gpyr_kernel_add(gpyr_context *context, gpyr_kernel *kernel,
                                     gpyr_operation operation, int i, gpyr_dart dart);

/** gpyr_kernel_add() for each of `darts`. If one is refused, none is marked. O(total size of the
 * cells). */
GPYR_API gpyr_status gpyr_kernel_add_cells(gpyr_context *context, gpyr_kernel *kernel,
                                           gpyr_operation operation, int i, const gpyr_list *darts);

/** Marks, in order, each candidate's i-cell that gpyr_kernel_add() would accept, and passes over
 * the others: a maximal disjoint set. `added`, unless NULL, receives how many cells are new.
 * A failure marks none. O(total size of the cells). */
GPYR_API gpyr_status gpyr_kernel_add_disjoint(gpyr_context *context, gpyr_kernel *kernel,
                                              gpyr_operation operation, int i,
                                              const gpyr_list *candidates, int64_t *added);

/** gpyr_kernel_add_disjoint() that also passes over a cell whose two sides have merged already,
 * through any cells of the kernel: a spanning forest, and the minimal one if the candidates are
 * sorted by weight. The sides of a cell are the (i+1)-cells that its removal merges, or the
 * (i-1)-cells that its contraction does. NULL `candidates` stands for all i-cells. O(dart limit).
 */
GPYR_API gpyr_status gpyr_kernel_add_forest(gpyr_context *context, gpyr_kernel *kernel,
                                            gpyr_operation operation, int i,
                                            const gpyr_list *candidates, int64_t *added);

/** The same, but each side merges with at most one other: a maximal matching. O(dart limit). */
GPYR_API gpyr_status gpyr_kernel_add_matching(gpyr_context *context, gpyr_kernel *kernel,
                                              gpyr_operation operation, int i,
                                              const gpyr_list *candidates, int64_t *added);

/** What the kernel does to a dart. O(1). */
GPYR_API gpyr_fate gpyr_kernel_fate(const gpyr_kernel *kernel, gpyr_dart dart);

/** The number of darts that the kernel marks. O(1). */
GPYR_API int64_t gpyr_kernel_dart_count(const gpyr_kernel *kernel);

/** Definition 5: makes the stored map that is left when all the kernel's cells go at once, with
 * attributes carried through their hooks. Survivors are numbered from 0 in their old order, and
 * `origin`, unless NULL, receives their old ids. O(dart limit). */
GPYR_API gpyr_status gpyr_kernel_apply(gpyr_context *context, const gpyr_kernel *kernel,
                                       gpyr_map **result, gpyr_list *origin);

/** Tells whether the i-cell of a dart meets the precondition of an operation.
 * O(size of the cell). */
GPYR_API gpyr_status gpyr_map_allows(gpyr_context *context, const gpyr_map *map,
                                     gpyr_operation operation, int i, gpyr_dart dart,
                                     bool *allowed);

/** Definition 3: removes the i-cell of a dart from a stored map, in place; other darts keep their
 * ids. #GPYR_ERROR_PRECONDITION as for gpyr_kernel_add(). O(size of the cell), plus the size of
 * the cells around it that carry attributes. */
GPYR_API gpyr_status gpyr_map_remove_cell(gpyr_context *context, gpyr_map *map, int i,
                                          gpyr_dart dart);

/** Definition 4: contracts the i-cell of a dart. Otherwise as gpyr_map_remove_cell(). */
GPYR_API gpyr_status gpyr_map_contract_cell(gpyr_context *context, gpyr_map *map, int i,
                                            gpyr_dart dart);

#endif
