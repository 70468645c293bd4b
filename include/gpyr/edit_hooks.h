/** @file
 * @ingroup levels
 * Keeping data about regions right while they are edited.
 */
#ifndef GPYR_EDIT_HOOKS_H
#define GPYR_EDIT_HOOKS_H

#include <gpyr/edit.h>

/** What kind of call makes a change. */
typedef enum gpyr_edit_kind {
    GPYR_EDIT_MERGE = 0, /**< A merge, or the removal of what is inside a region. */
    GPYR_EDIT_SPLIT = 1, /**< A split, or the insertion of a contour. */
    GPYR_EDIT_PAINT = 2  /**< Anything else that changes pixels. */
} gpyr_edit_kind;

/** A pixel that passes to a region with a new id. */
typedef struct gpyr_transfer {
    int64_t pixel; /**< Its index in scan order. */
    int64_t from;  /**< The region that loses it. */
    int64_t to;    /**< The region that gains it. */
} gpyr_transfer;

/** Two regions that become one. */
typedef struct gpyr_merger {
    int64_t kept;     /**< The id that stays. */
    int64_t absorbed; /**< The id that goes. */
} gpyr_merger;

/** What an edit does to the regions: first the transfers, then the mergers, each in order. A new id
 * starts with no pixels, and may lose them again in the same change. */
typedef struct gpyr_change {
    gpyr_edit_kind kind;            /**< Which call it comes from. */
    const gpyr_transfer *transfers; /**< The pixels that move. */
    int64_t transfer_count;         /**< How many there are. */
    const gpyr_merger *mergers;     /**< The regions that join. */
    int64_t merger_count;           /**< How many there are. */
    int64_t region_limit;           /**< A bound above every id, the new ones included. */
} gpyr_change;

/** Functions that are called around each edit that changes a pixel's label; any may be NULL. They
 * may read the editor, but an edit or a close from a hook returns #GPYR_ERROR_PRECONDITION. */
typedef struct gpyr_edit_hooks {
    /** Sees the old state. Any status but #GPYR_OK cancels the edit, which returns it. A later hook
     * may still cancel, so this is the place to allocate but not to update. */
    gpyr_status (*before)(gpyr_context *context, void *user, const gpyr_change *change);
    /** Sees the new state. */
    void (*after)(void *user, const gpyr_change *change);
    void *user; /**< Passed to both. */
} gpyr_edit_hooks;

/** Statistics of one channel of an image over a region. */
typedef struct gpyr_moments {
    int64_t area;    /**< The number of pixels. */
    double mean;     /**< The mean of their samples. */
    double variance; /**< The mean squared difference from that mean. */
} gpyr_moments;

/** Adds a copy of `hooks`, to be called after those added earlier. Amortised O(1). */
GPYR_API gpyr_status gpyr_editor_add_hooks(gpyr_context *context, gpyr_editor *editor,
                                           const gpyr_edit_hooks *hooks);

/** Removes the hooks that have this `user`. O(hooks). */
GPYR_API void gpyr_editor_remove_hooks(gpyr_editor *editor, const void *user);

/** Keeps the moments of an image over every region from now on, through hooks that run before the
 * caller's. The image replaces any earlier one, and must outlive the editor and stay as it is.
 * #GPYR_ERROR_ARGUMENT if its shape is not the pyramid's or a sample is not finite. O(pixels). */
GPYR_API gpyr_status gpyr_editor_track_moments(gpyr_context *context, gpyr_editor *editor,
                                               const gpyr_image *image);

/** The moments of a channel of the tracked image; zeros if there is no such image, region or
 * channel. O(1). */
GPYR_API gpyr_moments gpyr_editor_moments(const gpyr_editor *editor, int64_t region, int channel);

#endif
