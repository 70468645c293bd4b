/* End e of edge k is half-edge 2k + e. It is dart 2k + e in 1D; in 2D it has the darts
 * 2(2k + e) + side, where side 0 is the right as one goes from end 0 to end 1. */
#include "experiments/papers/diagram.h"

#include <gpyr/sew.h>
#include <math.h>
#include <string.h>

typedef struct half_edge {
    char vertex;
    gpyr_placement place;
    double angle;
} half_edge;

static const char *next_word(const char *word) {
    word += strcspn(word, " ");
    return word + strspn(word, " ");
}

static gpyr_placement place_of(const gp_diagram *diagram, char vertex) {
    const char *word = strchr(diagram->vertices, vertex);
    return (gpyr_placement){.x = word[1] - '0', .y = word[2] - '0'};
}

static half_edge half_edge_of(const gp_diagram *diagram, const char *word, int end) {
    gpyr_placement here = place_of(diagram, word[end]);
    const gpyr_placement there = place_of(diagram, word[!end]);
    const double x = there.x - here.x;
    const double y = there.y - here.y;
    const double sign = end ? -1 : 1;
    const double bow = sign * ((word[2] == ')') - (word[2] == '(')) / 4;
    if (word[0] == word[1]) {
        here.dx = 0.8 * sign;
        here.dy = -0.9;
    } else if (bow != 0) {
        here.dx = x / 3 - bow * y;
        here.dy = y / 3 + bow * x;
    }
    return (half_edge){word[end], here,
                       here.dx == 0 && here.dy == 0 ? atan2(y, x) : atan2(here.dy, here.dx)};
}

/* The next half-edge about the vertex, turning towards the right; itself if it is alone. */
static int next_around(const half_edge *halves, int count, int from) {
    int next = from;
    double least = 2 * M_PI;
    for (int k = 0; k < count; k++) {
        const double turn = fmod(halves[k].angle - halves[from].angle + 2 * M_PI, 2 * M_PI);
        if (k != from && halves[k].vertex == halves[from].vertex && turn < least) {
            least = turn;
            next = k;
        }
    }
    return next;
}

static int dart_of(int dimension, int half, bool right) {
    return dimension == 1 ? half : 2 * half + (right == (half & 1));
}

gpyr_status gp_diagram_draw(gpyr_context *context, const gp_diagram *diagram, gp_drawn_map *drawn) {
    const int n = diagram->dimension;
    half_edge halves[GP_MOST_DIAGRAM_DARTS / 2];
    int count = 0;
    for (const char *word = diagram->edges; *word && count < (int)GP_LENGTH(halves);
         word = next_word(word)) {
        halves[count++] = half_edge_of(diagram, word, 0);
        halves[count++] = half_edge_of(diagram, word, 1);
    }
    const int darts = n * count;
    int64_t alpha[3 * GP_MOST_DIAGRAM_DARTS];
    for (int dart = 0; dart < darts; dart++) {
        drawn->placements[dart] = halves[dart / n].place;
        alpha[dart] = dart ^ n;
        alpha[2 * darts + dart] = dart ^ 1;
    }
    for (int half = 0; half < count; half++) {
        const int right = dart_of(n, half, true);
        const int left = dart_of(n, next_around(halves, count, half), false);
        alpha[darts + right] = left;
        alpha[darts + left] = right;
    }
    return gpyr_map_from_involutions(context, n, darts, alpha, &drawn->map);
}

gpyr_dart gp_diagram_dart(const gp_diagram *diagram, const char *name) {
    int half = 0;
    for (const char *word = diagram->edges; *word; word = next_word(word)) {
        for (int end = 0; end < 2; end++, half++) {
            if (word[end] == name[0] && word[!end] == name[1]) {
                return dart_of(diagram->dimension, half, name[2] == '+');
            }
        }
    }
    return GPYR_NONE;
}
