"""The modeler of a volume beside VTK's smoothed and decimated surfaces, as a Markdown table.

It needs only NumPy and VTK, so that it can run under a Python whose VTK has surface nets (9.3 on).
"""

import argparse
import json
import re
import subprocess
import tempfile
import time
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import vtkmodules.vtkFiltersCore as filters
from vtkmodules.util.numpy_support import numpy_to_vtk, numpy_to_vtkIdTypeArray, vtk_to_numpy
from vtkmodules.vtkCommonCore import vtkPoints, vtkSMPTools, vtkVersion
from vtkmodules.vtkCommonDataModel import vtkCellArray, vtkImageData, vtkPolyData
from vtkmodules.vtkFiltersGeneral import vtkDiscreteMarchingCubes

Array = np.ndarray[Any, Any]
# The corners of each label's triangles.
Surfaces = dict[int, Array]

ATLAS = Path("/usr/share/mricron/templates/aal.nii.gz")
HAS_NETS = hasattr(filters, "vtkSurfaceNets3D")
THREADS = 2


def enclosed(corners: Array, shape: tuple[int, ...]) -> Array:
    """The indices of the voxels whose centres have an odd number of triangles before them along x.
    The lines are moved a little, so that none passes through an edge."""
    corners = corners - [0.5, 0.5 + 1.1e-7, 0.5 + 0.37e-7]
    low = np.ceil(corners[:, :, 1:].min(1)).astype(int)
    sides = np.ceil(corners[:, :, 1:].max(1)).astype(int) - low
    counts = sides.prod(1)
    which = np.repeat(np.arange(len(corners)), counts)
    within = np.arange(len(which)) - (np.cumsum(counts) - counts)[which]
    lines = low[which] + np.stack(np.divmod(within, sides[which, 1]), 1)
    a = corners[which, :, 1:] - lines[:, None]
    b, c = np.roll(a, -1, 1), np.roll(a, -2, 1)
    weights = b[..., 0] * c[..., 1] - b[..., 1] * c[..., 0]
    hit = (weights > 0).all(1) | (weights < 0).all(1)
    x = (weights[hit] * corners[which[hit], :, 0]).sum(1) / weights[hit].sum(1)
    row, x = lines[hit, 1] * shape[1] + lines[hit, 0], np.ceil(x).clip(0, shape[2]).astype(int)
    order = np.lexsort((x, row))
    row, x = row[order], x[order]
    opens = np.flatnonzero(((np.arange(len(row)) - np.searchsorted(row, row)) % 2 == 0)[:-1]
                           & (row[:-1] == row[1:]))
    lengths = x[opens + 1] - x[opens]
    starts = row[opens] * shape[2] + x[opens] - (np.cumsum(lengths) - lengths)
    return np.asarray(np.repeat(starts, lengths) + np.arange(lengths.sum()))


def wrong_voxels(surfaces: Surfaces, labels: Array) -> int:
    """Those outside their own label's surface, or inside another's. Label 0 has none."""
    flat = labels.ravel()
    wrong, strays = flat != 0, []
    for label, corners in surfaces.items():
        inside = enclosed(corners, labels.shape)
        inside = inside[(inside >= 0) & (inside < len(flat))]
        wrong[inside[flat[inside] == label]] = False
        strays.append(inside[flat[inside] != label])
    wrong[np.concatenate(strays)] = True
    return int(wrong.sum())


def run(step: Any, data: Any) -> Any:
    step.SetInputData(data)
    step.Update()
    return step.GetOutput()


def peer(labels: Array, share: float) -> Surfaces:
    """A surface for each label but 0, smoothed with its neighbours and decimated by itself to a
    share of its triangles."""
    image, padded = vtkImageData(), np.pad(labels, 1).astype(np.int32)
    image.SetDimensions(padded.shape[::-1])
    image.SetOrigin(-0.5, -0.5, -0.5)
    image.GetPointData().SetScalars(numpy_to_vtk(padded.ravel()))
    values = np.flatnonzero(np.bincount(padded.ravel())[1:]) + 1
    contour = filters.vtkSurfaceNets3D() if HAS_NETS else vtkDiscreteMarchingCubes()
    for k, value in enumerate(values.tolist()):
        contour.SetValue(k, value)
    if HAS_NETS:
        contour.SetOutputMeshTypeToTriangles()
    whole = run(contour, image)
    sides = vtk_to_numpy(whole.GetCellData().GetArray(0)).reshape(whole.GetNumberOfCells(), -1)
    if not HAS_NETS:
        smoother = filters.vtkWindowedSincPolyDataFilter()
        smoother.NonManifoldSmoothingOn()
        smoother.NormalizeCoordinatesOn()
        whole = run(smoother, whole)
    points = vtk_to_numpy(whole.GetPoints().GetData())
    faces = vtk_to_numpy(whole.GetPolys().GetConnectivityArray()).reshape(-1, 3)
    order = np.argsort(sides.ravel(), kind="stable")
    bounds = np.searchsorted(sides.ravel()[order], [values, values + 1]).T
    surfaces = {}
    for value, (start, stop) in zip(values.tolist(), bounds):
        face, side = np.divmod(order[start:stop], sides.shape[1])
        own = np.where(side[:, None] == 0, faces[face], faces[face, ::-1])
        surfaces[value] = decimated(points, own, share)
    return surfaces


