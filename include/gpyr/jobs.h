/** @file
 * @ingroup io
 * What `gpyr build`, `gpyr export` and `gpyr sample` do, with their options as text.
 *
 * These take any input and write any output that the command does, so a program or a binding needs
 * no code for each format:
 *
 *     const gpyr_setting settings[] = {{"omit", "0"}, {"world", ""}, {0}};
 *     gpyr_export(context, pyramid, "objects.geojson", settings);
 *
 * A setting that is unknown, malformed or out of place is #GPYR_ERROR_USAGE.
 */
#ifndef GPYR_JOBS_H
#define GPYR_JOBS_H

#include <gpyr/irregular.h>

/** An option and its value. A list of them, which may be NULL, ends with one that has no name. */
typedef struct gpyr_setting {
    const char *name;  /**< As on the command line, without the dashes in front. */
    const char *value; /**< As on the command line; "" for an option that takes none. */
} gpyr_setting;

/** Describes an option. A list of them ends with one that has no name. */
typedef struct gpyr_option {
    const char *name;  /**< Without the dashes in front. */
    const char *value; /**< What its value is called; NULL if it takes none. */
    const char *help;  /**< What it does, in a sentence or two. */
} gpyr_option;

/** Options that belong together. */
typedef struct gpyr_option_group {
    const char *title;          /**< Such as "Polygons as input". */
    const gpyr_option *options; /**< The list. */
} gpyr_option_group;

/** The groups of options of gpyr_build(), the common ones first; the last is NULL. O(1). */
GPYR_API const gpyr_option_group *const *gpyr_build_options(void);

/** The same for gpyr_export(). O(1). */
GPYR_API const gpyr_option_group *const *gpyr_export_options(void);

/** What a pyramid is built from: a path or an image, and what cannot be given as text. */
typedef struct gpyr_source {
    const char *path;           /**< A file of any kind that `gpyr build` takes, or NULL. */
    const gpyr_image *image;    /**< An image in memory, if there is no path. */
    const gpyr_image *start;    /**< In place of the setting "start", or NULL. */
    const gpyr_image *boundary; /**< In place of the setting "boundary", or NULL. */
    gpyr_rule *rule;            /**< A rule of one's own, which asks for the irregular scheme. */
    gpyr_cost *cost;            /**< A cost of one's own, in place of a rule. */
    void *user;                 /**< Passed to `rule` or `cost`. */
    uint64_t reserved[8];       /**< Zeros: room for later fields. */
} gpyr_source;

/** Reads the source and builds its pyramid, in the scheme that the settings name or that suits it.
 * Has the errors and the cost of that reader and that builder. */
GPYR_API gpyr_status gpyr_build(gpyr_context *context, const gpyr_source *source,
                                const gpyr_setting *settings, gpyr_pyramid **pyramid);

/** Saves the pyramid or writes one of its levels, as the path's extension says. Has the errors and
 * the cost of that writer. */
GPYR_API gpyr_status gpyr_export(gpyr_context *context, const gpyr_pyramid *pyramid,
                                 const char *path, const gpyr_setting *settings);

/** Checks, before there is a pyramid, that gpyr_export() knows the extension and that the options
 * go with it. O(settings). */
GPYR_API gpyr_status gpyr_export_check(gpyr_context *context, const char *path,
                                       const gpyr_setting *settings);

/** Draws a small 2D image with the labels 1 to 6, to try things on. Its one setting is "size",
 * which is "320x240" by default. O(pixels). */
GPYR_API gpyr_status gpyr_sample(gpyr_context *context, const gpyr_setting *settings,
                                 gpyr_image **image);

/** The level that a text names, by its name or its index. #GPYR_ERROR_ARGUMENT, with a list of the
 * levels, if there is none. O(levels). */
GPYR_API gpyr_status gpyr_pyramid_choose_level(gpyr_context *context, const gpyr_pyramid *pyramid,
                                               const char *text, int *level);

#endif
