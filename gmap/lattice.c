/* The cubical complex: its limits, its tables and its coordinates. */
#include "gmap/lattice.h"

gpyr_status gp_shape_check(gpyr_context *context, int dimension, const int64_t *shape,
                           int64_t *pixels) {
    if (dimension < 1 || dimension > GPYR_MAX_DIMENSION) {
        return GP_FAIL(context, dimension < 1 ? GPYR_ERROR_ARGUMENT : GPYR_ERROR_LIMIT,
                       "an image has 1 to %d axes, not %d", GPYR_MAX_DIMENSION, dimension);
    }
    int64_t product = 1;
    for (int axis = 0; axis < dimension; axis++) {
        if (shape[axis] < 1) {
            return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "the image is empty along axis %d", axis);
        }
        if (shape[axis] > GP_MAX_SIDE) {
            return GP_FAIL(context, GPYR_ERROR_LIMIT,
                           "%" PRId64 " pixels along axis %d; the limit is %" PRId64, shape[axis],
                           axis, GP_MAX_SIDE);
        }
        if (__builtin_mul_overflow(product, shape[axis], &product) || product > GP_MAX_PIXELS) {
            return GP_FAIL(context, GPYR_ERROR_LIMIT,
                           "the image has more pixels than the limit of %" PRId64, GP_MAX_PIXELS);
        }
    }
    *pixels = product;
    return GPYR_OK;
}

/* The lexicographic rank of a sequence of axes, read as a number in factorial base. */
static uint16_t rank_of(const uint8_t *axis, int n) {
    int rank = 0;
    for (int k = 0; k < n; k++) {
        int smaller = 0;
        for (int later = k + 1; later < n; later++) {
            smaller += axis[later] < axis[k];
        }
        rank = rank * (n - k) + smaller;
    }
    return (uint16_t)rank;
}

static gp_order order_of_rank(int64_t rank, int n) {
    gp_order order = {0};
    for (int k = n - 1; k >= 0; k--) {
        order.axis[k] = (uint8_t)(rank % (n - k));
        rank /= n - k;
        for (int later = k + 1; later < n; later++) {
            order.axis[later] = (uint8_t)(order.axis[later] + (order.axis[later] >= order.axis[k]));
        }
    }
    for (int i = 1; i < n; i++) {
        gp_order other = order;
        other.axis[i - 1] = order.axis[i];
        other.axis[i] = order.axis[i - 1];
        order.swapped[i] = rank_of(other.axis, n);
    }
    return order;
}

gpyr_status gp_lattice_create(gpyr_context *context, int dimension, const int64_t *shape,
                              gp_lattice **lattice) {
    gp_lattice head = {.dimension = dimension, .pointels = 1, .order_count = 1};
    GP_TRY(gp_shape_check(context, dimension, shape, &head.pixels));
    for (int axis = 0; axis < dimension; axis++) {
        head.size[axis] = shape[dimension - 1 - axis];
        head.stride[axis] = head.pointels;
        head.pointels *= head.size[axis] + 1;
        head.order_count *= axis + 1;
    }
    head.flags = head.order_count << dimension;
    if (head.pointels > INT64_MAX / 4 / head.flags) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "the grid has too many darts for 64-bit ids");
    }
    gp_lattice *made =
        gp_alloc(context, 1, sizeof head + (size_t)head.order_count * sizeof(gp_order));
    if (!made) {
        return GPYR_ERROR_MEMORY;
    }
    *made = head;
    for (int64_t rank = 0; rank < head.order_count; rank++) {
        made->orders[rank] = order_of_rank(rank, dimension);
    }
    *lattice = made;
    return GPYR_OK;
}

/* A step along every axis, and room for a scan that reads a vector at a time. */
static int64_t margin_of(const gp_lattice *lattice) {
    return gp_lattice_diagonal(lattice) + 64;
}

uint8_t *gp_boundary_create(gpyr_context *context, const gp_lattice *lattice) {
    uint8_t *block = gp_alloc_zeroed(context, lattice->pointels + 2 * margin_of(lattice), 1);
    return block ? block + margin_of(lattice) : NULL;
}

void gp_boundary_free(const gp_lattice *lattice, uint8_t *boundary) {
    if (boundary) {
        gp_free(boundary - margin_of(lattice));
    }
}

void gp_grid_count_cells(const gp_lattice *lattice, int64_t *counts) {
    /* The coefficients of the product over the axes of (size + 1) + size * t. */
    counts[0] = 1;
    for (int axis = 0; axis < lattice->dimension; axis++) {
        const int64_t size = lattice->size[axis];
        counts[axis + 1] = 0;
        for (int i = axis + 1; i >= 0; i--) {
            counts[i] = counts[i] * (size + 1) + (i > 0 ? counts[i - 1] * size : 0);
        }
    }
    counts[lattice->dimension]++;
}

void gp_pointel_position(const gp_lattice *lattice, int64_t pointel, int64_t *position) {
    const int last = lattice->dimension - 1;
    for (int axis = 0; axis < last; axis++) {
        position[axis] = pointel % (lattice->size[axis] + 1);
        pointel /= lattice->size[axis] + 1;
    }
    position[last] = pointel;
}

int64_t gp_dart_pixel(const gp_lattice *lattice, gpyr_dart dart) {
    const gp_flag flag = gp_flag_of(lattice, dart);
    int64_t position[GPYR_MAX_DIMENSION] = {0};
    gp_pointel_position(lattice, flag.pointel, position);
    for (int step = 0; step < lattice->dimension; step++) {
        position[gp_step_axis(lattice, flag, step)] -= gp_step_is_negative(lattice, flag, step);
    }
    int64_t pixel = 0;
    for (int axis = lattice->dimension - 1; axis >= 0; axis--) {
        if (position[axis] < 0 || position[axis] == lattice->size[axis]) {
            return GPYR_NONE;
        }
        pixel = pixel * lattice->size[axis] + position[axis];
    }
    return pixel;
}

gpyr_dart gp_pixel_dart(const gp_lattice *lattice, int64_t pixel) {
    int64_t pointel = 0;
    for (int axis = 0; axis < lattice->dimension; axis++) {
        pointel += pixel % lattice->size[axis] * lattice->stride[axis];
        pixel /= lattice->size[axis];
    }
    return pointel * lattice->flags;
}