def decimated(points: Array, faces: Array, share: float) -> Array:
    used, corners = np.unique(faces, return_inverse=True)
    mesh, places, cells = vtkPolyData(), vtkPoints(), vtkCellArray()
    places.SetData(numpy_to_vtk(points[used], deep=1))
    cells.SetData(3, numpy_to_vtkIdTypeArray(corners.ravel().astype(np.int64), deep=1))
    mesh.SetPoints(places)
    mesh.SetPolys(cells)
    decimation = filters.vtkQuadricDecimation()
    decimation.SetTargetReduction(1 - share)
    decimation.VolumePreservationOn()
    mesh = run(decimation, mesh)
    if mesh.GetNumberOfPolys() == 0:
        return np.zeros((0, 3, 3))
    kept = vtk_to_numpy(mesh.GetPolys().GetConnectivityArray()).reshape(-1, 3)
    return np.asarray(vtk_to_numpy(mesh.GetPoints().GetData())[kept], float)


def read_ply(path: Path) -> Surfaces:
    head, body = path.read_bytes().split(b"end_header\n", 1)
    points = np.frombuffer(body, "<3f4", int(re.findall(rb"element vertex (\d+)", head)[0]))
    faces = np.frombuffer(body, "u1, <3i4, <u4, <i4", offset=points.nbytes)
    return {int(label): points[faces["f1"][faces["f3"] == label]].astype(float)
            for label in np.unique(faces["f3"])}


def compare(gpyr: str, name: str, labels: Array, folder: Path, alone: bool) -> list[str]:
    np.save(folder / "in.npy", labels)
    subprocess.run(["/usr/bin/time", "-f", "%e %U %S %M", "-o", folder / "time", gpyr, "build",
                    folder / "in.npy", "--scheme=modeler", f"--threads={THREADS}", "-o",
                    folder / "out.ply"], check=True, stdout=subprocess.DEVNULL)
    seconds, user, system, peak = map(float, (folder / "time").read_text().split())
    info = json.loads(subprocess.check_output([gpyr, "build", folder / "in.npy", "--json"]))
    surfels = info["levels"][1]["cells"][2]
    ours = read_ply(folder / "out.ply")
    in_file = sum(map(len, ours.values()))
    ours.pop(0, None)
    triangles = sum(map(len, ours.values()))
    row = [name, f"{surfels:,}", f"{in_file:,}", f"{1024 * peak / surfels:.0f}", f"{triangles:,}",
           f"{seconds:.2f}", f"{user + system:.2f}", f"{wrong_voxels(ours, labels):,}"]
    if alone:
        return row + 4 * [""]
    padded = np.pad(labels, 1)
    staircase = 2 * sum(int(((padded != np.roll(padded, step, axis)) & (padded != 0)).sum())
                        for axis in range(3) for step in (-1, 1))
    start, cpu = time.perf_counter(), time.process_time()
    theirs = peer(labels, triangles / staircase)
    times = [f"{time.perf_counter() - start:.2f}", f"{time.process_time() - cpu:.2f}"]
    return [*row, f"{sum(map(len, theirs.values())):,}", *times,
            f"{wrong_voxels(theirs, labels):,}"]


def inputs(gpyr: str, paths: list[Path], folder: Path) -> Iterator[tuple[str, Array]]:
    yield "ball", (((np.indices((64, 64, 64)) - 31.5) ** 2).sum(0) <= 28**2).astype(np.uint8)
    for path in [*paths, ATLAS]:
        subprocess.run([gpyr, "build", path, "-o", folder / "labels.npy"], check=True,
                       stdout=subprocess.DEVNULL)
        yield path.name, np.load(folder / "labels.npy")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("gpyr")
    parser.add_argument("volumes", nargs="*", type=Path, help="more label volumes")
    parser.add_argument("--large", action="store_true", help="also ten atlases, without the peer")
    options = parser.parse_args()
    vtkSMPTools.Initialize(THREADS)
    print(f"The peer is VTK {vtkVersion.GetVTKVersion()}:",
          "surface nets" if HAS_NETS else "discrete marching cubes and windowed sinc smoothing",
          "with quadric decimation.\n")
    print("| input | surfels | triangles in the PLY file | bytes a surfel | triangles but label 0 "
          "| s | CPU s | wrong voxels | VTK: triangles | s | CPU s | wrong voxels |")
    print("| --- |" + 11 * " ---: |")
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary)
        for name, labels in inputs(options.gpyr, options.volumes, folder):
            print("|", " | ".join(compare(options.gpyr, name, labels, folder, False)), "|",
                  flush=True)
        if options.large:
            row = compare(options.gpyr, "ten atlases", np.tile(labels, (10, 1, 1)), folder, True)
            print("|", " | ".join(row), "|")


if __name__ == "__main__":
    main()
