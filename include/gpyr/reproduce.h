/** @file
 * @ingroup experiments
 * The papers' experiments, rerun with this library and set beside the published values.
 */
#ifndef GPYR_REPRODUCE_H
#define GPYR_REPRODUCE_H

#include <gpyr/context.h>

/** How the rows of one experiment compare with the paper. Those that are `near` or `not measured`
 * are in none of the three counts; the remark gives their numbers. */
typedef struct gpyr_outcome {
    const char *name;   /**< The experiment's. */
    int64_t reproduced; /**< Rows within the last printed digit, on any basis. */
    int64_t comparable; /**< Rows that cannot be expected to match, such as times. */
    int64_t differing;  /**< Rows that should match and do not. */
    const char *remark; /**< What qualifies the counts, and what was skipped; or "". */
} gpyr_outcome;

/** Options of gpyr_reproduce(). */
typedef struct gpyr_reproduce_options {
    const char *const *names; /**< The experiments to run. */
    int name_count;           /**< How many there are; 0 for all. */
    const char *images;       /**< A folder of the classic photographs; NULL to skip those. */
    bool quick;               /**< Run the small sizes alone. */
    /** Told each outcome, which lasts until it returns; or NULL. */
    void (*report)(void *user, const gpyr_outcome *outcome);
    void *user;           /**< Passed to `report`. */
    bool once;            /**< Time one run, not the median of three. */
    uint64_t reserved[7]; /**< Zeros: room for later fields. */
} gpyr_reproduce_options;

/** The name of an experiment, counting from 0, or NULL past the last. O(1). */
GPYR_API const char *gpyr_experiment_name(int index);

/** What that experiment shows, in one line. O(1). */
GPYR_API const char *gpyr_experiment_title(int index);

/** Runs experiments, and writes into `folder`, which it makes if need be, a CSV, a Markdown table,
 * a JSON record and figures for each, and "index.html" for all. Plots are drawn by running
 * `gnuplot`, if it is on the PATH. #GPYR_ERROR_INVALID, once all is written, if a row differs;
 * #GPYR_ERROR_ARGUMENT for an unknown name; #GPYR_ERROR_FILE if a file cannot be read or written.
 * The full set takes about a minute and 1 GB. */
GPYR_API gpyr_status gpyr_reproduce(gpyr_context *context, const char *folder,
                                    const gpyr_reproduce_options *options);

#endif
