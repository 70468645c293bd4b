"""Tests and the examples of docstrings run in a folder of their own, with `gpyr` and `np`."""

from pathlib import Path
from typing import Any

import numpy
import pytest

import gpyr


@pytest.fixture(autouse=True)
def surroundings(doctest_namespace: dict[str, Any], tmp_path: Path,
                 monkeypatch: pytest.MonkeyPatch) -> None:
    doctest_namespace.update(gpyr=gpyr, np=numpy)
    monkeypatch.chdir(tmp_path)
