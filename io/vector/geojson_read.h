/* GeoJSON in. */
#ifndef IO_VECTOR_GEOJSON_READ_H
#define IO_VECTOR_GEOJSON_READ_H

#include <gpyr/geojson.h>

/* gpyr_modeler_read_geojson() of a file's bytes. */
gpyr_status gp_geojson_decode(gpyr_context *context, const void *data, int64_t size, int64_t width,
                              int64_t height, const gpyr_geojson_read_options *options,
                              gpyr_pyramid **pyramid);

#endif
