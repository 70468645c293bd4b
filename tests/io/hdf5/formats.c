/* Files of every released format version stay readable. Those in formats/ never change once their
 * version is released. To write the files of a new version:
 *
 *     GPYR_WRITE_FORMATS=1 build/tests/test_io_hdf5 --filter 'formats/write' */
#include "tests/io/hdf5/specimens.h"

#include "levels/geometry/geometry.h"

#include <glob.h>
#include <gpyr/attribute.h>
#include <gpyr/image_file.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>
#include <unistd.h>

static const char *path_of(int version, const char *name) {
    static char path[PATH_MAX];
    (void)snprintf(path, sizeof path, "%s/tests/io/hdf5/formats/v%d-%s.h5", SOURCE_DIR, version,
                   name);
    return path;
}

Test(formats, write) {
    if (!getenv("GPYR_WRITE_FORMATS")) {
        cr_skip_test("GPYR_WRITE_FORMATS is not set");
    }
    for (const specimen *it = specimens; it->name; it++) {
        const char *path = path_of(GPYR_FORMAT_VERSION, it->name);
        cr_assert(access(path, F_OK) != 0, "%s is there already, and never changes", path);
        gpyr_pyramid *pyramid = build_specimen(it->name);
        assert_ok(gpyr_pyramid_save(test_context(), pyramid, path));
        gpyr_pyramid_free(pyramid);
    }
}

/* What a file of version 1 holds, whatever the builders would make today. */
typedef struct fixture {
    const char *name, *scheme;
    gpyr_encoding encoding;
    int levels;
    int64_t regions; /* of the top level */
    const char *labels;
} fixture;

static const fixture version_1[] = {
    {"custom-grid", "custom", GPYR_EXPLICIT, 3, GPYR_NONE, NULL},
    {"custom-implicit", "custom", GPYR_IMPLICIT, 3, GPYR_NONE, NULL},
    {"custom-stored", "custom", GPYR_EXPLICIT, 2, GPYR_NONE, NULL},
    {"custom-empty", "custom", GPYR_EXPLICIT, 1, GPYR_NONE, NULL},
    {"modeler", "modeler", GPYR_EXPLICIT, 4, 6, PLANE},
    {"modeler-pixel", "modeler", GPYR_EXPLICIT, 1, 6, PLANE},
    {"modeler-border", "modeler", GPYR_EXPLICIT, 2, 6, PLANE},
    {"modeler-analytical", "modeler", GPYR_EXPLICIT, 3, 6, PLANE},
    {"modeler-shapes", "modeler", GPYR_EXPLICIT, 4, 2, "000000/077700/007000/000000"},
    {"topological-2d", "topological", GPYR_EXPLICIT, 4, 6, PLANE},
    {"topological-linel", "topological", GPYR_EXPLICIT, 2, 6, PLANE},
    {"topological-straight", "topological", GPYR_EXPLICIT, 3, 6, PLANE},
    {"topological-3d", "topological", GPYR_EXPLICIT, 4, 4, SPACE},
    {"irregular-implicit", "irregular", GPYR_IMPLICIT, 5, 1, "111/111"},
    {"irregular-explicit", "irregular", GPYR_EXPLICIT, 5, 1, "111/111"},
};

Test(formats, version_1_opens_whole) {
    for (const fixture *it = version_1; it < version_1 + GP_LENGTH(version_1); it++) {
        gpyr_pyramid *pyramid = load(path_of(1, it->name));
        const int top = gpyr_pyramid_level_count(pyramid) - 1;
        assert_ok(gpyr_pyramid_check(test_context(), pyramid));
        cr_assert(strcmp(gpyr_pyramid_scheme(pyramid), it->scheme) == 0 &&
                      gpyr_pyramid_encoding(pyramid) == it->encoding && top + 1 == it->levels &&
                      gpyr_pyramid_region_count(pyramid, top) == it->regions,
                  "%s", it->name);
        if (it->labels) {
            gpyr_image *drawn = NULL, *expected = image_from_text(it->labels);
            assert_ok(gpyr_pyramid_draw(test_context(), pyramid, top, &drawn));
            cr_assert(same_labels(drawn, expected), "%s", it->name);
            gpyr_image_free(expected);
            gpyr_image_free(drawn);
        }
        gpyr_pyramid_free(pyramid);
    }
}

Test(formats, version_1_keeps_attributes_georeference_and_samples) {
    gpyr_pyramid *pyramid = load(path_of(1, "modeler"));
    const gp_metadata *metadata = &gp_frame_of(pyramid)->metadata;
    const double *height =
        gpyr_attribute_get(gpyr_map_attribute(gpyr_pyramid_map(pyramid, 3), "height"), 0);
    cr_assert(height && *height == 0.1);
    cr_assert(metadata->has_affine && metadata->affine[1][3] == 4e6 && metadata->epsg == 32631);
    gpyr_pyramid_free(pyramid);

    gpyr_image *image = NULL;
    assert_ok(gpyr_image_read(test_context(), path_of(1, "irregular-implicit"), NULL, &image));
    cr_assert(image->layout.channels == 2 && ((float *)image->samples)[6] == 0.25F);
    gpyr_image_free(image);
}

/* That they keep every array when saved again is a test of tests/peers/test_file_format.py. */
Test(formats, version_2_opens_whole) {
    glob_t found;
    cr_assert(glob(path_of(2, "*"), 0, NULL, &found) == 0 && found.gl_pathc == 32);
    for (size_t k = 0; k < found.gl_pathc; k++) {
        gpyr_pyramid *validated = load(found.gl_pathv[k]);
        gpyr_pyramid *trusted = NULL;
        assert_ok(gpyr_pyramid_load(test_context(), found.gl_pathv[k],
                                    &(gpyr_load_options){.trusted = true}, &trusted));
        assert_ok(gpyr_pyramid_check(test_context(), validated));
        assert_equal(validated, trusted);
        gpyr_pyramid_free(validated);
        gpyr_pyramid_free(trusted);
    }
    globfree(&found);
}
