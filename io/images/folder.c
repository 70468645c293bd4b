/* A folder of slices. They are stacked in natural order, in which z2.png comes before z10.png. */
#include "io/file/path.h"
#include "io/images/formats.h"

#include <dirent.h>
#include <errno.h>
#include <limits.h>
#include <stdlib.h>
#include <string.h>

typedef struct listing {
    char **names;
    int64_t count, capacity;
} listing;

/* Other files, such as notes, tables and world files, are passed over. */
static const char *const extensions[] = {
    ".tif", ".tiff", ".png", ".npy",    ".pgm",  ".pbm", ".ppm", ".pnm", ".jpg", ".jpeg",
    ".bmp", ".gif",  ".nii", ".nii.gz", ".nrrd", ".mha", ".mhd", ".csv", ".txt"};
enum { TEXT_EXTENSIONS = 2 }; /* the last ones, which count only where there are no others */

/* The index of a name's extension, or -1. */
static int kind_of(const char *name) {
    return name[0] == '.' ? -1 : gp_extension_among(name, extensions, GP_LENGTH(extensions));
}

static bool is_text(const char *name) {
    return kind_of(name) >= (int)GP_LENGTH(extensions) - TEXT_EXTENSIONS;
}

static size_t count_digits(const char *at) {
    return strspn(at, "0123456789");
}

static int compare_naturally(const void *first, const void *second) {
    const char *a = *(char *const *)first, *b = *(char *const *)second;
    while (*a && *b) {
        if (gp_is_digit(*a) && gp_is_digit(*b)) {
            a += strspn(a, "0");
            b += strspn(b, "0");
            const size_t length = count_digits(a), other = count_digits(b);
            const int order = length == other ? memcmp(a, b, length) : length < other ? -1 : 1;
            if (order != 0) {
                return order;
            }
            a += length;
            b += length;
        } else if (*a == *b) {
            a++;
            b++;
        } else {
            break;
        }
    }
    return *a != *b ? (uint8_t)*a - (uint8_t)*b
                    : strcmp(*(char *const *)first, *(char *const *)second);
}

static gpyr_status list_entries(gpyr_context *context, DIR *folder, listing *files) {
    for (;;) {
        errno = 0;
        const struct dirent *entry = readdir(folder); /* NOLINT(concurrency-mt-unsafe): ours */
        if (!entry) {
            return errno == 0 ? GPYR_OK : gp_file_fail(context, "read", errno);
        }
        const char *name = entry->d_name;
        if (strcmp(name, ".zarray") == 0 || strcmp(name, ".zgroup") == 0 ||
            strcmp(name, "zarr.json") == 0) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT, GP_ZARR_ADVICE);
        }
        if (kind_of(name) >= 0) {
            GP_TRY(gp_reserve(context, &files->names, &files->capacity, files->count + 1,
                              sizeof(char *)));
            files->names[files->count] = gp_duplicate(context, name, (int64_t)strlen(name) + 1, 1);
            if (!files->names[files->count++]) {
                return GPYR_ERROR_MEMORY;
            }
        }
    }
}

static void drop_text_beside_images(listing *files) {
    int64_t images = 0, kept = 0;
    for (int64_t k = 0; k < files->count; k++) {
        images += !is_text(files->names[k]);
    }
    for (int64_t k = 0; k < files->count; k++) {
        if (images > 0 && is_text(files->names[k])) {
            gp_free(files->names[k]);
        } else {
            files->names[kept++] = files->names[k];
        }
    }
    files->count = kept;
}

/* Whether two names differ in their numbers alone. `*step` is what the last number that differs
 * grows by, and `*changes` how many differ. */
static bool are_alike(const char *a, const char *b, int64_t *step, int *changes) {
    while (*a || *b) {
        int64_t from = 0, to = 0;
        if (gp_is_digit(*a) && gp_is_digit(*b)) {
            (void)gp_scan_count(&a, &from);
            (void)gp_scan_count(&b, &to);
            *step = from != to ? to - from : *step;
            *changes += from != to;
        } else if (*a++ != *b++) {
            return false;
        }
    }
    return true;
}

/* A folder may hold two series, such as images and their masks, or lack a slice. */
static void note_breaks(gpyr_context *context, const listing *files) {
    int64_t usual = 0;
    for (int64_t k = 1; k < files->count; k++) {
        int64_t step = 0;
        int changes = 0;
        if (!are_alike(files->names[k - 1], files->names[k], &step, &changes) || changes != 1 ||
            (k > 1 && step != usual)) {
            gp_note(context,
                    "the slices are not one evenly numbered series: %s is followed by %s; "
                    "all %" PRId64 " are stacked",
                    files->names[k - 1], files->names[k], files->count);
            return;
        }
        usual = step;
    }
}

