/** @file
 * @ingroup io
 * A level's regions and contacts as tables of columns: what `gpyr regions` prints, and what a
 * binding hands over as arrays. The manual's page on regions lists the columns.
 */
#ifndef GPYR_TABLES_H
#define GPYR_TABLES_H

#include <gpyr/blocks.h>
#include <gpyr/calibration.h>
#include <gpyr/geometry.h>

#include <stdio.h>

/** Named columns of equal length. It does not depend on the pyramid once it is made. */
typedef struct gpyr_table gpyr_table;

/** What the numbers of a column mean. */
typedef enum gpyr_column_kind {
    GPYR_COLUMN_NUMBER = 0, /**< Each row has one item. */
    GPYR_COLUMN_FLAG = 1,   /**< The same, of one byte that is 0 or 1. */
    GPYR_COLUMN_TEXT = 2,   /**< The same, of one int64_t: an index into `texts`. */
    GPYR_COLUMN_LIST = 3 /**< Each row has the items between two of the `offsets`, or else one. */
} gpyr_column_kind;

/** A column. Its arrays belong to the table. */
typedef struct gpyr_column {
    const char *name;         /**< Unique in the table. */
    gpyr_column_kind kind;    /**< How to read it. */
    gpyr_type type;           /**< Of each number. */
    int width;                /**< The numbers in an item; more than 1 only in a list. */
    const void *values;       /**< The items, end to end. */
    const int64_t *offsets;   /**< Where each row's items start, and the last end; or NULL. */
    const bool *present;      /**< Whether each row has a value; NULL if all do. */
    const char *const *texts; /**< In a column of texts, those that it may have. */
    int64_t text_count;       /**< How many. */
    uint64_t reserved[4];     /**< Zeros: room for later fields. */
} gpyr_column;

/** Options of gpyr_table_of_regions(). */
typedef struct gpyr_table_options {
    const char *labels; /**< Only these labels, as "3,7", "cortex" or "" for none; NULL for all. */
    const char *omit;   /**< The labels to leave out, likewise. */
    bool by_label;      /**< A row for each label, in increasing order, and not for each region. */
    /** Take perimeters, surface areas and attributes from the top level, if that has the same
     * regions. */
    bool top_outlines;
    uint64_t reserved[8]; /**< Zeros: room for later fields. */
} gpyr_table_options;

/** Makes a table with a row for each region but 0; `options` may be NULL. #GPYR_ERROR_USAGE for a
 * label that is neither a number nor a name. Otherwise the errors and the cost of
 * gpyr_regions_create(). */
GPYR_API gpyr_status gpyr_table_of_regions(gpyr_context *context, const gpyr_pyramid *pyramid,
                                           int level, const gpyr_table_options *options,
                                           gpyr_table **table);

/** Makes a table with a row for each pair of neighbours, region 0 included, in order: "a", "b",
 * which is greater, and the "size" of all their contacts. A calibrated image has that in its units
 * too, as "length" in 2D, "area" in 3D, or else "measure". Errors as for gpyr_regions_create(),
 * but for its limit. Linear in the runs of equal labels along x, or in the pixels of an irregular
 * pyramid or a pushed level. */
GPYR_API gpyr_status gpyr_table_of_contacts(gpyr_context *context, const gpyr_pyramid *pyramid,
                                            int level, gpyr_table **table);

/** Makes the table that gpyr_table_of_regions() gives for a topological pyramid, without the lists
 * of separate contacts, of an image in blocks. `calibration` is the image's, or NULL.
 * #GPYR_ERROR_PRECONDITION unless the summary is of the whole image, and the errors of
 * gpyr_image_set_calibration(). Linear in the summary's size. */
GPYR_API gpyr_status gpyr_table_of_summary_regions(gpyr_context *context,
                                                   const gpyr_summary *summary,
                                                   const gpyr_calibration *calibration,
                                                   gpyr_table **table);

/** The same for the table of gpyr_table_of_contacts(). Linear in the summary's size. */
GPYR_API gpyr_status gpyr_table_of_summary_contacts(gpyr_context *context,
                                                    const gpyr_summary *summary,
                                                    const gpyr_calibration *calibration,
                                                    gpyr_table **table);

/** Releases a table. O(1). */
GPYR_API void gpyr_table_free(gpyr_table *table);

/** The number of rows. O(1). */
GPYR_API int64_t gpyr_table_row_count(const gpyr_table *table);

/** The column at `index`, from 0; NULL after the last. O(1). */
GPYR_API const gpyr_column *gpyr_table_column_at(const gpyr_table *table, int index);

/** The column of this name, or NULL. O(columns). */
GPYR_API const gpyr_column *gpyr_table_column(const gpyr_table *table, const char *name);

/** How to print a table. */
typedef enum gpyr_table_format {
    GPYR_TABLE_TEXT = 0, /**< Aligned, rounded and abridged, for people. */
    GPYR_TABLE_CSV = 1,  /**< With a header, and spaces between the items of a list. */
    GPYR_TABLE_JSON = 2  /**< A list with an object for each row. */
} gpyr_table_format;

/** Prints a table on all threads, holding only some rows' text at a time. #GPYR_ERROR_FILE if the
 * stream cannot be written. Linear in the text. */
GPYR_API gpyr_status gpyr_table_print(gpyr_context *context, const gpyr_table *table,
                                      gpyr_table_format format, FILE *stream);

#endif
