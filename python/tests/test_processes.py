"""Threads, signals, workers and other copies of HDF5."""

import multiprocessing
import operator
import signal
import subprocess
import sys
import threading

import numpy as np
import pytest

import gpyr

NOISE = np.random.default_rng(6).integers(0, 4, (300, 300))


def test_a_signal_stops_a_call_from_within():
    """The timer counts the processor's time, so the test does not depend on the machine's load."""
    seen = []

    def interrupt(_, frame):
        seen.append(frame.f_code.co_filename)
        raise KeyboardInterrupt

    image = np.random.default_rng(6).random((1000, 1000))
    old = signal.signal(signal.SIGVTALRM, interrupt)
    signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
    try:
        with pytest.raises(KeyboardInterrupt) as caught:
            gpyr.build(image, rule="ward")
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, old)
    assert caught.traceback[-2].name == "guarded" and seen[0].endswith("_binding.py")


def test_progress_is_shown(capsys):
    fractions = []
    gpyr.build(NOISE, progress=lambda task, fraction: fractions.append(fraction))
    assert fractions and 0 <= min(fractions) <= max(fractions) <= 1
    gpyr.build(NOISE, progress=True)
    assert "%" in capsys.readouterr().err


def test_other_threads_run_during_a_call():
    """With an endless switch interval, only a call that releases the GIL lets another run."""
    go, ran, old = threading.Event(), [], sys.getswitchinterval()
    thread = threading.Thread(target=lambda: go.wait() and ran.append(True))
    thread.start()
    sys.setswitchinterval(1000)
    try:
        go.set()
        assert any(gpyr.build(NOISE) and ran for _ in range(50))
    finally:
        sys.setswitchinterval(old)
        thread.join()


@pytest.mark.parametrize("method", ["fork", "spawn"])
def test_workers_take_and_give_pyramids_and_maps(method):
    pyramid = gpyr.build(NOISE[:40, :40], spacing=2)
    with multiprocessing.get_context(method).Pool(1) as pool:
        level = pool.apply(operator.getitem, (pyramid, 1))
        assert level.pyramid == pyramid and level.name == "border"
        assert pool.apply(gpyr.Map.dual, (level.map,)) == level.map.dual()
        with pytest.raises(gpyr.MissingFileError):
            pool.apply(gpyr.load, ("absent.h5",))


@pytest.mark.filterwarnings("ignore:.*multi-threaded")
def test_a_fork_does_not_wait_for_a_thread_that_is_gone():
    pyramid, inside, leave = gpyr.build(NOISE), threading.Event(), threading.Event()

    def hold():
        with gpyr.settings(progress=lambda *_: inside.set() or leave.wait()):
            pyramid[-1].image()

    thread = threading.Thread(target=hold)
    thread.start()
    assert inside.wait(60)
    child = multiprocessing.get_context("fork").Process(target=pyramid.push, daemon=True)
    child.start()
    child.join(60)
    leave.set()
    thread.join()
    assert child.exitcode == 0


@pytest.mark.parametrize("modules", ["gpyr, h5py, rasterio", "rasterio, h5py, gpyr"])
def test_other_users_of_hdf5_and_gdal(modules):
    done = subprocess.run([sys.executable, "-B", "-c", f"""import {modules}
p = gpyr.build([[1, 2]]); p.save("p.h5"); p.export("p.gpkg")
with h5py.File("p.h5") as file: assert len(file) and gpyr.load("p.h5") == p
with h5py.File("in.h5", "w") as file: file.create_dataset("x", data=[[1, 2]], compression="gzip")
print(gpyr.build("in.h5")[-1].image())
"""], text=True, capture_output=True)
    assert (done.returncode, done.stdout, done.stderr) == (0, "[[1 2]]\n", "")
