"""Each task of docs/README.md works by itself, from the shell and from Python."""

import os
import re
import shutil
import subprocess
from pathlib import Path

import numpy as np
import pytest

import gpyr

PAGE = (Path(__file__).resolve().parents[2] / "docs/README.md").read_text()
TASKS = PAGE.split("\n## ")[1:]
COMMAND = os.environ.get("GPYR") or shutil.which("gpyr")
PRINTED = {
    ("I have labels", "sh"): "7 regions",
    ("I have a photograph", "sh"): "\n     12  ",
    ("I have a mesh", "sh"): "H1           2",
    ("I have a mesh", "python"): "True [1, 2, 1]",
    ("I want to try an operation", "sh"): "2  applied",
    ("I want to try an operation", "python"): "(10, 14, 10), (9, 13, 10)]",
    ("I want to check a paper", "sh"): "results/index.html",
    ("I want to check a paper", "python"): "reproduced  independent"}


def shell(script):
    path = os.path.dirname(COMMAND) + os.pathsep + os.environ["PATH"]
    done = subprocess.run(["sh", "-ec", script], env={**os.environ, "PATH": path}, text=True,
                          capture_output=True)
    assert (done.returncode, done.stderr) == (0, "")
    return done.stdout


@pytest.fixture
def inputs():
    shell("gpyr sample -o labels.png")
    z, y, x = np.ogrid[-3.5:4, -10.5:11, -10.5:11]
    ring = ((np.hypot(x, y) - 7) ** 2 + z ** 2 < 6).astype(np.uint8)
    gpyr.write_image("atlas.nii.gz", ring, gpyr.Calibration(spacing=(1, 1, 1), unit="mm"))
    points, triangles, _ = gpyr.build(ring)[-1].mesh(omit=0)
    lines = ["OFF", f"{len(points)} {len(triangles)} 0", *("%g %g %g" % tuple(p) for p in points),
             *("3 %d %d %d" % tuple(t) for t in triangles)]
    Path("torus.off").write_text("\n".join(lines) + "\n")
    colours = np.random.default_rng(0).integers(0, 256, (40, 50, 3), np.uint8)
    gpyr.write_image("photo.png", colours, channels_last=True)
    os.rename("photo.png", "photo.jpg")


@pytest.mark.skipif(not COMMAND, reason="it needs the command")
@pytest.mark.parametrize("language", ["sh", "python"])
@pytest.mark.parametrize("task", TASKS, ids=lambda task: task.splitlines()[0])
def test_a_task_runs(task, language, inputs, capsys, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    (code,) = re.findall(rf"^```{language}\n(.*?)^```", task, re.M | re.S)
    if language == "sh":
        print(shell(code))
    else:
        exec(code, {})
    assert PRINTED.get((task.splitlines()[0], language), "") in capsys.readouterr().out
