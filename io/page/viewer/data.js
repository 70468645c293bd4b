/* The header that io/page/page.c wrote, and the arrays that it names by number. */

/**
 * @typedef {{step: number, points: number}} PackedPoints
 * @typedef {{name: string, lines: number, texts: string[]}} PackedColumn
 * @typedef {{raster: number, numbers: number, colours: number, labels?: number,
 *     columns?: PackedColumn[]}} PackedRegions
 * @typedef {{ids: number, alphas: number[], cells: number[], fates: number, down?: number,
 *     regions?: number, windows?: number[][],
 *     places?: PackedPoints & {ends: number, counts: number},
 *     attributes: {name: string, dimension: number, lines: number}[],
 *     inequalities?: (number | null)[]}} PackedDarts
 * @typedef {{name: string, counts: number[], regionCount?: number, regions?: PackedRegions,
 *     darts?: PackedDarts, surface?: PackedPoints & {corners: number, sides: number},
 *     surfaceLeftOut?: boolean}} PackedLevel
 */

/**
 * Arrays by axis have x first, and are empty unless the base is a grid.
 * @type {{file: string, scheme: string, dimension: number, level: number, shape: number[], start:
 *     number[], stop: number[], stride: number, axes: string, spacing: number[], names: [string,
 *     string][], levels: PackedLevel[]}}
 */
export const header = JSON.parse(document.getElementById("header")?.textContent ?? "");
header.levels.reverse();

export const hasImage = header.levels[0].regions !== undefined;
export const isCropped = header.shape.some((size, a) => header.stop[a] - header.start[a] < size);
export const labelNames = new Map(header.names);

/**
 * Remembers a function's results.
 * @template K, V
 * @param {(key: K) => V} make
 * @returns {(key: K) => V}
 */
export function memo(make) {
    const known = new Map();
    return (key) => (known.has(key) ? known : known.set(key, make(key))).get(key);
}

/** @param {number} array */
async function inflate(array) {
    const text = atob(document.getElementsByClassName("array")[array].textContent ?? "");
    const bytes = new Uint8Array(text.length);
    for (let k = 0; k < text.length; k++) {
        bytes[k] = text.charCodeAt(k);
    }
    // @ts-ignore: TypeScript 4 does not know this class.
    const inflater = new DecompressionStream("deflate");
    const stream = new Response(bytes).body?.pipeThrough(inflater);
    return new Uint8Array(await new Response(stream).arrayBuffer());
}

export class Varints {
    /** @param {Uint8Array} bytes */
    constructor(bytes) {
        this.bytes = bytes;
        this.at = 0;
    }

    get done() {
        return this.at >= this.bytes.length;
    }

    next() {
        let byte = this.bytes[this.at++];
        if (byte < 128) {
            return (byte >> 1) ^ -(byte & 1);
        }
        const negative = byte & 1;
        let size = (byte & 127) >> 1;
        for (let weight = 64; byte > 127; weight *= 128) {
            byte = this.bytes[this.at++];
            size += (byte & 127) * weight;
        }
        return negative ? -size - 1 : size;
    }
}

/** @param {number} array */
export async function readVarints(array) {
    return new Varints(await inflate(array));
}

/**
 * @param {number} array
 * @param {boolean} summed Each was written as its difference from the one before.
 */
export async function readNumbers(array, summed) {
    const source = await readVarints(array);
    const numbers = new Float64Array(source.bytes.length);
    let count = 0;
    for (let value = 0; !source.done; count++) {
        numbers[count] = value = source.next() + (summed ? value : 0);
    }
    return numbers.subarray(0, count);
}

export const readLines = memo(async (/** @type {number} */ array) =>
    new TextDecoder().decode(await inflate(array)).split("\n"),
);

/**
 * Gives x, y and z of each point.
 * @param {PackedPoints} packed
 * @param {Float64Array} [counts] The length of each run; 1 by default.
 */
export async function readPoints(packed, counts) {
    const steps = await readNumbers(packed.points, false);
    const points = new Float64Array(steps.length),
        count = steps.length / 3;
    for (let axis = 0; axis < 3; axis++) {
        for (let run = 0, k = 0, first = 0; k < count; run++) {
            let value = first;
            first += steps[axis * count + k];
            for (const end = k + (counts ? counts[run] : 1); k < end; k++) {
                value += steps[axis * count + k];
                points[3 * k + axis] = value * packed.step;
            }
        }
    }
    return points;
}

/**
 * The place of a value among increasing whole numbers, or -1. It is soonest found near `near`.
 * @param {Float64Array} sorted
 * @param {number} value
 */
export function placeIn(sorted, value, near = 0) {
    const bound = Math.max(0, Math.min(sorted.length - 1, near + value - sorted[near]));
    if (sorted[bound] === value) {
        return bound;
    }
    let low = Math.min(near, bound),
        high = Math.max(near, bound);
    while (low < high) {
        const middle = (low + high) >> 1;
        if (sorted[middle] < value) {
            low = middle + 1;
        } else {
            high = middle;
        }
    }
    return sorted[low] === value ? low : -1;
}
