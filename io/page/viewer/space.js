/* A pane that shows the surfaces of a volume's regions, or a mesh, from any side. */
import { hasImage, header } from "./data.js";
import { REGION, regionOf } from "./darts.js";
import { make } from "./dom.js";
import { drawHighlight, highlightOf } from "./highlight.js";
import { themedPixel } from "./paint.js";
import { Pane } from "./pane.js";
import { goTo, pickDart } from "./picking.js";
import { dot, lineOf, loadPlaced } from "./places.js";
import { loadRegions } from "./regions.js";
import { spaceDart } from "./sketch.js";
import { coloursOf, shownMask, state, update, updateView } from "./state.js";
import {
    MOST_TRIANGLES,
    chooseTriangles,
    hitTriangle,
    loadSurface,
    voxelTriangles,
} from "./surface.js";
import { Renderer } from "./webgl.js";

/** On screen, the least size of a typical edge for edges to be drawn, and for darts. */
const WIRE_SIZES = { edges: 7, darts: 60 };
const MOST_WIRES = 400000;
const NO_TRIANGLES = { points: new Float32Array(), regions: [] };

/** The middle and the size of what is shown; every level has those of the first that was. */
const stage = { middle: [0, 0, 0], size: 0 };

/**
 * @param {ArrayLike<number>} points
 * @param {number[]} sizes Of a unit along each axis.
 */
function setStage(points, sizes) {
    const low = [Infinity, Infinity, Infinity],
        high = low.map((value) => -value);
    for (let k = 0; k < points.length; k++) {
        low[k % 3] = Math.min(low[k % 3], points[k]);
        high[k % 3] = Math.max(high[k % 3], points[k]);
    }
    stage.middle = low.map((value, a) => (value + high[a]) / 2);
    let farthest = 0;
    for (let k = 0; k < points.length; k += 3) {
        const along = (/** @type {number} */ a) =>
            ((points[k + a] - stage.middle[a]) * sizes[a]) ** 2;
        farthest = Math.max(farthest, along(0) + along(1) + along(2));
    }
    stage.size = 2 * Math.sqrt(farthest) || 1;
    if (low[2] === high[2]) {
        Object.assign(state.camera, { turn: 0, tilt: 0 });
    }
}

export class SpacePane extends Pane {
    constructor() {
        super("The surfaces. Arrows turn, plus and minus zoom, and Enter picks in the middle.");
        const picture = make("canvas"),
            gl = picture.getContext("webgl2");
        this.element.prepend(picture);
        this.renderer = gl && new Renderer(gl);
        this.sizes = [0, 1, 2].map((a) => header.spacing[a] || 1);
        /** @type {Record<string, import("./surface.js").Triangles>} */
        this.triangles = { all: NO_TRIANGLES, picked: NO_TRIANGLES };
        this.shown = new Uint8Array([0, 1]);
        /** What the batches were made for. */
        this.made = { all: "", edges: "", darts: "" };
        /** @type {import("./highlight.js").Highlight | null} */
        this.highlight = null;
    }

    get scale() {
        return (0.96 * state.camera.zoom * Math.min(this.width, this.height)) / (stage.size || 1);
    }

    /** The map to x and y on screen, and to depth. A volume has z up, and a mesh y. */
    get rows() {
        const { turn, tilt, shift } = state.camera,
            { scale } = this;
        const [s, c, up, on] = [Math.sin(turn), Math.cos(turn), Math.sin(tilt), Math.cos(tilt)];
        return [
            [c, s, 0],
            [s * up, -c * up, -on],
            [-s * on, c * on, -up],
        ].map(([x, y, z], k) => {
            const row = (header.shape.length ? [x, y, z] : [x, z, -y]).map(
                (value, a) => value * scale * this.sizes[a],
            );
            const middle =
                k < 2 ? [this.width, this.height][k] / 2 + shift[k] * scale * stage.size : 0;
            return [...row, middle - dot(row, stage.middle)];
        });
    }

    async prepare() {
        const [regions, surface, highlight] = await Promise.all([
            loadRegions(this.level),
            loadSurface(this.level),
            highlightOf(this.level),
        ]);
        const colours = regions ? coloursOf(regions) : [0, themedPixel("surface")];
        const load = (/** @type {string} */ name, /** @type {Uint8Array | null} */ mask) => {
            const triangles = (this.triangles[name] = !mask
                ? NO_TRIANGLES
                : surface
                  ? chooseTriangles(surface, mask)
                  : regions
                    ? voxelTriangles(regions.raster, mask)
                    : NO_TRIANGLES);
            const tints = new Uint32Array(3 * triangles.regions.length);
            triangles.regions.forEach((region, k) => tints.fill(colours[region], 3 * k, 3 * k + 3));
            this.renderer?.load(name, triangles.points, tints);
        };
        const key = JSON.stringify([this.level, state.style, themedPixel("ink"), ...state.hidden]);
        if (this.made.all !== key) {
            this.shown = regions ? shownMask(regions) : this.shown;
            load("all", this.shown);
            this.made.all = key;
        }
        load(
            "picked",
            highlight.mask?.map((chosen, region) => chosen & this.shown[region]) ?? null,
        );
        this.highlight = highlight;
        const points = this.triangles.all.points.length
            ? this.triangles.all.points
            : (await loadPlaced(this.level))?.points;
        if (!stage.size && points?.length) {
            setStage(points, this.sizes);
        }
    }

