/* A pane that shows a level of a 2D pyramid, or a slice of a larger one. */
import { header, isCropped } from "./data.js";
import { REGION, regionOf } from "./darts.js";
import { axisName, themed } from "./dom.js";
import { drawHighlight, highlightOf, stripOf } from "./highlight.js";
import { blend, paintPixels, paintPolygons, themedPixel } from "./paint.js";
import { Pane } from "./pane.js";
import { pickDart } from "./picking.js";
import { dartsIn, edgesIn, loadPlaced } from "./places.js";
import { labelOf, loadRegions, pixelAt, titleOf } from "./regions.js";
import { drawDarts, drawVertices, planeDart, spaceDart, strokePath } from "./sketch.js";
import { coloursOf, shownMask, state, update, updateView } from "./state.js";

/** On screen, the least size of a pixel for darts, and for their ids. */
const DART_SCALE = 32,
    NUMBER_SCALE = 170;
/** Below this, many polygons look no different from their pixels, which are quicker. */
const POLYGON_SCALE = 2.5,
    FEW_DARTS = 20000;
/** A draw that takes more milliseconds than this is not repeated while the camera moves. */
const QUICK_DRAW = 14;
/** Out of 256, how far what is not picked fades. */
const FADED = 150;

export class PlanePane extends Pane {
    constructor() {
        super("The level. Arrows pan, plus and minus zoom, and Enter picks what is in the middle.");
        /** @type {import("./regions.js").Regions | null} */
        this.regions = null;
        /** @type {import("./paint.js").Coat | null} */
        this.coat = null;
        /** @type {import("./highlight.js").Highlight | null} */
        this.highlight = null;
        this.last = { cost: 0, corners: [[0], [0]], picture: document.createElement("canvas") };
    }

    /** Screen pixels to one of the image, across and down. */
    get scales() {
        const sizes = state.axes.map((a) => (header.dimension > 2 && header.spacing[a]) || 1);
        const fit = Math.min(
            ...[this.width - 24, this.height - 24].map(
                (room, k) =>
                    Math.max(1, room) /
                    sizes[k] /
                    (header.stop[state.axes[k]] - header.start[state.axes[k]] || 1),
            ),
        );
        return sizes.map((size) => size * fit * state.zoom);
    }

    /** Whether the level has polygons that leave the sides of the pixels. */
    get isStraight() {
        return header.scheme === "modeler" && header.dimension === 2 && this.level >= 3;
    }

    get inset() {
        return Math.max(4.5, Math.min(10, 0.1 * this.scales[0]));
    }

    /**
     * From the image to the screen.
     * @returns {import("./sketch.js").Projection}
     */
    get projection() {
        const { scales, width, height } = this,
            {
                centre,
                axes: [u, v],
            } = state;
        return (point) => [
            width / 2 + (point[u] - centre[u]) * scales[0],
            height / 2 + (point[v] - centre[v]) * scales[1],
        ];
    }

    /** @param {number[]} point */
    unproject([x, y]) {
        const point = [...state.centre],
            { scales } = this;
        point[state.axes[0]] += (x - this.width / 2) / scales[0];
        point[state.axes[1]] += (y - this.height / 2) / scales[1];
        return point;
    }

    async prepare() {
        const outlined = state.style === "outlines";
        [this.regions, this.highlight] = await Promise.all([
            loadRegions(this.level),
            highlightOf(this.level),
        ]);
        const regions = outlined || !this.regions ? await loadRegions(0) : this.regions;
        const shown = regions && shownMask(regions);
        this.coat = regions && {
            regions,
            colours: coloursOf(regions).map((colour, region) => (shown?.[region] ? colour : 0)),
        };
    }

    /** @param {boolean} hurried */
    async draw(hurried) {
        if (hurried && this.last.cost > QUICK_DRAW) {
            const [from, to] = this.last.corners.map(this.projection);
            this.pen.clearRect(0, 0, this.width, this.height);
            this.pen.drawImage(
                this.last.picture,
                from[0],
                from[1],
                to[0] - from[0],
                to[1] - from[1],
            );
            return;
        }
        [this.width, this.height] = [this.element.clientWidth, this.element.clientHeight];
        const small = header.levels[this.level].counts[0] < FEW_DARTS;
        const straight = this.isStraight && (small || this.scales[0] >= POLYGON_SCALE);
        const wanted =
            straight || small || !this.regions || this.scales[0] >= (this.level ? 8 : DART_SCALE);
        const map = header.dimension <= 2 && wanted ? await loadPlaced(this.level) : null;
        const began = performance.now();
        this.clear();
        const corners = [this.unproject([0, 0]), this.unproject([this.width, this.height])];
        const darts = this.drawLevel(map, straight, corners);
        this.drawPick();
        Object.assign(this.last.picture, { width: this.canvas.width, height: this.canvas.height })
            .getContext("2d")
            ?.drawImage(this.canvas, 0, 0);
        Object.assign(this.last, { corners, cost: performance.now() - began });
        this.canvas.dataset.view = JSON.stringify({ corners, darts });
        this.setCaption(
            header.shape
                .flatMap((_, a) =>
                    state.axes.includes(a) ? [] : `${axisName(a)} = ${Math.floor(state.centre[a])}`,
                )
                .join(", "),
        );
    }

