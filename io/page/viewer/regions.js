/* The regions of a level, as io/page/regions.c wrote them. */
import { header, labelNames, memo, placeIn, readLines, readNumbers, readVarints } from "./data.js";

/**
 * @typedef {{raster: Uint32Array, numbers: Float64Array, labels: string[] | null,
 *     own: Uint32Array, distinct: Uint32Array}} Regions
 *     `labels` is by place in `numbers`. The colours are by region, as ImageData has them: the
 *     library's own, and ones that tell regions apart.
 */

export const rasterShape = header.start.map((start, a) =>
    Math.ceil((header.stop[a] - start) / header.stride),
);
export const rasterSteps = rasterShape.map((_, a) =>
    rasterShape.slice(0, a).reduce((product, size) => product * size, 1),
);

const loadRaster = memo(async (/** @type {number} */ array) => {
    const source = await readVarints(array);
    const raster = new Uint32Array(rasterShape.reduce((product, size) => product * size));
    const guesses = [rasterShape[0], 1, rasterShape[0] * (rasterShape[1] ?? 1)];
    for (let k = 0, greatest = 0; k < raster.length; k++) {
        const code = source.next();
        if (code >= 0 && code < 3) {
            raster[k] = raster[k - guesses[code]];
        } else {
            raster[k] = code < 0 ? greatest + code : (greatest += code - 3);
        }
    }
    return raster;
});

/** A region has the colour of its first pixel, and so keeps it from level to level. */
function colourByPixel(/** @type {Uint32Array} */ raster, /** @type {number} */ count) {
    const colours = new Uint32Array(count);
    for (let k = 0; k < raster.length; k++) {
        if (!colours[raster[k]]) {
            const mixed = Math.imul(k + 1, 0x9e3779b1);
            colours[raster[k]] =
                ((Math.imul(mixed ^ (mixed >>> 15), 0x85ebca6b) >>> 7) & 0x7f7f7f) + 0xff686868;
        }
    }
    return colours;
}

export const loadRegions = memo(
    /** @returns {Promise<Regions | null>} */ async (/** @type {number} */ level) => {
        const { regions: packed, regionCount = 0 } = header.levels[level];
        if (!packed) {
            return null;
        }
        const [raster, numbers, steps, labels] = await Promise.all([
            loadRaster(packed.raster),
            readNumbers(packed.numbers, true),
            readNumbers(packed.colours, false),
            packed.labels === undefined ? null : readLines(packed.labels),
        ]);
        const own = new Uint32Array(regionCount + 1),
            plane = steps.length > numbers.length ? 1 : 0;
        for (let channel = 0; channel < 3; channel++) {
            for (let k = 0, byte = 0; k < numbers.length; k++) {
                byte += steps[plane * channel * numbers.length + k];
                own[numbers[k]] |= 0xff000000 | (byte << (8 * channel));
            }
        }
        const distinct = labels ? own : colourByPixel(raster, own.length);
        return { raster, numbers, labels, own, distinct };
    },
);

/**
 * Its label or else its number; "" outside the window.
 * @param {Regions} of
 * @param {number} region
 */
export function labelOf(of, region) {
    return of.labels ? (of.labels[placeIn(of.numbers, region)] ?? "") : String(region);
}

/** @param {string} label */
export function titleOf(label) {
    return labelNames.get(label) ?? `label ${label}`;
}

/** @param {number} colour */
export function cssColour(colour) {
    return `rgb(${colour & 255} ${(colour >> 8) & 255} ${(colour >> 16) & 255})`;
}

/**
 * The place in a raster of a point, or -1.
 * @param {number[]} point
 */
export function pixelAt(point) {
    const inside = header.start.every((start, a) => point[a] >= start && point[a] < header.stop[a]);
    return inside
        ? rasterSteps.reduce(
              (sum, step, a) =>
                  sum + step * Math.floor((point[a] - header.start[a]) / header.stride),
              0,
          )
        : -1;
}

/**
 * The middle of a pixel of a raster.
 * @param {number} pixel
 */
export function middleOf(pixel) {
    return rasterSteps.map(
        (step, a) =>
            header.start[a] + (Math.floor(pixel / step) % rasterShape[a]) * header.stride + 0.5,
    );
}

/**
 * By region, whether it is one of these.
 * @param {Regions} of
 * @param {Iterable<number>} regions
 */
export function maskOf(of, regions) {
    const mask = new Uint8Array(of.own.length);
    for (const region of regions) {
        mask[region] = 1;
    }
    return mask;
}

/**
 * The regions of one level that have pixels of some regions of another.
 * @param {Regions} from
 * @param {number[]} regions
 * @param {Regions} to
 */
export function overlap(from, regions, to) {
    if (from.raster === to.raster) {
        return regions;
    }
    const chosen = maskOf(from, regions),
        found = maskOf(to, chosen[0] ? [0] : []);
    for (let k = 0; k < from.raster.length; k++) {
        found[to.raster[k]] |= chosen[from.raster[k]];
    }
    return placesSet(found);
}

/** @param {Uint8Array} mask */
export function placesSet(mask) {
    const places = [];
    for (let k = mask.indexOf(1); k >= 0; k = mask.indexOf(1, k + 1)) {
        places.push(k);
    }
    return places;
}

/**
 * A region's row of the table, by column.
 * @param {number} level
 * @param {number} region
 */
export async function rowOf(level, region) {
    const of = await loadRegions(level),
        row = of ? placeIn(of.numbers, region) : -1;
    const columns = row < 0 ? [] : (header.levels[level].regions?.columns ?? []);
    return new Map(
        await Promise.all(
            columns.map(async ({ name, lines, texts }) => {
                const line = (await readLines(lines))[row];
                return /** @type {const} */ ([
                    name,
                    texts.length && line ? texts[Number(line)] : line,
                ]);
            }),
        ),
    );
}
