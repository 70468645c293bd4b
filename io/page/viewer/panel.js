/* What is known of the pick. Whatever names a region or a cell is a link to it. */
import { header, labelNames, placeIn, readLines } from "./data.js";
import { DART, REGION, REMOVED, cellOf, dartOf, loadDarts, nameOf, regionOf } from "./darts.js";
import { counted, kindName, linkTo, make, refill, swatch } from "./dom.js";
import { searchFor } from "./labels.js";
import { inequalitiesOf, traceOf } from "./links.js";
import { goTo } from "./picking.js";
import { lineOf, loadPlaced } from "./places.js";
import { cssColour, labelOf, loadRegions, rowOf, titleOf } from "./regions.js";
import { coloursOf, state, update } from "./state.js";

/**
 * @typedef {import("./links.js").Pick} Pick
 * @typedef {import("./dom.js").Child} Child
 * @typedef {[string, ...Child[]]} Fact
 */

/**
 * The first few of many links, and a link that shows more.
 * @returns {Child[]}
 */
function abridged(
    /** @type {number[]} */ items,
    /** @type {(item: number) => Child} */ linkOf,
    most = 12,
) {
    const more = linkTo(
        () => {
            const rest = make(
                "span",
                { tabIndex: -1 },
                ...abridged(items.slice(most), linkOf, 200),
            );
            more.replaceWith(rest);
            rest.focus();
        },
        `and ${(items.length - most).toLocaleString("en")} more`,
    );
    return [
        ...items.slice(0, most).flatMap((item) => [linkOf(item), " "]),
        ...(items.length > most ? [more] : []),
    ];
}

/**
 * Makes links to the regions or the cells of a level.
 * @param {number} level
 * @param {number} kind
 */
async function linker(level, kind) {
    const regions = kind === REGION ? await loadRegions(level) : null;
    const darts = kind === REGION ? null : await loadDarts(level);
    return (/** @type {number} */ item) => {
        if (darts) {
            return linkTo(
                () => goTo({ level, kind, item: dartOf(darts, kind, item) }),
                String(nameOf(darts, kind, item)),
            );
        }
        if (!regions || placeIn(regions.numbers, item) < 0) {
            return make("span", { className: "item" }, item ? String(item) : "outside");
        }
        const label = labelOf(regions, item),
            name = regions.labels && labelNames.get(label);
        return Object.assign(
            linkTo(
                () => goTo({ level, kind, item }),
                swatch(cssColour(coloursOf(regions)[item])),
                String(item),
                name ? ` ${name}` : "",
            ),
            { title: regions.labels ? titleOf(label) : "" },
        );
    };
}

/**
 * @param {Pick} pick
 * @returns {Promise<Fact[]>}
 */
async function regionFacts({ level, item }) {
    const [regions, row, linkOf] = await Promise.all([
        loadRegions(level),
        rowOf(level, item),
        linker(level, REGION),
    ]);
    const label = regions?.labels && labelOf(regions, item),
        name = label && labelNames.get(label);
    /** @type {Fact[]} */
    const facts = label ? [["label", linkTo(() => searchFor(label), label)]] : [];
    if (name) {
        facts.push(["name", linkTo(() => searchFor(name), name)]);
    }
    const numbers = (/** @type {string} */ key) => (row.get(key) ?? "").split(" ").map(Number);
    for (const [key, text] of row) {
        if (key === "parent" && text === "0") {
            facts.push([key, "none"]);
        } else if (["parent", "children", "neighbors"].includes(key) && text) {
            facts.push([key.replace("bors", "bours"), ...abridged(numbers(key), linkOf)]);
        } else if (key === "start") {
            facts.push([
                "box",
                numbers(key)
                    .map((at, a) => `${at}:${numbers("stop")[a]}`)
                    .join(", "),
            ]);
        } else if (
            text &&
            !/^(region|label|name|stop|contacts|contact_(length|area|measure)s)$/.test(key)
        ) {
            facts.push([key.replace("_", " "), text]);
        }
    }
    return row.size ? facts : [...facts, ["table", "left out of this page"]];
}

/** @param {bigint[]} inequality */
function inequalityText([a, b, c, bound, strict]) {
    const terms = [a, b, c].map((factor, axis) => {
        const size = String(factor).replace(/^-?1$|^-/, "");
        return factor === 0n ? "" : `${factor < 0n ? " − " : " + "}${size}${"xyz"[axis]}`;
    });
    const sum = terms.join("").replace(/^ \+ /, "").replace(/^ − /, "−");
    return `${sum || 0} ${strict ? "<" : "≤"} ${String(bound).replace("-", "−")}`;
}

/**
 * @param {Pick} pick
 * @returns {Promise<Fact[]>}
 */
