/* The darts, cells and regions of each level, on a logarithmic scale. */
import { header } from "./data.js";
import { REGION } from "./darts.js";
import { byId, counted, make, swatch } from "./dom.js";
import { state, update } from "./state.js";

const PLOT = { left: 34, right: 290, top: 8, bottom: 104 };
const SERIES_COLOURS = ["#d6609a", "#8a919c", "#2f8fdd", "#e69f00", "#14a77c", "#9b6fe0"];

/**
 * @param {string} tag
 * @param {Record<string, string | number>} attributes
 */
function shape(tag, attributes, text = "") {
    const element = document.createElementNS(byId("chart").namespaceURI, tag);
    Object.entries(attributes).forEach(([name, value]) =>
        element.setAttribute(name, String(value)),
    );
    element.textContent = text;
    return element;
}

export function showChart() {
    const { levels } = header,
        last = levels.length - 1;
    const series = Array.from({ length: header.dimension + 3 }, (_, k) => ({
        kind: k + REGION,
        colour: SERIES_COLOURS[k % SERIES_COLOURS.length],
        counts: levels.map((level) => (k ? level.counts[k - 1] : level.regionCount)),
    }));
    const decades = Math.max(1, Math.ceil(Math.log10(levels[0].counts[0] || 1)));
    const x = (/** @type {number} */ level) =>
        PLOT.left + 6 + ((PLOT.right - PLOT.left - 6) * level) / (last || 1);
    const y = (/** @type {number} */ count) =>
        PLOT.bottom - ((PLOT.bottom - PLOT.top) * Math.log10(Math.max(1, count))) / decades;
    const parts = [shape("path", { d: `M${x(state.level)} 0V${PLOT.bottom + 4}`, class: "now" })];
    for (let power = 0; power <= decades; power += Math.ceil(decades / 4)) {
        parts.push(
            shape("path", { d: `M${PLOT.left} ${y(10 ** power)}H${PLOT.right}`, class: "rule" }),
            shape(
                "text",
                { x: PLOT.left - 4, y: y(10 ** power) + 3, "text-anchor": "end" },
                (10 ** power).toLocaleString("en", { notation: "compact" }),
            ),
        );
    }
    for (let level = 0; level <= last; level += Math.ceil((last + 1) / 10)) {
        parts.push(
            shape(
                "text",
                { x: x(level), y: PLOT.bottom + 15, "text-anchor": "middle" },
                `${level}`,
            ),
        );
    }
    for (const { colour, counts } of series) {
        const points = counts.flatMap((count, level) =>
            count === undefined ? [] : [[x(level), y(count)]],
        );
        parts.push(
            shape("polyline", { points: points.join(" "), stroke: colour }),
            ...(points.length > 40
                ? []
                : points.map(([cx, cy]) => shape("circle", { cx, cy, r: 2, fill: colour }))),
        );
    }
    const chart = byId("chart");
    chart.replaceChildren(...parts);
    chart.onclick = ({ clientX }) => {
        const box = chart.getBoundingClientRect(),
            at = ((clientX - box.left) / box.width) * 300;
        update({ level: Math.max(0, Math.min(last, Math.round((at - x(0)) / (x(1) - x(0))))) });
    };
    byId("counts").replaceChildren(
        ...series.flatMap(({ kind, colour, counts }) => {
            const count = counts[state.level];
            return count === undefined ? [] : make("li", {}, swatch(colour), counted(count, kind));
        }),
    );
}
