/* The regions of a slice. Pixels are painted screen pixel by screen pixel, so the cost does not
 * grow with the image; a modeler's polygons are paths. */
import { header, memo } from "./data.js";
import { regionOf } from "./darts.js";
import { themed } from "./dom.js";
import { cssColour, pixelAt, rasterSteps } from "./regions.js";
import { fillPath, strokePath } from "./sketch.js";
import { state } from "./state.js";

/**
 * @typedef {{regions: import("./regions.js").Regions, colours: Uint32Array}} Coat
 *     `colours` is by region.
 */

/**
 * A colour of the style sheet, as ImageData has it.
 * @param {string} name
 */
export function themedPixel(name) {
    const rgb = parseInt(themed(name).slice(1), 16);
    return 0xff000000 | ((rgb & 255) << 16) | (rgb & 0xff00) | (rgb >> 16);
}

/**
 * @param {number} a
 * @param {number} b
 * @param {number} share Of `b`, out of 256.
 */
export function blend(a, b, share) {
    const rest = 256 - share;
    return (
        0xff000000 |
        ((((a & 0xff00ff) * rest + (b & 0xff00ff) * share) >>> 8) & 0xff00ff) |
        ((((a & 0xff00) * rest + (b & 0xff00) * share) >>> 8) & 0xff00)
    );
}

/** By screen pixel along one axis, its part of a place in the raster, or far below 0. */
function rasterOffsets(
    /** @type {number} */ count,
    /** @type {number} */ axis,
    /** @type {number} */ scale,
) {
    const start = header.start[axis] ?? 0,
        stop = header.stop[axis] ?? 1;
    return Int32Array.from({ length: count }, (_, k) => {
        const at = state.centre[axis] + (k + 0.5 - count / 2) / scale;
        return at < start || at >= stop
            ? -(2 ** 29)
            : Math.floor((at - start) / header.stride) * (rasterSteps[axis] ?? 0);
    });
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {number[]} scales Screen pixels to one of the image, across and down.
 * @param {Coat} coat
 * @param {{raster: Uint32Array, ink: number, share: number, mask: Uint8Array | null, faded:
 *     number}} lines The borders to draw, and how far what is not in the mask fades.
 */
export function paintPixels(pen, scales, coat, { raster, ink, share, mask, faded }) {
    const { width, height } = pen.canvas,
        picture = pen.createImageData(width, height);
    const out = new Uint32Array(picture.data.buffer),
        under = coat.regions.raster;
    const [columns, rows] = [width, height].map((count, k) =>
        rasterOffsets(count, state.axes[k], scales[k] * devicePixelRatio),
    );
    const slice = pixelAt(
        state.centre.map((at, a) => (state.axes.includes(a) ? header.start[a] : at)),
    );
    const accent = themedPixel("accent"),
        paper = themedPixel("paper"),
        { colours } = coat;
    const rim = Math.ceil(devicePixelRatio);
    const at = (/** @type {number} */ x, /** @type {number} */ y) => {
        const pixel = slice + columns[x] + rows[y];
        return pixel >= 0 ? raster[pixel] : 0;
    };
    for (let y = 0; y < height; y++) {
        const row = slice + rows[y],
            above = slice + rows[Math.max(0, y - 1)];
        if (y > rim && rows[y - rim - 1] === rows[y + rim]) {
            out.copyWithin(y * width, (y - 1) * width, y * width);
            continue;
        }
        for (let x = 0, left = 0; x < width; x++) {
            const pixel = row + columns[x],
                region = pixel < 0 ? 0 : raster[pixel];
            let colour = pixel < 0 ? 0 : colours[under[pixel]];
            if (mask && colour && !mask[region]) {
                colour = blend(colour, paper, faded);
            }
            if (
                share &&
                (region !== left ||
                    region !== (above + columns[x] < 0 ? 0 : raster[above + columns[x]]))
            ) {
                colour = blend(colour || paper, ink, mask && !mask[region] ? share / 2 : share);
            }
            if (
                mask &&
                region &&
                mask[region] &&
                !(
                    mask[at(x - rim, y)] &&
                    mask[at(x + rim, y)] &&
                    mask[at(x, y - rim)] &&
                    mask[at(x, y + rim)]
                )
            ) {
                colour = accent;
            }
            out[y * width + x] = colour;
            left = region;
        }
    }
    pen.putImageData(picture, 0, 0);
}

/** By region, the rings of its faces and the box around them. */
const polygonsOf = memo((/** @type {import("./places.js").Placed} */ map) => {
    /** @type {Map<number, {path: Path2D, box: number[]}>} */
    const polygons = new Map();
    const { alphas, ends, starts, points } = map;
    for (const first of map.cells[2].firsts.filter((dart) => regionOf(map, dart) > 0)) {
        const polygon = polygons.get(regionOf(map, first)) ?? {
            path: new Path2D(),
            box: [Infinity, Infinity, -Infinity, -Infinity],
        };
        const { path, box } = polygon;
        polygons.set(regionOf(map, first), polygon);
        let dart = first,
            begun = false;
        do {
            const edge = map.cells[1].of[dart],
                count = starts[edge + 1] - starts[edge];
            for (let k = 0; k + 1 < count; k++, begun = true) {
                const place = 3 * (starts[edge] + (ends[dart] & 1 ? count - 1 - k : k));
                const x = points[place],
                    y = points[place + 1];
                path[begun ? "lineTo" : "moveTo"](x, y);
                box[0] = Math.min(box[0], x);
                box[1] = Math.min(box[1], y);
                box[2] = Math.max(box[2], x);
                box[3] = Math.max(box[3], y);
            }
            dart = alphas[1][alphas[0][dart]];
        } while (dart !== first);
        path.closePath();
    }
    return [...polygons];
});

/**
 * Fills the regions of a whole 2D map, unless `colours` is null, and outlines those in the mask.
 * The pen is in the image's coordinates.
 * @param {CanvasRenderingContext2D} pen
 * @param {import("./places.js").Placed} map
 * @param {number[][]} view Its least and greatest corner.
 * @param {Uint32Array | null} colours
 * @param {Uint8Array | null} mask
 * @param {number} faded
 * @param {number} scale
 */
export function paintPolygons(pen, map, [low, high], colours, mask, faded, scale) {
    const paper = themedPixel("paper"),
        chosen = new Path2D();
    for (const [region, { path, box }] of polygonsOf(map)) {
        if (box[0] > high[0] || box[1] > high[1] || box[2] < low[0] || box[3] < low[1]) {
            continue;
        }
        if (colours?.[region]) {
            fillPath(
                pen,
                path,
                cssColour(blend(colours[region], paper, mask?.[region] === 0 ? faded : 0)),
            );
        }
        if (mask?.[region]) {
            chosen.addPath(path);
        }
    }
    strokePath(pen, chosen, themed("accent"), 3 / scale);
}
