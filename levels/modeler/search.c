/* Recognition of digital straight segments: the vertices of a chain, as a shortest path.
 *
 * Give each pointel the unit square centred on it. A segment digitises to a run of pointels when it
 * crosses, in order, the side that each square shares with the next. Those sides end at pixel
 * centres, so the directions in which a vertex can look form a cone that narrows with each linel.
 *
 * The search is breadth first: layer k holds the spots that k edges reach, on the pointels that
 * fewer cannot. A spot behind those would hardly ever save an edge, and would double the work. */
#include "levels/modeler/chain.h"

/* A chain is searched in stretches, to bound memory. One ends at the first turn after
 * LONG_STRETCH linels, where a vertex is likely to be needed anyway. */
enum { LONG_STRETCH = 1 << 16, LONGEST_STRETCH = 1 << 20 };

/* Looking from every spot of a layer is quadratic on a straight border. So a layer is taken from
 * its far end, for a number of steps that is linear in the ground gained. */
enum { STEPS_PER_LAYER = 64, STEPS_PER_LINEL = 16 };

/* A look passes in one step over a straight run that an earlier look has reached, if that saves
 * more than LONG_RUN steps; it lands CORNER stations before the turn. */
enum { LONG_RUN = 8, CORNER = 2 };

/* A route to a spot is one integer, so that the best is the least. From the high bits down: its
 * vertices' squared distances to their pointels in shifts, and where it comes from, as stations
 * back and a spot. */
typedef uint64_t route;
enum { DISTANCE_AT = 26, BACK_AT = 4 };
#define NO_ROUTE UINT64_MAX
#define ORIGIN_BITS ((UINT64_C(1) << DISTANCE_AT) - 1)

/* A pointel of the stretch. */
typedef struct gp_station {
    gp_vector at;
    gp_vector left, right; /* the pixel centres beside the linel that arrives here */
    route best[GP_SPOTS];
    int32_t run_end;   /* the station of the next turn */
    uint16_t reached;  /* a bit for each spot that has a route */
    uint16_t sees_end; /* a bit for each spot */
} station;

/* The directions strictly between `right` and `left`, seen from `apex`. */
typedef struct cone {
    gp_vector apex, left, right;
} cone;

/* The stations between which the spots of a layer lie. */
typedef struct layer {
    int64_t first, last;
} layer;

static inline gp_vector relative(gp_vector point, gp_vector origin) {
    return (gp_vector){point.x - origin.x, point.y - origin.y};
}

static inline cone cone_through(gp_vector apex, gp_vector left, gp_vector right) {
    return (cone){apex, relative(left, apex), relative(right, apex)};
}

/* Keeps the directions that pass between two more pixel centres; false if none is left. */
static inline bool narrow(cone *view, gp_vector left, gp_vector right) {
    left = relative(left, view->apex);
    right = relative(right, view->apex);
    view->left = gp_cross(left, view->left) > 0 ? left : view->left;
    view->right = gp_cross(view->right, right) > 0 ? right : view->right;
    return gp_cross(view->right, view->left) > 0;
}

/* A bit for each spot of a pointel that lies in the cone. */
static inline unsigned spots_within(const cone *view, gp_vector pointel) {
    const gp_vector centre = relative(pointel, view->apex);
    const int64_t from_left = gp_cross(centre, view->left);
    const int64_t from_right = gp_cross(view->right, centre);
    unsigned spots = 0;
#pragma GCC unroll 9
    for (int spot = 0; spot < GP_SPOTS; spot++) {
        const gp_vector offset = gp_spot_offset(spot);
        const int64_t margin = gp_min(from_left + gp_cross(offset, view->left),
                                      from_right + gp_cross(view->right, offset));
        spots |= (unsigned)(margin > 0) << spot;
    }
    return spots;
}

static void lay_stations(const gp_chain_step *steps, int64_t length, station *stations) {
    stations[0].at = (gp_vector){0, 0};
    for (int64_t i = 1; i <= length; i++) {
        const gp_vector step = gp_unit_step(steps[i - 1].direction);
        const gp_vector half = {GP_SUBPIXELS / 2 * step.x, GP_SUBPIXELS / 2 * step.y};
        const gp_vector middle = {stations[i - 1].at.x + half.x, stations[i - 1].at.y + half.y};
        stations[i].at = (gp_vector){middle.x + half.x, middle.y + half.y};
        stations[i].left = (gp_vector){middle.x - half.y, middle.y + half.x};
        stations[i].right = (gp_vector){middle.x + half.y, middle.y - half.x};
    }
    for (int64_t i = length, run_end = length; i >= 0; i--) {
        run_end = i > 0 && steps[i].direction != steps[i - 1].direction ? i : run_end;
        stations[i].run_end = (int32_t)run_end;
        stations[i].reached = 0;
        for (int spot = 0; spot < GP_SPOTS; spot++) {
            stations[i].best[spot] = NO_ROUTE;
        }
    }
    stations[0].best[GP_CENTRE] = 0;
    stations[0].reached = 1 << GP_CENTRE;
}

/* One look back from the end saves expanding the last layer. Returns the first station that it
 * reaches; `sees_end` is set from there on. */
