/* A file that was damaged, or changed through HDF5, is refused or loads as it was. */
#include "tests/io/hdf5/specimens.h"

#include <criterion/redirect.h>
#include <fcntl.h>
#include <hdf5.h>
#include <string.h>
#include <unistd.h>

#ifdef __SANITIZE_ADDRESS__
#include <sanitizer/lsan_interface.h>
#define IGNORE_LEAKS() __lsan_disable()
#define MIND_LEAKS() __lsan_enable()
#else
#define IGNORE_LEAKS()
#define MIND_LEAKS()
#endif

/* Whether the file is refused in one line that names it; if not, it must hold `original`. */
static bool is_refused(const char *path, const gpyr_pyramid *original) {
    gpyr_pyramid *loaded = NULL;
    const gpyr_status status = gpyr_pyramid_load(test_context(), path, NULL, &loaded);
    const char *message = gpyr_context_message(test_context());
    if (status == GPYR_OK) {
        assert_equal(original, loaded);
        gpyr_pyramid_free(loaded);
    } else if ((status != GPYR_ERROR_FORMAT && status != GPYR_ERROR_INVALID) ||
               strstr(message, path) != message || strchr(message, '\n')) {
        cr_assert_fail("%s (%s)", gpyr_status_describe(status), message);
    }
    return status != GPYR_OK;
}

Test(damage, flipped_bytes_and_truncations, .init = cr_redirect_stderr) {
    /* HDF5 1.10 leaks on a damaged header. What gpyr allocates is counted below. */
    IGNORE_LEAKS();
    const int64_t stride = SANITIZED ? 61 : 17;
    gpyr_pyramid *original = build_specimen("modeler");
    const char *path = save_specimen("modeler");
    const gp_bytes bytes = bytes_of_file(path);
    const int file = open(path, O_WRONLY);
    const uint64_t held = gpyr_context_memory_used(test_context());
    uint64_t seed = 3;
    int64_t tried = 0, refused = 0;
    for (int64_t at = 0; at < bytes.size; at += at < 64 ? 1 : stride, tried++) {
        const char flipped = (char)(bytes.data[at] ^ (1 + random_below(&seed, 255)));
        const bool damaged = pwrite(file, &flipped, 1, at) == 1;
        refused += damaged && is_refused(path, original);
        if (pwrite(file, bytes.data + at, 1, at) != 1) {
            cr_assert_fail("cannot mend the file");
        }
    }
    cr_assert_gt(refused, tried / 2);
    for (int64_t size = bytes.size - 1; size >= 0; size -= size <= 64 ? 1 : stride) {
        if (ftruncate(file, size) != 0 || !is_refused(path, original)) {
            cr_assert_fail("loaded from %" PRId64 " bytes", size);
        }
    }
    cr_assert_eq(H5Fget_obj_count(H5F_OBJ_ALL, H5F_OBJ_ALL), 0);
    cr_assert_stderr_eq_str("");
    close(file);
    cr_assert_eq(gpyr_context_memory_used(test_context()), held);
    MIND_LEAKS();
    gp_free(bytes.data);
    gpyr_pyramid_free(original);
}

