"""Exact polygons beside GDAL's Polygonize and a coverage simplification to as many vertices.

    polygons.py GPYR BENCHMARK_OURS SAMPLE.npy INPUT.npy

The tolerance is searched for on the sample, of which the input is a tiling, and the search is not
timed. GDAL leaves out a vertex where a neighbour's border meets a straight side, so its polygons
are not strictly a coverage; coverage_clean() would mend that, but then takes longer and changes
more pixels. It needs GDAL 3.11 and shapely 2.1, with GEOS 3.12, or later ones.
"""

import json
import subprocess
import sys
import tempfile
import time
from pathlib import Path
from typing import Any

import numpy as np
import shapely
from osgeo import gdal, ogr

Array = np.ndarray[Any, Any]
# Polygons, and the label of each.
Coverage = tuple[Array, list[int]]


def raster_like(labels: Array) -> Any:
    raster = gdal.GetDriverByName("MEM").Create("", *labels.shape[::-1], 1, gdal.GDT_Int32)
    raster.SetGeoTransform((0, 1, 0, 0, 0, 1))
    return raster


def new_layer() -> tuple[Any, Any]:
    source = gdal.GetDriverByName("MEM").Create("", 0, 0, 0, gdal.GDT_Unknown)
    layer = source.CreateLayer("regions", geom_type=ogr.wkbPolygon)
    layer.CreateField(ogr.FieldDefn("label", ogr.OFTInteger))
    return source, layer


def read_layer(layer: Any) -> Coverage:
    rows = [(bytes(it.GetGeometryRef().ExportToWkb()), it["label"]) for it in layer]
    return shapely.from_wkb([row[0] for row in rows]), [row[1] for row in rows]


def polygonize(labels: Array) -> tuple[Coverage, float]:
    """The seconds leave out handing the polygons to shapely."""
    raster = raster_like(labels)
    raster.GetRasterBand(1).WriteArray(labels)
    source, layer = new_layer()
    start = time.perf_counter()
    gdal.Polygonize(raster.GetRasterBand(1), None, layer, 0)
    seconds = time.perf_counter() - start
    return read_layer(layer), seconds


def simplify(polygons: Array, tolerance: float) -> Array:
    return np.asarray(shapely.coverage_simplify(polygons, tolerance, simplify_boundary=False))


def count_vertices(polygons: Array) -> int:
    """Each ring's corners, without the one that closes it."""
    return int(shapely.count_coordinates(polygons)) - len(shapely.get_rings(polygons))


def count_changed(coverage: Coverage, labels: Array) -> int:
    """The pixels whose centres GDAL finds in a polygon of another label, or in none."""
    source, layer = new_layer()
    for outline, label in zip(shapely.to_wkb(coverage[0]), coverage[1]):
        feature = ogr.Feature(layer.GetLayerDefn())
        feature.SetGeometry(ogr.CreateGeometryFromWkb(outline))
        feature["label"] = label
        layer.CreateFeature(feature)
    raster = raster_like(labels)
    raster.GetRasterBand(1).Fill(-1)
    with gdal.quiet_errors():  # neither has a reference system
        gdal.RasterizeLayer(raster, [1], layer, options=["ATTRIBUTE=label"])
    return int(np.count_nonzero(raster.ReadAsArray() != labels))


def our_polygons(gpyr: str, path: str) -> Coverage:
    with tempfile.TemporaryDirectory() as folder:
        pyramid, outlines = Path(folder, "a.h5"), Path(folder, "a.geojson")
        for words in (["build", path, "--scheme", "modeler", "-o", str(pyramid)],
                      ["export", str(pyramid), "-o", str(outlines)]):
            subprocess.run([gpyr, *words], check=True, stdout=subprocess.DEVNULL)
        source = ogr.Open(str(outlines))
        return read_layer(source.GetLayer(0))


def find_tolerance(gpyr: str, path: str) -> float:
    """Vertices go in steps, so this takes the tolerance whose count is nearest to ours."""
    wanted = count_vertices(our_polygons(gpyr, path)[0])
    (polygons, _), _ = polygonize(np.load(path))
    low, high = 0.0, 4.0
    excess = {}
    for _ in range(10):
        middle = (low + high) / 2
        excess[middle] = count_vertices(simplify(polygons, middle)) - wanted
        low, high = (middle, high) if excess[middle] > 0 else (low, middle)
    return min(excess, key=lambda tolerance: abs(excess[tolerance]))


def main(gpyr: str, ours: str, sample: str, path: str) -> None:
    gdal.UseExceptions()
    labels = np.load(path)

    def report(name: str, seconds: float, coverage: Coverage) -> None:
        print(f"| {name} | {seconds:.3g} | {count_vertices(coverage[0]):,} "
              f"| {count_changed(coverage, labels):,} |", flush=True)

    print("| polygons | seconds | vertices | changed pixels |\n| --- | ---: | ---: | ---: |")
    timing = json.loads(subprocess.check_output([ours, "polygons", path, "0", "5"]))
    report("gpyr", timing["seconds"], our_polygons(gpyr, path))
    (polygons, names), seconds = polygonize(labels)
    report(f"GDAL {gdal.__version__}: Polygonize", seconds, (polygons, names))
    tolerance = find_tolerance(gpyr, sample)
    start = time.perf_counter()
    polygons = simplify(polygons, tolerance)
    seconds += time.perf_counter() - start
    report(f"and GEOS {shapely.geos_version_string}: simplify by {tolerance:.3f}", seconds,
           (polygons, names))


if __name__ == "__main__":
    main(*sys.argv[1:])
