/* The size of a pixel as ImageJ and OME state it, and the descriptions that gpyr writes. A bare
 * resolution tag is passed over: it is nearly always a printer's 72 dots an inch. */
#include "io/images/tiff.h"

#include "io/file/bits.h"
#include "io/text/number.h"

#include <math.h>
#include <string.h>

typedef struct word {
    char text[64];
} word;

/* What follows `key`, up to the end of the line or of the attribute. */
static word word_after(const char *description, const char *key) {
    const char *at = strstr(description, key);
    word found = {0};
    if (at) {
        at += strlen(key);
        memcpy(found.text, at,
               (size_t)gp_min((int64_t)strcspn(at, "\"\r\n"), sizeof found.text - 1));
    }
    return found;
}

/* 0 unless it is a positive number. ImageJ's spacing is negative in a stack that runs downwards. */
static double size_after(const char *description, const char *key) {
    const word found = word_after(description, key);
    gp_decimal number = {0};
    const bool read = gp_decimal_parse(found.text, found.text + strlen(found.text), &number);
    return read && isfinite(number.real) ? fabs(number.real) : 0;
}

static uint64_t number_at(const gp_tiff *tiff, uint64_t offset, uint64_t size) {
    const uint64_t total = (uint64_t)tiff->bytes->size;
    return offset <= total && size <= total - offset
               ? gp_take_bits(tiff->bytes->data + offset, (int)size, TIFFIsBigEndian(tiff->handle))
               : 0;
}

/* One over a resolution; 0 if there is none. libtiff would round the fraction to a float, and make
 * 0.65 into 0.64999998. */
static double pixel_size(const gp_tiff *tiff, uint32_t tag) {
    const bool big = number_at(tiff, 2, 2) == TIFF_VERSION_BIG;
    uint64_t at = TIFFCurrentDirOffset(tiff->handle);
    const uint64_t count = number_at(tiff, at, big ? 8 : 2) & UINT16_MAX;
    at += big ? 8 : 2;
    for (uint64_t i = 0; i < count; i++, at += big ? 20 : 12) {
        if (number_at(tiff, at, 2) == tag && number_at(tiff, at + 2, 2) == TIFF_RATIONAL) {
            const uint64_t value = big ? at + 12 : number_at(tiff, at + 8, 4);
            const uint64_t pixels = number_at(tiff, value, 4);
            return pixels ? (double)number_at(tiff, value + 4, 4) / (double)pixels : 0;
        }
    }
    return 0;
}

/* Sizes along x, y, z and t, or 0, and the units of the first three. */
typedef struct scale {
    double size[4];
    word unit[3];
} scale;

static scale imagej_scale(const gp_tiff *tiff, const char *description) {
    scale made = {{pixel_size(tiff, TIFFTAG_XRESOLUTION), pixel_size(tiff, TIFFTAG_YRESOLUTION),
                   size_after(description, "\nspacing="), size_after(description, "\nfinterval=")},
                  {word_after(description, "\nunit="), word_after(description, "\nyunit="),
                   word_after(description, "\nzunit=")}};
    for (int k = 0; k < 2; k++) { /* gpyr's own, unless another program has changed the tags */
        const double exact = size_after(description, k ? "\nyspacing=" : "\nxspacing=");
        made.size[k] = fabs(exact - made.size[k]) < 1e-5 * exact ? exact : made.size[k];
    }
    return made;
}

static scale ome_scale(const char *description) {
    scale made = {.size[3] = size_after(description, " TimeIncrement=\"")};
    for (int k = 0; k < 3; k++) {
        char key[32];
        (void)snprintf(key, sizeof key, " PhysicalSize%c=\"", 'X' + k);
        made.size[k] = size_after(description, key);
        (void)snprintf(key, sizeof key, " PhysicalSize%cUnit=\"", 'X' + k);
        made.unit[k] = word_after(description, key);
        const char *unit = made.unit[k].text; /* only the micro sign needs an entity */
        if (made.size[k] > 0 && (!*unit || (*unit == '&' && strstr(unit, ";m")))) {
            made.unit[k] = (word){"um"};
        }
    }
    return made;
}

