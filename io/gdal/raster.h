/* Rasters through GDAL: their pixels, and their place on a map. Each call loads GDAL itself. */
#ifndef IO_GDAL_RASTER_H
#define IO_GDAL_RASTER_H

#include "io/file/file.h"
#include "levels/image/calibration.h"

/* A file for GDAL to open: bytes in memory or, with the files beside it, a path. */
typedef struct gp_raster {
    const char *what; /* "a BMP file", for the message if GDAL is absent */
    const char *const *drivers;
    const gp_bytes *bytes;
    const char *path;
    int64_t most_pixels;    /* that the bytes could hold, for gp_raster_read() */
    const char *projection; /* the text of a .prj file, used if the raster names no system */
} gp_raster;

typedef struct gp_palette {
    int count;
    uint8_t rgb[3 * 256];
} gp_palette;

/* Reads the bands as channels, of bytes or else of doubles, with their place and nodata. The
 * caller frees `*image`, which starts as NULL, also on failure. */
gpyr_status gp_raster_read(gpyr_context *context, const gp_raster *raster, gpyr_image **image,
                           gp_palette *palette);

/* Gives an image the raster's affine, reference system, unit and nodata, where it has them.
 * GPYR_ERROR_FILE if GDAL is absent. */
gpyr_status gp_raster_place(gpyr_context *context, const gp_raster *raster, gpyr_image *image);

/* Gives a frame that has only an EPSG code its WKT and unit, if GDAL is there and knows the code.
 */
gpyr_status gp_frame_spell_system(gpyr_context *context, gp_frame *frame);

/* A GeoTIFF of one pixel in the image's reference system, from which to copy the GeoKeys; no
 * bytes, and a note, if GeoKeys cannot express it. */
gpyr_status gp_raster_geotiff(gpyr_context *context, const gpyr_image *image, gp_bytes *bytes);

#endif
