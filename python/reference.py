"""Makes the manual's reference from the docstrings.

    ./run python python/reference.py > docs/python-reference.md
"""

import dataclasses
import inspect
import re
from collections.abc import Iterator
from typing import Any

import gpyr
import gpyr.blocks


def signature(function: Any) -> str:
    bare = [it.replace(annotation=it.empty)
            for it in inspect.signature(function).parameters.values()
            if it.name not in ("self", "cls")]
    return str(inspect.Signature(bare))


def prose(owner: Any, indent: str = "") -> str:
    """A docstring in Markdown."""
    blocks = [f"```pycon\n{block}\n```" if block.startswith(">>>") else block
              for block in inspect.cleandoc(owner.__doc__).strip().split("\n\n")]
    return re.sub(r"\n(?=.)", f"\n{indent}", "\n\n".join(blocks))


def members(kind: type) -> Iterator[str]:
    own = [base for base in kind.__mro__ if base.__module__.startswith("gpyr")]
    for name in dict.fromkeys(name for base in own for name in vars(base)):
        member = getattr(kind, name)
        if not name.startswith("_") and (inspect.isroutine(member) or isinstance(member, property)):
            call = "" if isinstance(member, property) else signature(member)
            prefix = f"{kind.__name__}." if inspect.ismethod(member) else ""
            yield f"- `{prefix}{name}{call}`: {prose(member, '  ')}"


def sections() -> Iterator[str]:
    yield ("# Python reference\n\n`python/reference.py` makes this page from the docstrings. Start "
           "with [Python](python.md). A class that is shown without arguments is made by the "
           "package alone.")
    errors = ["## Errors and notes\n\n| class | derives from | meaning |\n| --- | --- | --- |"]
    for module, name in [(it, name) for it in (gpyr, gpyr.blocks) for name in it.__all__]:
        it, title = getattr(module, name), f"## {module.__name__}.{name}"
        if not isinstance(it, type):
            yield f"{title}\n\n`{name}{signature(it)}`\n\n{prose(it)}"
        elif issubclass(it, Exception):
            bases = ", ".join(f"`{base.__name__}`" for base in it.__bases__)
            errors.append(f"| `{name}` | {bases} | {it.__doc__} |")
        else:
            has_constructor = "__new__" in vars(it) or dataclasses.is_dataclass(it)
            heading = has_constructor and f"`{name}{signature(it)}`".replace("<factory>", "{}")
            yield from filter(None, [title, heading, prose(it), "\n".join(members(it))])
    yield "\n".join(errors)


if __name__ == "__main__":
    print("\n\n".join(sections()))
