/* The list of labels: it finds them by number or by name, and shows or hides them. */
import { header, labelNames, memo, placeIn } from "./data.js";
import { DART, REGION, loadDarts } from "./darts.js";
import { byId, counted, linkTo, make, swatch } from "./dom.js";
import { goTo } from "./picking.js";
import { cssColour, loadRegions, titleOf } from "./regions.js";
import { coloursOf, state, update } from "./state.js";

const MOST_LISTED = 150;

/** Each label with its regions, in increasing order. Without labels, each region is its own. */
const groupsOf = memo((/** @type {import("./regions.js").Regions} */ { numbers, labels }) => {
    /** @type {Map<string, number[]>} */
    const groups = new Map();
    numbers.forEach((region, k) => {
        const label = labels ? labels[k] : String(region);
        if (!groups.get(label)?.push(region)) {
            groups.set(label, [region]);
        }
    });
    return [...groups].sort(([a], [b]) => Number(a) - Number(b));
});

/** The labels that match the search, the exact ones first. */
async function matchingLabels() {
    const regions = await loadRegions(state.level),
        query = byId("search").value.trim().toLowerCase();
    const nameIn = (/** @type {string} */ label) =>
        (regions?.labels && labelNames.get(label)?.toLowerCase()) || "";
    const found = (regions ? groupsOf(regions) : []).filter(
        ([label]) => !query || label === query || nameIn(label).includes(query),
    );
    const isExact = (/** @type {string} */ label) =>
        Number(label === query || nameIn(label) === query);
    return query ? found.sort(([a], [b]) => isExact(b) - isExact(a)) : found;
}

/**
 * Picks the next of a label's regions.
 * @param {number[]} regions
 */
function pickNext(regions) {
    const at = state.pick?.kind === REGION ? regions.indexOf(state.pick.item) : -1;
    return goTo({ level: state.level, kind: REGION, item: regions[(at + 1) % regions.length] });
}

/** @param {string} text */
export function searchFor(text) {
    byId("search").value = text;
    byId("search").focus();
    update({});
}

/** Picks what the search names: a label, or such as "region 7" or "edge 40". Tells if it could. */
export async function pickSearched() {
    const { level } = state,
        words = ["region", "dart", "vertex", "edge", "face", "volume"];
    const [, word, id] = /^(\w+) +(\d+)$/.exec(byId("search").value.trim().toLowerCase()) ?? [];
    const kind = words.indexOf(word) + REGION,
        [first] = await matchingLabels();
    if (kind < REGION || kind > header.dimension) {
        await (first && pickNext(first[1]));
        return Boolean(first);
    }
    const ids = kind < DART ? (await loadRegions(level))?.numbers : (await loadDarts(level))?.ids;
    const place = ids ? placeIn(ids, Number(id)) : -1;
    await (place >= 0 && goTo({ level, kind, item: kind < DART ? Number(id) : place }));
    return place >= 0;
}

/**
 * Shows or hides all that match the search.
 * @param {boolean} shown
 */
export async function showMatching(shown) {
    for (const [label] of await matchingLabels()) {
        state.hidden[shown ? "delete" : "add"](label);
    }
    update({});
}

let listed = "";

export async function showLabels() {
    const [regions, found] = await Promise.all([loadRegions(state.level), matchingLabels()]);
    const list = byId("labels"),
        key = `${state.level} ${state.style} ${byId("search").value}`;
    if (listed !== key) {
        listed = key;
        list.replaceChildren(
            ...found.slice(0, MOST_LISTED).map(([label, members]) => {
                const title = regions?.labels ? titleOf(label) : `region ${label}`;
                const onchange = () => {
                    state.hidden[state.hidden.has(label) ? "delete" : "add"](label);
                    update({});
                };
                return make(
                    "li",
                    {},
                    make("input", {
                        type: "checkbox",
                        value: label,
                        ariaLabel: `Show ${title}`,
                        onchange,
                    }),
                    linkTo(
                        () => pickNext(members),
                        swatch(cssColour(regions ? coloursOf(regions)[members[0]] : 0)),
                        title,
                    ),
                    make(
                        "span",
                        { className: "quiet" },
                        [
                            labelNames.has(label) ? label : "",
                            members.length > 1 ? counted(members.length, REGION) : "",
                        ]
                            .filter(Boolean)
                            .join(" · "),
                    ),
                );
            }),
        );
        byId("found").value = !regions
            ? ""
            : found.length > MOST_LISTED
              ? `${MOST_LISTED} of ${found.length.toLocaleString("en")}`
              : `${found.length} found`;
    }
    list.querySelectorAll("input").forEach((box) => {
        box.checked = !state.hidden.has(box.value);
    });
}
