/* What the options do to an image before it is built on, and to a pyramid before it is written. */
#ifndef IO_JOBS_AXES_H
#define IO_JOBS_AXES_H

#include "io/jobs/build.h"
#include "io/jobs/export.h"
#include "levels/image/image.h"

/* The text after "layer=" in --select, or NULL. */
const char *gp_selected_layer(const gp_job *job);

/* The image as --axes, --select, --squeeze and --channels-last arrange it. It may borrow the
 * samples. The caller frees `*arranged`, which starts as NULL, also on failure. */
gpyr_status gp_arrange_image(const gp_job *job, const gpyr_image *image, gp_scheme_choice scheme,
                             gpyr_image **arranged);

/* Applies --spacing and --unit to an image or a frame of `n` axes. */
gpyr_status gp_calibrate(const gp_job *job, int n, gp_metadata *metadata, gp_legend **legend);

/* If a pyramid is one pixel thick along all axes but two, and the path asks for polygons, makes
 * `*flat`, the pyramid of that 2D image, and points `what` to its level. Else leaves both alone. */
gpyr_status gp_flatten(const gp_job *job, gp_export *what, gpyr_pyramid **flat);

#endif