    /** Loads the edges or the darts, if either is large enough to be seen, and tells which. */
    async prepareWires() {
        const scale = this.scale * Math.min(...this.sizes);
        const map =
            hasImage && scale < (this.level < 2 ? 12 : 2) ? null : await loadPlaced(this.level);
        const name =
            map &&
            map.typical * scale > WIRE_SIZES.darts &&
            (!hasImage || scale > WIRE_SIZES.darts) &&
            map.ids.length < MOST_WIRES
                ? "darts"
                : "edges";
        if (!map || (map.typical * scale < WIRE_SIZES.edges && this.triangles.all.regions.length)) {
            return "";
        }
        if (this.made[name] !== this.made.all) {
            const inks = [
                hasImage || header.dimension > 1 ? "line" : "ink",
                "removed",
                "contracted",
            ].map(themedPixel);
            const points = [],
                tints = [],
                drawn = new Uint8Array(map.cells[1].firsts.length);
            for (let dart = 0; dart < map.ids.length && tints.length < 4 * MOST_WIRES; dart++) {
                if (
                    (!map.regions || this.shown[regionOf(map, dart)]) &&
                    (name === "darts" || !drawn[map.cells[1].of[dart]])
                ) {
                    drawn[map.cells[1].of[dart]] = 1;
                    const line = name === "darts" ? spaceDart(map, dart) : lineOf(map, dart);
                    const fate = name === "darts" || map.fates[dart] >> 2 ? map.fates[dart] & 3 : 0;
                    for (let k = 1; k < line.length; k++) {
                        points.push(...line[k - 1], ...line[k]);
                        tints.push(inks[fate], inks[fate]);
                    }
                }
            }
            this.renderer?.load(name, new Float32Array(points), new Uint32Array(tints));
            this.made[name] = this.made.all;
        }
        return name;
    }

    async draw() {
        this.clear();
        const wires = await this.prepareWires(),
            { renderer, rows, highlight } = this;
        const depth = this.scale * stage.size,
            paper = themedPixel("paper");
        const fade = [
            ...[0, 8, 16].map((shift) => ((paper >> shift) & 255) / 255),
            this.triangles.picked.regions.length ? 0.72 : 0,
        ];
        renderer?.begin(rows, [this.width, this.height, 2 * depth]);
        renderer?.draw("all", fade);
        renderer?.draw(wires, fade, (wires === "darts" ? 8 : 1.5) / depth);
        renderer?.forgetDepth();
        renderer?.draw("picked", [0, 0, 0, 0]);
        const project = (/** @type {number[]} */ at) =>
            rows.slice(0, 2).map((row) => dot(at, row) + row[3]);
        const map = highlight?.map;
        if (highlight && map) {
            drawHighlight(
                this.pen,
                highlight,
                project,
                (dart) => spaceDart(map, dart).map(project),
                [],
            );
        }
        const count = this.triangles.all.regions.length;
        this.canvas.dataset.view = JSON.stringify({ rows, triangles: count });
        this.setCaption(
            !renderer
                ? "surfaces need WebGL 2, which this browser lacks"
                : count >= MOST_TRIANGLES
                  ? "too many triangles to draw them all: hide some labels"
                  : "",
        );
    }

    /**
     * @param {number} x
     * @param {number} y
     * @param {boolean} shifted
     */
    drag(x, y, shifted) {
        const { camera } = state,
            unit = this.scale * stage.size || 1;
        updateView({
            camera: shifted
                ? { ...camera, shift: [camera.shift[0] + x / unit, camera.shift[1] + y / unit] }
                : { ...camera, turn: camera.turn - x / 150, tilt: camera.tilt + y / 150 },
        });
    }

    /**
     * @param {number} factor
     * @param {number[]} point
     */
    zoomAt(factor, point) {
        const { camera } = state,
            unit = this.scale * stage.size || 1;
        const zoom = Math.max(0.25, Math.min(500, camera.zoom * factor));
        const shift = [this.width, this.height].map(
            (size, k) =>
                camera.shift[k] + ((point[k] - size / 2) / unit) * (camera.zoom / zoom - 1),
        );
        updateView({ camera: { ...camera, zoom, shift } });
    }

    /** @param {number[]} point */
    async pickAt(point) {
        const { level, rows } = this,
            { kind } = state;
        const hit =
            hitTriangle(this.triangles.picked, rows, point) ??
            hitTriangle(this.triangles.all, rows, point);
        const map = hit && kind !== REGION ? await loadPlaced(level) : null;
        const item = !hit
            ? -1
            : kind === REGION
              ? hit.region
              : map
                ? pickDart(map, kind, hit.point, map.regions ? hit.region : -1)
                : -1;
        await (item < 0 ? update({ pick: null }) : goTo({ level, kind, item }));
    }
}
