/* Damaged files, full disks, failed allocations and cancellation, in every format. */
#include "tests/support/images.h"

#include <signal.h>
#include <sys/resource.h>
#include <sys/stat.h>
#include <unistd.h>

static const char *const names[] = {"a.png", "a.tif", "a.npy", "a.nii", "a.nii.gz", "a.nrrd"};

static gpyr_image *sample_for(const char *name) {
    return noise_image(3, strstr(name, "png") ? (gpyr_layout){2, {5, 6}, GPYR_UINT16, 1}
                                              : (gpyr_layout){3, {2, 3, 5}, GPYR_UINT16, 1});
}

static const char *sample_file(const char *name) {
    gpyr_image *image = sample_for(name);
    assert_ok(gpyr_image_write(test_context(), image, scratch_path(name)));
    gpyr_image_free(image);
    return scratch_path(name);
}

/* Sends standard error to a file, and returns a copy of what it was. */
static int start_listening(void) {
    const int saved = dup(STDERR_FILENO);
    FILE *log = fopen(scratch_path("stderr"), "w");
    cr_assert(saved >= 0 && log && dup2(fileno(log), STDERR_FILENO) >= 0 && fclose(log) == 0);
    return saved;
}

static void assert_silence(int saved) {
    cr_assert(fflush(stderr) == 0 && dup2(saved, STDERR_FILENO) >= 0 && close(saved) == 0);
    const gp_bytes log = bytes_of_file(scratch_path("stderr"));
    cr_assert_str_empty(log.data, "%s", log.data);
    gp_free(log.data);
}

static void assert_truncations_refused(const char *path) {
    const gp_bytes file = bytes_of_file(path);
    const int saved = start_listening();
    for (int64_t size = 0; size < file.size; size++) {
        assert_refused(file_of_bytes("cut", file.data, (size_t)size), GPYR_ERROR_FORMAT, "");
    }
    assert_silence(saved);
    gp_free(file.data);
}

Test(faults, every_truncation_gives_one_line) {
    for (size_t i = 0; i < GP_LENGTH(names); i++) {
        assert_truncations_refused(sample_file(names[i]));
    }
    gpyr_image *image = noise_image(1, (gpyr_layout){2, {9, 9}, GPYR_UINT8, 1});
    assert_truncations_refused(jpeg_file(image, false));
    assert_truncations_refused(jpeg_file(image, true));
    assert_truncations_refused(file_of_literal("a", "P5 2 2 65535\n12345678"));
    assert_truncations_refused(file_of_literal("a", "P1 2 2\n1 0\n0 1"));
    gpyr_image_free(image);
}

/* Only PNG and gzip have checksums over all that matters; the others must merely stay calm. */
Test(faults, a_changed_byte_is_refused_or_harmless) {
    for (size_t i = 0; i < GP_LENGTH(names); i++) {
        const bool checksummed = strstr(names[i], "png") || strstr(names[i], "gz");
        const gp_bytes file = bytes_of_file(sample_file(names[i]));
        gpyr_image *original = sample_for(names[i]);
        const int saved = start_listening();
        for (int64_t k = 0; k < 2 * file.size; k++) {
            uint8_t *byte = (uint8_t *)file.data + k / 2;
            *byte ^= k % 2 ? 0x01 : 0xff;
            const char *path = file_of_bytes("changed", file.data, (size_t)file.size);
            *byte ^= k % 2 ? 0x01 : 0xff;
            gpyr_image *read = NULL;
            const gpyr_status status = gpyr_image_read(test_context(), path, NULL, &read);
            const char *message = gpyr_context_message(test_context());
            if (status == GPYR_OK ? checksummed && !same_image(read, original)
                                  : !strstr(message, path) || strpbrk(message, "\r\n")) {
                cr_assert_fail("%s, byte %" PRId64 ": %s", names[i], k / 2, message);
            }
            gpyr_image_free(read);
        }
        assert_silence(saved);
        gpyr_image_free(original);
        gp_free(file.data);
    }
}

Test(faults, what_is_no_image) {
    assert_refused(scratch_path("absent"), GPYR_ERROR_FILE, "cannot open");
    assert_refused(scratch_path(""), GPYR_ERROR_FILE, "directory");
    assert_refused(file_of_literal("a.png", "\1\2\0\4"), GPYR_ERROR_FORMAT, "not a PNG, TIFF");
    gpyr_image *image = NULL;
    assert_fails(gpyr_image_read(test_context(), sample_file("a.png"),
                                 &(gpyr_image_read_options){.dataset = "stack"}, &image),
                 GPYR_ERROR_ARGUMENT, "not HDF5");
}

