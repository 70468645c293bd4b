/* A whole pyramid as a page to look through. */
#include "io/jobs/export.h"
#include "io/page/page.h"
#include "io/text/decimal.h"

static const gpyr_option options[] = {
    {"window", "START:STOP,...",
     "embed only this box of the image, with all its darts; slowest axis first, as in the slice "
     "image[100:164, 200:264]"},
    {0}};

const gpyr_option_group gp_page_options = {"HTML pages", options};

/* As in a slice, a bound may be left out, and a stop may lie past the end. */
static gpyr_status read_window(const gp_job *job, const gpyr_layout *layout, gp_window *window) {
    const char *at = gp_setting(job, "window");
    if (!layout) {
        return GP_MISUSE(job, "--window needs a pyramid that is built on an image");
    }
    for (int axis = 0; axis < layout->dimension; axis++) {
        int64_t start = 0, stop = layout->shape[axis];
        const char end = axis + 1 < layout->dimension ? ',' : '\0';
        at += strspn(at, " ");
        if ((*at != ':' && !gp_scan_count(&at, &start)) || *at++ != ':' ||
            (*at != end && !gp_scan_count(&at, &stop)) || *at++ != end) {
            return GP_MISUSE(job, "--window takes START:STOP for each of the %d axes, not '%.64s'",
                             layout->dimension, gp_setting(job, "window"));
        }
        stop = gp_min(stop, layout->shape[axis]);
        if (start >= stop) {
            return GP_MISUSE(job, "--window has no pixel along axis %d, which has %" PRId64, axis,
                             layout->shape[axis]);
        }
        window->start[layout->dimension - 1 - axis] = start;
        window->stop[layout->dimension - 1 - axis] = stop;
    }
    return GPYR_OK;
}

static gpyr_status write_page(const gp_job *job, const gp_export *what) {
    const bool cropped = gp_setting(job, "window") != NULL;
    gp_window window = {0};
    GP_TRY(cropped ? read_window(job, gpyr_pyramid_layout(what->pyramid), &window) : GPYR_OK);
    return gp_page_write(job->context, what->pyramid, what->level, cropped ? &window : NULL,
                         what->path);
}

const gp_format gp_page_format = {".html", "level window", write_page};
