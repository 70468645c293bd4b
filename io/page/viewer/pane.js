/* A canvas with a caption, which turns the mouse, fingers and keys into moves, zooms and picks. */
import { header } from "./data.js";
import { make } from "./dom.js";

export class Pane {
    /** @param {string} description */
    constructor(description) {
        this.level = 0;
        this.width = this.height = 1;
        this.canvas = make("canvas", { tabIndex: 0, ariaLabel: description });
        this.canvas.setAttribute("role", "application");
        this.pen = /** @type {CanvasRenderingContext2D} */ (this.canvas.getContext("2d"));
        this.caption = make("figcaption");
        this.hint = make("output");
        this.element = make("figure", {}, this.canvas, this.caption, this.hint);
        this.listenToPointers();
        this.canvas.addEventListener(
            "wheel",
            (event) => {
                event.preventDefault();
                const pixels = event.deltaY * (event.deltaMode ? 30 : event.ctrlKey ? 5 : 1);
                this.zoomAt(2 ** (-pixels / 300), [event.offsetX, event.offsetY]);
            },
            { passive: false },
        );
    }

    listenToPointers() {
        /** @type {Map<number, number[]>} */
        const down = new Map();
        let travelled = 0;
        this.canvas.onpointerdown = (event) => {
            this.canvas.setPointerCapture(event.pointerId);
            travelled = down.size ? Infinity : 0;
            down.set(event.pointerId, [event.offsetX, event.offsetY]);
        };
        this.canvas.onpointermove = (event) => {
            const from = down.get(event.pointerId),
                to = [event.offsetX, event.offsetY];
            if (!from) {
                return this.hover(to);
            }
            down.set(event.pointerId, to);
            travelled += Math.hypot(to[0] - from[0], to[1] - from[1]);
            const other = [...down.values()].find((point) => point !== to);
            if (other) {
                const [was, is] = [from, to].map(([x, y]) =>
                    Math.hypot(x - other[0], y - other[1]),
                );
                this.zoomAt(is / was || 1, other);
            } else {
                this.drag(to[0] - from[0], to[1] - from[1], event.shiftKey || event.buttons > 1);
            }
        };
        this.canvas.onpointerup = (event) => {
            if (down.delete(event.pointerId) && travelled < 5) {
                this.pickAt([event.offsetX, event.offsetY]);
            }
        };
        this.canvas.onpointercancel = (event) => down.delete(event.pointerId);
    }

    /**
     * Tells whether the key was one of the view's.
     * @param {KeyboardEvent} event
     */
    press({ key, shiftKey }) {
        const middle = [this.width / 2, this.height / 2],
            step = 40;
        const way = {
            ArrowLeft: [step, 0],
            ArrowRight: [-step, 0],
            ArrowUp: [0, step],
            ArrowDown: [0, -step],
        }[key];
        const factor = { "+": 1.5, "=": 1.5, "-": 1 / 1.5 }[key];
        if (way) {
            this.drag(way[0], way[1], shiftKey);
        } else if (factor) {
            this.zoomAt(factor, middle);
        } else if (key === "Enter") {
            this.pickAt(middle);
        }
        return Boolean(way || factor || key === "Enter");
    }

    /** Clears the canvas, at the size that it now has on screen. */
    clear() {
        const { clientWidth, clientHeight } = this.element;
        [this.width, this.height] = [Math.max(1, clientWidth), Math.max(1, clientHeight)];
        this.canvas.width = Math.round(this.width * devicePixelRatio);
        this.canvas.height = Math.round(this.height * devicePixelRatio);
        this.pen.scale(devicePixelRatio, devicePixelRatio);
        this.pen.lineJoin = this.pen.lineCap = "round";
    }

    /** @param {string} [detail] */
    setCaption(detail) {
        this.caption.replaceChildren(
            make("b", {}, `${this.level} ${header.levels[this.level].name}`),
            detail ? ` · ${detail}` : "",
        );
    }

    /* What each kind of pane does. Points are on screen. */

    /** Fetches what the level and the pick need. */
    async prepare() {}
    /**
     * @param {boolean} _hurried The camera is moving.
     * @returns {Promise<void> | void}
     */
    draw(_hurried) {}
    /**
     * @param {number} _x
     * @param {number} _y
     * @param {boolean} _shifted
     */
    drag(_x, _y, _shifted) {}
    /**
     * @param {number} _factor
     * @param {number[]} _point
     */
    zoomAt(_factor, _point) {}
    /** @param {number[]} _point */
    hover(_point) {}
    /** @param {number[]} _point */
    async pickAt(_point) {}
}
