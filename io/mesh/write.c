/* A level on its way to one mesh file, or to one for each label. */
#include "io/mesh/write.h"

#include "io/file/path.h"
#include "levels/image/legend.h"

#include <gpyr/mesh.h>
#include <math.h>

typedef struct writer {
    gp_document *write;
    gpyr_mesh mesh;
    gp_columns columns;
    gp_mesh_document document;
    const gp_mesh_part **parts; /* by label */
    gp_table names;             /* the hashes of the paths so far */
} writer;

static gpyr_status choose_format(gpyr_context *context, const char *path, writer *job) {
    static const char *const extensions[] = {".ply", ".obj", ".stl", ".glb"};
    static gp_document *const writers[] = {gp_ply_write, gp_obj_write, gp_stl_write, gp_glb_write};
    const int format = gp_extension_among(path, extensions, GP_LENGTH(extensions));
    if (format < 0) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "%s: the name of a mesh ends in .stl, .glb, .ply or .obj", path);
    }
    job->write = writers[format];
    return GPYR_OK;
}

/* 3D Slicer looks for SPACE=RAS or SPACE=LPS. With a label, this fits in STL's 80 bytes. */
static void describe(gp_mesh_document *document) {
    const gp_metadata *world = document->mesh->world ? &document->frame->metadata : NULL;
    const bool unit =
        world && *world->unit && strlen(world->unit) <= 12 && !strpbrk(world->unit, "\"\\");
    (void)snprintf(document->header, sizeof document->header, "gpyr%s%s%s%s%.12s",
                   world             ? " world coordinates"
                   : document->frame ? " voxel coordinates"
                                     : "",
                   world && *world->space ? " SPACE=" : "", world ? world->space : "",
                   unit ? " unit=" : "", unit ? world->unit : "");
}

/* STL and glTF have floats, which far from the origin are too coarse for a voxel. */
static gpyr_status require_floats_fit(gpyr_context *context, const writer *job) {
    const gpyr_mesh *mesh = &job->mesh;
    double farthest = 0, finest = mesh->world ? INFINITY : 1;
    for (int64_t k = 0; k < 3 * mesh->point_count; k++) {
        const double size = fabs(gp_mesh_coordinate(mesh, k / 3, (int)(k % 3)));
        farthest = size > farthest ? size : farthest;
    }
    for (int k = 0; mesh->world && k < job->document.frame->layout.dimension; k++) {
        finest =
            fmin(finest, hypot(hypot(mesh->affine[0][k], mesh->affine[1][k]), mesh->affine[2][k]));
    }
    if (farthest > (job->document.frame ? 0x1p23 * finest : 0x1p127)) {
        return GP_FAIL(
            context, GPYR_ERROR_ARGUMENT,
            "a coordinate of %g is too large for the floats of STL and glTF; write PLY or OBJ",
            farthest);
    }
    if (mesh->world && farthest > 0x1p14 * finest) {
        gp_note(context, "floats move points by up to %.2g of a voxel; PLY and OBJ would not",
                farthest / finest * 0x1p-24);
    }
    return GPYR_OK;
}

/* Copies parts of the mesh of an image; with `joined`, those of one label become one. */
static gpyr_status extract(gpyr_context *context, const gpyr_mesh *mesh,
                           const gp_mesh_part *const *parts, int64_t count, bool joined,
                           gpyr_mesh *copy) {
    *copy = (gpyr_mesh){.signed_labels = mesh->signed_labels,
                        .unit = mesh->unit,
                        .world = mesh->world,
                        .mirrored = mesh->mirrored};
    memcpy(copy->affine, mesh->affine, sizeof copy->affine);
    for (int64_t k = 0; k < count; k++) {
        const gp_mesh_part *part = parts[k];
        const int64_t points = part[1].first_point - part->first_point;
        const uint32_t shift = (uint32_t)(copy->point_count - part->first_point);
        GP_TRY(joined ? gp_mesh_use_label(context, copy, part->label)
                      : gp_mesh_open_part(context, copy, part->region, part->label));
        GP_TRY(mesh->unit ? gp_reserve(context, &copy->vertices, &copy->point_capacity,
                                       copy->point_count + points, sizeof *copy->vertices)
                          : GPYR_OK);
        for (int64_t point = part->first_point; point < part[1].first_point; point++) {
            if (mesh->unit) {
                copy->vertices[copy->point_count++] = mesh->vertices[point];
            } else {
                GP_TRY(gp_mesh_add_point(context, copy, mesh->points[point]));
            }
        }
        for (int64_t face = part->first_face; face < part[1].first_face; face++) {
            const uint32_t *old = mesh->corners + 3 * face;
            const uint32_t corners[] = {old[0] + shift, old[1] + shift, old[2] + shift};
            GP_TRY(gp_mesh_add_triangle(context, copy, corners, 0));
        }
    }
    return gp_mesh_finish(context, copy);
}

