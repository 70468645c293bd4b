/* Binary glTF 2: the triangles of every node that has a mesh, where its transforms put them. Its
 * vertices are split wherever a normal or a colour changes, so equal ones are joined again, node by
 * node. */
#include "io/json/json.h"
#include "io/mesh/read.h"

#include <string.h>

enum { FLOAT = 5126, TRIANGLES = 4, DEEPEST = 256 };

/* A list of the document, since cJSON takes O(n) to find an item. */
typedef struct list {
    const cJSON **items;
    int64_t count;
} list;

enum { NODES, MESHES, ACCESSORS, VIEWS, LISTS };

typedef struct reader {
    gpyr_context *context;
    gp_mesh_file *file;
    gp_bytes buffer;
    list lists[LISTS];
    int64_t *parents; /* by node: its parent plus one, or 0 */
} reader;

typedef struct accessor {
    const char *data;
    int64_t count, stride;
    int size;
} accessor;

static gpyr_status refuse(const reader *job, const char *what) {
    return GP_FAIL(job->context, GPYR_ERROR_FORMAT, "the glTF has %s", what);
}

/* A whole number below 2^32; `absent` if there is none, and -1 if it is anything else. */
static int64_t whole(const cJSON *item, int64_t absent) {
    int64_t value = absent;
    const bool good = !item || gp_json_integer(NULL, item, "", &value) == GPYR_OK;
    return good && value >= 0 && value <= UINT32_MAX ? value : -1;
}

static int64_t member(const cJSON *object, const char *key, int64_t absent) {
    return whole(gp_json_member(object, key), absent);
}

static const cJSON *find(const reader *job, int which, const cJSON *object, const char *key) {
    const int64_t index = member(object, key, -1);
    return index >= 0 && index < job->lists[which].count ? job->lists[which].items[index] : NULL;
}

static gpyr_status open_accessor(const reader *job, const cJSON *object, const char *key,
                                 bool points, accessor *it) {
    const cJSON *described = find(job, ACCESSORS, object, key);
    const cJSON *view = find(job, VIEWS, described, "bufferView");
    const int64_t type = member(described, "componentType", -1);
    if (!view || member(view, "buffer", -1) != 0 || gp_json_member(described, "sparse") ||
        (points ? type != FLOAT : type != 5121 && type != 5123 && type != 5125)) {
        return refuse(job, "data that is compressed, sparse, quantised or not in the file");
    }
    it->size = points ? 12 : 1 << (type - 5121) / 2;
    it->count = member(described, "count", -1);
    it->stride = member(view, "byteStride", it->size);
    const int64_t start = member(view, "byteOffset", 0), skip = member(described, "byteOffset", 0);
    if (it->count < 1 || it->stride < it->size || it->stride > 252 || start < 0 || skip < 0 ||
        start + skip + (it->count - 1) * it->stride + it->size > job->buffer.size) {
        return refuse(job, "an accessor outside its buffer");
    }
    it->data = job->buffer.data + start + skip;
    return GPYR_OK;
}

static gpyr_status read_numbers(const reader *job, const cJSON *node, const char *key, int count,
                                double *values) {
    const cJSON *array = gp_json_member(node, key);
    const cJSON *item = array ? array->child : NULL;
    for (int k = 0; array && k < count; k++, item = item ? item->next : NULL) {
        GP_TRY(gp_json_real(job->context, item, key, &values[k]));
    }
    return GPYR_OK;
}

/* Applies a node's transform to the columns of another. A node has a matrix or the other three. */
static gpyr_status transform(const reader *job, const cJSON *node, double columns[4][3]) {
    double m[16] = {[0] = 1, [5] = 1, [10] = 1}, q[4] = {[3] = 1}, scale[3] = {1, 1, 1};
    GP_TRY(read_numbers(job, node, "rotation", 4, q));
    GP_TRY(read_numbers(job, node, "scale", 3, scale));
    for (int k = 0; k < 3; k++) {
        const int u = (k + 1) % 3, v = (k + 2) % 3;
        m[4 * k + k] = scale[k] * (1 - 2 * (q[u] * q[u] + q[v] * q[v]));
        m[4 * k + u] = scale[k] * 2 * (q[k] * q[u] + q[v] * q[3]);
        m[4 * k + v] = scale[k] * 2 * (q[k] * q[v] - q[u] * q[3]);
    }
    GP_TRY(read_numbers(job, node, "translation", 3, m + 12));
    GP_TRY(read_numbers(job, node, "matrix", 16, m));
    for (int k = 0; k < 4; k++) {
        const double x = columns[k][0], y = columns[k][1], z = columns[k][2];
        for (int axis = 0; axis < 3; axis++) {
            columns[k][axis] =
                m[axis] * x + m[4 + axis] * y + m[8 + axis] * z + (k == 3 ? m[12 + axis] : 0);
        }
    }
    return GPYR_OK;
}

