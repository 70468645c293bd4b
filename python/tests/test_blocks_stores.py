"""OME-Zarr, the command, and a cluster that loses a worker."""

import contextlib
import csv
import json
import os
import subprocess
import sys
import time
from pathlib import Path

import dask
import numpy as np
import pytest
import zarr

import gpyr
from gpyr.blocks import _command as command

DATA = Path(__file__).absolute().parents[3] / "shared/data/real"
ZARR_3 = not zarr.__version__.startswith("2.")
IMAGE = np.random.default_rng(1).integers(0, 3, (24, 30), np.uint8)


def store_of(image, path="a.zarr", chunks=(6, 5)):
    zarr.open_array(path, mode="w", shape=image.shape, chunks=chunks, dtype=image.dtype)[:] = image
    return path


def published(name):
    if not (DATA / name).exists():
        pytest.skip("the public data is absent")
    return DATA / name


@pytest.fixture
def run(monkeypatch, capfd):
    """The command, without the cost of starting processes."""
    monkeypatch.setattr(command, "_scheduler", lambda *_: dask.config.set(scheduler="synchronous"))
    return lambda *words: (command.main([str(it) for it in words]), *capfd.readouterr())


def test_published_labels_of_format_2():
    path = published("embryo_v2.ome.zarr")
    with pytest.raises(gpyr.UsageError, match="t has 3 entries"):
        gpyr.blocks.open(path)
    store = gpyr.blocks.open(path, select={"t": 1}, resolution=2)
    assert store.shape == (2, 128, 128)
    assert store.calibration == gpyr.Calibration(spacing=(1, 4, 4), unit="micrometer", axes="zyx")
    direct = gpyr.blocks.open(path / "labels/embryo/2", select="t=1,z=0")
    assert direct.calibration == gpyr.Calibration(spacing=(4, 4), unit="micrometer", axes="yx")
    image = zarr.open(str(path / "labels/embryo/2"), mode="r")[1]
    ours = gpyr.blocks.regions(store, block=50)
    whole = gpyr.build(image, calibration=store.calibration)[-1].regions()
    assert ours["size"].tolist() == np.bincount(image.ravel()).tolist()
    assert all(ours[name].tolist() == whole[name].tolist() for name in [*whole, "surfaces"])


def test_published_labels_of_format_3():
    path = published("idr_nuclei_labels_v3.ome.zarr")
    if not ZARR_3:
        with pytest.raises(gpyr.FormatError, match="needs zarr 3"):
            gpyr.blocks.open(path)
        return
    store = gpyr.blocks.open(path, resolution=2)
    assert store.calibration.spacing == pytest.approx((0.50020255, 1.44159261, 1.44159261))
    whole = gpyr.build(zarr.open(str(path / "2"), mode="r")[0])[-1].regions()
    ours = gpyr.blocks.regions(store, block=50)
    assert all(ours[name].tolist() == whole[name].tolist() for name in ("size", "surfaces"))


def test_units_translations_and_names(run):
    group = zarr.open_group("a.zarr", mode="w")
    store_of(IMAGE, "a.zarr/full")
    steps = [{"type": "scale", "scale": [0.002, 4]},
             {"type": "translation", "translation": [1, 10]}]
    group.attrs.update({
        "image-label": {"properties": [{"label-value": 2, "name": "two"}]},
        "multiscales": [{"axes": [{"name": "y", "type": "space", "unit": "micrometer"},
                                  {"name": "x", "type": "space", "unit": "nanometer"}],
                         "datasets": [{"path": "full", "coordinateTransformations": steps}],
                         "coordinateTransformations": [{"type": "scale", "scale": [1, 2]}]}]})
    assert gpyr.blocks.open("a.zarr").calibration.names == {2: "two"}
    assert run("a.zarr", "-o", "b.zarr", "--block", "7,10")[0] == 0
    for path in ("a.zarr", "b.zarr"):
        known = gpyr.blocks.open(path).calibration
        assert known.unit == "nanometer"
        np.testing.assert_allclose(known.affine, [[8, 0, 0, 16], [0, 2, 0, 999], [0, 0, 1, 0]])
    assert (zarr.open("b.zarr/0", mode="r")[:] == gpyr.build(IMAGE)[-1].pixel_regions()).all()
    status, _, said = run("a.zarr", "-o", "b.zarr")
    assert status == 1 and "never replaced" in said


def test_tables_on_standard_output(run):
    whole = gpyr.build(IMAGE)[-1]
    status, out, said = run(store_of(IMAGE), "--contacts", "--json", "--block", "12", "--progress")
    assert status == 0 and said.endswith("#] 100%\n")
    assert [row["size"] for row in json.loads(out)] == whole.contacts()["size"].tolist()
    rows = csv.DictReader(run("a.zarr", "--spacing", "2", "--unit", "mm")[1].splitlines())
    assert [float(row["area"]) for row in rows] == (4 * whole.regions()["size"]).tolist()


