/* The toolbar and the keys. */
import { hasImage, header } from "./data.js";
import { DART, REGION, loadDarts, regionOf } from "./darts.js";
import { axisName, byId, kindName, make } from "./dom.js";
import { pickSearched, showLabels, showMatching } from "./labels.js";
import { goTo } from "./picking.js";
import { state, update, updateView } from "./state.js";

const KIND_KEYS = ["r", "d", "v", "e", "f"];
const STYLES =
    header.scheme === "irregular"
        ? { own: "Mean colours", distinct: "Label colours", outlines: "Outlines" }
        : { own: "Label colours", outlines: "Outlines" };

/**
 * @param {string} id
 * @param {[string | number, string][]} options
 * @param {(value: string) => void} choose
 */
function offer(id, options, choose) {
    const select = byId(id);
    select.append(
        ...options.map(([value, text]) => make("option", { value: String(value) }, text)),
    );
    select.onchange = () => choose(select.value);
    /** @type {HTMLElement} */ (select.parentElement).hidden = options.length < 2;
}

/**
 * @param {number} axis
 * @param {number} index
 */
function showSlice(axis, index) {
    const within = Math.max(header.start[axis], Math.min(header.stop[axis] - 1, index));
    update({ centre: state.centre.map((at, a) => (a === axis ? within + 0.5 : at)) });
}

/** @param {number[]} axes Those of the slice, which is then shown whole. */
function fitSlice(axes) {
    const centre = state.centre.map((at, a) =>
        a >= header.shape.length
            ? at
            : axes.includes(a)
              ? (header.start[a] + header.stop[a]) / 2
              : Math.max(header.start[a], Math.min(header.stop[a] - 1, Math.floor(at))) + 0.5,
    );
    update({ axes, centre, zoom: 1, camera: { ...state.camera, zoom: 1, shift: [0, 0] } });
}

/**
 * Steps along an involution, from a dart of the picked region or else the first.
 * @param {number} i
 */
async function stepAlong(i) {
    const { pick } = state,
        level = pick?.level ?? state.level,
        darts = await loadDarts(level);
    if (darts && i <= header.dimension) {
        const item =
            pick && pick.kind !== REGION
                ? darts.alphas[i][pick.item]
                : darts.ids.findIndex((_, dart) => !pick || regionOf(darts, dart) === pick.item);
        await (item >= 0 &&
            goTo({ level, kind: pick && pick.kind !== REGION ? pick.kind : DART, item }));
    }
}

/** @param {number} kind */
function chooseKind(kind) {
    const { pick } = state;
    if (kind <= header.dimension && (hasImage || kind !== REGION)) {
        update({
            kind,
            pick: pick && pick.kind !== REGION && kind !== REGION ? { ...pick, kind } : pick,
        });
    }
}

/**
 * What a key does outside the panes.
 * @param {string} key
 * @returns {(() => unknown) | undefined}
 */
function actionOf(key) {
    const last = header.levels.length - 1,
        styles = Object.keys(STYLES);
    const across = header.shape.findIndex((_, a) => !state.axes.includes(a));
    const climb = (/** @type {number} */ by) => () =>
        update({ level: Math.max(0, Math.min(last, state.level + by)) });
    const leaf = (/** @type {number} */ by) => () =>
        across >= 0 && showSlice(across, Math.floor(state.centre[across]) + by);
    if (/^\d$/.test(key)) {
        return () => stepAlong(Number(key));
    }
    return KIND_KEYS.includes(key)
        ? () => chooseKind(KIND_KEYS.indexOf(key) + REGION)
        : {
              "[": climb(-1),
              "]": climb(1),
              PageDown: climb(-1),
              PageUp: climb(1),
              ",": leaf(-1),
              ".": leaf(1),
              b: () => update({ beside: state.beside < 0 ? Math.max(0, state.level - 1) : -1 }),
              c: () => update({ style: styles[(styles.indexOf(state.style) + 1) % styles.length] }),
              Home: () => fitSlice(state.axes),
              Escape: () => update({ pick: null }),
              "/": () => byId("search").focus(),
          }[key];
}

