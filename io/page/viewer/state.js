/* What the user has chosen. Whoever changes it says so, and the page then catches up. */
import { hasImage, header } from "./data.js";
import { REGION } from "./darts.js";

export const state = {
    level: header.level,
    /** The level beside it, or -1. */
    beside: -1,
    /** "own", "distinct" or "outlines". */
    style: "own",
    /** What a click picks. */
    kind: hasImage ? REGION : Math.min(2, header.dimension),
    /** @type {import("./links.js").Pick | null} */
    pick: null,
    /**
     * The labels that are not drawn.
     * @type {Set<string>}
     */
    hidden: new Set(header.dimension === 3 && header.scheme !== "irregular" ? ["0"] : []),
    /** The axes of the image that run across and down a slice. */
    axes: [0, 1],
    /** The point in the middle of a slice, which also tells the slice. */
    centre: [0, 1, 2, ...header.shape.slice(3)].map((_, a) =>
        a >= header.shape.length
            ? (a % 2) / 2
            : a < 2
              ? (header.start[a] + header.stop[a]) / 2
              : Math.floor((header.start[a] + header.stop[a]) / 2) + 0.5,
    ),
    /** How many times larger than what fits its pane a slice is. */
    zoom: 1,
    /** The view of the surfaces: two angles, a zoom, and a shift as a share of their size. */
    camera: { turn: 0.6, tilt: 0.35, zoom: 1, shift: [0, 0] },
};

export const changes = new EventTarget();

/** @param {Partial<typeof state>} change */
export function update(change) {
    Object.assign(state, change);
    changes.dispatchEvent(new Event("change"));
}

/** The same for a change of the cameras alone, which the panes answer sooner. */
export function updateView(/** @type {Partial<typeof state>} */ change) {
    Object.assign(state, change);
    changes.dispatchEvent(new Event("view"));
}

/**
 * By region, whether it is drawn.
 * @param {import("./regions.js").Regions} regions
 */
export function shownMask({ own, numbers, labels }) {
    const shown = new Uint8Array(own.length);
    numbers.forEach((region, k) => {
        shown[region] = Number(!state.hidden.has(labels ? labels[k] : String(region)));
    });
    return shown;
}

/**
 * By region, its colour in the chosen style.
 * @param {import("./regions.js").Regions} regions
 */
export function coloursOf(regions) {
    return state.style === "distinct" ? regions.distinct : regions.own;
}
