"""What the Python package promises: its public names, and how each is called.

A callable has these facts for a parameter: its name, if it may be given by name; "0:name", if it
may be given in that place; "name=default"; and "name!", if it is required. The keywords that
`**options` takes are the command's, which commands.py holds.
"""

import dataclasses
import importlib
import inspect
import sys

MODULES = ["gpyr", "gpyr.blocks"]
PROTOCOLS = {"__len__", "__iter__", "__contains__", "__getitem__", "__setitem__", "__delitem__",
             "__enter__", "__exit__", "__eq__", "__geo_interface__"}


def parameters(function):
    given = [it for it in inspect.signature(function).parameters.values()
             if it.name not in ("self", "cls")]
    for place, it in enumerate(given):
        if it.kind in (it.VAR_POSITIONAL, it.VAR_KEYWORD):
            yield f"{place}:*" if it.kind == it.VAR_POSITIONAL else "**"
            continue
        if it.kind != it.POSITIONAL_ONLY:
            yield it.name
        if it.kind != it.KEYWORD_ONLY:
            yield f"{place}:{it.name}"
        yield f"{it.name}!" if it.default is it.empty else \
            f"{it.name}={it.default!r}".replace(" ", "_")


def is_ours(kind):
    return kind.__module__.partition(".")[0] == "gpyr"


def class_facts(kind):
    yield "class"
    yield from (f"<{base.__name__}>" for base in kind.__mro__[1:-1]
                if not is_ours(base) and base.__module__ != "typing"
                or base.__name__ in sys.modules["gpyr"].__all__)
    if hasattr(kind, "_fields"):  # it is unpacked, so it cannot grow
        yield f"length={len(kind._fields)}"
    # The other classes are made by the package alone.
    if "__new__" in vars(kind) or dataclasses.is_dataclass(kind):
        yield from parameters(kind)


def members(kind):
    """Each public member and its facts. A field may become a property."""
    for base in filter(is_ours, reversed(kind.__mro__)):
        for name in [*vars(base).get("__annotations__", ()), *vars(base)]:
            member = getattr(kind, name, None)
            if name in PROTOCOLS:
                yield name, {"protocol"}
            elif name.startswith("_"):
                continue
            elif inspect.isfunction(member) or inspect.ismethod(member):
                on_class = ["classmethod"] * inspect.ismethod(member)
                yield name, {"method", *on_class, *parameters(member)}
            else:
                yield name, {"attribute"}


def describe(*folders):
    """The facts of each public name of the package that these folders hold."""
    sys.path[:0] = map(str, folders)
    facts = {}
    for module in map(importlib.import_module, MODULES):
        facts[module.__name__] = {"module"}
        for name in module.__all__:
            it, subject = getattr(module, name), f"{module.__name__}.{name}"
            if isinstance(it, type):
                facts[subject] = set(class_facts(it))
                facts.update((f"{subject}.{member}", words) for member, words in members(it))
            else:
                facts[subject] = {"function", *parameters(it)}
    parser = importlib.import_module("gpyr.blocks._command")._parser()
    facts["gpyr-blocks"] = {word + "=" * (action.nargs != 0) for action in parser._actions
                            for word in action.option_strings}
    return dict(sorted(facts.items()))


def required(words):
    return {word for word in words if word.endswith("!")}


def promised(released):
    """All but that a parameter is required, since it may gain a default."""
    return {subject: words - required(words) for subject, words in released.items()}


def new_demands(released, current):
    for subject, words in released.items():
        if demands := required(current.get(subject, ())) - words:
            yield f"{subject}: now requires {' '.join(sorted(demands)).replace('!', '')}"