Test(faults, the_extension_does_not_matter) {
    for (size_t i = 0; i < GP_LENGTH(names); i++) {
        cr_assert_eq(rename(sample_file(names[i]), scratch_path("misnamed.jpg")), 0);
        gpyr_image *read = read_image(scratch_path("misnamed.jpg")), *image = sample_for(names[i]);
        cr_assert(same_image(read, image));
        gpyr_image_free(read);
        gpyr_image_free(image);
    }
}

/* The limit on a file's size stands for a full disk. */
Test(faults, a_full_disk_leaves_the_old_file) {
    gpyr_image *large = noise_image(1, (gpyr_layout){2, {300, 300}, GPYR_UINT8, 1});
    struct rlimit usual;
    cr_assert(signal(SIGXFSZ, SIG_IGN) != SIG_ERR && getrlimit(RLIMIT_FSIZE, &usual) == 0);
    const int saved = start_listening();
    for (size_t i = 0; i < 2 * GP_LENGTH(names); i++) {
        const char *path = file_of_literal(names[i / 2], "7");
        const struct rlimit small = {i % 2 ? 1000 : 90000, usual.rlim_max};
        const int limited = setrlimit(RLIMIT_FSIZE, &small);
        const gpyr_status status = gpyr_image_write(test_context(), large, path);
        cr_assert(setrlimit(RLIMIT_FSIZE, &usual) == 0 && limited == 0);
        assert_fails(status, GPYR_ERROR_FILE, "cannot write: File too large");
        assert_reads(path, "u8 1x1: 7");
    }
    assert_silence(saved);
    gpyr_image_free(large);
}

static gpyr_status write_and_read(gpyr_context *context, void *name) {
    gpyr_image *image = row_of(GPYR_INT64, 2, (gpyr_label[]){1, 300}), *read = NULL;
    gpyr_status status = gpyr_image_write(context, image, scratch_path(name));
    if (status == GPYR_OK) {
        status = gpyr_image_read(context, scratch_path(name), NULL, &read);
    }
    gpyr_image_free(image);
    gpyr_image_free(read);
    return status;
}

static gpyr_status read_as_labels(gpyr_context *context, void *text) {
    gpyr_image *read = NULL, *labels = NULL;
    gpyr_status status =
        gpyr_image_read(context, file_of_bytes("text", text, strlen(text)), NULL, &read);
    if (status == GPYR_OK) {
        status = gpyr_image_to_labels(context, read, &labels);
    }
    gpyr_image_free(read);
    gpyr_image_free(labels);
    return status;
}

Test(faults, each_allocation_may_fail) {
    for (size_t i = 0; i < GP_LENGTH(names); i++) {
        fail_each_allocation(write_and_read, (void *)names[i]);
    }
    fail_each_allocation(read_as_labels, "1 2\n3 4\n");
    fail_each_allocation(read_as_labels, "P3 1 1 255 1 2 3");
    fail_each_allocation(read_as_labels, "P5 1 1 255 A");
}

static bool stop_at_once(void *user, const char *task, double fraction) {
    (void)user;
    (void)task;
    (void)fraction;
    return false;
}

Test(faults, reading_and_writing_can_be_cancelled) {
    gpyr_context *context = NULL;
    assert_ok(gpyr_context_create(&(gpyr_context_options){.progress = stop_at_once}, &context));
    for (size_t i = 0; i < GP_LENGTH(names); i++) {
        cr_assert_eq(write_and_read(context, (void *)names[i]), GPYR_ERROR_CANCELLED);
        cr_assert_neq(access(scratch_path(names[i]), F_OK), 0);
    }
    gpyr_image *read = NULL;
    cr_assert_eq(gpyr_image_read(context, sample_file("a.png"), NULL, &read), GPYR_ERROR_CANCELLED);
    cr_assert_eq(gpyr_image_read(context, sample_file("a.tif"), NULL, &read), GPYR_ERROR_CANCELLED);
    cr_assert_eq(read_as_labels(context, "1 2"), GPYR_ERROR_CANCELLED);
    cr_assert_eq(gpyr_context_memory_used(context), 0);
    gpyr_context_free(context);
}
