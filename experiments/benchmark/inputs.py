"""The benchmark's label images. `inputs.py NAME FILE.npy` saves one."""

import sys
from collections.abc import Callable
from typing import Any

import nibabel
import numpy as np
import skimage.data
import skimage.measure

Labels = np.ndarray[Any, Any]

ATLAS = "/usr/share/mricron/templates/aal.nii.gz"


def photograph() -> Labels:
    """scikit-image's cameraman, in the grey bands whose components come nearest to 9,000."""
    grey = skimage.data.camera()
    cuts = (skimage.measure.label(grey // step + 1, connectivity=1) for step in range(8, 65))
    return np.asarray(min(cuts, key=lambda cut: abs(int(cut.max()) - 9000)), np.uint32)


def tiled_photograph() -> Labels:
    tile = photograph()
    rows = [[tile + np.uint32((8 * y + x) * tile.max()) for x in range(8)] for y in range(8)]
    return np.block(rows)


def atlas() -> Labels:
    return np.ascontiguousarray(np.asarray(nibabel.load(ATLAS).dataobj).T)


def cubes() -> Labels:
    z, y, x = np.ogrid[:255, :255, :255]
    return np.asarray((z // 4 * 64 + y // 4) * 64 + x // 4 + 1, np.uint32)


def rings(side: int) -> Labels:
    """Squares one pixel thick, each inside the last."""
    inward = np.minimum(np.arange(side), np.arange(side)[::-1])
    return np.asarray(np.minimum.outer(inward, inward) % 2, np.uint8)


def spiral(side: int) -> Labels:
    """Two arms, each three pixels thick."""
    y, x = np.indices((side, side)) - side / 2
    return np.asarray(np.floor(np.hypot(x, y) / 3 + np.arctan2(y, x) / np.pi) % 2, np.uint8)


def checkerboard(side: int) -> Labels:
    return np.asarray(np.indices((side, side)).sum(0) % 2, np.uint8)


def noise(side: int) -> Labels:
    return np.asarray(np.random.default_rng(1).integers(0, 4, (side, side)), np.uint8)


def enlarged(labels: Labels, side: int) -> Labels:
    for axis, length in enumerate(labels.shape):
        labels = labels.take(np.arange(side) * length // side, axis)
    return labels


INPUTS: dict[str, Callable[[], Labels]] = {
    "A": photograph,
    "B": tiled_photograph,
    "C": atlas,
    "D": cubes,
    "10C": lambda: np.tile(atlas(), (10, 1, 1)),
}


if __name__ == "__main__":
    np.save(sys.argv[2], INPUTS[sys.argv[1]]())
