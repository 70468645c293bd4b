"""Blosc, Zarr's usual codec, reads past the end of a chunk that was cut short, and may give wrong
pixels with no error. Its header has the length, so chunks in a folder are checked against that."""

import itertools
import json
import os
from collections.abc import Sequence


class BloscFiles:
    """The chunk files of the array in a folder; none unless Blosc is their last codec."""

    def __init__(self, folder: str) -> None:
        self._folder = folder
        self._chunks: list[int] = []
        self._prefix: list[str] = []
        if os.path.exists(f"{folder}/zarr.json"):
            with open(f"{folder}/zarr.json", "rb") as file:
                about = json.load(file)
            encoding, grid = about["chunk_key_encoding"], about["chunk_grid"]
            self._prefix = ["c"] * (encoding["name"] == "default")
            self._separator = encoding.get("configuration", {}).get(
                "separator", "/" if self._prefix else ".")
            if about["codecs"][-1]["name"] == "blosc" and grid["name"] == "regular":
                self._chunks = grid["configuration"]["chunk_shape"]
        elif os.path.exists(f"{folder}/.zarray"):
            with open(f"{folder}/.zarray", "rb") as file:
                about = json.load(file)
            self._separator = about.get("dimension_separator") or "."
            if (about["compressor"] or {}).get("id") == "blosc":
                self._chunks = about["chunks"]

    def check(self, where: Sequence[int | slice]) -> None:
        """Raises OSError if one of the chunks that this index reads is cut short."""
        spans = [range(it.start // n, -(-it.stop // n)) if isinstance(it, slice) else [it // n]
                 for it, n in zip(where, self._chunks)]
        for index in itertools.product(*spans) if spans else ():
            name = self._separator.join([*self._prefix, *map(str, index)])
            if os.path.lexists(f"{self._folder}/{name}"):
                with open(f"{self._folder}/{name}", "rb", buffering=0) as file:
                    length = max(16, int.from_bytes(file.read(16)[12:], "little"))
                    if os.fstat(file.fileno()).st_size < length:
                        raise OSError(f"the file {name} is damaged or cut short")