static gpyr_status write_parts(gpyr_context *context, const writer *job, const char *path,
                               int64_t first, int64_t end) {
    gpyr_mesh copy = {0};
    gp_mesh_document document = job->document;
    document.mesh = &copy;
    gpyr_status status = extract(context, &job->mesh, job->parts + first, end - first,
                                 job->write == gp_glb_write, &copy);
    if (status == GPYR_OK) {
        status = gp_print_file(context, path, job->write, &document);
    }
    gp_mesh_release(&copy);
    return status;
}

/* A name comes from the input, so it is kept from leading into another folder. */
static gpyr_status fill_in(writer *job, const char *pattern, gpyr_label label, gp_printer *path) {
    const gpyr_label_name *named = gp_legend_find(job->document.frame->legend, label);
    path->size = 0;
    for (const char *at = pattern; *at; at++) {
        const bool is_name = strncmp(at, "{name}", 6) == 0;
        if (is_name && named && *named->name) {
            for (const char *c = named->name; *c; c++) {
                gp_put_bytes(path, (unsigned char)*c <= ' ' || strchr("/\\:*?\"<>|.", *c) ? "_" : c,
                             1);
            }
        } else if (is_name || strncmp(at, "{label}", 7) == 0) {
            gp_put_label(path, "", label, job->mesh.signed_labels);
        } else {
            gp_put_bytes(path, at, 1);
            continue;
        }
        at = strchr(at, '}');
    }
    gp_put_bytes(path, "", 1);
    return path->status;
}

static gpyr_status require_new(gpyr_context *context, writer *job, const char *path) {
    uint64_t hash = 0;
    for (const char *at = path; *at; at++) {
        uint64_t state = hash ^ (unsigned char)*at;
        hash = gp_random(&state) >> 1;
    }
    if (gp_table_get(&job->names, (int64_t)hash) != GPYR_NONE) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT,
                       "%s would hold two labels of one name; put {label} in its name too", path);
    }
    return gp_table_put(context, &job->names, (int64_t)hash, 0);
}

/* All names are checked before the first file is written. */
static gpyr_status write_apart(gpyr_context *context, writer *job, const char *pattern,
                               gp_printer *path) {
    for (int pass = 0; pass < 2; pass++) {
        for (int64_t k = 0, end = 0; k < job->mesh.part_count; k = end) {
            end = gp_next_label(job->parts, job->mesh.part_count, k);
            GP_TRY(fill_in(job, pattern, job->parts[k]->label, path));
            GP_TRY(pass == 0 ? require_new(context, job, path->text)
                             : write_parts(context, job, path->text, k, end));
        }
    }
    return GPYR_OK;
}

static gpyr_status prepare(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                           const gpyr_mesh_options *options, writer *job) {
    const bool flat = gp_frame_of(pyramid) && gpyr_pyramid_dimension(pyramid) == 2;
    GP_TRY(
        (flat ? gp_mesh_of_plane : gp_mesh_of_level)(context, pyramid, level, options, &job->mesh));
    job->document = (gp_mesh_document){&job->mesh, gp_frame_of(pyramid), &job->columns, ""};
    describe(&job->document);
    if (job->mesh.face_count == 0) {
        gp_note(context, "the mesh is empty");
    }
    if (job->write == gp_stl_write || job->write == gp_glb_write) {
        GP_TRY(require_floats_fit(context, job));
        return gp_mesh_triangulate(context, &job->mesh);
    }
    return job->write == gp_ply_write && job->document.frame
               ? gp_region_columns(context, pyramid, level, &job->columns)
               : GPYR_OK;
}

static gpyr_status write_files(gpyr_context *context, writer *job, const char *path, bool apart) {
    if (apart && !job->document.frame) {
        return GP_FAIL(context, GPYR_ERROR_ARGUMENT, "%s: the pyramid of a mesh has no labels",
                       path);
    }
    if (!apart && (job->write != gp_glb_write || !job->document.frame)) {
        return gp_print_file(context, path, job->write, &job->document);
    }
    GP_TRY(gp_parts_by_label(context, &job->mesh, &job->parts));
    gp_printer name = {.context = context};
    const gpyr_status status = apart ? write_apart(context, job, path, &name)
                                     : write_parts(context, job, path, 0, job->mesh.part_count);
    gp_free(name.text);
    return status;
}

gpyr_status gp_mesh_write(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                          const char *path, const gpyr_mesh_options *options, bool apart) {
    GP_TRY(GP_CHECK_RESERVED(context, options));
    writer job = {0};
    GP_TRY(choose_format(context, path, &job));
    gpyr_status status = prepare(context, pyramid, level, options, &job);
    if (status == GPYR_OK) {
        status = write_files(context, &job, path, apart);
    }
    gp_mesh_release(&job.mesh);
    gp_columns_release(&job.columns);
    gp_free((void *)job.parts);
    gp_table_free(&job.names);
    return status;
}

gpyr_status gpyr_pyramid_write_mesh(gpyr_context *context, const gpyr_pyramid *pyramid, int level,
                                    const char *path, const gpyr_mesh_options *options) {
    return gp_mesh_write(context, pyramid, level, path, options, false);
}
