/* From a point to the dart there, and from a pick to a view that shows it. */
import { header } from "./data.js";
import { REGION, regionOf } from "./darts.js";
import { apart, dartsIn, distanceToLine, edgesIn, lineOf, loadPlaced } from "./places.js";
import { loadRegions, middleOf, pixelAt } from "./regions.js";
import { planeDart, spaceDart } from "./sketch.js";
import { state, update } from "./state.js";

/**
 * The dart nearest to a point, among those of a region unless that is -1. Each dart counts as moved
 * a little into its face. For a vertex, it is the nearest dart of the nearest vertex.
 * @param {import("./places.js").Placed} map
 * @param {number} kind
 * @param {number[]} point
 * @param {number} region
 */
export function pickDart(map, kind, point, region) {
    const flat = header.dimension === 2 && header.shape.length > 0;
    const distanceTo = (/** @type {number} */ dart) =>
        flat
            ? distanceToLine(
                  point.slice(0, 2),
                  planeDart(map, dart, (at) => at.slice(0, 2), 1e-4),
              )
            : distanceToLine(point, spaceDart(map, dart));
    let best = -1,
        least = Infinity;
    const first = header.shape.length ? 0.5 : map.typical / 4;
    for (let reach = first, tries = 0; tries < 32 && least > reach / 2; reach *= 2, tries++) {
        const edges = edgesIn(
            map,
            point.map((at) => at - reach),
            point.map((at) => at + reach),
        );
        for (const dart of dartsIn(map, 1, edges)) {
            const distance =
                region >= 0 && regionOf(map, dart) !== region
                    ? Infinity
                    : kind === 0
                      ? apart(point, lineOf(map, dart)[0]) + distanceTo(dart) / 1e6
                      : distanceTo(dart);
            if (distance < least) {
                [best, least] = [dart, distance];
            }
        }
    }
    return best;
}

/**
 * The middle pixel of a region, in scan order.
 * @param {Uint32Array} raster
 * @param {number} region
 */
function pixelOfRegion(raster, region) {
    const pixels = [];
    for (let k = raster.indexOf(region); k >= 0; k = raster.indexOf(region, k + 1)) {
        pixels.push(k);
    }
    return pixels.length ? middleOf(pixels[pixels.length >> 1]) : null;
}

/**
 * Makes a pick, shows its level, and moves the slice to it unless it is in view.
 * @param {import("./links.js").Pick} pick
 */
export async function goTo(pick) {
    const isRegion = pick.kind === REGION;
    const raster = isRegion ? (await loadRegions(pick.level))?.raster : null;
    const map = isRegion || !header.shape.length ? null : await loadPlaced(pick.level);
    const place = raster ? pixelOfRegion(raster, pick.item) : map && lineOf(map, pick.item)[0];
    const centre = state.centre.map((at, a) => {
        const start = header.start[a],
            stop = header.stop[a];
        if (!place || a >= header.shape.length || raster?.[pixelAt(state.centre)] === pick.item) {
            return at;
        }
        if (!state.axes.includes(a)) {
            return Math.max(start, Math.min(stop - 1, Math.floor(place[a]))) + 0.5;
        }
        return Math.abs(place[a] - at) * state.zoom > (stop - start) / 2 ? place[a] : at;
    });
    update({ pick, centre, level: pick.level === state.beside ? state.level : pick.level });
}
