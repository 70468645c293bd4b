"""The peers that have Python bindings: one task on one input, reported as benchmark_ours does.

    peers.py TASK INPUT.npy REPEATS
"""

import json
import os
import re
import statistics
import sys
import time
from collections.abc import Callable
from pathlib import Path
from typing import Any

import h5py
import numpy as np
import skimage.measure
import vigra
from osgeo import gdal, ogr

# The timed work, and what finds the answers in its result.
Task = tuple[Callable[[], Any], Callable[[Any], dict[str, int]]]


def adjacency_graph(path: str) -> Task:
    # VIGRA's first axis is the fastest.
    labels = np.load(path).astype(np.uint32).T

    def work() -> Any:
        return vigra.graphs.regionAdjacencyGraph(vigra.graphs.gridGraph(labels.shape), labels)

    return work, lambda graph: {"adjacent labels": graph.edgeNum}


def label(path: str) -> Task:
    labels = np.load(path)

    def work() -> Any:
        return skimage.measure.label(labels, background=-1, connectivity=1, return_num=True)

    return work, lambda result: {"regions": result[1]}


def polygonize(path: str) -> Task:
    labels = np.load(path)
    raster = gdal.GetDriverByName("MEM").Create("", *labels.shape[::-1], 1, gdal.GDT_Int32)
    raster.GetRasterBand(1).WriteArray(labels)

    def work() -> Any:
        source = ogr.GetDriverByName("Memory").CreateDataSource("")
        layer = source.CreateLayer("regions", geom_type=ogr.wkbPolygon)
        layer.CreateField(ogr.FieldDefn("label", ogr.OFTInteger))
        gdal.Polygonize(raster.GetRasterBand(1), None, layer, 0)
        return source

    return work, lambda source: {"regions": source.GetLayer(0).GetFeatureCount()}


def read_datasets(path: str) -> dict[str, dict[str, Any]]:
    """Each dataset of a file, as the arguments that would create it again."""
    settings = ("chunks", "compression", "compression_opts", "shuffle", "fletcher32")
    found: dict[str, dict[str, Any]] = {}

    def visit(name: str, item: Any) -> None:
        if isinstance(item, h5py.Dataset):
            found[name] = {"data": item[()], **{key: getattr(item, key) for key in settings}}

    with h5py.File(path, "r") as file:
        file.visititems(visit)
    return found


def save(path: str) -> Task:
    datasets = read_datasets(path + ".h5")

    def work() -> None:
        with h5py.File(path + ".h5py", "w") as file:
            for name, arguments in datasets.items():
                file.create_dataset(name, **arguments)
        with open(path + ".h5py", "rb") as written:
            os.fsync(written.fileno())  # as gpyr does

    return work, lambda _: {}


def load(path: str) -> Task:
    def answers(datasets: dict[str, dict[str, Any]]) -> dict[str, int]:
        if not np.array_equal(datasets["labels"]["data"], np.load(path)):
            sys.exit("h5py does not get the labels back")
        return {}

    return lambda: read_datasets(path + ".h5py"), answers


TASKS = {task.__name__: task for task in (adjacency_graph, label, polygonize, save, load)}


def peak_bytes() -> int:
    return 1024 * int(re.findall(r"VmHWM:\s*(\d+)", Path("/proc/self/status").read_text())[0])


def main(name: str, path: str, repeats: str) -> None:
    work, answer = TASKS[name](path)
    report: dict[str, Any] = {}
    seconds: list[float] = []
    while len(seconds) < int(repeats) and (len(seconds) < 3 or sum(seconds) < 2):
        Path("/proc/self/clear_refs").write_text("5")
        resident = peak_bytes()
        start = time.perf_counter()
        result = work()
        seconds.append(time.perf_counter() - start)
        report = report or {"bytes": peak_bytes() - resident, "answers": answer(result)}
        del result
    print(json.dumps({"seconds": statistics.median(seconds), **report}))


if __name__ == "__main__":
    main(*sys.argv[1:])
