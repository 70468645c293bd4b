"""The examples and the manual's code run, and the manual is complete."""

import re
import runpy
import sys
from pathlib import Path

import numpy as np
import pytest

import gpyr

ROOT = Path(__file__).resolve().parents[2]
PRINTED = {
    "nuclei_to_qupath": r"[1-9]\d+ nuclei; (\d+) pixels of \1\n",
    "atlas_graph": r"116 structures, \d+ pairs.*\n.* touches \[.*39, 41, .*\]\n",
    "own_rule": r"40 regions from 65536 pixels\n",
    "mesh_kernels": r"(?s).*one face \(1, 2, 1\) \[1, 2, 1\]\n48 quads, .*: 48\n",
    "paper_table": r"(?s)3D Table 1.*reproduced.*\n0 rows differ\n"}


@pytest.mark.parametrize("path", sorted(ROOT.glob("examples/python/*.py")), ids=lambda it: it.stem)
def test_example(path, capsys, monkeypatch):
    monkeypatch.setattr(sys, "argv", [str(path)])
    runpy.run_path(str(path))
    assert re.fullmatch(PRINTED[path.stem], capsys.readouterr().out)


@pytest.mark.parametrize("page", ["README.md", "docs/python.md"])
def test_the_code_of_a_page_runs(page, monkeypatch):
    monkeypatch.setenv("MPLBACKEND", "agg")
    gpyr.write_image("labels.png", np.pad(np.tri(9, dtype=np.uint8) * 7, 2))
    blocks = re.findall(r"^```python\n(.*?)^```", (ROOT / page).read_text(), re.M | re.S)
    assert blocks
    exec("\n".join(blocks), {})


def test_the_reference_is_that_of_the_docstrings(capsys):
    runpy.run_path(str(ROOT / "python/reference.py"), run_name="__main__")
    assert capsys.readouterr().out == (ROOT / "docs/python-reference.md").read_text(), \
        "python/reference.py tells how to make the page again"
