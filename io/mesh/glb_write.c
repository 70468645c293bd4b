/* Binary glTF 2: a node, a mesh and a material for each part, over one buffer with all points and
 * then all triangles. There are no normals, so viewers shade each triangle flat. */
#include "io/mesh/write.h"
#include "io/text/encoding.h"
#include "levels/image/legend.h"

#include <math.h>

static void put_count(gp_printer *out, const char *before, int64_t count) {
    gp_put_label(out, before, (gpyr_label)count, false);
}

static void put_name(gp_printer *out, const gp_mesh_document *document, int64_t part) {
    const gpyr_label label = document->mesh->parts[part].label;
    const gpyr_label_name *named =
        document->frame ? gp_legend_find(document->frame->legend, label) : NULL;
    gp_put(out, "{\"name\":\"");
    if (!named) {
        gp_put_label(out, "label_", label, document->mesh->signed_labels);
    }
    for (const char *at = named ? named->name : ""; *at;) {
        uint32_t code = 0;
        const size_t length = gp_utf8_decode(at, &code);
        const bool plain = length > 0 && code >= ' ';
        gp_put(out, *at == '"' || *at == '\\' ? "\\" : "");
        gp_put_bytes(out, plain ? at : "?", plain ? length : 1);
        at += plain ? length : 1;
    }
    gp_put(out, "\"");
}

static void put_scene(gp_printer *out, const void *job, int64_t part) {
    (void)job;
    put_count(out, "", part);
}

/* The label is a text, since readers of JSON round large numbers. */
static void put_node(gp_printer *out, const void *job, int64_t part) {
    const gp_mesh_document *document = job;
    put_name(out, document, part);
    put_count(out, ",\"mesh\":", part);
    gp_put_label(out, ",\"extras\":{\"gpyr\":\"label_", document->mesh->parts[part].label,
                 document->mesh->signed_labels);
    gp_put(out, "\"}}");
}

static void put_mesh(gp_printer *out, const void *job, int64_t part) {
    put_name(out, job, part);
    put_count(out, ",\"primitives\":[{\"attributes\":{\"POSITION\":", 2 * part);
    put_count(out, "},\"indices\":", 2 * part + 1);
    put_count(out, ",\"material\":", part);
    gp_put(out, "}]}");
}

/* glTF's colours are linear, not sRGB. */
static void put_material(gp_printer *out, const void *job, int64_t part) {
    const gp_mesh_document *document = job;
    const uint32_t colour = gp_label_colour(document->frame, document->mesh->parts[part].label);
    put_name(out, document, part);
    gp_put(out, ",\"pbrMetallicRoughness\":{\"metallicFactor\":0,\"baseColorFactor\":[");
    for (int shift = 16; shift >= 0; shift -= 8) {
        const double value = (colour >> shift & 255) / 255.0;
        const double linear = value <= 0.04045 ? value / 12.92 : pow((value + 0.055) / 1.055, 2.4);
        gp_put_real(out, shift == 16 ? "" : ",", round(linear * 1e5) / 1e5);
    }
    gp_put(out, document->frame ? ",1]}}" : ",1]},\"doubleSided\":true}");
}

static void put_accessors(gp_printer *out, const void *job, int64_t index) {
    const gpyr_mesh *mesh = ((const gp_mesh_document *)job)->mesh;
    const gp_mesh_part *part = &mesh->parts[index];
    put_count(out, "{\"bufferView\":0,\"componentType\":5126,\"type\":\"VEC3\",\"byteOffset\":",
              12 * part->first_point);
    put_count(out, ",\"count\":", part[1].first_point - part->first_point);
    for (int k = 0; k < 6; k++) {
        double bound = k < 3 ? INFINITY : -INFINITY;
        for (int64_t point = part->first_point; point < part[1].first_point; point++) {
            const double value = gp_mesh_coordinate(mesh, point, k % 3);
            bound = (value < bound) == (k < 3) ? value : bound;
        }
        gp_put_real(out, k == 0 ? ",\"min\":[" : k == 3 ? "],\"max\":[" : ",", (float)bound);
    }
    put_count(out,
              "]},{\"bufferView\":1,\"componentType\":5125,\"type\":\"SCALAR\",\"byteOffset\":",
              12 * part->first_face);
    put_count(out, ",\"count\":", 3 * (part[1].first_face - part->first_face));
    gp_put(out, "}");
}

