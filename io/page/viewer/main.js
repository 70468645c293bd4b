/* Lays out the panes, and keeps the page in step with the state. Until it is, it is aria-busy. */
import { showChart } from "./chart.js";
import { setUpControls, showControls } from "./controls.js";
import { hasImage, header, memo } from "./data.js";
import { byId } from "./dom.js";
import { showLabels } from "./labels.js";
import { noticeFor } from "./notice.js";
import { showPick } from "./panel.js";
import { PlanePane } from "./plane.js";
import { SpacePane } from "./space.js";
import { changes, state } from "./state.js";

/** Milliseconds of stillness after which a hurried picture is drawn in full. */
const SETTLING = 120;

const onGrid = header.shape.length > 0,
    drawable = header.levels.some((level) => level.darts?.places || level.surface);
const paneKinds = [
    ...(hasImage || (onGrid && header.dimension <= 2) ? [PlanePane] : []),
    ...((hasImage ? header.dimension === 3 : drawable && (!onGrid || header.dimension === 3))
        ? [SpacePane]
        : []),
];
const panesOfSide = memo((/** @type {number} */ _side) => paneKinds.map((Kind) => new Kind()));

/** @type {import("./pane.js").Pane[]} */
let panes = [];
const pending = { change: true, view: false, running: false, settling: 0 };
/** What the panel is about. */
const described = { pick: state.pick, style: state.style };

async function showChange() {
    const levels = state.beside < 0 ? [state.level] : [state.level, state.beside],
        before = panes.length;
    panes = paneKinds.flatMap((_, k) =>
        levels.map((level, side) => Object.assign(panesOfSide(side)[k], { level })),
    );
    if (panes.length !== before) {
        const focused = panes.find(({ canvas }) => canvas === document.activeElement);
        byId("panes").replaceChildren(...panes.map(({ element }) => element));
        byId("panes").dataset.count = String(panes.length);
        focused?.canvas.focus();
    }
    byId("notice").textContent = noticeFor(levels);
    showControls();
    showChart();
    await Promise.all([showLabels(), ...panes.map((pane) => pane.prepare())]);
}

async function catchUp() {
    while (pending.change || pending.view) {
        await new Promise(requestAnimationFrame);
        const { change, settling } = pending,
            began = performance.now();
        Object.assign(pending, { change: false, view: false });
        await (change && showChange());
        await Promise.all(panes.map((pane) => pane.draw(!change && settling !== 0)));
        performance.clearMeasures();
        performance.measure("draw", { start: began });
        if (described.pick !== state.pick || described.style !== state.style) {
            Object.assign(described, { pick: state.pick, style: state.style });
            await new Promise(requestAnimationFrame);
            await showPick(byId("pick"));
        }
    }
}

async function wake() {
    document.body.ariaBusy = "true";
    if (!pending.running) {
        pending.running = true;
        try {
            await catchUp();
        } catch (error) {
            byId("notice").textContent = `This page cannot be shown here: ${error}`;
            throw error;
        } finally {
            Object.assign(pending, { running: false });
            document.body.ariaBusy = String(pending.settling !== 0);
        }
    }
}

changes.addEventListener("change", () => {
    pending.change = true;
    wake();
});
changes.addEventListener("view", () => {
    clearTimeout(pending.settling);
    pending.settling = setTimeout(() => {
        Object.assign(pending, { settling: 0, view: true });
        wake();
    }, SETTLING);
    pending.view = true;
    wake();
});

document.title = byId("title").textContent = header.file.replace(/\.html$/i, "");
byId("summary").textContent = [
    `${header.dimension}D ${header.scheme} pyramid`,
    header.shape.join(" × "),
]
    .filter(Boolean)
    .join(", ");
setUpControls(() => panes);
wake();