    /**
     * Tells how many darts it drew.
     * @param {import("./places.js").Placed | null} map
     * @param {boolean} straight
     * @param {number[][]} corners
     */
    drawLevel(map, straight, corners) {
        const {
                pen,
                regions,
                scales: [scale],
            } = this,
            mask = this.highlight?.mask ?? null;
        const edges = map ? edgesIn(map, corners[0], corners[1]) : [];
        const detailed =
            header.dimension === 2 &&
            map !== null &&
            (scale >= DART_SCALE || (scale >= 16 && map.typical * scale >= 70));
        const outlined = state.style === "outlines",
            paper = themedPixel("paper");
        const coat =
            this.coat && detailed
                ? {
                      ...this.coat,
                      colours: this.coat.colours.map(
                          (colour) => colour && blend(colour, paper, 150),
                      ),
                  }
                : this.coat;
        const polygons = straight && map !== null && !isCropped && regions !== null;
        // Lines fade as the cells shrink on screen, or they would hide all else.
        const pixels = header.levels[0].counts[header.dimension + 1];
        const cells = header.levels[this.level].counts[header.dimension + 1];
        const size =
            scale *
            (pixels / (map ? cells : (header.levels[this.level].regionCount ?? 1))) **
                (1 / header.dimension);
        const strength = outlined
            ? Math.min(0.9, Math.max(0.2, size / 12))
            : Math.min(0.5, (size - 8) / 50);
        const ink = outlined && header.scheme === "irregular" ? "outline" : "line";
        if (coat && (outlined || !polygons)) {
            paintPixels(pen, this.scales, coat, {
                raster: (regions ?? coat.regions).raster,
                ink: themedPixel(ink),
                faded: FADED,
                share:
                    map && header.dimension === 2 ? 0 : Math.round(128 * Math.max(0, strength)) * 2,
                mask: polygons ? null : mask,
            });
        }
        if (!map) {
            return 0;
        }
        const path = new Path2D(),
            { starts, points } = map;
        for (const edge of edges) {
            for (let k = starts[edge]; k < starts[edge + 1]; k++) {
                path[k > starts[edge] ? "lineTo" : "moveTo"](points[3 * k], points[3 * k + 1]);
            }
        }
        pen.save();
        pen.scale(scale, scale);
        pen.translate(-corners[0][0], -corners[0][1]);
        if (polygons) {
            paintPolygons(
                pen,
                map,
                corners,
                coat && !outlined ? coat.colours : null,
                mask,
                FADED,
                scale,
            );
        }
        pen.globalAlpha = detailed ? 0.25 : Math.max(regions ? 0.15 : 0.7, strength);
        strokePath(
            pen,
            path,
            themed(detailed || !coat ? "ink" : ink),
            1 / scale / devicePixelRatio,
        );
        pen.restore();
        if (!detailed && map.typical * scale >= 14) {
            drawVertices(pen, map, edges, this.projection, themed(coat ? ink : "ink"));
        }
        const darts = detailed ? dartsIn(map, 1, edges) : [];
        drawDarts(pen, map, darts, this.projection, this.inset, scale >= NUMBER_SCALE);
        return darts.length;
    }

    /**
     * A dart on screen.
     * @param {import("./places.js").Placed} map
     * @param {number} dart
     */
    dartLine(map, dart) {
        return header.dimension === 2
            ? planeDart(map, dart, this.projection, this.inset)
            : spaceDart(map, dart).map(this.projection);
    }

    drawPick() {
        const { highlight } = this,
            map = highlight?.map;
        if (highlight && map) {
            drawHighlight(
                this.pen,
                highlight,
                this.projection,
                (dart) => this.dartLine(map, dart),
                stripOf(highlight),
            );
        }
    }

    /**
     * @param {number} x
     * @param {number} y
     */
    drag(x, y) {
        updateView({ centre: this.unproject([this.width / 2 - x, this.height / 2 - y]) });
    }

    /**
     * @param {number} factor
     * @param {number[]} point
     */
    zoomAt(factor, point) {
        const zoom = Math.max(
            0.25,
            Math.min(state.zoom * factor, (state.zoom * 900) / this.scales[0]),
        );
        const fixed = this.unproject(point);
        updateView({
            zoom,
            centre: state.centre.map((at, a) => fixed[a] + ((at - fixed[a]) * state.zoom) / zoom),
        });
    }

    /** @param {number[]} point */
    hover(point) {
        const at = this.unproject(point),
            region = this.regions?.raster[pixelAt(at)];
        const place = header.shape.map((_, a) => `${axisName(a)} ${Math.floor(at[a])}`).join(", ");
        this.hint.value =
            !this.regions || !region
                ? ""
                : `${place} · region ${region}` +
                  (this.regions.labels ? ` · ${titleOf(labelOf(this.regions, region))}` : "");
    }

    /** @param {number[]} point */
    async pickAt(point) {
        const { level } = this,
            at = this.unproject(point),
            { kind } = state;
        let region = this.regions?.raster[pixelAt(at)] ?? 0;
        const straight = this.isStraight;
        const map = kind !== REGION || (straight && region) ? await loadPlaced(level) : null;
        const dart = map
            ? pickDart(map, kind, at.slice(0, 3), header.dimension > 2 ? region : -1)
            : -1;
        if (kind === REGION) {
            // A polygon need not hold the whole of a pixel.
            region = map && dart >= 0 && !isCropped ? regionOf(map, dart) : region;
        }
        update({
            pick:
                kind === REGION
                    ? region > 0
                        ? { level, kind, item: region }
                        : null
                    : dart >= 0
                      ? { level, kind, item: dart }
                      : null,
        });
    }
}
