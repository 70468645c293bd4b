/* What a program, and not the command's parser, can get wrong in settings. */
#include "tests/support/support.h"

#include <gpyr/jobs.h>

#include <string.h>

static gpyr_status build_with(gpyr_context *context, void *settings) {
    gpyr_image *image = image_from_text("1122/1322");
    gpyr_pyramid *pyramid = NULL;
    const gpyr_status status =
        gpyr_build(context, &(gpyr_source){.image = image}, settings, &pyramid);
    cr_assert_eq(status == GPYR_OK, pyramid != NULL);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
    return status;
}

Test(settings, that_are_unknown_repeated_or_misplaced_are_refused) {
    gpyr_context *context = test_context();
    const gpyr_status usage = GPYR_ERROR_USAGE;
    assert_ok(build_with(context, NULL));
    assert_fails(build_with(context, (gpyr_setting[]){{"omit", "0"}, {0}}), usage,
                 "unknown option");
    assert_fails(build_with(context, (gpyr_setting[]){{"seed", "1"}, {"seed", "2"}, {0}}), usage,
                 "twice");
    assert_fails(build_with(context, (gpyr_setting[]){{"seed", NULL}, {0}}), usage, "a value");
    assert_fails(build_with(context, (gpyr_setting[]){{"channels-last", "no"}, {0}}), usage,
                 "no value");
    assert_fails(build_with(context, (gpyr_setting[]){{"snap", "1"}, {0}}), usage, "polygons");
    fail_each_allocation(build_with, (gpyr_setting[]){{"rule", "mean"}, {0}});
}

/* The command sends an option to one list or the other by its name. */
Test(settings, no_two_options_share_a_name) {
    const char *names[256];
    size_t count = 0;
    const gpyr_option_group *const *lists[] = {gpyr_build_options(), gpyr_export_options()};
    for (int k = 0; k < 2; k++) {
        for (const gpyr_option_group *const *group = lists[k]; *group; group++) {
            for (const gpyr_option *it = (*group)->options; it->name; it++) {
                for (size_t seen = 0; seen < count; seen++) {
                    cr_assert_str_neq(names[seen], it->name);
                }
                names[count++] = it->name;
            }
        }
    }
    cr_assert(count > 10 && count < 90, "the command has room for 96");
}
