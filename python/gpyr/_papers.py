"""The papers' experiments."""

import dataclasses
import os

from ._binding import Path, Pointer, c_text, call, callback, ffi, lib, text


@dataclasses.dataclass(frozen=True)
class Outcome:
    """How many rows of an experiment match the paper, cannot be expected to, or differ.

    `table` is the path of its CSV file. `remark` qualifies the counts, and tells what was skipped.
    """

    name: str
    reproduced: int
    comparable: int
    differing: int
    remark: str
    table: str


def experiments() -> dict[str, str]:
    """What each experiment shows, by its name."""
    titles: dict[str, str] = {}
    while name := lib.gpyr_experiment_name(len(titles)):
        titles[text(name)] = text(lib.gpyr_experiment_title(len(titles)))
    return titles


def reproduce(*names: str, output: Path = "reproduced", images: Path | None = None,
              quick: bool = False, once: bool = False) -> list[Outcome]:
    """Runs these experiments, or all, as `gpyr reproduce` does, into the folder `output`.

    `images` is a folder of the classic photographs, `quick` runs the small sizes alone, and `once`
    times one run, not three. A row that differs from its paper is an InvalidError, after all is
    written.
    """
    outcomes = []

    def report(_: Pointer, it: Pointer) -> None:
        outcomes.append(Outcome(text(it.name), it.reproduced, it.comparable, it.differing,
                                text(it.remark), os.path.join(output, f"{text(it.name)}.csv")))

    words = [c_text(name) for name in names]
    fields = {"names": ffi.new("char *[]", words), "name_count": len(words), "quick": bool(quick),
              "once": bool(once), "images": ffi.NULL if images is None else c_text(images),
              "report": callback("void (*)(void *, gpyr_outcome *)", report)}
    call(lib.gpyr_reproduce, c_text(output), ffi.new("gpyr_reproduce_options *", fields))
    return outcomes
