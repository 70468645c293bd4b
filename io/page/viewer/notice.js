/* What the page lacks of the levels in view, in words. */
import { hasImage, header, isCropped } from "./data.js";
import { DART } from "./darts.js";
import { counted } from "./dom.js";

/** @param {number[]} levels */
export function noticeFor(levels) {
    const lacking = [...new Set(levels)].flatMap((index) => {
        const level = header.levels[index];
        const parts = [
            level.darts ? "" : `its ${counted(level.counts[0], DART)}`,
            !level.regions || level.regions.columns ? "" : "the table of its regions",
            level.surfaceLeftOut ? "its triangles" : "",
        ].filter(Boolean);
        return parts.length ? `Left out of level ${index}: ${parts.join(" and ")}.` : [];
    });
    if (header.stride > 1) {
        lacking.push(`The page has one pixel in ${header.stride} along each axis.`);
    }
    if (lacking.length && hasImage) {
        lacking.push(`Export with ${isCropped ? "a smaller " : ""}--window for a part in full.`);
    }
    if (isCropped) {
        const box = header.start.map((start, a) => `${start}:${header.stop[a]}`).reverse();
        lacking.unshift(`This page has only the window ${box.join(", ")}.`);
    }
    if (!hasImage && header.levels[levels[0]].darts && !header.levels[levels[0]].darts?.places) {
        lacking.push(
            "There are no coordinates to draw. Press 0 to pick a dart, or search for one.",
        );
    }
    return lacking.join(" ");
}
