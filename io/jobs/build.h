/* The kinds of input of gpyr_build(). Each has a file, and a line in the lists of build.c. */
#ifndef IO_JOBS_BUILD_H
#define IO_JOBS_BUILD_H

#include "io/jobs/settings.h"

typedef struct gp_input {
    const char *what;    /* ends "--size only goes with ..." */
    const char *options; /* those that it takes, of the ones that only some inputs do */
    /* It must not consume a pipe. */
    bool (*recognises)(const gp_job *job, const gpyr_source *source);
    gpyr_status (*build)(const gp_job *job, const gpyr_source *source, gpyr_pyramid **pyramid);
} gp_input;

extern const gp_input gp_image_input, gp_mesh_input, gp_polygon_input;
extern const gpyr_option_group gp_scheme_options, gp_image_options, gp_polygon_options,
    gp_irregular_options;

typedef enum gp_scheme_choice {
    GP_CHOOSE_BY_INPUT = -1,
    GP_CHOOSE_MODELER,
    GP_CHOOSE_TOPOLOGICAL,
    GP_CHOOSE_IRREGULAR
} gp_scheme_choice;

/* The scheme that the settings or a rule ask for. */
gpyr_status gp_chosen_scheme(const gp_job *job, const gpyr_source *source,
                             gp_scheme_choice *scheme);

/* Builds that scheme on an image or, if none is asked for, the one of its dimension. */
gpyr_status gp_build_scheme(const gp_job *job, const gpyr_source *source, const gpyr_image *image,
                            gpyr_pyramid **pyramid);

gpyr_status gp_build_irregular(const gp_job *job, const gpyr_source *source,
                               const gpyr_image *image, gpyr_pyramid **pyramid);

#endif