static void put_json(gp_printer *out, const gp_mesh_document *document) {
    static const struct {
        const char *before;
        gp_item_printer *put;
    } lists[] = {{",\"scene\":0,\"scenes\":[{\"nodes\":[", put_scene},
                 {"]}],\"nodes\":[", put_node},
                 {"],\"meshes\":[", put_mesh},
                 {"],\"materials\":[", put_material},
                 {"],\"accessors\":[", put_accessors}};
    const gpyr_mesh *mesh = document->mesh;
    gp_put(out, "{\"asset\":{\"version\":\"2.0\",\"generator\":\"");
    gp_put(out, document->header);
    gp_put(out, "\"}");
    if (mesh->face_count > 0) { /* No list may be empty. */
        for (size_t k = 0; k < GP_LENGTH(lists); k++) {
            for (int64_t part = 0; part < mesh->part_count; part++) {
                gp_put(out, part == 0 ? lists[k].before : ",");
                lists[k].put(out, document, part);
            }
        }
        put_count(
            out,
            "],\"bufferViews\":[{\"buffer\":0,\"target\":34962,\"byteStride\":12,\"byteLength\":",
            12 * mesh->point_count);
        put_count(out, "},{\"buffer\":0,\"target\":34963,\"byteOffset\":", 12 * mesh->point_count);
        put_count(out, ",\"byteLength\":", 12 * mesh->face_count);
        put_count(out,
                  "}],\"buffers\":[{\"byteLength\":", 12 * (mesh->point_count + mesh->face_count));
        gp_put(out, "}]");
    }
    gp_put(out, "}");
    gp_put_bytes(out, "   ", (size_t)(-out->size & 3));
}

static void put_data(gp_printer *out, const void *job, int64_t item) {
    const gpyr_mesh *mesh = job;
    const int64_t face = item - mesh->point_count;
    const int64_t first = face < 0 ? 0 : gp_part_of(mesh, face, false)->first_point;
    for (int k = 0; k < 3; k++) {
        if (face < 0) {
            gp_put_float(out, gp_mesh_coordinate(mesh, item, k));
        } else {
            gp_put_bits(out, (uint64_t)(gp_face_corner(mesh, face, k) - first), 4);
        }
    }
}

static gpyr_status write_head(gpyr_context *context, FILE *stream, const gp_printer *json,
                              int64_t data) {
    const int64_t size = 20 + json->size + (data > 0 ? 8 + data : 0);
    if (size > UINT32_MAX) {
        return GP_FAIL(context, GPYR_ERROR_LIMIT, "glTF holds under 4 GiB; write fewer labels");
    }
    gp_printer out = {.context = context};
    gp_put_bytes(&out, "glTF\2\0\0\0", 8);
    gp_put_bits(&out, (uint64_t)size, 4);
    gp_put_bits(&out, (uint64_t)json->size, 4);
    gp_put(&out, "JSON");
    gp_put_bytes(&out, json->text, (size_t)json->size);
    if (data > 0) {
        gp_put_bits(&out, (uint64_t)data, 4);
        gp_put_bytes(&out, "BIN", 4);
    }
    return gp_printer_flush(&out, stream);
}

gpyr_status gp_glb_write(gpyr_context *context, FILE *stream, const void *job) {
    const gpyr_mesh *mesh = ((const gp_mesh_document *)job)->mesh;
    const int64_t items = mesh->point_count + mesh->face_count;
    gp_printer json = {.context = context};
    put_json(&json, job);
    const gpyr_status status =
        json.status == GPYR_OK ? write_head(context, stream, &json, 12 * items) : json.status;
    gp_free(json.text);
    return status == GPYR_OK ? gp_print_items(context, stream, items, put_data, mesh) : status;
}
