/* Darts as the papers and the SVG dart view draw them: each face is shrunk a little, and its
 * outline cut into darts by a dot at each corner and a bar across each side. Sizes are on
 * screen. */
import { CONTRACTED, REMOVED } from "./darts.js";
import { themed } from "./dom.js";
import { apart, dot, heading, lineOf, moved, partOf } from "./places.js";

/**
 * @typedef {import("./places.js").Point} Point
 * @typedef {import("./places.js").Placed} Placed
 * @typedef {(point: Point) => Point} Projection
 */

/** @param {Point} vector */
function turned([x, y], side = 1) {
    return [-y * side, x * side];
}

/**
 * @param {Path2D} path
 * @param {Point[]} line
 */
export function addLine(path, line) {
    line.forEach(([x, y], k) => (k ? path.lineTo(x, y) : path.moveTo(x, y)));
}

/**
 * @param {Path2D} path
 * @param {Point} centre
 * @param {number} radius
 */
export function addDisc(path, [x, y], radius) {
    path.moveTo(x + radius, y);
    path.arc(x, y, radius, 0, 2 * Math.PI);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Path2D} path
 * @param {string} colour
 */
export function strokePath(pen, path, colour, width = 1) {
    Object.assign(pen, { strokeStyle: colour, lineWidth: width });
    pen.stroke(path);
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Path2D} path
 * @param {string} colour
 */
export function fillPath(pen, path, colour) {
    pen.fillStyle = colour;
    pen.fill(path, "evenodd");
}

/**
 * The line of a dart of a plane map on screen, from its dot to its bar.
 * @param {Placed} map
 * @param {number} dart
 * @param {Projection} project
 * @param {number} inset
 */
export function planeDart(map, dart, project, inset) {
    const normalsOf = (/** @type {number} */ of) => {
        const half = partOf(lineOf(map, of).map(project), 0.5),
            side = map.ends[of] & 2 ? 1 : -1;
        return { half, normals: half.slice(1).map((to, k) => turned(heading(half[k], to), side)) };
    };
    const { half, normals } = normalsOf(dart),
        next = map.alphas[1][dart];
    const ahead = heading(half[0], half[1]);
    const line = half.map((point, k) => {
        const a = normals[k] ?? normals[k - 1],
            b = normals[k - 1] ?? a;
        return moved(point, inset / Math.max(0.4, 1 + dot(a, b)), moved(a, 1, b));
    });
    const other = next < 0 ? normals[0] : normalsOf(next).normals[0];
    const cosine = Math.sqrt(Math.max(0, 1 + dot(normals[0], other)) / 2);
    const out =
        cosine < 1e-4 ? moved([0, 0], -1, ahead) : heading([0, 0], moved(other, 1, normals[0]));
    if (dot(out, ahead) < 0 && cosine < 0.65) {
        // The face wraps round the vertex.
        return [moved(half[0], inset * Math.SQRT2, out), ...line];
    }
    const most = Math.max(inset * Math.SQRT2, Math.min(6 * inset, 0.7 * apart(half[0], half[1])));
    return [moved(half[0], Math.min(inset / cosine, most), out), ...line.slice(1)];
}

/**
 * The line of a dart in space: half of its edge, moved a little into its face.
 * @param {Placed} map
 * @param {number} dart
 */
export function spaceDart(map, dart) {
    const half = partOf(lineOf(map, dart), 0.48),
        ahead = heading(half[0], half[1]);
    const { alphas } = map,
        inset = 0.16 * Math.min(apart(half[0], half[1]), map.typical / 2);
    // Where the next edge runs straight on, a later one tells on which side the face lies.
    for (let next = alphas[1][dart], tries = 0; next >= 0 && tries < 8; tries++) {
        const beside = heading(half[0], lineOf(map, next)[1] ?? half[0]),
            cosine = dot(beside, ahead);
        if (Math.abs(cosine) < 0.999) {
            const inward = heading([0, 0, 0], moved(beside, -cosine, ahead));
            const lost = Math.min(4, Math.sqrt((1 + cosine) / (1 - cosine)));
            half[0] = moved(half[0], inset * lost, ahead);
            return half.map((point) => moved(point, inset, inward));
        }
        next = alphas[1][alphas[0][next]] ?? -1;
    }
    return half;
}

/**
 * @param {CanvasRenderingContext2D} pen
 * @param {Placed} map
 * @param {number[]} edges
 * @param {Projection} project
 * @param {string} colour
 */
export function drawVertices(pen, { starts, points }, edges, project, colour) {
    const dots = new Path2D();
    for (const k of edges.flatMap((edge) => [starts[edge], starts[edge + 1] - 1])) {
        addDisc(dots, project([points[3 * k], points[3 * k + 1]]), 1.7);
    }
    pen.fillStyle = colour;
    pen.fill(dots);
}

/**
 * What the next step removes is red and open, and what it contracts blue and filled: a circle for
 * an edge, and a square for a vertex or a face. A cross marks a survivor beside them.
 * @param {CanvasRenderingContext2D} pen
 * @param {Placed} map
 * @param {number[]} darts
 * @param {Projection} project
 * @param {number} inset
 * @param {boolean} numbered
 */
export function drawDarts(pen, map, darts, project, inset, numbered) {
    const [lines, marks] = [0, 0].map(() => [new Path2D(), new Path2D(), new Path2D()]);
    const dots = new Path2D(),
        size = inset * 0.5;
    const colours = ["ink", "removed", "contracted"].map(themed);
    Object.assign(pen, {
        fillStyle: colours[0],
        font: "10px system-ui, sans-serif",
        textAlign: "center",
        textBaseline: "middle",
    });
    for (const dart of darts) {
        const line = planeDart(map, dart, project, inset),
            fate = map.fates[dart];
        const end = line[line.length - 1],
            across = turned(heading(line[line.length - 2], end));
        addLine(lines[fate & 3], line);
        addLine(lines[fate & 3], [moved(end, size, across), moved(end, -size, across)]);
        addDisc(dots, line[0], Math.max(2.1, inset * 0.36));
        const [before, middle] = partOf(line, 0.55).slice(-2),
            along = heading(before, middle);
        if (fate >> 2 === 1) {
            addDisc(marks[fate & 3], middle, size);
        } else if (fate) {
            marks[fate & 3].rect(middle[0] - size, middle[1] - size, 2 * size, 2 * size);
        } else if (map.alphas.some((alpha) => map.fates[alpha[dart]])) {
            const arm = moved(along, 1, turned(along));
            [arm, turned(arm)].forEach((it) =>
                addLine(marks[0], [moved(middle, -size * 0.8, it), moved(middle, size * 0.8, it)]),
            );
        }
        if (numbered) {
            const text = String(map.ids[dart]),
                inward = turned(along, map.ends[dart] & 2 ? 1 : -1);
            const [x, y] = moved(
                middle,
                size + 7 + 2.9 * (text.length - 1) * Math.abs(inward[0]),
                inward,
            );
            pen.fillText(text, x, y);
        }
    }
    lines.forEach((path, k) => strokePath(pen, path, colours[k], 1.3));
    pen.fillStyle = colours[0];
    pen.fill(dots);
    fillPath(pen, marks[REMOVED], themed("paper"));
    fillPath(pen, marks[CONTRACTED], colours[CONTRACTED]);
    marks.forEach((path, k) => strokePath(pen, path, colours[k], 1.2));
}