async function cellFacts(pick) {
    const { level, kind, item } = pick;
    const [darts, map] = await Promise.all([loadDarts(level), loadPlaced(level)]);
    if (!darts) {
        return [];
    }
    /** @type {Fact[]} */
    const facts = [];
    const inequalities = await inequalitiesOf(pick),
        fate = darts.fates[item];
    if (inequalities.length) {
        facts.push([
            "inequalities",
            ...inequalities.map((it) => make("div", {}, inequalityText(it))),
        ]);
    }
    if (map && kind <= 1) {
        const line = lineOf(map, item),
            axes = header.shape.length || 3;
        const [from, to] = [line[0], line[line.length - 1]].map(
            (point) =>
                `(${point
                    .slice(0, axes)
                    .map((at) => Number(at.toPrecision(8)))
                    .join(", ")})`,
        );
        facts.push(["at", kind === 1 ? `${from} to ${to}` : from]);
    }
    for (const { name, dimension, lines } of header.levels[level].darts?.attributes ?? []) {
        const value = (await readLines(lines))[cellOf(darts, dimension, item)];
        if (value && (kind === DART || kind === dimension)) {
            facts.push([name, value]);
        }
    }
    for (let i = DART; i <= header.dimension; i++) {
        if (i !== kind) {
            facts.push([
                kindName(i),
                linkTo(
                    () => update({ pick: { level, kind: i, item } }),
                    String(nameOf(darts, i, cellOf(darts, i, item))),
                ),
            ]);
        }
    }
    if (darts.regions) {
        facts.push(["region", (await linker(level, REGION))(regionOf(darts, item))]);
    }
    darts.alphas.forEach((alpha, i) =>
        facts.push([
            `α${String.fromCharCode(0x2080 + i)}`,
            alpha[item] < 0
                ? "outside the window"
                : alpha[item] === item
                  ? "free"
                  : linkTo(
                        () => goTo({ level, kind, item: alpha[item] }),
                        String(darts.ids[alpha[item]]),
                    ),
        ]),
    );
    if (level + 1 < header.levels.length) {
        const verb = (fate & 3) === REMOVED ? "removes" : "contracts";
        facts.push([
            "next step",
            fate ? `${verb} the dart's ${kindName(fate >> 2)}` : "keeps the dart",
        ]);
    }
    return facts;
}

/**
 * @param {Pick} pick
 * @param {number} level
 * @returns {Promise<Child[]>}
 */
async function traceFact(pick, level) {
    const trace = await traceOf(pick, level);
    const quiet = (/** @type {string} */ text) => make("span", { className: "quiet" }, text);
    if (!trace) {
        return [quiet("not in this page")];
    }
    const { items, partial } = trace;
    if (items.length === 0) {
        return [quiet(partial ? "none in the window" : level > pick.level ? "gone" : "nothing")];
    }
    const count = `${counted(items.length, pick.kind)}${partial ? " in this page" : ""}: `;
    const parts = [
        quiet(items.length > 1 || partial ? count : `${kindName(pick.kind)} `),
        ...abridged(items, await linker(level, pick.kind), 4),
    ];
    if (pick.kind === REGION && level === 0 && header.scheme !== "irregular") {
        const size = Number((await rowOf(pick.level, pick.item)).get("size") ?? 0);
        const unit = (header.dimension > 2 ? "voxel" : "pixel") + (size > 1 ? "s" : "");
        parts.push(quiet(size ? `(${size.toLocaleString("en")} ${unit})` : ""));
    }
    return parts;
}

/**
 * @param {string} title
 * @param {[Child, ...Child[]][]} facts
 */
function factList(title, facts) {
    return [
        make("h2", {}, title),
        make(
            "dl",
            {},
            ...facts.flatMap(([key, ...values]) => [
                make("dt", {}, key),
                make("dd", {}, ...values),
            ]),
        ),
    ];
}

/**
 * Fills the panel, and then the links to each level as that is read.
 * @param {HTMLElement} panel
 */
export async function showPick(panel) {
    const { pick } = state;
    if (!pick) {
        return refill(panel, []);
    }
    const darts = pick.kind === REGION ? null : await loadDarts(pick.level);
    const name = darts ? nameOf(darts, pick.kind, cellOf(darts, pick.kind, pick.item)) : pick.item;
    const facts = await (darts ? cellFacts(pick) : regionFacts(pick));
    const slots = header.levels.map(() => make("span", {}, "…"));
    const section = (/** @type {string} */ title, /** @type {number[]} */ levels) =>
        levels.length === 0
            ? []
            : factList(
                  title,
                  levels.map((level) => [
                      linkTo(() => update({ level }), `${level} ${header.levels[level].name}`),
                      slots[level],
                  ]),
              );
    const others = header.levels.map((_, level) => level).reverse();
    const title = `${kindName(pick.kind)} ${name} of level ${pick.level}`;
    refill(panel, [
        ...factList(title[0].toUpperCase() + title.slice(1), facts),
        ...section(
            "Ancestors",
            others.filter((level) => level > pick.level),
        ),
        ...section(
            "Receptive field",
            others.filter((level) => level < pick.level),
        ),
    ]);
    others.sort((a, b) => Math.abs(a - pick.level) - Math.abs(b - pick.level));
    for (const level of others.slice(1)) {
        if (state.pick === pick) {
            slots[level].replaceChildren(...(await traceFact(pick, level)));
        }
    }
}
