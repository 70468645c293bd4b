/* Reading meshes, and what is made of them. The comparisons with peers are in tests/peers. */
#include "tests/support/files.h"
#include "tests/support/shell.h"

#include <gpyr/jobs.h>
#include <gpyr/mesh.h>

#define POINTS "0 0 0\n2 0 0\n0 2 0\n0 0 2\n"
#define FACES "3 0 2 1\n3 0 1 3\n3 1 2 3\n3 0 3 2\n"
#define VERTICES "v 0 0 0\nv 2 0 0\nv 0 2 0\nv 0 0 2\n"
#define PLY                                                                                        \
    "ply\nformat ascii 1.0\nelement vertex 4\nproperty float x\nproperty float y\nproperty float " \
    "z\nelement face 4\nproperty list uchar int vertex_index\nend_header\n"
#define MEDIT                                                                                      \
    "MeshVersionFormatted 2\nDimension\n3\nVertices 4\n0 0 0 1\n2 0 0 1\n0 2 0 1\n0 0 2 1\n"

static const char *const TETRAHEDRA[][2] = {
    {"a.off", "OFF\n4 4 6\n" POINTS FACES},
    {"b.off", "OFF4 4 0\r\n# ModelNet\r\n" POINTS "\n" FACES},
    {"c.off", "\xef\xbb\xbf"
              "4 4\n" POINTS FACES},
    {"ply", PLY POINTS FACES},
    {"obj", "g a\n" VERTICES "vt 0 0\nf 1/1 3/1 2/1\nf -4 -3 -1\nf 2 3 \\\n 4 4\nf 1 1 2\nf 1 4 3"},
    {"medit", MEDIT "Prisms 0\nTetrahedra 1\n1 2 3 4 0\nTriangles 1\n1 2 3 0\nRidges 1 1\nEnd\n"}};

static const char *file_of(const char *const entry[2]) {
    return file_of_bytes(entry[0], entry[1], strlen(entry[1]));
}

Test(mesh_read, every_spelling_gives_the_tetrahedron) {
    for (size_t k = 0; k < GP_LENGTH(TETRAHEDRA); k++) {
        gpyr_map *map = NULL;
        cr_assert(gpyr_file_is_mesh(file_of(TETRAHEDRA[k])));
        assert_ok(gpyr_map_read_mesh(test_context(), file_of(TETRAHEDRA[k]), &map));
        cr_assert_eq(gpyr_map_dart_count(map), 24);
        double sum = 0;
        GPYR_FOR_EACH_DART (dart, map) {
            const double *at = gpyr_attribute_get(gpyr_map_attribute(map, GPYR_POSITION), dart);
            sum += at[0] + 10 * at[1] + 100 * at[2];
            cr_assert_neq(gpyr_map_alpha(map, 2, dart), dart);
        }
        cr_assert_eq(sum, 6 * 222);
        gpyr_map_free(map);
    }
    cr_assert_not(gpyr_file_is_mesh(file_of_literal("grid.csv", "v,w\n1,2\n")));
}

Test(mesh_read, damage_is_refused_by_its_line) {
    static const char *const cases[][3] = {
        {"a.off", "OFF\n4 5 0\n" POINTS FACES, "line 11: the file ends"},
        {"a.off", "OFF\n4 3 0\n" POINTS FACES, "line 10: expected no more faces"},
        {"a.off", "OFF\n2000000000 2000000000 0\n", "the file ends"},
        {"a.off", "OFF\n4 1 0\n" POINTS "3 0 1 4\n", "vertex 4"},
        {"a.obj", "v 0,5 0 0\n", "line 1: expected a number with a decimal point"},
        {"a.obj", "v nan 0 0\n", "finite"},
        {"a.obj", VERTICES "f 0 1 2\n", "counted from 1"},
        {"a.obj", VERTICES "f -5 1 2\n", "line 5"},
        {"a.obj", VERTICES, "no faces"},
        {"a.ply", PLY POINTS "3 0 1 2\n", "the file ends"},
        {"a.ply", PLY POINTS FACES FACES, "more than its header"},
        {"a.stl", "solid a\nfacet normal 0 0 1\n", "endsolid"},
        {"a.mesh", MEDIT "Prisms 1\n1 2 3 4 1 2 0\n", "Prisms"},
        {"a.glb", "glTF", "not a whole"}};
    for (size_t k = 0; k < GP_LENGTH(cases); k++) {
        gpyr_map *map = NULL;
        assert_fails(gpyr_map_read_mesh(test_context(), file_of(cases[k]), &map), GPYR_ERROR_FORMAT,
                     cases[k][2]);
    }
}

