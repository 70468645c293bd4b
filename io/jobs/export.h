/* The kinds of output of gpyr_export(). Each has a file, and a line in the lists of export.c. */
#ifndef IO_JOBS_EXPORT_H
#define IO_JOBS_EXPORT_H

#include "io/jobs/settings.h"
#include "io/tables/labels.h"

/* One level on its way to a file. */
typedef struct gp_export {
    const gpyr_pyramid *pyramid;
    int level;
    const char *path;
    gpyr_list omitted; /* the labels that --labels and --omit leave out, for gp_is_omitted() */
} gp_export;

typedef struct gp_format {
    const char *extensions;
    const char *options; /* all that it takes */
    gpyr_status (*write)(const gp_job *job, const gp_export *what);
} gp_format;

extern const gp_format gp_pyramid_format, gp_map_format, gp_image_format, gp_polygon_format,
    gp_svg_format, gp_mesh_format, gp_page_format;
extern const gpyr_option_group gp_svg_options, gp_page_options, gp_hierarchy_options;

/* --cut goes with every format, and --saliency with images. Without --cut, `*cut` is left. */
gpyr_status gp_check_hierarchy_settings(const gp_job *job, const gp_format *format);
gpyr_status gp_make_cut(const gp_job *job, const gpyr_pyramid *pyramid, gpyr_pyramid **cut);
gpyr_status gp_write_saliency(const gp_job *job, const gp_export *what);

#endif
