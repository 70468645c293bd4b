"""Pictures. The library draws them as SVG, and Matplotlib gets the lines of that drawing."""

import json
import math
import os
import re
import warnings
from typing import TYPE_CHECKING, Any

import numpy as np
from numpy.typing import ArrayLike

from ._arrays import Array, address, shaped
from ._binding import c_text, call, ffi, lib
from ._options import scratch
from ._errors import Error, Note
from ._kernels import Kernel, kernel_for

if TYPE_CHECKING:
    from ._levels import Level
    from ._maps import Map
    from ._pyramids import Pyramid

# What a notebook shows without being asked stays quick to make, and a few megabytes.
_MOST_PIXELS, _MOST_DARTS, _MOST_BYTES = 2 ** 24, 200_000, 8_000_000


class Picture(str):
    """The text of an SVG picture, which a notebook shows."""

    def _repr_svg_(self) -> str:
        return str(self)


def level_svg(level: "Level", kernel: Kernel | None, options: dict[str, Any]) -> Picture:
    map = level.map
    with scratch() as folder:
        if kernel is not None:
            cells = {operation: [{"dimension": i, "dart": dart} for i, darts in by_dimension.items()
                                 for dart in map._ids(darts).tolist()] for operation, by_dimension
                     in kernel_for(map, kernel, None, None).cells().items()}
            options = {"view": "darts", **options, "kernel": os.path.join(folder, "kernel.json")}
            with open(options["kernel"], "w") as file:
                json.dump(cells, file)
        svg = level.pyramid._exported("svg", level=level, **options).decode()
    if options.get("numbered") and not options.get("descent"):
        pieces = re.split(r"(\d+)(?=</text>)", svg)
        pieces[1::2] = map._numbers(np.array(pieces[1::2]).astype(np.int64)).astype(str).tolist()
        svg = "".join(pieces)
    return Picture(svg)


def map_svg(map: "Map", points: ArrayLike, tangents: ArrayLike | None, kernel: Kernel | None,
            applied: bool, numbered: bool, scale: float) -> Picture:
    ids, limit = map._ids(), lib.gpyr_map_dart_limit(map._pointer())
    places, numbers = np.zeros((limit, 4)), np.zeros(limit, np.int64)
    places[ids, :2], numbers[ids] = shaped(points, float, (len(ids), 2), "points"), map.darts
    if tangents is not None:
        places[ids, 2:] = shaped(tangents, float, (len(ids), 2), "tangents")
    options = ffi.new("gpyr_map_svg_options *", {
        "scale": scale, "applied": bool(applied), "numbered": bool(numbered),
        "numbers": address(numbers),
        "kernel": ffi.NULL if kernel is None else kernel_for(map, kernel, None, None)._pointer()})
    with scratch() as folder:
        path = os.path.join(folder, "map.svg")
        call(lib.gpyr_map_write_svg, map._pointer(), address(places, "gpyr_placement"),
             c_text(path), options)
        with open(path, encoding="utf-8") as file:
            return Picture(file.read())


def small_svg(level: "Level") -> str | None:
    try:
        shape = level.pyramid.shape
        size = len(level.map) if level.index or not shape else 8 * (level.region_count or 0)
        most = _MOST_PIXELS if level.pyramid.dimension == 2 else _MOST_PIXELS // 512
        if math.prod(shape or ()) > most or size > _MOST_DARTS:
            return None
        svg = level.svg()
        return svg if len(svg) <= _MOST_BYTES else None
    except Error:
        return None


def small_page(pyramid: "Pyramid") -> str | None:
    """The page of an HTML export in a frame of its own, which keeps its style and its script."""
    import html
    try:
        size = math.prod(pyramid.shape) if pyramid.shape else len(pyramid[0].map)
        if size > _MOST_PIXELS // 16:
            return None
        with warnings.catch_warnings():
            warnings.simplefilter("ignore", Note)
            page = pyramid._exported("html")
    except Error:
        return None
    if len(page) > _MOST_BYTES:
        return None
    return (f'<p><code>{html.escape(repr(pyramid))}</code></p><iframe sandbox="allow-scripts" '
            f'style="width:100%;height:640px;border:0" srcdoc="{html.escape(page.decode())}">'
            "</iframe>")


def _lines(path: str) -> list[Array]:
    """The polylines of an SVG path of the library's, which has no command but M and Z."""
    return [np.array(re.split("[ ,]", line.strip(" Z")), float).reshape(-1, 2)
            for line in path.split("M")[1:]]


def plot(level: "Level", axes: Any, view: str, style: dict[str, Any]) -> Any:
    from matplotlib import cbook, collections, path, pyplot

    groups = {name: (heading, body) for name, heading, body in re.findall(
        r'<g class="(\w+)"([^>]*)>(.*?)</g>', level.svg(view=view), re.S)}
    heading, body = groups.get("regions") or groups.get("faces") or ("", "")
    scale = re.search(r"scale\(([\d.]+)\)", heading)
    unit = float(scale[1]) if scale else 1
    # imshow has a pixel's centre at its index.
    shift = 0.5 if level.pyramid.shape else 0
    axes = axes or pyplot.gca()
    fills = re.findall(r'<path fill="([^"]+)" d="([^"]+)"', body)
    outlines = [path.Path.make_compound_path(*(
        path.Path(np.concatenate([ring, ring[:1]]) - shift, closed=True) for ring in _lines(rings)))
        for _, rings in fills]
    style = cbook.normalize_kwargs(style, collections.Collection)
    look = {"facecolor": [color for color, _ in fills], "edgecolor": "#222", "linewidth": 0.5}
    look.update({"alpha": 0.3, "edgecolor": "none"} if view == "darts" else style)
    axes.add_collection(collections.PathCollection(outlines, **look))
    if view == "darts":
        darts = [line / unit - shift for it in re.findall(r' d="([^"]+)"', groups["darts"][1])
                 for line in _lines(it)]
        axes.add_collection(collections.LineCollection(darts, **{"color": "#222", **style}))
        dots = re.findall(r'cx="([^"]+)" cy="([^"]+)"', groups["corners"][1])
        axes.plot(*(np.array(dots, float).reshape(-1, 2) / unit - shift).T, ".",
                  color=style.get("color", "#222"))
    if not level.pyramid.shape:
        axes.set_axis_off()  # A mesh is in the units of its picture.
    axes.set_aspect("equal")
    axes.autoscale_view()
    axes.yaxis.set_inverted(True)
    return axes
