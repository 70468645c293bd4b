/* The pick as a pane shows it: itself, its receptive field or its ancestors, and its strip. */
import { header } from "./data.js";
import { DART, REGION } from "./darts.js";
import { themed } from "./dom.js";
import { inequalitiesOf, traceOf } from "./links.js";
import { dartsIn, dot, lineOf, loadPlaced, moved } from "./places.js";
import { loadRegions, maskOf } from "./regions.js";
import { addDisc, addLine, fillPath, strokePath } from "./sketch.js";
import { state } from "./state.js";

/**
 * @typedef {import("./places.js").Point} Point
 * @typedef {{mask: Uint8Array | null, map: import("./places.js").Placed | null, lines: Point[][],
 *     dots: Point[], darts: number[], bounds: number[][], near: Point[]}} Highlight
 *     `mask` is by region. `bounds` are inequalities, to be drawn about the points `near`.
 */

/** More cells than this are shown by their regions alone, or in part. */
const MOST_HIGHLIGHTED = 40000;

/**
 * @param {number} level
 * @returns {Promise<Highlight>}
 */
export async function highlightOf(level) {
    /** @type {Highlight} */
    const found = { mask: null, map: null, lines: [], dots: [], darts: [], bounds: [], near: [] };
    const { pick } = state,
        trace = pick && (await traceOf(pick, level));
    if (!pick || !trace) {
        return found;
    }
    const regions = await loadRegions(level),
        { kind } = pick,
        cells = trace.items;
    if (kind === REGION) {
        return { ...found, mask: regions && maskOf(regions, cells) };
    }
    const [map, own] = await Promise.all([loadPlaced(level), loadPlaced(pick.level)]);
    if (!map || !own) {
        return found;
    }
    const owners = kind === header.dimension && level + pick.level > 0 ? map.regions : null;
    found.mask =
        owners &&
        regions &&
        maskOf(
            regions,
            cells.map((cell) => owners[cell]),
        );
    found.map = map;
    found.darts = kind === DART ? cells : level === pick.level ? [pick.item] : [];
    found.bounds = (await inequalitiesOf(pick)).map((numbers) => numbers.map(Number));
    found.near = lineOf(own, pick.item).slice(0, kind === 0 ? 1 : undefined);
    if (kind === 0) {
        found.dots = cells.map((cell) => lineOf(map, map.cells[0].firsts[cell])[0]);
    } else if (kind > 0 && !(found.mask && cells.length > MOST_HIGHLIGHTED / 8)) {
        const edges = new Set(dartsIn(map, kind, cells).map((dart) => map.cells[1].of[dart]));
        found.lines = [...edges]
            .slice(0, MOST_HIGHLIGHTED)
            .map((edge) => lineOf(map, map.cells[1].firsts[edge]));
    }
    return found;
}

/**
 * What satisfies the inequalities, in the slice and near the cell.
 * @param {Highlight} highlight
 * @returns {Point[]}
 */
export function stripOf({ bounds, near }) {
    const ranges = state.axes
        .map((axis) => near.map((point) => point[axis]))
        .map((values) => [Math.min(...values) - 1.5, Math.max(...values) + 1.5]);
    const box = [
        [0, 0],
        [1, 0],
        [1, 1],
        [0, 1],
    ].map((ends) =>
        state.centre
            .slice(0, 3)
            .map(
                (value, axis) =>
                    ranges[state.axes.indexOf(axis)]?.[ends[state.axes.indexOf(axis)]] ?? value,
            ),
    );
    return bounds.reduce(
        (polygon, bound) =>
            polygon.flatMap((to, k) => {
                const from = polygon[(k || polygon.length) - 1];
                const [a, b] = [from, to].map((point) => dot(point, bound) - bound[3]);
                return [
                    ...(a * b < 0 ? [moved(from, a / (a - b), moved(to, -1, from))] : []),
                    ...(b <= 0 ? [to] : []),
                ];
            }),
        bounds.length ? box : [],
    );
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Highlight} highlight
 * @param {import("./sketch.js").Projection} project
 * @param {(dart: number) => Point[]} dartLine On screen.
 * @param {Point[]} strip
 */
export function drawHighlight(pen, { lines, dots, darts }, project, dartLine, strip) {
    const [band, cells, thick] = [new Path2D(), new Path2D(), new Path2D()];
    addLine(band, [...strip, ...strip.slice(0, 1)].map(project));
    fillPath(pen, band, `${themed("strip")}48`);
    strokePath(pen, band, themed("strip"), 1.5);
    const many = lines.length > 300;
    lines.forEach((line) => addLine(cells, line.map(project)));
    [
        ...dots,
        ...(many || lines.length < 2
            ? []
            : lines.flatMap((line) => [line[0], line[line.length - 1]])),
    ].forEach((point) => addDisc(cells, project(point), dots.length ? 5 : 1.5));
    for (const line of darts.slice(0, MOST_HIGHLIGHTED).map(dartLine)) {
        addLine(thick, line);
        addDisc(thick, line[0], 2);
    }
    const alone = lines.length + dots.length === 0;
    strokePath(pen, cells, themed("paper"), many ? 2 : 6);
    strokePath(pen, cells, themed("accent"), many ? 1 : 3);
    strokePath(pen, thick, themed("paper"), alone ? 7 : 5);
    strokePath(pen, thick, themed(alone ? "accent" : "ink"), alone ? 4 : 2.5);
}
