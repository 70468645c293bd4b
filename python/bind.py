"""Writes the module that declares the library to cffi, from the headers themselves.

    python3 python/bind.py build/python/_gpyr/__init__.py

Nothing is compiled: gpyr/_binding.py loads the shared library that lies beside that module.
"""

import re
import sys
from pathlib import Path

import cffi

ROOT = Path(__file__).resolve().parent.parent


def declarations(header: Path, seen: set[Path]) -> str:
    """A header as cffi takes it, after those that it includes and that are not yet seen."""
    if header in seen:
        return ""
    seen.add(header)
    text = re.sub(r"/\*.*?\*/", "", header.read_text(), flags=re.S).replace("\\\n", "")
    names = re.findall(r"^#include <gpyr/(.+)>", text, re.M)
    included = "".join(declarations(ROOT / "include/gpyr" / name, seen) for name in names)
    text = re.sub(r"^#(?!define \w+ \d+ *$).*", "", text, flags=re.M)
    return included + text.replace("GPYR_API ", "")


def main(module: str) -> None:
    ffi = cffi.FFI()
    ffi.cdef(declarations(ROOT / "python/native/loops.h", set()))
    ffi.set_source("_gpyr", None)
    ffi.emit_python_code(module)


if __name__ == "__main__":
    main(*sys.argv[1:])
