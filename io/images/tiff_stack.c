/* The axes of a TIFF stack, which only the first page's description names. */
#include "io/images/tiff.h"

#include <string.h>

enum { MAX_COUNT = INT32_MAX, MAX_CHANNELS = UINT16_MAX };

/* The count that follows `key`; 1 if there is none. */
static int64_t count_after(const char *description, const char *key) {
    const char *at = strstr(description, key);
    int64_t count = 1;
    if (at) {
        at += strlen(key);
        (void)gp_scan_count(&at, &count);
    }
    return gp_max(1, gp_min(count, MAX_COUNT));
}

/* Slices in two nested series, of which one of length 1 is no axis. `names` has four letters. */
static gp_tiff_stack named_stack(const gp_tiff_page *page, int64_t outer, int64_t inner,
                                 const char *names) {
    gp_tiff_stack stack = {.layout.channels = page->samples,
                           .pages = outer * inner,
                           .channel_pages = 1,
                           .channel_stride = 1};
    const int64_t sides[] = {outer, inner, page->height, page->width};
    for (int i = 0; i < 4; i++) {
        if (sides[i] > 1 || i >= 2) {
            stack.axes[stack.layout.dimension] = names[i];
            stack.layout.shape[stack.layout.dimension++] = sides[i];
        }
    }
    return stack;
}

static gp_tiff_stack stack_of(const gp_tiff_page *page, int64_t slices) {
    return named_stack(page, 1, slices, "\0\0\0");
}

static bool add_channels(gp_tiff_stack *stack, int64_t channels, int64_t stride) {
    if (channels * stack->layout.channels > MAX_CHANNELS || stack->pages > MAX_COUNT) {
        return false;
    }
    stack->layout.channels *= (int)channels;
    stack->pages *= channels;
    stack->channel_pages = channels;
    stack->channel_stride = stride;
    return true;
}

/* ImageJ's channels vary fastest, then slices, then frames. */
static void imagej_stack(const char *description, const gp_tiff_page *page, gp_tiff_stack *stack) {
    const int64_t images = count_after(description, "\nimages=");
    *stack = named_stack(page, count_after(description, "\nframes="),
                         count_after(description, "\nslices="), "tzyx");
    if (!add_channels(stack, count_after(description, "\nchannels="), 1) ||
        stack->pages != images) {
        *stack = stack_of(page, images);
    }
}

/* OME names the order, fastest first, as in DimensionOrder="XYZCT". */
static bool ome_stack(const char *order, const char *description, const gp_tiff_page *page,
                      gp_tiff_stack *stack) {
    const int64_t depth = count_after(description, " SizeZ=\"");
    const int64_t times = count_after(description, " SizeT=\"");
    const int64_t channels = gp_max(1, count_after(description, " SizeC=\"") / page->samples);
    const size_t c = strcspn(order, "C"), z = strcspn(order, "Z"), t = strcspn(order, "T");
    *stack =
        z < t ? named_stack(page, times, depth, "tzyx") : named_stack(page, depth, times, "ztyx");
    return add_channels(stack, channels, (z < c ? depth : 1) * (t < c ? times : 1));
}

/* tifffile, like gpyr, writes {"shape": [...]}, with the samples of a pixel as a last axis. */
static bool shaped_stack(const char *at, const gp_tiff_page *page, gp_tiff_stack *stack) {
    int64_t sides[GPYR_MAX_DIMENSION + 1], pixels = 1;
    int count = 0;
    while (count < (int)GP_LENGTH(sides) && gp_scan_count(&at, &sides[count])) {
        at += strspn(at, ", ");
        count++;
    }
    if (*at != ']' || (page->samples > 1 && (count == 0 || sides[--count] != page->samples)) ||
        count == 0 || count > GPYR_MAX_DIMENSION) {
        return false;
    }
    *stack = stack_of(page, 1);
    stack->layout = (gpyr_layout){.dimension = count, .channels = page->samples};
    for (int axis = 0; axis < count; axis++) {
        stack->layout.shape[axis] = sides[axis];
        if (__builtin_mul_overflow(pixels, sides[axis], &pixels)) {
            return false;
        }
    }
    const int64_t area = page->width * (int64_t)page->height;
    stack->pages = pixels / area;
    /* A program that crops or turns the pages may copy the old description. */
    int last = count - 1;
    while (last > 0 && sides[last] == 1 && page->width > 1) {
        last--;
    }
    return pixels % area == 0 && sides[last] == page->width;
}

/* tifffile's "axes": "TZYX", where a last S or C is the samples of a pixel. */
static void name_shaped_axes(const char *description, gp_tiff_stack *stack) {
    static const char key[] = "\"axes\": \"";
    const char *at = strstr(description, key);
    const size_t count = (size_t)stack->layout.dimension;
    if (at && strcspn(at + strlen(key), "\"") == count + (stack->layout.channels > 1)) {
        for (size_t i = 0; i < count; i++) {
            stack->axes[i] = (char)(at[strlen(key) + i] | ' ');
        }
    }
}

/* gpyr adds the shape to ImageJ's description, which has no axes of length 1 and at most four. */
static void refine_imagej(const char *description, const gp_tiff_page *page, gp_tiff_stack *stack) {
    static const char key[] = "\nshape=[";
    const char *at = strstr(description, key);
    gp_tiff_stack shaped = {0};
    if (at && shaped_stack(at + strlen(key), page, &shaped) && shaped.pages == stack->pages &&
        shaped.layout.dimension != stack->layout.dimension) {
        *stack = shaped;
    }
}

gp_tiff_stack gp_tiff_stack_of(const char *description, const gp_tiff_page *page,
                               int64_t directories, bool contiguous) {
    static const char shape_key[] = "\"shape\": [", order_key[] = "DimensionOrder=\"";
    const char *shape = strstr(description, shape_key), *order = strstr(description, order_key);
    gp_tiff_stack stack = {0};
    bool named = true;
    if (strncmp(description, "ImageJ=", strlen("ImageJ=")) == 0) {
        imagej_stack(description, page, &stack);
        refine_imagej(description, page, &stack);
    } else if (description[0] == '{' && shape) {
        named = shaped_stack(shape + strlen(shape_key), page, &stack);
        name_shaped_axes(description, &stack);
        contiguous = contiguous && strstr(description, "\"truncated\": true");
    } else if (order) {
        named = ome_stack(order + strlen(order_key), description, page, &stack);
        contiguous = false;
    } else {
        named = false;
    }
    const bool agrees = stack.pages == directories || (contiguous && stack.pages > directories);
    return named && agrees ? stack : stack_of(page, directories);
}

/* Unless told the axes, tifffile calls the slices of a volume channels, for ImageJ and OME. Its
 * ImageJ channels then have no colours, unlike those of a composite. */
static bool may_be_slices(const char *description) {
    return strstr(description, "\nmode=grayscale") || strstr(description, "Creator=\"tifffile");
}

gp_tiff_stack gp_tiff_stack_for_labels(const char *description, const gp_tiff_page *page,
                                       gp_tiff_stack stack) {
    const bool too_wide = stack.layout.channels * (int64_t)gp_max(page->bits, 8) > 64;
    const bool all_channels = stack.pages == stack.channel_pages && stack.pages > 1;
    return all_channels && (too_wide || may_be_slices(description)) ? stack_of(page, stack.pages)
                                                                    : stack;
}
