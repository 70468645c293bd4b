/** @file
 * @ingroup levels
 * The way down of a 2D modeler, by the paper's operations.
 *
 * A build digitises polygons directly. A *replay* is the reference route to the same border level:
 * it inserts vertices and applies kernels by Definition 5, and keeps every map and kernel on the
 * way. gpyr_replay_write_svg() draws them.
 */
#ifndef GPYR_REPLAY_H
#define GPYR_REPLAY_H

#include <gpyr/modeler.h>

/** The steps, in order. Figures are those of the paper that <gpyr/modeler.h> cites. */
typedef enum gpyr_replay_step {
    /** "remove-vertices": 0-removals within a pointel's square (Fig. 20), on the Euclidean map. */
    GPYR_REPLAY_REMOVE_VERTICES = 0,
    /** "insert-vertices": an edge gets one in each square that it passes through (Fig. 17). */
    GPYR_REPLAY_INSERT_VERTICES = 1,
    /** "contract-edges": 1-contractions of the edges that stay within a square (Fig. 18). */
    GPYR_REPLAY_CONTRACT_EDGES = 2,
    /** "pinch": vertices of one square that face each other are joined. Not in the paper. */
    GPYR_REPLAY_PINCH = 3,
    /** "contract-faces": 2-contractions of the faces between two edges on one linel (Fig. 19). */
    GPYR_REPLAY_CONTRACT_FACES = 4,
    /** "remove-edges": 1-removals of the edges that are left between equal labels. */
    GPYR_REPLAY_REMOVE_EDGES = 5,
    /** "border": the result, which is isomorphic to #GPYR_LEVEL_BORDER. */
    GPYR_REPLAY_BORDER = 6
} gpyr_replay_step;

/** A step and the map on which it works. All of it belongs to the replay. */
typedef struct gpyr_replay_stage {
    const char *name;          /**< That of the step. */
    const gpyr_map *map;       /**< The map before the step; its ids have no gaps. */
    const gpyr_kernel *kernel; /**< NULL for an insertion or a pinch, where darts keep their ids. */
    int64_t operations;        /**< The cells that go, the vertices inserted, or the pinches. */
    const gpyr_point *vertices; /**< By dart: on the polygons until the pinch, then a pointel. */
    /** By dart, the `dx` and `dy` of a #gpyr_placement, which keep edges on one linel apart. */
    const gpyr_point *tangents;
    uint64_t reserved[4]; /**< Zeros: room for later fields. */
} gpyr_replay_stage;

/** The maps and kernels of a descent. It does not depend on the pyramid once it is made. */
typedef struct gpyr_replay gpyr_replay;

/** Takes the Euclidean level of a modeler down, however it was made. #GPYR_ERROR_ARGUMENT unless
 * the pyramid is a 2D modeler with that level; #GPYR_ERROR_PRECONDITION while an editor is open.
 * O(n log n) time and about 1.5 KB of memory a linel, for n linels of all edges. */
GPYR_API gpyr_status gpyr_replay_create(gpyr_context *context, const gpyr_pyramid *pyramid,
                                        gpyr_replay **replay);

/** Releases a replay. O(1). */
GPYR_API void gpyr_replay_free(gpyr_replay *replay);

/** A stage, which lasts as the replay does; NULL if there is no such step. O(1). */
GPYR_API const gpyr_replay_stage *gpyr_replay_get(const gpyr_replay *replay, gpyr_replay_step step);

#endif
