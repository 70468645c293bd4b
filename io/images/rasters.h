/* The formats that GDAL reads for us, and the files beside an image that say more about it. */
#ifndef IO_IMAGES_RASTERS_H
#define IO_IMAGES_RASTERS_H

#include "io/images/formats.h"

/* The grid is an ESRI or a GRASS ASCII grid, already in UTF-8. */
gp_image_reader gp_bmp_read, gp_gif_read, gp_map_grid_read;

gp_image_writer gp_ome_tiff_write;

bool gp_is_bmp(const gp_bytes *bytes);
bool gp_is_map_grid(const char *text);

/* Gives an image what a world file, a .prj or an .aux.xml beside its file says. */
gpyr_status gp_world_files_read(gpyr_context *context, const char *path, gpyr_image *image);

/* If the path is the .img of a NIfTI or Analyze pair, writes that of its .hdr. */
bool gp_nifti_header_of(const char *path, char *header, size_t room);

#endif
