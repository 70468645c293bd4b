/* Elements and words. Text only ever enters the document as text nodes. */
import { header } from "./data.js";

/** @typedef {Node | string} Child */

/**
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Partial<HTMLElementTagNameMap[T]>} properties
 * @param {Child[]} children
 */
export function make(tag, properties = {}, ...children) {
    const element = Object.assign(document.createElement(tag), properties);
    element.append(...children);
    return element;
}

/** @param {string} id */
export function byId(id) {
    return /** @type {HTMLInputElement} */ (document.getElementById(id));
}

/** Replaces an element's children, and keeps the keyboard's focus in it. */
export function refill(/** @type {HTMLElement} */ element, /** @type {Child[]} */ children) {
    const focused = element.contains(document.activeElement);
    element.replaceChildren(...children);
    if (focused) {
        element.focus({ preventScroll: true });
    }
}

/**
 * @param {() => void} onclick
 * @param {Child[]} children
 */
export function linkTo(onclick, ...children) {
    return make("button", { className: "link", onclick }, ...children);
}

/** @param {string} colour */
export function swatch(colour) {
    const element = make("i", { className: "swatch" });
    element.style.background = colour;
    return element;
}

/**
 * A colour of the style sheet.
 * @param {string} name
 */
export function themed(name) {
    return getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
}

/**
 * The word for a region, a dart or a cell.
 * @param {number} kind
 */
export function kindName(kind, plural = false) {
    const name = ["region", "dart", "vertex", "edge", "face", "volume"][kind + 2] ?? `${kind}-cell`;
    return !plural ? name : kind === 0 ? "vertices" : `${name}s`;
}

/**
 * @param {number} count
 * @param {number} kind
 */
export function counted(count, kind) {
    return `${count.toLocaleString("en")} ${kindName(kind, count !== 1)}`;
}

/** @param {number} axis */
export function axisName(axis) {
    return (
        header.axes[header.dimension - 1 - axis] ??
        "xyz"[axis] ??
        `axis ${header.dimension - 1 - axis}`
    );
}
