/* The darts of a level, as io/page/darts.c wrote them. The page knows a dart by its place in `ids`
 * and a cell by its place in `firsts`; -1 is one that lies outside the window. */
import { header, memo, placeIn, readNumbers, readVarints } from "./data.js";

/** In place of a cell's dimension. */
export const DART = -1,
    REGION = -2;
/** A fate is one of these or 0, plus four times the dimension of the cell that goes. */
export const REMOVED = 1,
    CONTRACTED = 2;

/**
 * @typedef {import("./data.js").Varints} Source
 * @typedef {{of: Int32Array, firsts: number[], names: number[],
 *     outside: Map<number, number>}} Cells
 *     By dart its cell; by cell its first dart here and the id of its smallest; and by that id the
 *     cells whose smallest dart is outside the window.
 * @typedef {{ids: Float64Array, alphas: Int32Array[], cells: Cells[], fates: Float64Array,
 *     regions: Float64Array | null}} Darts
 */

/**
 * @param {Float64Array} ids
 * @param {Source} source
 */
function decodeInvolution(ids, source) {
    const unknown = -2,
        alpha = new Int32Array(ids.length).fill(unknown);
    for (let dart = 0; dart < ids.length; dart++) {
        if (alpha[dart] === unknown) {
            const image = (alpha[dart] = placeIn(ids, ids[dart] + source.next(), dart));
            if (image >= 0) {
                alpha[image] = dart;
            }
        }
    }
    return alpha;
}

/**
 * @param {Float64Array} ids
 * @param {Int32Array[]} within The involutions that stay in a cell.
 * @param {Source} source
 * @returns {Cells}
 */
function decodeCells(ids, within, source) {
    /** @type {Cells} */
    const cells = { of: new Int32Array(ids.length), firsts: [], names: [], outside: new Map() };
    for (let dart = 0; dart < ids.length; dart++) {
        let earlier = dart;
        for (let j = 0; j < within.length && (earlier < 0 || earlier >= dart); j++) {
            earlier = within[j][dart];
        }
        if (earlier >= 0 && earlier < dart) {
            cells.of[dart] = cells.of[earlier];
            continue;
        }
        const name = ids[dart] - source.next(),
            smallest = placeIn(ids, name, dart);
        let cell =
            smallest < 0
                ? cells.outside.get(name)
                : smallest < dart
                  ? cells.of[smallest]
                  : undefined;
        if (cell === undefined) {
            cell = cells.firsts.push(dart) - 1;
            cells.names.push(name);
            if (smallest < 0) {
                cells.outside.set(name, cell);
            }
        }
        cells.of[dart] = cell;
    }
    return cells;
}

/** Gives null for a level whose darts were left out. */
export const loadDarts = memo(
    /** @returns {Promise<Darts | null>} */ async (/** @type {number} */ level) => {
        const packed = header.levels[level].darts;
        if (!packed) {
            return null;
        }
        const [ids, fates, regions, ...sources] = await Promise.all([
            readNumbers(packed.ids, true),
            readNumbers(packed.fates, false),
            packed.regions === undefined ? null : readNumbers(packed.regions, true),
            ...[...packed.alphas, ...packed.cells].map(readVarints),
        ]);
        const alphas = packed.alphas.map((_, i) => decodeInvolution(ids, sources[i]));
        const cells = alphas.map((_, i) =>
            decodeCells(
                ids,
                alphas.filter((_, j) => j !== i),
                sources[alphas.length + i],
            ),
        );
        return { ids, alphas, cells, fates, regions };
    },
);

/**
 * @param {Darts} darts
 * @param {number} kind
 * @param {number} dart
 */
export function cellOf(darts, kind, dart) {
    return kind === DART ? dart : darts.cells[kind].of[dart];
}

/**
 * @param {Darts} darts
 * @param {number} kind
 * @param {number} cell
 */
export function dartOf(darts, kind, cell) {
    return kind === DART ? cell : darts.cells[kind].firsts[cell];
}

/**
 * The id of a cell's smallest dart.
 * @param {Darts} darts
 * @param {number} kind
 * @param {number} cell
 */
export function nameOf(darts, kind, cell) {
    return kind === DART ? darts.ids[cell] : darts.cells[kind].names[cell];
}

/**
 * The region that a dart bounds, or -1.
 * @param {Darts} darts
 * @param {number} dart
 */
export function regionOf(darts, dart) {
    return darts.regions ? darts.regions[darts.cells[header.dimension].of[dart]] : -1;
}

/**
 * @param {number} level
 * @param {number} lower
 * @param {number} kind
 */
async function readWindows(level, lower, kind) {
    const packed = header.levels[level].darts;
    const array = packed?.windows?.[level - 1 - lower]?.[kind + 1];
    const [darts, below] = await Promise.all([loadDarts(level), loadDarts(lower)]);
    if (!darts || !below || array === undefined || packed?.down === undefined) {
        return null;
    }
    const [down, source] = await Promise.all([readNumbers(packed.down, true), readVarints(array)]);
    const starts = [0],
        items = new Int32Array(source.bytes.length);
    for (let cell = 0, count = 0, near = 0; !source.done; cell++) {
        let name = down[dartOf(darts, kind, cell)];
        for (const end = count + source.next(); count < end; count++) {
            name += source.next();
            const dart = placeIn(below.ids, name, near);
            near = Math.max(dart, 0);
            items[count] =
                dart >= 0
                    ? cellOf(below, kind, dart)
                    : (below.cells[kind]?.outside.get(name) ?? -1);
        }
        starts.push(count);
    }
    return { starts, items };
}

/**
 * The windows of a level's cells in a lower one, end to end; null if the page lacks them. The key
 * is the two levels and the kind, with spaces between.
 */
export const loadWindows = memo((/** @type {string} */ key) => {
    const [level, lower, kind] = key.split(" ").map(Number);
    return readWindows(level, lower, kind);
});
