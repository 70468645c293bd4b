#include "tests/io/mesh/meshes.h"

#include "io/file/file.h"

#include <math.h>
#include <stdlib.h>
#include <string.h>

static uint64_t take(const char **at, int size) {
    uint64_t bits = 0;
    for (int i = 0; i < size; i++) {
        bits |= (uint64_t)(unsigned char)*(*at)++ << 8 * i;
    }
    return bits;
}

static double take_real(const char **at, bool wide) {
    const uint64_t bits = take(at, wide ? 8 : 4);
    const uint32_t low = (uint32_t)bits;
    double real = 0;
    float single = 0;
    memcpy(&real, &bits, sizeof real);
    memcpy(&single, &low, sizeof single);
    return wide ? real : single;
}

static void read_ply(gp_bytes file, mesh *read) {
    const bool wide_points = strstr(file.data, "property double x");
    const bool wide_labels = strstr(file.data, "label_high");
    const bool is_signed = strstr(file.data, "property int label");
    read->point_count = strtol(strstr(file.data, "element vertex ") + 15, NULL, 10);
    read->face_count = strtol(strstr(file.data, "element face ") + 13, NULL, 10);
    const char *at = strstr(file.data, "end_header\n") + 11;
    cr_assert_eq(file.data + file.size - at, read->point_count * (wide_points ? 24 : 12) +
                                                 read->face_count * (wide_labels ? 25 : 21));
    for (int64_t i = 0; i < 3 * read->point_count; i++) {
        read->points[i / 3][i % 3] = take_real(&at, wide_points);
    }
    for (face *f = read->faces; f < read->faces + read->face_count; f++) {
        for (uint64_t k = 0, count = take(&at, 1); k < count && k < 3; k++) {
            f->corners[k] = (int64_t)take(&at, 4);
        }
        f->region = (int64_t)take(&at, 4);
        f->label = is_signed ? (uint64_t)(int32_t)take(&at, 4) : take(&at, 4);
        f->label = wide_labels ? f->label << 32 | take(&at, 4) : f->label;
    }
}

static void read_obj(gp_bytes file, mesh *read) {
    face object = {0};
    for (char *at = strchr(file.data, '\n') + 1; *at; at++) {
        const char kind = *at++;
        if (kind == 'o') {
            object.region = strtol(at + strlen(" region_"), &at, 10);
            object.label = strtoull(at + strlen("_label_"), &at, 10);
        } else if (kind == 'v') {
            for (int k = 0; k < 3; k++) {
                read->points[read->point_count][k] = strtod(at, &at);
            }
            read->point_count++;
        } else {
            for (int k = 0; k < 3; k++) {
                object.corners[k] = strtol(at, &at, 10) - 1;
            }
            read->faces[read->face_count++] = object;
        }
    }
}

mesh read_mesh(const char *path) {
    gp_bytes file = {0};
    assert_ok(gp_file_read(test_context(), path, &file));
    mesh read = {.points = calloc((size_t)file.size / 8, sizeof *read.points),
                 .faces = calloc((size_t)file.size / 8, sizeof *read.faces)};
    (file.data[0] == 'p' ? read_ply : read_obj)(file, &read);
    gp_free(file.data);
    return read;
}

void free_mesh(mesh *read) {
    free(read->points);
    free(read->faces);
}

static void add_face(const mesh *read, const face *f, measures *sum) {
    const double *a = read->points[f->corners[0]];
    const double *b = read->points[f->corners[1]];
    const double *c = read->points[f->corners[2]];
    double squared = 0;
    for (int k = 0; k < 3; k++) {
        const int u = (k + 1) % 3;
        const int v = (k + 2) % 3;
        const double normal = (b[u] - a[u]) * (c[v] - a[v]) - (b[v] - a[v]) * (c[u] - a[u]);
        sum->volume += a[k] * normal;
        squared += normal * normal;
        sum->least[k] = fmin(sum->least[k], fmin(a[k], fmin(b[k], c[k])));
        sum->most[k] = fmax(sum->most[k], fmax(a[k], fmax(b[k], c[k])));
    }
    sum->area += sqrt(squared) / 2;
    sum->faces++;
}

measures measure(const mesh *read, int64_t region) {
    measures sum = {.least = {INFINITY, INFINITY, INFINITY},
                    .most = {-INFINITY, -INFINITY, -INFINITY}};
    bool *used = calloc((size_t)read->point_count, sizeof *used);
    for (const face *f = read->faces; f < read->faces + read->face_count; f++) {
        if (f->region == region) {
            add_face(read, f, &sum);
            for (int k = 0; k < 3; k++) {
                sum.euler += !used[f->corners[k]];
                used[f->corners[k]] = true;
            }
        }
    }
    free(used);
    sum.volume /= 6;
    sum.euler -= sum.faces / 2;
    return sum;
}

/* A face turned to start at one of its corners. */
typedef struct turn {
    int64_t at[3];
} turn;

static int compare_edges(const void *a, const void *b) {
    return memcmp(a, b, 2 * sizeof(int64_t));
}

static int compare_turns(const void *a, const void *b) {
    return memcmp(a, b, sizeof(turn));
}

static turn *list_turns(const mesh *read, const int64_t *names) {
    turn *turns = calloc(3 * (size_t)read->face_count, sizeof *turns);
    for (int64_t i = 0; i < 3 * read->face_count; i++) {
        for (int k = 0; k < 3; k++) {
            const int64_t point = read->faces[i / 3].corners[(i + k) % 3];
            turns[i].at[k] = names ? names[point] : point;
        }
    }
    qsort(turns, 3 * (size_t)read->face_count, sizeof *turns, compare_turns);
    return turns;
}

bool is_closed_manifold(const mesh *read) {
    const size_t count = 3 * (size_t)read->face_count;
    turn *turns = list_turns(read, NULL);
    bool sound = true;
    for (size_t i = 1; i < count; i++) {
        sound &= compare_edges(&turns[i - 1], &turns[i]) != 0;
    }
    /* One walk round each vertex must meet all the turns. */
    size_t met = 0;
    int64_t vertices = 0;
    for (size_t i = 0; sound && i < count; i++) {
        if (i == 0 || turns[i].at[0] != turns[i - 1].at[0]) {
            const turn *t = &turns[i];
            do {
                t = bsearch(&(turn){{t->at[0], t->at[2]}}, turns, count, sizeof *t, compare_edges);
            } while (++met <= count && t && t != &turns[i]);
            sound = t;
            vertices++;
        }
    }
    free(turns);
    return sound && met == count && vertices == read->point_count;
}

bool neighbours_coincide(const mesh *read, const int64_t *shape) {
    int64_t *names = calloc((size_t)read->point_count, sizeof *names);
    for (int64_t i = 0; i < 3 * read->point_count; i++) {
        names[i / 3] |= (int64_t)(2 * read->points[i / 3][i % 3]) << 16 * (i % 3);
    }
    const size_t count = 3 * (size_t)read->face_count;
    turn *turns = list_turns(read, names);
    bool sound = true;
    for (const turn *t = turns; t < turns + count; t++) {
        bool on_frame = false;
        for (int k = 0; k < 3; k++) {
            const int64_t sum = (t->at[0] + t->at[1] + t->at[2]) >> 16 * k & 0xffff;
            on_frame |= sum == 0 || sum == 6 * shape[2 - k];
        }
        sound &= on_frame || bsearch(&(turn){{t->at[0], t->at[2], t->at[1]}}, turns, count,
                                     sizeof *t, compare_turns);
    }
    free(turns);
    free(names);
    return sound;
}