/** @param {() => import("./pane.js").Pane[]} panes */
function listenToKeys(panes) {
    document.addEventListener("keydown", (event) => {
        const { target, key } = event,
            pane = panes().find(({ canvas }) => canvas === target);
        const isControl = target instanceof HTMLInputElement || target instanceof HTMLSelectElement;
        if (target === byId("search") && key === "Escape") {
            panes()[0]?.canvas.focus();
        } else if (
            target === byId("search") ||
            (event.ctrlKey && !event.altKey) ||
            event.metaKey ||
            (isControl && key.length > 1 && key !== "Escape")
        ) {
            return;
        }
        const action = target === byId("search") ? () => {} : actionOf(key);
        action?.();
        if (
            action ||
            (pane ?? (target === document.body || key.length === 1 ? panes()[0] : null))?.press(
                event,
            )
        ) {
            event.preventDefault();
        }
    });
}

/** @param {() => import("./pane.js").Pane[]} panes */
export function setUpControls(panes) {
    const { levels, shape, dimension } = header,
        sliced = hasImage && dimension > 2 ? shape : [];
    Object.assign(byId("level"), {
        max: levels.length - 1,
        oninput: () => update({ level: byId("level").valueAsNumber }),
    });
    offer(
        "beside",
        [
            [-1, "none"],
            ...levels.map(({ name }, k) => /** @type {[number, string]} */ ([k, `${k} ${name}`])),
        ],
        (value) => update({ beside: Number(value) }),
    );
    offer("style", hasImage ? Object.entries(STYLES) : [], (style) => update({ style }));
    offer(
        "kind",
        Array.from(
            { length: dimension + 3 },
            (_, k) => /** @type {[number, string]} */ ([k + REGION, kindName(k + REGION)]),
        ).slice(hasImage ? 0 : 1),
        (value) => chooseKind(Number(value)),
    );
    offer(
        "axes",
        sliced.flatMap((_, v) =>
            sliced
                .slice(0, v)
                .map(
                    (_, u) =>
                        /** @type {[string, string]} */ ([
                            `${u},${v}`,
                            `${axisName(u)}, ${axisName(v)}`,
                        ]),
                ),
        ),
        (value) => fitSlice(value.split(",").map(Number)),
    );
    byId("slices").append(
        ...sliced.map((_, a) =>
            make(
                "label",
                {},
                axisName(a),
                make("input", {
                    type: "range",
                    id: `slice${a}`,
                    min: `${header.start[a]}`,
                    max: `${header.stop[a] - 1}`,
                    oninput: () => showSlice(a, byId(`slice${a}`).valueAsNumber),
                }),
            ),
        ),
    );
    byId("fit").onclick = () => fitSlice(state.axes);
    byId("show").onclick = () => showMatching(true);
    byId("hide").onclick = () => showMatching(false);
    byId("search").oninput = showLabels;
    byId("search").onkeydown = async ({ key }) => {
        if (key === "Enter" && (await pickSearched())) {
            panes()[0]?.canvas.focus();
        } else if (key === "Enter") {
            byId("found").value = "not in this level";
        }
    };
    byId("slicing").hidden = sliced.length === 0;
    if (!hasImage) {
        byId("search").placeholder = "“dart 40” or “face 8”";
    }
    byId("listing").hidden = !hasImage;
    new ResizeObserver(() => updateView({})).observe(byId("panes"));
    matchMedia("(prefers-color-scheme: dark)").onchange = () => update({});
    listenToKeys(panes);
}

export function showControls() {
    for (const id of /** @type {const} */ (["level", "beside", "style", "kind", "axes"])) {
        byId(id).value = String(state[id]);
    }
    byId("level").ariaValueText = byId("name").value =
        `${state.level} ${header.levels[state.level].name}`;
    byId("slices")
        .querySelectorAll("input")
        .forEach((slider, a) => {
            slider.valueAsNumber = Math.floor(state.centre[a]);
            /** @type {HTMLElement} */ (slider.parentElement).hidden = state.axes.includes(a);
        });
}