static int64_t look_back(station *stations, int64_t end) {
    cone view = cone_through(stations[end].at, stations[end].right, stations[end].left);
    int64_t i = end;
    do {
        i--;
        stations[i].sees_end = (uint16_t)spots_within(&view, stations[i].at);
    } while (i > 0 && narrow(&view, stations[i].right, stations[i].left));
    return i;
}

/* Offers a route to some spots of a station. */
static inline void offer(station *to, unsigned spots, route arriving) {
    to->reached |= (uint16_t)spots;
    for (; spots; spots &= spots - 1) {
        route *best = &to->best[__builtin_ctz(spots)];
        *best = arriving < *best ? arriving : *best;
    }
}

/* The route to a spot, with that spot's own distance, about to go on from there. */
static inline route leaving(const station *from, int spot) {
    static const uint8_t squared_distance[GP_SPOTS] = {2, 1, 2, 1, 0, 1, 2, 1, 2};
    return (from->best[spot] & ~ORIGIN_BITS) + ((route)squared_distance[spot] << DISTANCE_AT) +
           (route)spot;
}

/* Extends the route to a spot by one edge, in every way that ends in the next layer and short of
 * the end. Returns the steps taken. */
static int64_t look_ahead(station *stations, int64_t from, int spot, int64_t end, layer *next) {
    const gp_vector offset = gp_spot_offset(spot);
    const gp_vector apex = {stations[from].at.x + offset.x, stations[from].at.y + offset.y};
    const route onward = leaving(&stations[from], spot);
    const layer known = *next;
    int64_t steps = 0;
    int64_t to = from + 1;
    cone view = cone_through(apex, stations[to].left, stations[to].right);
    do {
        if (to >= known.first) {
            const unsigned spots = spots_within(&view, stations[to].at);
            offer(&stations[to], spots, onward + ((route)(to - from) << BACK_AT));
            next->last = spots && to > next->last ? to : next->last;
        }
        steps++;
        const int64_t landing = gp_min(stations[to].run_end - CORNER, known.last);
        to = landing > to + LONG_RUN ? landing : to + 1;
    } while (to < end && narrow(&view, stations[to].left, stations[to].right));
    return steps;
}

/* Every spot sees all those of the next pointel, so no layer is empty. */
static layer expand(station *stations, int64_t end, layer current) {
    layer next = {current.last + 1, current.last};
    int64_t steps = 0;
    for (int64_t i = current.last; i >= current.first; i--) {
        for (unsigned spots = stations[i].reached; spots; spots &= spots - 1) {
            steps += look_ahead(stations, i, __builtin_ctz(spots), end, &next);
        }
        if (steps > STEPS_PER_LAYER + STEPS_PER_LINEL * (next.last - current.first)) {
            break;
        }
    }
    return next;
}

/* The best route that goes on to the end from one of these stations, or NO_ROUTE. */
static route finish(const station *stations, int64_t end, int64_t first, int64_t last) {
    route best = NO_ROUTE;
    for (int64_t i = first; i <= last; i++) {
        for (unsigned spots = stations[i].sees_end & stations[i].reached; spots;
             spots &= spots - 1) {
            const route offered =
                leaving(&stations[i], __builtin_ctz(spots)) + ((route)(end - i) << BACK_AT);
            best = offered < best ? offered : best;
        }
    }
    return best;
}

static void search_stretch(gp_chain_step *steps, int64_t end, station *stations) {
    lay_stations(steps, end, stations);
    const int64_t horizon = look_back(stations, end);
    layer current = {0, 0};
    route found = finish(stations, end, horizon, 0);
    while (found == NO_ROUTE) {
        current = expand(stations, end, current);
        found = finish(stations, end, gp_max(horizon, current.first), current.last);
    }
    /* Each route names the spot that it came from, which leads back to the start. */
    for (int64_t i = end; i > 0;) {
        const int spot = (int)(found % (1 << BACK_AT));
        i -= (int64_t)((found & ORIGIN_BITS) >> BACK_AT);
        steps[i].vertex = gp_spot_bits(spot);
        found = stations[i].best[spot];
    }
}

/* The length of the stretch that starts at `steps`, and whether it has a turn. */
static int64_t measure_stretch(const gp_chain_step *steps, int64_t left, bool *turns) {
    int64_t length = 1;
    *turns = false;
    for (; length < left && (!*turns || length < LONGEST_STRETCH); length++) {
        const bool turn = steps[length].direction != steps[length - 1].direction;
        if (turn && length >= LONG_STRETCH) {
            break;
        }
        *turns |= turn;
    }
    return length;
}

gpyr_status gp_chain_search(gpyr_context *context, gp_chain *chain) {
    chain->steps[0].vertex = gp_spot_bits(GP_CENTRE);
    for (int64_t done = 0; done < chain->length;) {
        bool turns = false;
        const int64_t length = measure_stretch(chain->steps + done, chain->length - done, &turns);
        if (turns) {
            GP_TRY(gp_reserve(context, &chain->stations, &chain->station_capacity, length + 1,
                              sizeof *chain->stations));
            search_stretch(chain->steps + done, length, chain->stations);
        }
        done += length;
        chain->steps[done].vertex = gp_spot_bits(GP_CENTRE);
    }
    return GPYR_OK;
}