static gpyr_status convert(gpyr_context *context, const char *from, const gpyr_setting *settings,
                           const char *to) {
    gpyr_pyramid *pyramid = NULL;
    GP_TRY(gpyr_build(context, &(gpyr_source){.path = scratch_path(from)}, settings, &pyramid));
    const gpyr_status status = gpyr_export(context, pyramid, scratch_path(to), NULL);
    gpyr_pyramid_free(pyramid);
    return status;
}

static gpyr_status convert_one(gpyr_context *context, void *user) {
    const char *const *names = user;
    const gpyr_setting grid[] = {{names[2] ? "size" : NULL, names[2]}, {0}};
    return convert(context, names[0], grid, names[1]);
}

Test(mesh_read, survives_each_failed_allocation) {
    const char *steps[][3] = {{"medit", "a.obj"}, {"a.obj", "a.ply"},
                              {"a.ply", "a.stl"}, {"a.stl", "a.glb"},
                              {"a.glb", "a.svg"}, {"a.off", "{label}.glb", "2x1x1"}};
    (void)file_of(TETRAHEDRA[0]);
    (void)file_of(TETRAHEDRA[5]);
    for (size_t k = 0; k < GP_LENGTH(steps); k++) {
        fail_each_allocation(convert_one, (void *)steps[k]);
    }
}

Test(mesh_read, a_face_has_its_region_s_attributes) {
    gpyr_image *image = image_from_text("1|2");
    gpyr_pyramid *pyramid = NULL;
    assert_ok(gpyr_build(test_context(), &(gpyr_source){.image = image}, NULL, &pyramid));
    const gpyr_attribute_spec spec = {.name = "wet mass", .dimension = 3, .type = GPYR_INT32};
    assert_ok(gpyr_pyramid_add_attribute(test_context(), pyramid, 3, &spec));
    GPYR_FOR_EACH_DART (dart, gpyr_pyramid_map(pyramid, 3)) {
        const int32_t mass = -10 * (int32_t)gpyr_pyramid_dart_region(pyramid, 3, dart);
        assert_ok(gpyr_attribute_set(
            test_context(), gpyr_pyramid_edit_attribute(pyramid, 3, spec.name), dart, &mass));
    }
    assert_ok(gpyr_pyramid_write_mesh(test_context(), pyramid, 3, scratch_path("a.ply"), NULL));
    const gp_bytes file = bytes_of_file(scratch_path("a.ply"));
    cr_assert(strstr(file.data, "label\nproperty double wet_mass\nend_header"));
    cr_assert_arr_eq(file.data + file.size - 8, "\0\0\0\0\0\0\x34\xc0", 8); /* -20 */
    gp_free(file.data);
    gpyr_pyramid_free(pyramid);
    gpyr_image_free(image);
}

/* A torus, and a Moebius band, of 12 x 12 squares cut in two. */
Test(mesh_read, the_example_keeps_the_homology) {
    for (int band = 0; band < 2; band++) {
        const outcome done =
            shell("awk -v band=%d 'function at(i, j) { if (band && i == 12) j = 11 - j;"
                  " return i %% 12 * 12 + j %% 12 + 1 } BEGIN { for (k = 0; k < 144; k++) print "
                  "\"v\", k, k %% 12, 0;"
                  " for (i = 0; i < 12; i++) for (j = 0; j < 12 - band; j++) {"
                  " print \"f\", at(i, j), at(i + 1, j), at(i + 1, j + 1);"
                  " print \"f\", at(i, j), at(i + 1, j + 1), at(i, j + 1) } }' >a.obj &&"
                  " contract_mesh a.obj a.h5 >levels && gpyr check a.h5 >checked &&"
                  " gpyr export a.h5 --level 3 --view darts --next-step -o a.svg &&"
                  " sed 's/.*numbers//' levels | uniq -c && awk 'END { print ($3 < 20) }' levels",
                  band);
        cr_assert_str_eq(done.out, band ? "      5  1 1 0\n1\n" : "      5  1 2 1\n1\n", "%s%s",
                         done.out, done.err);
    }
}
