/* NRRD, MetaImage, and the files that their headers name. */
#include "tests/support/images.h"

#include <sys/stat.h>
#include <unistd.h>

#define NRRD "NRRD0004\ntype: short\ndimension: 2\nsizes: 2 1\n"
#define MHA "NDims = 2\nDimSize = 2 1\nElementType = MET_SHORT\n"
#define LAYERS                                                                                     \
    "NRRD0004\ntype: uchar\ndimension: 4\nsizes: 2 2 1 1\nspace: LPS\nencoding: text\n"            \
    "space directions: none (0,2.5,0) (-3,0,0) (0,0,4)\nspace origin: (10,20,30)\n"                \
    "Segment0_Name:=a\\\\b\\nc\nSegment0_Layer:=0\nSegment0_LabelValue:=1\n"                       \
    "Segment0_Color:=1 0.5 0\nSegment1_Name:=lung\nSegment1_Layer:=1\nSegment1_LabelValue:=1\n"    \
    "\n1 0 2 1\n"

static const char *text_file(const char *text) {
    return file_of_bytes("header", text, strlen(text));
}

static gpyr_image *read_layer(const char *path, const char *layer) {
    gpyr_image *image = NULL;
    assert_ok(gp_image_read(test_context(), path, (gp_source){.layer = layer}, &image));
    return image;
}

Test(volumes, every_coding_gives_the_same_samples) {
    static const char *const files[] = {
        NRRD "endian: big\nencoding: raw\n\n\1\2\xff\xfe",
        NRRD "endian: little\r\nencoding: raw\r\n# a\r\nb:=c: d\r\n\r\n\2\1\xfe\xff",
        NRRD "endian: big\nencoding: raw\nLineSkip: 1\nbyte skip: 2\n\nline\nxx\1\2\xff\xfe",
        NRRD "endian: big\nencoding: raw\nbyte skip: -1\n\nxxxxxxx\1\2\xff\xfe",
        NRRD "endian: big\nencoding: hex\n\n0102 fffe\n",
        NRRD "encoding: ascii\n\n258\n-2\n",
        NRRD "endian: big\nencoding: raw\ndata file: ./data.raw\n",
        MHA "ElementDataFile = LOCAL\n\2\1\xfe\xff",
        MHA "ElementByteOrderMSB = True\r\nElementDataFile = data.raw\r\n",
        MHA "BinaryData = False\nElementDataFile = Local\n258 -2",
    };
    (void)file_of_literal("data.raw", "\1\2\xff\xfe");
    for (size_t i = 0; i < GP_LENGTH(files); i++) {
        assert_reads(text_file(files[i]), "i16 1x2: 258 -2");
    }
}

Test(volumes, faults_are_named) {
    static const char *const cases[][2] = {
        {NRRD "encoding: raw\n\n1234", "require endian"},
        {NRRD "endian: big\nencoding: raw\n\n123", "truncated"},
        {NRRD "endian: big\nencoding: raw\n\n12345678", "4 bytes follow"},
        {NRRD "endian: big\nencoding: gzip\n\n1234", "damaged"},
        {NRRD "endian: big\nencoding: bzip2\n\nBZh1234", "damaged"},
        {NRRD "endian: big\nencoding: hex\n\n0102f", "damaged"},
        {NRRD "encoding: ascii\n\n1 40000", "not a number of the header's type at sample 2"},
        {NRRD "encoding: ascii\n\n1 2 3", "more samples"},
        {NRRD "encoding: ascii\ndata file: z%s%n 1 2 1\n", "several files"},
        {"NRRD0004\ntype: uchar\ndimension: 2\nsizes: 50000 50000\nencoding: gz\n\n1", "claims"},
        {"NRRD0004\nsizes: 1\n\n", "NRRD header"},
        {MHA, "needs NDims"},
        {MHA "ElementSpacing = 1\nElementDataFile = LOCAL\n1234", "ElementSpacing needs 2"},
        {MHA "CompressedData = True\nElementDataFile = LOCAL\n", "truncated"},
    };
    for (size_t i = 0; i < GP_LENGTH(cases); i++) {
        assert_refused(text_file(cases[i][0]), GPYR_ERROR_FORMAT, cases[i][1]);
    }
    char text[4096];
    (void)snprintf(text, sizeof text, "NRRD0004\ntype: %03000d\n\n", 7);
    assert_refused(text_file(text), GPYR_ERROR_FORMAT, "too long");
}

Test(volumes, a_header_reaches_only_its_own_folder) {
    (void)file_of_literal("other.raw", "1234");
    cr_assert_eq(mkdir(scratch_path("in"), 0700), 0);
    cr_assert_eq(symlink("../other.raw", scratch_path("in/link.raw")), 0);
    cr_assert_eq(symlink("..", scratch_path("in/up")), 0);
    const char *const names[] = {"../other.raw", "link.raw", "up/other.raw",
                                 scratch_path("other.raw")};
    for (size_t i = 0; i < 2 * GP_LENGTH(names); i++) {
        char text[1024];
        const int length = snprintf(text, sizeof text, "%s%s\n",
                                    i % 2 ? MHA "ElementDataFile = "
                                          : NRRD "endian: big\nencoding: raw\nDATAFILE: ",
                                    names[i / 2]);
        assert_refused(file_of_bytes("in/header", text, (size_t)length), GPYR_ERROR_FORMAT,
                       "outside the header's folder");
    }
    assert_refused(text_file(MHA "ElementDataFile = absent.raw"), GPYR_ERROR_FILE, "absent.raw");
}

