/* What a pick is in another level: the library's windows, followed a step at a time. */
import { header, isCropped, memo, readLines } from "./data.js";
import { DART, REGION, cellOf, loadDarts, loadWindows } from "./darts.js";
import { loadRegions, maskOf, overlap, placesSet } from "./regions.js";

/**
 * @typedef {{level: number, kind: number, item: number}} Pick
 *     `item` is a region, or the dart by which a cell was picked.
 * @typedef {{items: number[], partial: boolean}} Trace
 *     Regions or cells. It is partial if some may lie outside the window.
 */

/**
 * Between the pixels and the level above, the window of an n-cell is its region.
 * @param {number} from
 * @param {number[]} cells
 * @param {number} to
 */
async function stepByRegions(from, cells, to) {
    const [here, there, ours, theirs] = await Promise.all([
        loadDarts(from),
        loadDarts(to),
        loadRegions(from),
        loadRegions(to),
    ]);
    const regions = here?.regions;
    if (!regions || !there?.regions || !ours || !theirs) {
        return null;
    }
    const wanted = maskOf(
        theirs,
        overlap(
            ours,
            cells.map((cell) => regions[cell]),
            theirs,
        ),
    );
    const items = placesSet(Uint8Array.from(there.regions, (region) => wanted[region]));
    return { items, partial: isCropped && to < from };
}

/**
 * @param {number} kind
 * @param {number} from
 * @param {number[]} cells
 * @param {number} to
 * @returns {Promise<Trace | null>}
 */
async function stepTo(kind, from, cells, to) {
    const windows = await loadWindows(`${Math.max(from, to)} ${Math.min(from, to)} ${kind}`);
    if (!windows) {
        return kind === header.dimension && from + to === 1 ? stepByRegions(from, cells, to) : null;
    }
    const { starts, items } = windows,
        found = new Set(),
        given = new Set(cells);
    if (to < from) {
        for (const cell of cells) {
            items.subarray(starts[cell], starts[cell + 1]).forEach((item) => found.add(item));
        }
    }
    for (let cell = 0; to > from && cell + 1 < starts.length; cell++) {
        for (let k = starts[cell]; k < starts[cell + 1]; k++) {
            if (given.has(items[k])) {
                found.add(cell);
            }
        }
    }
    const partial = found.delete(-1) || (isCropped && to > from && found.size === 0);
    return { items: [...found].sort((a, b) => a - b), partial };
}

/**
 * The last stop on the way from one level to another. Some levels have windows further down than
 * the next, and those count.
 * @param {number} from
 * @param {number} to
 * @param {number} kind
 */
function levelBefore(from, to, kind) {
    const reach = (/** @type {number} */ level) =>
        header.levels[level].darts?.windows?.filter((kinds) => kind + 1 < kinds.length).length ?? 0;
    if (from < to) {
        return reach(to) >= to - from ? from : to - 1;
    }
    let before = from;
    while (before > to + 1 && reach(before) < before - to) {
        before--;
    }
    return before;
}

/** @type {WeakMap<Pick, (level: number) => Promise<Trace | null>>} */
const traces = new WeakMap();

/**
 * @param {Pick} pick
 * @param {number} level
 * @returns {Promise<Trace | null>}
 */
async function findTrace(pick, level) {
    if (pick.kind === REGION) {
        const [from, to] = await Promise.all([loadRegions(pick.level), loadRegions(level)]);
        const partial = (isCropped || header.stride > 1) && level < pick.level;
        return from && to && { items: overlap(from, [pick.item], to), partial };
    }
    if (level === pick.level) {
        const darts = await loadDarts(level);
        return darts && { items: [cellOf(darts, pick.kind, pick.item)], partial: false };
    }
    const before = levelBefore(pick.level, level, pick.kind);
    const last = await traceOf(pick, before);
    const next = last && (await stepTo(pick.kind, before, last.items, level));
    return last && next && { items: next.items, partial: next.partial || last.partial };
}

/**
 * The receptive field of a pick below, or its ancestors above; null if the page lacks them.
 * @param {Pick} pick
 * @param {number} level
 * @returns {Promise<Trace | null>}
 */
export function traceOf(pick, level) {
    const known = traces.get(pick) ?? memo((/** @type {number} */ to) => findTrace(pick, to));
    traces.set(pick, known);
    return known(level);
}

/**
 * The inequalities a x + b y + c z <= d of a picked cell, as [a, b, c, d, whether it is strict]. A
 * dart has those of its facet.
 * @param {Pick} pick
 */
export async function inequalitiesOf({ level, kind, item }) {
    const i = kind === DART ? header.dimension - 1 : kind;
    const array = header.levels[level].darts?.inequalities?.[i] ?? null;
    const darts = array === null ? null : await loadDarts(level);
    if (array === null || !darts) {
        return [];
    }
    const numbers = (await readLines(array))[cellOf(darts, i, item)].split(" ").map(BigInt);
    return Array.from({ length: numbers.length / 5 }, (_, k) =>
        numbers
            .slice(5 * k, 5 * k + 5)
            .map((value, m) => (k % 2 && m < 4 ? value - numbers[5 * (k - 1) + m] : value)),
    );
}
