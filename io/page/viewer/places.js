/* Where darts lie, as io/page/places.c wrote it. */
import { header, memo, readNumbers, readPoints } from "./data.js";
import { loadDarts } from "./darts.js";

/**
 * @typedef {number[]} Point
 * @typedef {import("./darts.js").Darts & {ends: Float64Array, starts: Int32Array,
 *     points: Float64Array, boxes: Float32Array, typical: number}} Placed
 *     By edge, `starts` tells its points and `boxes` has three least and three greatest
 *     coordinates. `typical` is the mean extent of an edge.
 */

export const loadPlaced = memo(
    /** @returns {Promise<Placed | null>} */ async (/** @type {number} */ level) => {
        const packed = header.levels[level].darts?.places;
        if (!packed) {
            return null;
        }
        const [darts, ends, counts] = await Promise.all([
            loadDarts(level),
            readNumbers(packed.ends, false),
            readNumbers(packed.counts, false),
        ]);
        const points = await readPoints(packed, counts);
        const starts = new Int32Array(counts.length + 1),
            boxes = new Float32Array(6 * counts.length);
        let extents = 0;
        for (let edge = 0; edge < counts.length; edge++) {
            starts[edge + 1] = starts[edge] + counts[edge];
            let extent = 0;
            for (let axis = 0; axis < 3; axis++) {
                let low = Infinity,
                    high = -Infinity;
                for (let k = starts[edge]; k < starts[edge + 1]; k++) {
                    low = Math.min(low, points[3 * k + axis]);
                    high = Math.max(high, points[3 * k + axis]);
                }
                boxes[6 * edge + axis] = low;
                boxes[6 * edge + 3 + axis] = high;
                extent = Math.max(extent, high - low);
            }
            extents += extent;
        }
        return darts && { ...darts, ends, starts, points, boxes, typical: extents / counts.length };
    },
);

/**
 * @param {Point} from
 * @param {number} distance
 * @param {Point} direction
 */
export function moved(from, distance, direction) {
    return from.map((value, axis) => value + distance * direction[axis]);
}

/**
 * @param {Point} a
 * @param {Point} b
 */
export function dot(a, b) {
    return a.reduce((sum, value, axis) => sum + value * b[axis], 0);
}

/**
 * @param {Point} a
 * @param {Point} b
 */
export function apart(a, b) {
    return Math.hypot(...moved(a, -1, b));
}

/**
 * The unit vector from one point to another, or zeros.
 * @param {Point} from
 * @param {Point} to
 */
export function heading(from, to) {
    const length = apart(from, to) || 1;
    return to.map((value, axis) => (value - from[axis]) / length);
}

/**
 * The line of a dart's edge, from the dart's vertex.
 * @param {Placed} map
 * @param {number} dart
 */
export function lineOf(map, dart) {
    const edge = map.cells[1].of[dart],
        line = [];
    for (let k = 3 * map.starts[edge]; k < 3 * map.starts[edge + 1]; k += 3) {
        line.push([map.points[k], map.points[k + 1], map.points[k + 2]]);
    }
    return map.ends[dart] & 1 ? line.reverse() : line;
}

/**
 * The first part of a line, in two points or more.
 * @param {Point[]} line
 * @param {number} share
 */
export function partOf(line, share) {
    let rest = share * line.reduce((sum, point, k) => sum + (k && apart(point, line[k - 1])), 0);
    for (let k = 1; k < line.length; k++) {
        const length = apart(line[k - 1], line[k]);
        if (rest <= length + 1e-9) {
            return [...line.slice(0, k), moved(line[k - 1], rest, heading(line[k - 1], line[k]))];
        }
        rest -= length;
    }
    return [line[0], line[0]];
}

/**
 * The edges whose boxes meet a box.
 * @param {Placed} map
 * @param {Point} low
 * @param {Point} high
 */
export function edgesIn({ boxes }, low, high) {
    const [x0, y0, z0] = low,
        [x1, y1, z1] = high;
    const edges = [];
    for (let k = 0; k < boxes.length; k += 6) {
        if (
            boxes[k] <= x1 &&
            boxes[k + 3] >= x0 &&
            boxes[k + 1] <= y1 &&
            boxes[k + 4] >= y0 &&
            boxes[k + 2] <= z1 &&
            boxes[k + 5] >= z0
        ) {
            edges.push(k / 6);
        }
    }
    return edges;
}

/**
 * The darts of some cells.
 * @param {Placed} map
 * @param {number} kind
 * @param {number[]} cells
 */
export function dartsIn(map, kind, cells) {
    const { of, firsts } = map.cells[kind],
        chosen = new Uint8Array(firsts.length),
        darts = [];
    cells.forEach((cell) => {
        chosen[cell] = 1;
    });
    for (let dart = 0; dart < of.length; dart++) {
        if (chosen[of[dart]]) {
            darts.push(dart);
        }
    }
    return darts;
}

/**
 * @param {Point} point
 * @param {Point[]} line
 */
export function distanceToLine(point, line) {
    return line.reduce((least, to, k) => {
        const from = line[Math.max(0, k - 1)],
            direction = heading(from, to);
        const along = Math.max(
            0,
            Math.min(apart(from, to), dot(moved(point, -1, from), direction)),
        );
        return Math.min(least, apart(point, moved(from, along, direction)));
    }, Infinity);
}
