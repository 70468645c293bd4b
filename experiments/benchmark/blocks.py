"""Time and memory of gpyr-blocks, from Zarr to the table of regions.

    blocks.py [ratios] [memory] [summaries] [large-3d] [large-2d]      by default the first three

An image is a periodic Voronoi tiling in uint32, whose cells cross the chunks' edges. All its chunks
are links to one file, so a store of any size takes seconds to make, and is read from the cache.
Each measurement has a process of its own.
"""

import itertools
import json
import math
import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np

# By dimension, the side of a chunk and the cells in it, which are 100 pixels or 40 voxels across.
TILES = {2: (1000, 100), 3: (128, 32)}


def make_tile(folder: str, n: int) -> None:
    import zarr
    from scipy.spatial import KDTree
    side, cells = TILES[n]
    tree = KDTree(np.random.default_rng(1).random((cells, n)) * side, boxsize=side)
    tile = tree.query(np.indices([side] * n).reshape(n, -1).T)[1].reshape([side] * n)
    options = {} if zarr.__version__.startswith("2.") else {"zarr_format": 2}
    zarr.open_array(folder, mode="w", shape=tile.shape, chunks=tile.shape, dtype="u4",
                    **options)[:] = tile


def in_memory(store: str) -> list[float]:
    """Seconds to read, and then to make the table on one thread; and the count of regions."""
    import gpyr
    import zarr
    from numcodecs import blosc
    blosc.use_threads = False
    start = time.perf_counter()
    image = zarr.open(store, mode="r")[:]
    read = time.perf_counter()
    with gpyr.settings(threads=1):
        table = gpyr.build(image, scheme="topological")[-1].regions()
    return [read - start, time.perf_counter() - read, len(table["size"])]


def in_blocks(store: str, *words: str) -> dict[str, float]:
    from gpyr.blocks._command import main
    start, table = time.perf_counter(), Path(store, "table.csv")
    if main([store, "-o", str(table), *words]) != 0:
        sys.exit(1)
    wall = time.perf_counter() - start
    own, workers = (resource.getrusage(it)
                    for it in (resource.RUSAGE_SELF, resource.RUSAGE_CHILDREN))
    sizes = np.loadtxt(table, np.int64, delimiter=",", skiprows=1, usecols=2)
    assert sizes.sum() == math.prod(json.loads(Path(store, ".zarray").read_text())["shape"])
    return {"wall": wall, "cpu": sum(own[:2]) + sum(workers[:2]), "regions": len(sizes),
            "client": own.ru_maxrss / 1024, "worker": workers.ru_maxrss / 1024}


def summary_sizes(store: str, side: int) -> list[int]:
    """The bytes of the summary of an image, its regions and contacts; and its bytes as a box inside
    a larger one, where it keeps its six faces."""
    import zarr
    from gpyr._binding import lib
    from gpyr.blocks import _tasks
    image = zarr.open(store, mode="r")[:]
    whole = _tasks.summarise([side] * 3, [0] * 3, image)
    summary = _tasks.from_bytes(whole)
    return [whole.size, lib.gpyr_summary_region_count(summary),
            lib.gpyr_summary_contact_count(summary),
            _tasks.summarise([10000] * 3, [side] * 3, image).size]


def apart(function: Any, *arguments: object) -> Any:
    words = [sys.executable, "-B", __file__, "--call", json.dumps([function.__name__, *arguments])]
    return json.loads(subprocess.check_output(words))


def store_of(root: str, n: int, side: int) -> str:
    tile, store = Path(root, f"tile-{n}"), Path(root, f"{side}-{n}.zarr")
    if not tile.exists():
        apart(make_tile, str(tile), n)
    if not store.exists():
        store.mkdir()
        about = {**json.loads((tile / ".zarray").read_text()), "shape": [side] * n}
        (store / ".zarray").write_text(json.dumps(about))
        for index in itertools.product(range(math.ceil(side / TILES[n][0])), repeat=n):
            os.link(tile / ".".join("0" * n), store / ".".join(map(str, index)))
    return str(store)


def ratios(root: str) -> None:
    for n, fits, larger in ((2, 20000, 60000), (3, 640, 1280)):
        store = store_of(root, n, fits)
        read, work, regions = apart(in_memory, store)
        ours = apart(in_blocks, store, "--workers", "1")
        assert ours["regions"] == regions
        print(f"{fits}^{n}: in memory {work:.1f} s after {read:.1f} s of reading; one worker "
              f"{ours['wall']:.1f} s, {ours['wall'] / work:.2f} times the former alone")
        one, two = (apart(in_blocks, store_of(root, n, larger), "--workers", k) for k in "12")
        print(f"{larger}^{n}: one worker {one['wall']:.1f} s, two {two['wall']:.1f} s, "
              f"{one['wall'] / two['wall']:.2f} times as fast")


def measure(root: str, n: int, side: int, block: int | None = None) -> None:
    it = apart(in_blocks, store_of(root, n, side), "--workers", "2",
               *(["--block", str(block)] if block else []))
    print(f"{side}^{n}, blocks of {block or 'the default size'}: {it['regions']} regions, "
          f"{it['wall']:.1f} s, {it['cpu']:.1f} CPU-s, {1e9 * it['cpu'] / side ** n:.1f} ns a "
          f"pixel; peak of a worker {it['worker']:.0f} MB, of the client {it['client']:.0f} MB")


def memory(root: str) -> None:
    for side, block in ((512, 128), (512, 256), (512, 512), (1024, 256)):
        measure(root, 3, side, block)


def summaries(root: str) -> None:
    for side in (128, 256, 512):
        whole, regions, contacts, inner = apart(summary_sizes, store_of(root, 3, side), side)
        print(f"{side}^3: {regions} regions and {contacts} contacts in {whole} bytes; with faces "
              f"{inner}, or {(inner - whole) / (6 * side ** 2):.2f} more for each voxel on them")


def main(names: list[str]) -> None:
    if names[:1] == ["--call"]:
        name, *arguments = json.loads(names[1])
        print(json.dumps(globals()[name](*arguments)))
        return
    tasks: dict[str, Any] = {
        "ratios": ratios, "memory": memory, "summaries": summaries,
        "large-3d": lambda root: measure(root, 3, 2048),
        "large-2d": lambda root: measure(root, 2, 100000)}
    if not set(names) <= set(tasks):
        sys.exit(__doc__)
    with tempfile.TemporaryDirectory() as root:
        for name in names or list(tasks)[:3]:
            tasks[name](root)


if __name__ == "__main__":
    main(sys.argv[1:])
