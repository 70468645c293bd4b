/** @file
 * @ingroup levels
 * Images too large for memory, a block at a time.
 *
 * A *summary* describes a box of a label image of up to three dimensions: its regions, their
 * contacts, and the pixels on those of its faces that other boxes will meet. Two that lie side by
 * side merge into the summary of their union, which is the same, byte for byte, however that box
 * was cut and in whatever order the pieces were merged. The summary of the whole image has the
 * regions of its pyramid, with the same numbers.
 *
 * A summary numbers its regions from 1 in scan order, as if its box were all there is; 0 is the
 * outside of the image. It never changes, so threads may share it.
 *
 * gpyr_table_of_summary_regions() and gpyr_polygon_file_open() give the results as tables and
 * polygons.
 */
#ifndef GPYR_BLOCKS_H
#define GPYR_BLOCKS_H

#include <gpyr/image.h>

/** A summary. */
typedef struct gpyr_summary gpyr_summary;

/** Makes the summary of a block whose first pixel is at `start` in an image of this `shape`; both
 * are slowest axis first. If `corners` is not NULL it gets, in 2D, the corners of polygons that lie
 * between pixels of the block or on the image's frame. Each is two items: a region, and a code that
 * only gpyr_polygon_file_write() reads.
 *
 * #GPYR_ERROR_ARGUMENT unless the block has one integer channel and lies in the image;
 * #GPYR_ERROR_LIMIT for a side or a count of regions of 2^31 - 2 or more, or over 2^56 pixels.
 * Linear in the block's pixels, but for sorting each region's neighbours. */
GPYR_API gpyr_status gpyr_summary_create(gpyr_context *context, const gpyr_image *block,
                                         const int64_t *shape, const int64_t *start,
                                         gpyr_list *corners, gpyr_summary **summary);

/** Merges two summaries that share a whole face, in either order. If `numbers` is not NULL it gets
 * the new number of each region of `first`, from 0, and then of each of `second`, from 0. `corners`
 * likewise gets those on the seam, with the new numbers.
 *
 * #GPYR_ERROR_ARGUMENT if they are of different images or do not make a box; #GPYR_ERROR_LIMIT as
 * above. Linear in their sizes, but for sorting each region's neighbours. */
GPYR_API gpyr_status gpyr_summary_merge(gpyr_context *context, const gpyr_summary *first,
                                        const gpyr_summary *second, gpyr_list *numbers,
                                        gpyr_list *corners, gpyr_summary **merged);

/** Releases a summary. O(1). */
GPYR_API void gpyr_summary_free(gpyr_summary *summary);

/** The number of regions, the outside apart. O(1). */
GPYR_API int64_t gpyr_summary_region_count(const gpyr_summary *summary);

/** The number of pairs of neighbours, the outside included. Linear in that. */
GPYR_API int64_t gpyr_summary_contact_count(const gpyr_summary *summary);

/** The caller's arrays for gpyr_summary_to_columns(); any may be NULL. Region 1 comes first, and
 * the meanings are those of #gpyr_region. */
typedef struct gpyr_summary_columns {
    gpyr_label *label; /**< By region. */
    int64_t *size;     /**< By region. */
    int64_t *start;    /**< By region and axis. */
    int64_t *stop;     /**< By region and axis. */
    int64_t *parent;   /**< By region. */
    int64_t *cavities; /**< By region. */
    /** In 3D, for each region in turn, its outer surface and then one for each cavity. It needs
     * room for two a region. */
    int64_t *surfaces;
    /** For each pair of neighbours, in order: the lesser, the greater, and the size of all their
     * contacts. */
    int64_t *contacts;
    uint64_t reserved[8]; /**< Zeros: room for later fields. */
} gpyr_summary_columns;

/** Fills in the regions and contacts of a whole image. #GPYR_ERROR_PRECONDITION if the summary is
 * of less. Linear in its size. */
GPYR_API gpyr_status gpyr_summary_to_columns(gpyr_context *context, const gpyr_summary *summary,
                                             const gpyr_summary_columns *columns);

/** Returns how many bytes a summary takes, and writes them if they fit in `capacity`. They are the
 * same on every machine. They are for sending and not for keeping: another release may refuse
 * them. Linear in its size. */
GPYR_API int64_t gpyr_summary_to_bytes(const gpyr_summary *summary, void *bytes, int64_t capacity);

/** Makes a summary from its bytes. #GPYR_ERROR_FORMAT if they are cut short, damaged or
 * inconsistent; #GPYR_ERROR_TOO_NEW if they are a later release's. Linear in `size`, in time and
 * memory. */
GPYR_API gpyr_status gpyr_summary_from_bytes(gpyr_context *context, const void *bytes, int64_t size,
                                             gpyr_summary **summary);

/** Makes an image of #GPYR_UINT32 in which each pixel of a block has `numbers[k]`, where k is its
 * region in the block's own summary. #GPYR_ERROR_ARGUMENT unless there is a number that fits for
 * each region from 0, or as for gpyr_summary_create(). O(pixels). */
GPYR_API gpyr_status gpyr_image_number_regions(gpyr_context *context, const gpyr_image *block,
                                               const gpyr_list *numbers, gpyr_image **regions);

#endif