void gp_tiff_scale_read(const gp_tiff *tiff, const char *description, int dimension,
                        gp_metadata *metadata) {
    const bool imagej = strncmp(description, "ImageJ=", strlen("ImageJ=")) == 0;
    scale found = imagej ? imagej_scale(tiff, description) : ome_scale(description);
    (void)gp_unit_set(metadata, found.unit[0].text);
    for (int k = 1; k < 3; k++) {
        const double own = gp_unit_metres(found.unit[k].text),
                     common = gp_unit_metres(metadata->unit);
        found.size[k] *= own > 0 && common > 0 ? own / common : 1;
    }
    const word space = word_after(description, "\nspace=");
    if (metadata->has_affine) {
        const bool named = strcmp(space.text, "RAS") == 0 || strcmp(space.text, "LPS") == 0;
        memcpy(metadata->space, space.text, named ? sizeof metadata->space : 0);
        return;
    }
    found.size[1] = found.size[1] > 0 ? found.size[1] : found.size[0];
    double spacing[GPYR_MAX_DIMENSION];
    bool stated = *metadata->unit;
    for (int k = 0; k < dimension; k++) {
        const char *own = *metadata->axes ? &metadata->axes[dimension - 1 - k] : NULL;
        const int which = k < 2                          ? k
                          : own && *own == 't'           ? 3
                          : (own ? *own == 'z' : k == 2) ? 2
                                                         : -1;
        spacing[k] = which >= 0 && found.size[which] > 0 ? found.size[which] : 1;
        stated = stated || (spacing[k] != 1 && which < 3);
    }
    if (stated) {
        (void)gp_spacing_set(metadata, dimension, spacing);
    }
}

__attribute__((format(printf, 2, 3))) static void add(gp_tiff_description *text, const char *format,
                                                      ...) {
    const size_t used = strlen(text->text);
    va_list arguments;
    va_start(arguments, format);
    (void)vsnprintf(text->text + used, sizeof text->text - used, format, arguments);
    va_end(arguments);
}

/* Pages alone cannot tell (1, y, x) from (y, x), nor (t, z, y, x) from one long stack. */
static void add_shape(gp_tiff_description *text, const gpyr_layout *layout) {
    for (int axis = 0; axis < layout->dimension; axis++) {
        add(text, "%s%" PRId64, axis > 0 ? ", " : "[", layout->shape[axis]);
    }
    if (layout->channels > 1) {
        add(text, ", %d", layout->channels);
    }
    add(text, "]");
}

/* The pages as slices within frames, and the steps between them or 0. */
typedef struct series {
    int64_t slices, frames;
    double depth, interval;
} series;

static series series_of(const gpyr_image *image) {
    const int n = image->layout.dimension;
    series made = {1, 1, 0, 0};
    for (int axis = 0; axis < n - 2; axis++) {
        const bool is_depth = axis == n - 3 && image->metadata.axes[axis] != 't';
        *(is_depth ? &made.slices : &made.frames) *= image->layout.shape[axis];
        *(is_depth ? &made.depth : &made.interval) = gp_spacing(&image->metadata, n - 1 - axis);
    }
    return made;
}

static void add_size(gp_tiff_description *text, const char *before, double size,
                     const char *after) {
    if (size > 0) {
        add(text, "%s%s%s", before, gp_format_real(size).text, after);
    }
}

static void add_imagej(gp_tiff_description *text, const gpyr_image *image) {
    const gp_metadata *metadata = &image->metadata;
    const series pages = series_of(image);
    add(text, "ImageJ=1.11a\nimages=%" PRId64 "\nslices=%" PRId64 "\nframes=%" PRId64 "\n",
        pages.slices * pages.frames, pages.slices, pages.frames);
    if (*metadata->unit) {
        add(text, "unit=%s\n",
            strcmp(metadata->unit, "micrometer") == 0 ? "micron" : metadata->unit);
    }
    add_size(text, "spacing=", pages.depth, "\n");
    add_size(text, "finterval=", pages.interval, "\n");
    add_size(text, "xspacing=", gp_spacing(metadata, 0), "\n");
    add_size(text, "yspacing=", gp_spacing(metadata, 1), "\n");
    if (*metadata->space) {
        add(text, "space=%s\n", metadata->space);
    }
    add(text, "shape=");
    add_shape(text, &image->layout);
    add(text, "\n");
}