/* A program that saves each slice in its narrowest type mixes types, so the volume may widen. */
static gpyr_status match_types(gpyr_context *context, gpyr_image **volume, gpyr_image **slice) {
    if (!gp_image_is_labels(*volume) || !gp_image_is_labels(*slice)) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "its type differs from the first slice's");
    }
    gp_range range, more;
    gpyr_type type = (*volume)->layout.type;
    const gpyr_type other = (*slice)->layout.type;
    if (gp_type_is_signed(type) == gp_type_is_signed(other)) {
        type = type > other ? type : other;
    } else {
        GP_TRY(gp_image_range(context, *volume, &range));
        GP_TRY(gp_image_range(context, *slice, &more));
        GP_TRY(gp_range_type(context,
                             (gp_range){gp_min(range.least, more.least),
                                        range.most > more.most ? range.most : more.most},
                             &type));
    }
    gpyr_image **both[] = {volume, slice};
    for (int k = 0; k < 2; k++) {
        gpyr_image *converted = NULL;
        if ((*both[k])->layout.type != type) {
            GP_TRY(gp_image_convert(context, *both[k], type, &converted));
            gpyr_image_free(*both[k]);
            *both[k] = converted;
        }
    }
    return GPYR_OK;
}

static gpyr_status start_volume(gpyr_context *context, const gp_source *source, int64_t count,
                                const gpyr_image *slice, gpyr_image **volume) {
    gpyr_layout layout = slice->layout;
    if (layout.dimension++ == GPYR_MAX_DIMENSION) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "a stack of these would have too many axes");
    }
    memmove(layout.shape + 1, layout.shape, sizeof layout.shape - sizeof *layout.shape);
    layout.shape[0] = count;
    GP_TRY(gp_claim_room(context, source, &layout));
    return gpyr_image_create(context, &layout, volume);
}

static gpyr_status add_slice(gpyr_context *context, int64_t index, gpyr_image **slice,
                             gpyr_image **volume) {
    const gpyr_layout *whole = &(*volume)->layout, *part = &(*slice)->layout;
    if (part->dimension + 1 != whole->dimension || part->channels != whole->channels ||
        memcmp(part->shape, whole->shape + 1, (size_t)part->dimension * sizeof *part->shape) != 0) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "its size or its channels differ from the first slice's");
    }
    if (part->type != whole->type) {
        GP_TRY(match_types(context, volume, slice));
    }
    const int64_t size = (*slice)->pixels * gp_pixel_size(*slice);
    memcpy((char *)(*volume)->samples + index * size, (*slice)->samples, (size_t)size);
    return GPYR_OK;
}

static gpyr_status read_slice(gpyr_context *context, const gp_source *source, const listing *files,
                              int64_t index, gpyr_image **volume) {
    char path[PATH_MAX];
    if (snprintf(path, sizeof path, "%s/%s", source->path, files->names[index]) >= PATH_MAX) {
        return gp_file_fail(context, "open", ENAMETOOLONG);
    }
    gp_source file = {.path = path, .intensity = source->intensity};
    gpyr_image *slice = NULL;
    gpyr_status status = gp_file_read(context, path, &file.bytes);
    if (status == GPYR_OK) {
        status = gp_image_decode(context, &file, &slice);
    }
    if (status == GPYR_OK && index == 0) {
        status = start_volume(context, source, files->count, slice, volume);
    }
    if (status == GPYR_OK) {
        status = add_slice(context, index, &slice, volume);
    }
    if (status != GPYR_OK) {
        gp_blame(context, "%s", files->names[index]);
    }
    gp_free(file.bytes.data);
    gpyr_image_free(slice);
    return status;
}

static gpyr_status stack(gpyr_context *context, const gp_source *source, listing *files,
                         gpyr_image **image) {
    drop_text_beside_images(files);
    if (files->count == 0) {
        return GP_FAIL(context, GPYR_ERROR_FILE,
                       "the directory holds no slices, such as .tif, .png or .npy files");
    }
    qsort(files->names, (size_t)files->count, sizeof(char *), compare_naturally);
    for (int64_t k = 0; k < files->count; k++) {
        GP_TRY(gp_progress(context, "reading slices", k, files->count));
        GP_TRY(read_slice(context, source, files, k, image));
    }
    note_breaks(context, files);
    return GPYR_OK;
}

gpyr_status gp_folder_read(gpyr_context *context, gp_source *source, gpyr_image **image) {
    DIR *folder = opendir(source->path);
    if (!folder) {
        return gp_file_fail(context, "open", errno);
    }
    listing files = {0};
    gpyr_status status = list_entries(context, folder, &files);
    (void)closedir(folder);
    if (status == GPYR_OK) {
        status = stack(context, source, &files, image);
    }
    for (int64_t k = 0; k < files.count; k++) {
        gp_free(files.names[k]);
    }
    gp_free(files.names);
    return status;
}