@pytest.mark.parametrize("words, message", [
    ("-o a.txt", "extension"), ("--omit 0", "--omit does not apply"), ("--select t=0", "--axes"),
    ("--axes tyx", "2 different"), ("--axes tx", "--select one"), ("--workers 0", "at least 1"),
    ("--axes yx --select y=24", "0 to 23"), ("--resolution 1", "no --resolution")])
def test_wrong_usage(run, words, message):
    status, out, said = run(store_of(IMAGE), *words.split())
    assert (status, out) == (2, "") and message in said


@pytest.mark.parametrize("output", ["a.csv", "a.gpkg", "a.geojsonl", "b.zarr"])
def test_an_unreadable_chunk_is_named_and_leaves_nothing(run, output):
    Path(store_of(IMAGE), "c/2/3" if ZARR_3 else "2.3").write_bytes(b"not a chunk, only some words")
    status, _, said = run("a.zarr", "-o", output, "--block", "12,10")
    assert status == 1 and "a.zarr: cannot read chunk (2, 3), at [12:18, 15:20]" in said
    assert os.listdir() == ["a.zarr"]


def test_a_blosc_chunk_that_lacks_its_last_byte_is_named():
    options = {"codecs": [zarr.codecs.BytesCodec(), zarr.codecs.BloscCodec()]} if ZARR_3 else {}
    zarr.open_array("a.zarr", mode="w", shape=(2, 24, 30), chunks=(1, 12, 30), dtype="u1",
                    **options)[1] = IMAGE
    chunk = Path("a.zarr", "c/1/1/0" if ZARR_3 else "1.1.0")
    chunk.write_bytes(chunk.read_bytes()[:-1])
    with pytest.raises(gpyr.FileError, match=r"chunk \(1, 1, 0\), at \[12:24, 0:30\].*cut short"):
        gpyr.blocks.regions(gpyr.blocks.open("a.zarr", axes="tyx", select="t=1"))
    assert gpyr.blocks.regions(gpyr.blocks.open("a.zarr", axes="tyx", select="t=0"))["size"] == 720


def test_local_processes():
    gpyr.build(IMAGE, scheme="topological").export("whole.geojsonl", level="straight")
    subprocess.run([sys.executable, "-B", "-m", "gpyr.blocks", store_of(IMAGE), "--workers", "2",
                    "--block", "12", "-o", "ours.geojsonl"], check=True, timeout=120)
    assert Path("ours.geojsonl").read_bytes() == Path("whole.geojsonl").read_bytes()


@contextlib.contextmanager
def dask_program(*words):
    process = subprocess.Popen([sys.executable, "-B", "-m", "dask", *words, "--host", "127.0.0.1",
                                "--no-dashboard", "--dashboard-address", "127.0.0.1:0"])
    try:
        yield process
    finally:
        process.kill()
        process.wait()


def address_of(scheduler):
    for _ in range(2400):
        assert scheduler.poll() is None
        with contextlib.suppress(OSError, ValueError):
            return json.loads(Path("scheduler.json").read_text())["address"]
        time.sleep(0.05)
    pytest.fail("the scheduler did not start")


def test_a_cluster_that_loses_a_worker():
    distributed = pytest.importorskip("distributed")
    whole = gpyr.build(IMAGE, scheme="topological")
    whole.export("whole.geojsonl", level="straight")
    with contextlib.ExitStack() as stack:
        scheduler = stack.enter_context(
            dask_program("scheduler", "--port", "0", "--scheduler-file", "scheduler.json"))
        address = address_of(scheduler)
        workers = [stack.enter_context(dask_program("worker", address, "--nthreads", "1",
                                                    "--no-nanny", "--local-directory", "."))
                   for _ in range(2)]
        client = stack.enter_context(distributed.Client(address, timeout=120))
        client.wait_for_workers(2, timeout=120)
        numbers = gpyr.blocks.label(store_of(IMAGE), block=12).compute()
        assert (numbers == whole[-1].pixel_regions()).all()

        def kill_midway(_, fraction):
            if fraction > 0.3 and len(workers) == 2:
                busy = client.run(lambda dask_worker: (len(dask_worker.data), os.getpid()))
                held, victim = max(busy.values())
                assert held > 0
                workers.pop([it.pid for it in workers].index(victim)).kill()

        with gpyr.settings(progress=kill_midway):
            regions, contacts = gpyr.blocks.tables("a.zarr", block=3)
        assert len(workers) == len(client.nthreads()) == 1
        for ours, theirs in ((regions, whole[-1].regions()), (contacts, whole[-1].contacts())):
            assert all(ours[name].tolist() == theirs[name].tolist() for name in theirs)
        client.close()

        words = ["a.zarr", "--scheduler", address, "--block", "12", "-o"]
        assert command.main([*words, "ours.geojsonl"]) == 0
        assert Path("ours.geojsonl").read_bytes() == Path("whole.geojsonl").read_bytes()
        Path("a.zarr", "c/2/3" if ZARR_3 else "2.3").write_bytes(b"not a chunk, only some words")
        assert command.main([*words, "a.csv"]) == 1 and not list(Path().glob("a.csv*"))