static gpyr_status read_primitive(const reader *job, const cJSON *primitive, double columns[4][3],
                                  gpyr_mesh *mesh) {
    const int64_t mode = member(primitive, "mode", TRIANGLES), first = mesh->point_count;
    if (mode != TRIANGLES) {
        return mode >= 0 && mode < TRIANGLES ? GPYR_OK : refuse(job, "strips or fans of triangles");
    }
    accessor points = {0}, corners = {0};
    GP_TRY(open_accessor(job, gp_json_member(primitive, "attributes"), "POSITION", true, &points));
    if (gp_json_member(primitive, "indices")) {
        GP_TRY(open_accessor(job, primitive, "indices", false, &corners));
    }
    for (int64_t point = 0; point < points.count; point++) {
        double at[3] = {columns[3][0], columns[3][1], columns[3][2]};
        for (int64_t k = 0; k < 9; k++) {
            const char *bytes = points.data + point * points.stride + k / 3 * 4;
            at[k % 3] += columns[k / 3][k % 3] * gp_float_of(gp_take_bits(bytes, 4, false));
        }
        GP_TRY(gp_mesh_add_point(job->context, mesh, at));
    }
    const int64_t count = corners.data ? corners.count : points.count;
    for (int64_t k = 0; k < count; k++) {
        const int64_t point =
            corners.data
                ? (int64_t)gp_take_bits(corners.data + k * corners.stride, corners.size, false)
                : k;
        if (point >= points.count || count % 3 != 0) {
            return refuse(job, "a triangle without three of its vertices");
        }
        GP_TRY(gp_mesh_add_corner(job->context, mesh, (uint32_t)(first + point)));
    }
    return GPYR_OK;
}

/* Reads a node into `own`, which is empty, and appends that to the file's mesh. */
static gpyr_status read_node(const reader *job, int64_t index, gpyr_mesh *own) {
    const cJSON *node = job->lists[NODES].items[index], *primitive = NULL;
    double columns[4][3] = {{1, 0, 0}, {0, 1, 0}, {0, 0, 1}};
    for (int64_t up = index, depth = 0; up >= 0; up = job->parents[up] - 1) {
        GP_TRY(++depth > DEEPEST ? refuse(job, "nodes nested over 256 deep")
                                 : transform(job, job->lists[NODES].items[up], columns));
    }
    cJSON_ArrayForEach(primitive, gp_json_member(find(job, MESHES, node, "mesh"), "primitives")) {
        GP_TRY(read_primitive(job, primitive, columns, own));
    }
    const char *name = cJSON_GetStringValue(gp_json_member(gp_json_member(node, "extras"), "gpyr"));
    if (!name) {
        name = cJSON_GetStringValue(gp_json_member(node, "name"));
        GP_TRY(gp_mesh_weld(job->context, own));
    }
    name = name ? name : "";
    gp_mesh_start_object(job->file, name, name + strlen(name));
    gpyr_mesh *mesh = &job->file->mesh;
    const uint32_t first = (uint32_t)mesh->point_count;
    for (int64_t k = 0; k < own->point_count; k++) {
        GP_TRY(gp_mesh_add_point(job->context, mesh, own->points[k]));
    }
    for (int64_t k = 0; k < own->corner_count; k++) {
        GP_TRY(gp_mesh_add_corner(job->context, mesh, first + own->corners[k]));
        GP_TRY(k % 3 == 2 ? gp_mesh_end_face(job->context, job->file) : GPYR_OK);
    }
    return GPYR_OK;
}

static gpyr_status index_lists(reader *job, const cJSON *root) {
    static const char *const keys[] = {"nodes", "meshes", "accessors", "bufferViews"};
    const cJSON *item = NULL;
    for (list *it = job->lists; it < job->lists + LISTS; it++) {
        const cJSON *array = gp_json_member(root, keys[it - job->lists]);
        it->items = (const cJSON **)gp_alloc(job->context, cJSON_GetArraySize(array),
                                             sizeof(const cJSON *));
        if (!it->items) {
            return GPYR_ERROR_MEMORY;
        }
        cJSON_ArrayForEach(item, array) {
            it->items[it->count++] = item;
        }
    }
    const list *nodes = &job->lists[NODES];
    job->parents = gp_alloc_zeroed(job->context, nodes->count, sizeof *job->parents);
    for (int64_t k = 0; job->parents && k < nodes->count; k++) {
        cJSON_ArrayForEach(item, gp_json_member(nodes->items[k], "children")) {
            const int64_t child = whole(item, -1);
            if (child < 0 || child >= nodes->count) {
                return refuse(job, "a child that is no node");
            }
            job->parents[child] = k + 1;
        }
    }
    return job->parents ? GPYR_OK : GPYR_ERROR_MEMORY;
}

static gpyr_status read_document(reader *job, const cJSON *root) {
    GP_TRY(index_lists(job, root));
    const char *header =
        cJSON_GetStringValue(gp_json_member(gp_json_member(root, "asset"), "generator"));
    if (header) {
        gp_mesh_read_header(job->file, header, header + strlen(header));
    }
    for (int64_t k = 0; k < job->lists[NODES].count; k++) {
        gpyr_mesh own = {0};
        const gpyr_status status =
            gp_json_member(job->lists[NODES].items[k], "mesh") ? read_node(job, k, &own) : GPYR_OK;
        gp_mesh_release(&own);
        GP_TRY(status);
    }
    return GPYR_OK;
}

gpyr_status gp_glb_read(gpyr_context *context, gp_bytes bytes, gp_mesh_file *file) {
    const int64_t length = bytes.size < 20 ? 0 : (int64_t)gp_take_bits(bytes.data + 12, 4, false);
    if (bytes.size < 20 + length || memcmp(bytes.data, "glTF\2\0\0\0", 8) != 0) {
        return GP_FAIL(context, GPYR_ERROR_FORMAT, "not a whole binary glTF of version 2");
    }
    const int64_t start = gp_min(bytes.size, 28 + length);
    reader job = {
        .context = context, .file = file, .buffer = {bytes.data + start, bytes.size - start}};
    cJSON *root = NULL;
    GP_TRY(gp_json_parse(context, bytes.data + 20, length, &root));
    const gpyr_status status = read_document(&job, root);
    for (int k = 0; k < LISTS; k++) {
        gp_free((void *)job.lists[k].items);
    }
    gp_free(job.parents);
    cJSON_Delete(root);
    return status;
}