bool gp_tiff_has_scale(const gpyr_image *image) {
    const gp_metadata *it = &image->metadata;
    return it->has_affine && !it->epsg && !gp_legend_texts(image->legend).crs &&
           (it->only_spacing || *it->unit || *it->space);
}

void gp_tiff_describe(const gpyr_image *image, gp_tiff_description *text) {
    *text = (gp_tiff_description){0};
    if (gp_tiff_has_scale(image)) {
        add_imagej(text, image);
    } else if (image->layout.dimension != 2) {
        add(text, "{\"shape\": ");
        add_shape(text, &image->layout);
        add(text, "}");
    }
}

/* OME has a list of units. Lengths become micrometres, which every reader knows. */
static void add_ome_sizes(gp_tiff_description *text, const gp_metadata *metadata, double depth) {
    const double metres = gp_unit_metres(metadata->unit);
    const bool kept = metres == 1e-9 || metres == 1e-3 || metres == 1;
    const char *unit = kept ? metadata->unit : metres > 0 ? "&#181;m" : "pixel";
    for (int k = 0; k < 3; k++) {
        const double size = k < 2 ? gp_spacing(metadata, k) : depth;
        if (size > 0) {
            add(text, " PhysicalSize%c=\"%s\" PhysicalSize%cUnit=\"%s\"", 'X' + k,
                gp_format_real(kept || metres == 0 ? size : size * (metres / 1e-6)).text, 'X' + k,
                unit);
        }
    }
}

gpyr_status gp_tiff_describe_ome(gpyr_context *context, const gpyr_image *image,
                                 gp_tiff_description *text) {
    static const char *const types[GPYR_FLOAT64 + 1] = {
        [GPYR_UINT8] = "uint8",   [GPYR_UINT16] = "uint16", [GPYR_UINT32] = "uint32",
        [GPYR_INT8] = "int8",     [GPYR_INT16] = "int16",   [GPYR_INT32] = "int32",
        [GPYR_FLOAT32] = "float", [GPYR_FLOAT64] = "double"};
    const gpyr_layout *layout = &image->layout;
    const int n = layout->dimension;
    if (!types[layout->type] || n < 2 || n > 4) {
        return GP_FAIL(
            context, GPYR_ERROR_ARGUMENT,
            "OME-TIFF holds 2 to 4 axes and integers of up to 32 bits; write a plain .tif");
    }
    const series pages = series_of(image);
    *text = (gp_tiff_description){0};
    add(text,
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>"
        "<OME xmlns=\"http://www.openmicroscopy.org/Schemas/OME/2016-06\" Creator=\"gpyr\">"
        "<Image ID=\"Image:0\"><Pixels ID=\"Pixels:0\" DimensionOrder=\"XYCZT\" Type=\"%s\" "
        "SizeX=\"%" PRId64 "\" SizeY=\"%" PRId64 "\" SizeC=\"%d\" SizeZ=\"%" PRId64
        "\" SizeT=\"%" PRId64 "\"",
        types[layout->type], layout->shape[n - 1], layout->shape[n - 2], layout->channels,
        pages.slices, pages.frames);
    add_ome_sizes(text, &image->metadata, pages.depth);
    add_size(text, " TimeIncrement=\"", pages.interval, "\"");
    add(text,
        "><Channel ID=\"Channel:0:0\" SamplesPerPixel=\"%d\"/><TiffData IFD=\"0\" "
        "PlaneCount=\"%" PRId64 "\"/></Pixels></Image></OME>",
        layout->channels, pages.slices * pages.frames);
    return GPYR_OK;
}
