#include "io/hdf5/dataset.h"

#include <dlfcn.h>

/* The most bytes that are read between two reports of progress, where chunks allow. */
enum { SLAB_BYTES = 16 << 20 };

hid_t gp_hdf5_type(gpyr_type type) {
    const hid_t types[] = {H5T_NATIVE_UINT8,  H5T_NATIVE_UINT16, H5T_NATIVE_UINT32,
                           H5T_NATIVE_UINT64, H5T_NATIVE_INT8,   H5T_NATIVE_INT16,
                           H5T_NATIVE_INT32,  H5T_NATIVE_INT64,  H5T_NATIVE_FLOAT,
                           H5T_NATIVE_DOUBLE};
    return types[type];
}

/* The narrowest of our types that holds every value of an HDF5 type. */
static bool find_type(hid_t type, gpyr_type *found) {
    const hid_t numeric = H5Tget_class(type) == H5T_ENUM ? H5Tget_super(type) : H5Tcopy(type);
    const H5T_class_t kind = H5Tget_class(numeric);
    const size_t size = H5Tget_size(numeric);
    if (kind == H5T_FLOAT) {
        *found = size <= 4 ? GPYR_FLOAT32 : GPYR_FLOAT64;
    } else {
        const int first = kind == H5T_INTEGER && H5Tget_sign(numeric) == H5T_SGN_2 ? GPYR_INT8 : 0;
        *found = (gpyr_type)(first + (size > 1) + (size > 2) + (size > 4));
    }
    gp_hdf5_close(numeric);
    return (kind == H5T_FLOAT || kind == H5T_INTEGER) && size >= 1 && size <= 8;
}

gpyr_status gp_hdf5_describe(gpyr_context *context, const char *name, hid_t type, hid_t space,
                             gp_array *array) {
    hsize_t shape[H5S_MAX_RANK];
    if (!find_type(type, &array->type) || H5Sget_simple_extent_type(space) == H5S_NULL) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "%s does not hold integers or floats of up to 64 bits", name);
    }
    array->rank = H5Sget_simple_extent_ndims(space);
    if (array->rank > (int)GP_LENGTH(array->shape)) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "%s has %d axes; the limit is %d", name,
                       array->rank, GPYR_MAX_DIMENSION);
    }
    if (array->rank < 0 || H5Sget_simple_extent_dims(space, shape, NULL) < 0) {
        return gp_hdf5_unreadable(context, name);
    }
    int64_t bytes = sizeof(int64_t);
    for (int axis = 0; axis < array->rank; axis++) {
        if (__builtin_mul_overflow(bytes, shape[axis] > 0 ? shape[axis] : 1, &bytes)) {
            return GP_FAIL(context, GPYR_ERROR_LIMIT, "%s claims more values than 64 bits count",
                           name);
        }
        array->shape[axis] = (int64_t)shape[axis];
    }
    return GPYR_OK;
}

static gpyr_status check_filters(gpyr_context *context, const gp_dataset *dataset) {
    enum { LZF = 32000 };
    const int count = H5Pget_nfilters(dataset->properties);
    for (int index = 0; index < count; index++) {
        char name[64] = "";
        const H5Z_filter_t filter = H5Pget_filter2(dataset->properties, (unsigned)index, NULL, NULL,
                                                   NULL, sizeof name - 1, name, NULL);
        if (filter == LZF) {
            /* Debian 12's plugin calls liblzf without linking it, and cannot load by itself. */
            (void)dlopen("liblzf.so.1", RTLD_NOW | RTLD_GLOBAL);
        }
        if (H5Zfilter_avail(filter) <= 0) {
            return GP_FAIL(context, GPYR_ERROR_FORMAT,
                           "%s needs the HDF5 filter %d (%s), which is not installed%s",
                           dataset->name, filter, name[0] ? name : "unnamed",
                           filter == LZF ? "; on Debian, install hdf5-plugin-lzf and liblzf1" : "");
        }
    }
    return GPYR_OK;
}

gpyr_status gp_dataset_open(gpyr_context *context, const gp_hdf5 *hdf5, const char *name,
                            gp_dataset *dataset) {
    *dataset = (gp_dataset){.name = name, .properties = -1, .type = -1, .space = -1};
    dataset->id = H5Dopen2(hdf5->file, name, hdf5->access);
    dataset->properties = dataset->id < 0 ? dataset->id : H5Dget_create_plist(dataset->id);
    if (dataset->properties < 0) {
        return gp_hdf5_unreadable(context, name);
    }
    /* Before asking for the shape, which would open the sources of a virtual dataset. */
    if (H5Pget_layout(dataset->properties) == H5D_VIRTUAL ||
        H5Pget_external_count(dataset->properties) != 0) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT,
                       "%s has external or virtual storage, which is not followed", name);
    }
    GP_TRY(check_filters(context, dataset));
    dataset->type = H5Dget_type(dataset->id);
    dataset->space = H5Dget_space(dataset->id);
    GP_TRY(gp_hdf5_describe(context, name, dataset->type, dataset->space, &dataset->array));
    dataset->bytes = gp_array_count(&dataset->array) * (int64_t)gp_type_size(dataset->array.type);
    return GPYR_OK;
}

void gp_dataset_close(gp_dataset *dataset) {
    gp_hdf5_close(dataset->space);
    gp_hdf5_close(dataset->type);
    gp_hdf5_close(dataset->properties);
    gp_hdf5_close(dataset->id);
}

static gpyr_status read_slab(gpyr_context *context, const gp_dataset *dataset, int64_t first,
                             int64_t rows, void *values) {
    const gp_array *array = &dataset->array;
    hsize_t start[H5S_MAX_RANK] = {(hsize_t)first}, count[H5S_MAX_RANK] = {(hsize_t)rows};
    for (int axis = 1; axis < array->rank; axis++) {
        count[axis] = (hsize_t)array->shape[axis];
    }
    const hid_t memory = H5Screate_simple(array->rank, count, NULL);
    const bool done =
        H5Sselect_hyperslab(dataset->space, H5S_SELECT_SET, start, NULL, count, NULL) >= 0 &&
        H5Dread(dataset->id, gp_hdf5_type(array->type), memory, dataset->space, H5P_DEFAULT,
                values) >= 0;
    const gpyr_status status = done ? GPYR_OK : gp_hdf5_unreadable(context, dataset->name);
    gp_hdf5_close(memory);
    return status;
}

gpyr_status gp_dataset_read(gpyr_context *context, const gp_dataset *dataset, void *values) {
    if (dataset->bytes == 0) {
        return GPYR_OK;
    }
    /* A slab is a whole number of chunks thick, so that none is decompressed twice. */
    hsize_t chunk[H5S_MAX_RANK] = {1};
    if (H5Pget_layout(dataset->properties) == H5D_CHUNKED) {
        (void)H5Pget_chunk(dataset->properties, H5S_MAX_RANK, chunk);
    }
    const int64_t rows = dataset->array.shape[0], row_bytes = dataset->bytes / rows;
    const int64_t thickness = gp_max((int64_t)chunk[0], 1);
    const int64_t step = thickness * gp_max(1, SLAB_BYTES / row_bytes / thickness);
    for (int64_t row = 0; row < rows; row += step) {
        GP_TRY(gp_progress(context, "reading", row, rows));
        GP_TRY(read_slab(context, dataset, row, gp_min(step, rows - row),
                         (char *)values + row * row_bytes));
    }
    return GPYR_OK;
}