Test(volumes, a_layer_is_chosen_and_has_its_own_names) {
    const char *path = text_file(LAYERS);
    assert_refused(path, GPYR_ERROR_ARGUMENT, "layer 0 has a\\b c; layer 1 has lung");
    gpyr_image *image = read_layer(path, "1");
    assert_image(image, "u8 1x1x2: 0 1");
    cr_assert_str_eq(gp_legend_find(image->legend, 1)->name, "lung");
    gpyr_image_free(image);
    assert_fails(gp_image_read(test_context(), path, (gp_source){.layer = "2"}, &image),
                 GPYR_ERROR_ARGUMENT, "from 0 to 1");
}

Test(volumes, nrrd_keeps_the_place_and_the_names_in_any_locale) {
    use_decimal_comma();
    gpyr_image *image = read_layer(text_file(LAYERS), "0");
    assert_ok(gpyr_image_write(test_context(), image, scratch_path("out.seg.nrrd")));
    gpyr_image_free(image);
    image = read_image(scratch_path("out.seg.nrrd"));
    assert_image(image, "u8 1x1x2: 1 2");
    gpyr_calibration known;
    gpyr_image_calibration(image, &known);
    const double affine[3][4] = {{0, -3, 0, 11.5}, {2.5, 0, 0, 18.75}, {0, 0, 4, 28}};
    for (int k = 0; k < 12; k++) {
        cr_assert(known.affine[k / 4][k % 4] == affine[k / 4][k % 4]);
    }
    cr_assert_str_eq(known.space, "LPS");
    cr_assert_str_eq(known.unit, "mm");
    cr_assert_eq(known.name_count, 1);
    cr_assert_str_eq(known.names[0].name, "a\\b\nc");
    cr_assert_arr_eq(known.names[0].color, ((uint8_t[]){255, 128, 0, 255}), 4);
    gpyr_image_free(image);
}

Test(volumes, nrrd_holds_every_type_and_dimension) {
    for (int type = GPYR_UINT8; type <= GPYR_FLOAT64; type++) {
        const gpyr_layout layout = {1 + type % 5, {3, 2, 1, 4, 2}, (gpyr_type)type, 2 + type % 2};
        gpyr_image *image = noise_image((uint64_t)type, layout);
        cr_assert(gp_spacing_set(&image->metadata, layout.dimension, (double[]){0.1, 2, 3, 4, 5}));
        cr_assert(gp_unit_set(&image->metadata, "nm"));
        assert_ok(gpyr_image_write(test_context(), image, scratch_path("a.nrrd")));
        gpyr_image *read = read_image(scratch_path("a.nrrd"));
        cr_assert_str_eq(read->metadata.unit, "nm");
        cr_assert(same_image(image, read));
        for (int axis = 0; axis < layout.dimension; axis++) {
            cr_assert(gp_spacing(&read->metadata, axis) == gp_spacing(&image->metadata, axis));
        }
        gpyr_image_free(read);
        gpyr_image_free(image);
    }
}

static gpyr_status read_and_write(gpyr_context *context, void *name) {
    gpyr_image *image = NULL;
    const gp_source wishes = {.layer = strstr(name, "seg") ? "0" : NULL};
    gpyr_status status = gp_image_read(context, scratch_path(name), wishes, &image);
    if (status == GPYR_OK) {
        status = gpyr_image_write(context, image, scratch_path("out.nrrd"));
    }
    gpyr_image_free(image);
    return status;
}

Test(volumes, each_allocation_may_fail) {
    cr_assert_eq(mkdir(scratch_path("slices"), 0700), 0);
    (void)file_of_literal("slices/1.csv", "1,2");
    (void)file_of_literal("slices/2.csv", "-1,300");
    (void)file_of_literal("a.seg.nrrd", LAYERS);
    (void)file_of_literal("hex.nrrd", NRRD "endian: big\nencoding: hex\n\n0102fffe");
    (void)file_of_literal("a.mhd", MHA "ElementDataFile = a.raw");
    (void)file_of_literal("a.raw", "1234");
    (void)file_of_literal("a.pgm", "P2 1 1 9 1 P2 1 1 9 2");
    static const char *const names[] = {"slices", "a.seg.nrrd", "hex.nrrd", "a.mhd", "a.pgm"};
    for (size_t i = 0; i < GP_LENGTH(names); i++) {
        fail_each_allocation(read_and_write, (void *)names[i]);
    }
    assert_reads(scratch_path("slices"), "i16 2x1x2: 1 2 -1 300");
}

/* The image fits the budget, but not with what the caller needs beside it. */
Test(volumes, an_image_over_the_budget_is_refused_from_its_header) {
    gpyr_image *image = noise_image(1, (gpyr_layout){2, {1000, 1000}, GPYR_UINT8, 1});
    static const char *const names[] = {"a.npy", "a.nii", "a.nii.gz", "a.nrrd"};
    for (size_t i = 0; i < GP_LENGTH(names); i++) {
        assert_ok(gpyr_image_write(test_context(), image, scratch_path(names[i])));
        gpyr_context *context = NULL;
        assert_ok(gpyr_context_create(&(gpyr_context_options){.memory_budget = 2500000}, &context));
        gpyr_image *read = NULL;
        cr_assert_eq(gp_image_read(context, scratch_path(names[i]), (gp_source){.spare = 2}, &read),
                     GPYR_ERROR_MEMORY);
        cr_assert_lt(gpyr_context_memory_peak(context), 100000, "%s", names[i]);
        gpyr_context_free(context);
    }
    gpyr_image_free(image);
}