/* Adds to one value of a dataset, as a user of HDF5 would. `where` is from 0 to 1. */
static void add_to_value(const char *path, const char *name, double where, double change) {
    const hid_t file = H5Fopen(path, H5F_ACC_RDWR, H5P_DEFAULT);
    const hid_t dataset = H5Dopen2(file, name, H5P_DEFAULT), space = H5Dget_space(dataset);
    const hssize_t count = H5Sget_simple_extent_npoints(space);
    double *values = gp_alloc(test_context(), count, sizeof *values);
    bool done = H5Dread(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0;
    values[(hssize_t)(where * (double)(count - 1))] += change;
    done = done && H5Dwrite(dataset, H5T_NATIVE_DOUBLE, H5S_ALL, H5S_ALL, H5P_DEFAULT, values) >= 0;
    gp_free(values);
    if (!done || H5Sclose(space) < 0 || H5Dclose(dataset) < 0 || H5Fclose(file) < 0) {
        cr_assert_fail("cannot change %s", name);
    }
}

typedef struct names {
    char text[64][64];
    int count;
} names;

/* Values that users chose may be anything, so only the rest can be seen to be wrong. */
static herr_t list_dataset(hid_t group, const char *name, const H5L_info_t *link, void *user) {
    (void)link;
    names *found = user;
    const hid_t object = H5Oopen(group, name, H5P_DEFAULT);
    if (H5Iget_type(object) == H5I_DATASET && H5Dget_storage_size(object) > 0 &&
        !strstr(name, "attributes/") && !strstr(name, "image/crs") &&
        !strstr(name, "image/names/")) {
        (void)snprintf(found->text[found->count++], sizeof *found->text, "%s", name);
    }
    return H5Oclose(object);
}

/* Loading alone catches all but the cell counts of an irregular pyramid, which are slow to make. */
static bool is_caught(const char *path, const char *changed) {
    gpyr_pyramid *loaded = NULL;
    gpyr_status status = gpyr_pyramid_load(test_context(), path, NULL, &loaded);
    if (loaded && strstr(changed, "/cells")) {
        status = gpyr_pyramid_check(test_context(), loaded);
    }
    gpyr_pyramid_free(loaded);
    return status == GPYR_ERROR_INVALID || status == GPYR_ERROR_FORMAT;
}

Test(damage, one_value_changed_in_each_dataset) {
    uint64_t seed = 4;
    for (const specimen *it = specimens; it->name; it++) {
        const char *path = save_specimen(it->name);
        const gp_bytes bytes = bytes_of_file(path);
        const hid_t file = H5Fopen(path, H5F_ACC_RDONLY, H5P_DEFAULT);
        names datasets = {0};
        cr_assert(H5Lvisit(file, H5_INDEX_NAME, H5_ITER_INC, list_dataset, &datasets) >= 0 &&
                  H5Fclose(file) >= 0);
        for (int k = 0; k < datasets.count * (SANITIZED || it->minor ? 1 : 2); k++) {
            const char *name = datasets.text[k % datasets.count];
            const double where = (double)random_below(&seed, 1001) / 1000;
            const double change = (double[]){1, 2, 1e9}[random_below(&seed, 3)];
            path = file_of_bytes("changed", bytes.data, (size_t)bytes.size);
            add_to_value(path, name, where, change);
            if (!is_caught(path, name)) {
                cr_assert_fail("%s: %s at %g, by %g", it->name, name, where, change);
            }
        }
        gp_free(bytes.data);
    }
}

Test(damage, the_message_names_what_changed) {
    const char *const changes[][2] = {{"levels/2/alpha", "level 2 (analytical)"},
                                      {"levels/2/down", "level 2 (analytical)"},
                                      {"levels/3/vertices", "levels/3/vertices["},
                                      {"regions/size", "regions/size["}};
    for (size_t k = 0; k < GP_LENGTH(changes); k++) {
        const char *path = save_specimen("modeler");
        add_to_value(path, changes[k][0], 0.5, 1);
        assert_refused(path, GPYR_ERROR_INVALID, changes[k][1]);
    }
}

Test(damage, a_mark_on_an_unused_id) {
    const char *path = save_specimen("custom-grid");
    add_to_value(path, "levels/1/kernel", 152.5 / 159, 16); /* East from the last pointel. */
    assert_refused(path, GPYR_ERROR_INVALID, "kernel[152] names a dart that does not exist");
}

Test(damage, a_vertex_in_a_modeler_without_its_level) {
    const char *const unfinished[] = {"modeler-pixel", "modeler-border"};
    for (size_t k = 0; k < GP_LENGTH(unfinished); k++) {
        const char *path = save_specimen(unfinished[k]);
        add_to_value(path, "boundary", 0, 80); /* On the image's corner, where one would be. */
        assert_refused(path, GPYR_ERROR_INVALID, "a level that the pyramid lacks");
    }
}

/* Replaces an attribute by an integer, or by a text as h5py writes it. */
static const char *with_note(const char *name, const char *group, const char *note, int64_t number,
                             const char *text) {
    const char *path = save_specimen(name);
    const hid_t file = H5Fopen(path, H5F_ACC_RDWR, H5P_DEFAULT);
    const hid_t object = H5Gopen2(file, group, H5P_DEFAULT), space = H5Screate(H5S_SCALAR);
    const hid_t type = H5Tcopy(text ? H5T_C_S1 : H5T_NATIVE_INT64);
    cr_assert(!text || H5Tset_size(type, H5T_VARIABLE) >= 0);
    cr_assert(H5Aexists(object, note) == 0 || H5Adelete(object, note) >= 0);
    const hid_t attribute = H5Acreate2(object, note, type, space, H5P_DEFAULT, H5P_DEFAULT);
    cr_assert(H5Awrite(attribute, type, text ? (void *)&text : &number) >= 0 &&
              H5Aclose(attribute) >= 0 && H5Tclose(type) >= 0 && H5Sclose(space) >= 0 &&
              H5Gclose(object) >= 0 && H5Fclose(file) >= 0);
    return path;
}

Test(damage, a_false_summary) {
    assert_refused(with_note("modeler", "levels/2", "region_count", 99, NULL), GPYR_ERROR_INVALID,
                   "levels/2/region_count differs");
    assert_refused(with_note("custom-stored", "levels/0", "region_count", 1, NULL),
                   GPYR_ERROR_INVALID, "levels/0/region_count differs");
}

Test(damage, changed_notes) {
    const gpyr_status format = GPYR_ERROR_FORMAT, invalid = GPYR_ERROR_INVALID;
    assert_refused(with_note("modeler", "/", "format_version", GPYR_FORMAT_VERSION + 1, NULL),
                   GPYR_ERROR_TOO_NEW, "needs a newer gpyr");
    assert_refused(with_note("modeler", "/", "format_version", 0, NULL), format, "format_version");
    assert_refused(with_note("modeler", "/", "format", 0, "other"), format, "no gpyr pyramid");
    assert_refused(with_note("modeler", "/", "scheme", 0, "a\nb"), format, "no scheme \"a b\"");
    assert_refused(with_note("modeler", "/", "scheme", 1, NULL), format, "not a text");
    assert_refused(with_note("modeler", "/", "scheme", 0, "custom"), format, "must be stored");
    assert_refused(with_note("modeler", "/", "level_count", 5, NULL), format, "level_count");
    assert_refused(with_note("modeler", "/", "shape", 5, NULL), format, "axes");
    assert_refused(with_note("modeler", "image", "type", 0, "int8"), format, "labels holds uint8");
    assert_refused(with_note("modeler", "image", "packed_bits", 3, NULL), format, "pack");
    assert_refused(with_note("modeler", "levels/1", "darts", 4, NULL), invalid, "levels/1/darts");
    assert_refused(with_note("modeler", "levels/2", "darts", 4, NULL), invalid, "darts");
    assert_refused(with_note("modeler", "levels/2", "mark", 17, NULL), invalid, "level 2");
    assert_refused(with_note("modeler", "levels/2", "mark", 99, NULL), invalid, "no operation");
    assert_refused(with_note("modeler", "/", "encoding", 0, "implicit"), invalid, "encoding");
    assert_refused(with_note("custom-grid", "/", "level_count", 4, NULL), format, "is missing");
    assert_refused(with_note("topological-2d", "levels/2", "darts", 4, NULL), invalid, "");
}

Test(damage, a_users_own_notes_do_no_harm) {
    gpyr_pyramid *original = build_specimen("modeler");
    cr_assert_not(is_refused(with_note("modeler", "/", "author", 0, "me"), original));
    cr_assert_not(is_refused(with_note("modeler", "/", "scheme", 0, "modeler"), original));
    gpyr_pyramid_free(original);
}

Test(damage, a_level_loads_without_the_others) {
    const char *path = save_specimen("modeler");
    const hid_t file = H5Fopen(path, H5F_ACC_RDWR, H5P_DEFAULT);
    cr_assert(H5Ldelete(file, "labels", H5P_DEFAULT) >= 0 &&
              H5Ldelete(file, "levels/1", H5P_DEFAULT) >= 0 && H5Fclose(file) >= 0);
    assert_refused(path, GPYR_ERROR_FORMAT, "labels is missing");
    gpyr_map *map = NULL;
    assert_ok(gpyr_pyramid_load_level(test_context(), path, GPYR_NONE, NULL, &map));
    gpyr_map_free(map);
    add_to_value(path, "levels/2/alpha", 0.5, 1);
    assert_fails(gpyr_pyramid_load_level(test_context(), path, 2, NULL, &map), GPYR_ERROR_INVALID,
                 "involution");
}

Test(damage, a_huge_claim_is_refused_before_allocating) {
    const char *path = save_specimen("custom-stored");
    const hid_t file = H5Fopen(path, H5F_ACC_RDWR, H5P_DEFAULT);
    const hid_t space = H5Screate_simple(2, (hsize_t[]){1 << 28, 4}, NULL);
    cr_assert(H5Ldelete(file, "levels/0/alpha", H5P_DEFAULT) >= 0 &&
              H5Dclose(H5Dcreate2(file, "levels/0/alpha", H5T_NATIVE_INT32, space, H5P_DEFAULT,
                                  H5P_DEFAULT, H5P_DEFAULT)) >= 0 &&
              H5Sclose(space) >= 0 && H5Fclose(file) >= 0);
    assert_refused(path, GPYR_ERROR_FORMAT, "more than the file can hold");
    cr_assert_lt(gpyr_context_memory_peak(test_context()), 4 << 20);
}

Test(damage, files_of_other_kinds) {
    assert_refused(scratch_path("absent"), GPYR_ERROR_FILE, "No such file");
    assert_refused(scratch_path(""), GPYR_ERROR_FILE, "directory");
    assert_refused(file_of_literal("empty", ""), GPYR_ERROR_FORMAT, "empty");
    assert_refused(file_of_literal("text", "1 2\n3 4\n"), GPYR_ERROR_FORMAT, "not an HDF5 file");
    const char *path = save_specimen("modeler");
    cr_assert(gpyr_file_is_hdf5(path) && truncate(path, 5000) == 0);
    assert_refused(path, GPYR_ERROR_FORMAT, "truncated");
}
