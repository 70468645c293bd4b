/* The choice of regions by their labels, for every output.
 *
 * However it was asked for, a choice is one thing: the sorted list of the level's labels that are
 * left out. So it is also the `omit` of the writers' public options. */
#ifndef IO_TABLES_LABELS_H
#define IO_TABLES_LABELS_H

#include "gmap/base.h"

#include <gpyr/geometry.h>

/* Fills an empty list from the texts of --labels and --omit, either of which may be NULL. They have
 * numbers or names, with commas between them. A label that no region has gets a note; a name that
 * no label has is GPYR_ERROR_USAGE. Release the list whether or not this fails. */
gpyr_status gp_choose_labels(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                             const char *labels, const char *omit, gpyr_list *omitted);

/* Fills an empty list from a caller's labels, which are in any order. */
gpyr_status gp_omit_labels(gpyr_context *context, const gpyr_label *labels, int64_t count,
                           gpyr_list *omitted);

/* Whether one of those lists has the label. O(log labels). */
bool gp_is_omitted(const gpyr_list *omitted, gpyr_label label);

#endif
