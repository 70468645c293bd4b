"""Checks the rules of this project that no general linter knows. Run it from the project's root."""

import re
import subprocess
import sys
import textwrap
from collections.abc import Iterator
from pathlib import Path

from layout import layout_faults


def tracked(*patterns: str) -> list[Path]:
    listing = subprocess.check_output(["git", "ls-files", *patterns], text=True)
    return [Path(line) for line in listing.splitlines()]


def lines_of(code: str) -> str:
    return "\n".join(line.strip() for line in textwrap.dedent(code).splitlines() if line.strip())


def anchors_of(page: Path) -> set[str]:
    headings = re.findall(r"^#+ (.*)", page.read_text(), re.M)
    return {re.sub(r"[^\w -]", "", heading).lower().replace(" ", "-") for heading in headings}


def page_faults(path: Path, compiled: list[str]) -> Iterator[str]:
    text = path.read_text()
    for block in re.findall(r"^ *```c\n(.*?)^ *```", text, re.M | re.S):
        if not any(lines_of(block) in source for source in compiled):
            yield f"{path}: this C is in no file of examples/: {lines_of(block).splitlines()[0]}"
    prose = re.sub(r"```.*?```|`[^`\n]*`", "", text, flags=re.S)
    for link, anchor in re.findall(r"\]\(([^)#:]*)(?:#([^)]*))?\)", prose):
        target = path.parent / link if link else path
        if not target.exists():
            yield f"{path}: broken link to {link}"
        elif anchor and anchor not in anchors_of(target):
            yield f"{path}: {target} has no heading #{anchor}"


def name_faults(path: Path, headers: str) -> Iterator[str]:
    for name in sorted(set(re.findall(r"\b(?:gpyr|GPYR)_\w+(?=\()", path.read_text()))):
        if not re.search(rf"\b{name}\b", headers):
            yield f"{path}: {name} is in no public header"


def main() -> int:
    compiled = [lines_of(path.read_text()) for path in tracked("examples/*.c")]
    headers = "".join(path.read_text() for path in tracked("include/*.h"))
    faults = list(layout_faults(tracked("*.c", "*.h", ":!tests/")))
    for page in tracked("*.md"):
        faults += [*page_faults(page, compiled), *name_faults(page, headers)]
    for fault in faults:
        print(fault, file=sys.stderr)
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
