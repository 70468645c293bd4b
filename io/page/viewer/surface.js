/* The triangles to draw in space: those between a region that is shown and one that is not. They
 * are the library's, as io/page/surface.c wrote them, or else the sides of voxels. */
import { header, memo, readNumbers, readPoints } from "./data.js";
import { rasterShape, rasterSteps } from "./regions.js";

/** @typedef {{points: Float32Array, regions: number[]}} Triangles Nine numbers to a region. */

/** Beyond this a browser's memory is at risk, and the rest is not drawn. */
export const MOST_TRIANGLES = 4000000;

export const loadSurface = memo(async (/** @type {number} */ level) => {
    const packed = header.levels[level].surface;
    if (!packed) {
        return null;
    }
    const [corners, sides, points] = await Promise.all([
        readNumbers(packed.corners, false),
        readNumbers(packed.sides, false),
        readPoints(packed),
    ]);
    for (let k = 0, used = 0; k < corners.length; k++) {
        corners[k] = corners[k] ? used - corners[k] : used++;
    }
    for (let k = 2; k < sides.length; k++) {
        sides[k] += sides[k - 2];
    }
    return { corners, sides, points };
});

/**
 * @param {NonNullable<Awaited<ReturnType<typeof loadSurface>>>} surface
 * @param {Uint8Array} shown By region.
 * @returns {Triangles}
 */
export function chooseTriangles({ corners, sides, points }, shown) {
    const chosen = new Float32Array(3 * corners.length),
        regions = [];
    for (let k = 0, size = 0; k < sides.length; k += 2) {
        if (shown[sides[k]] !== shown[sides[k + 1]]) {
            regions.push(sides[k + 1 - shown[sides[k]]]);
            for (let m = 0; m < 9; m++) {
                chosen[size++] = points[3 * corners[(3 * k) / 2 + Math.floor(m / 3)] + (m % 3)];
            }
        }
    }
    return { points: chosen.subarray(0, 9 * regions.length), regions };
}

/**
 * @param {Uint32Array} raster
 * @param {Uint8Array} shown
 * @returns {Triangles}
 */
export function voxelTriangles(raster, shown) {
    /** @type {number[]} A voxel and one of its six sides, in turn. */
    const sides = [];
    const at = [0, 0, 0];
    for (let k = 0; k < raster.length && sides.length < MOST_TRIANGLES; k++) {
        for (let axis = 0; axis < 3 && shown[raster[k]]; axis++) {
            if (at[axis] === 0 || !shown[raster[k - rasterSteps[axis]]]) {
                sides.push(k, 2 * axis);
            }
            if (at[axis] === rasterShape[axis] - 1 || !shown[raster[k + rasterSteps[axis]]]) {
                sides.push(k, 2 * axis + 1);
            }
        }
        for (let axis = 0; axis < 3 && ++at[axis] === rasterShape[axis]; axis++) {
            at[axis] = 0;
        }
    }
    const points = new Float32Array(9 * sides.length),
        square = [0, 1, 3, 0, 3, 2];
    for (let k = 0; k < sides.length; k += 2) {
        const across = sides[k + 1] >> 1;
        for (let axis = 0; axis < 3; axis++) {
            const least = Math.floor(sides[k] / rasterSteps[axis]) % rasterShape[axis];
            for (let m = 0; m < 6; m++) {
                const far = axis === across ? sides[k + 1] : square[m] >> ((axis - across + 2) % 3);
                points[9 * k + 3 * m + axis] =
                    header.start[axis] + (least + (far & 1)) * header.stride;
            }
        }
    }
    return { points, regions: sides.map((_, k) => raster[sides[k & ~1]]) };
}

/**
 * The nearest triangle under a point of the screen: its region, and the point on it.
 * @param {Triangles} triangles
 * @param {number[][]} rows Of the map to x and y on screen, and depth.
 * @param {number[]} point
 */
export function hitTriangle({ points, regions }, rows, [x, y]) {
    const seen = (/** @type {number} */ k, /** @type {number[]} */ row) =>
        row[0] * points[k] + row[1] * points[k + 1] + row[2] * points[k + 2] + row[3];
    let hit = null;
    for (let k = 0; k < points.length; k += 9) {
        const ax = seen(k, rows[0]) - x,
            bx = seen(k + 3, rows[0]) - x,
            cx = seen(k + 6, rows[0]) - x;
        const ay = seen(k, rows[1]) - y,
            by = seen(k + 3, rows[1]) - y,
            cy = seen(k + 6, rows[1]) - y;
        const a = bx * cy - by * cx,
            b = cx * ay - cy * ax,
            c = ax * by - ay * bx,
            sum = a + b + c;
        if (sum !== 0 && a / sum >= 0 && b / sum >= 0 && c / sum >= 0) {
            const point = [k, k + 1, k + 2].map(
                (m) => (a * points[m] + b * points[m + 3] + c * points[m + 6]) / sum,
            );
            const depth = point.reduce((total, value, axis) => total + value * rows[2][axis], 0);
            hit = hit && hit.depth <= depth ? hit : { depth, point, region: regions[k / 9] };
        }
    }
    return hit;
}
