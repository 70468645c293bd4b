"""The ABI of a shared library, as abidw describes it and abidiff compares it.

abidiff cannot be told that a handle is opaque, or that `reserved` is there to be taken, without
also hiding real breaks. So both are cut out of the descriptions, and abidiff sees the rest.
"""

import re
import subprocess
import tempfile
import xml.etree.ElementTree as xml
from pathlib import Path

ABIDW = ["abidw", "--exported-interfaces-only", "--no-corpus-path", "--no-comp-dir-path",
         "--no-show-locs", "--no-elf-needed", "--no-architecture", "--no-parameter-names"]


def describe(library, include):
    """The exported functions, and the types of the public headers that they reach."""
    corpus = xml.fromstring(subprocess.check_output([*ABIDW, library]))
    headers = "".join(path.read_text() for path in include.rglob("*.h"))
    public = set(re.findall(r"\b(?:struct|union) (\w+) \{", headers))
    units = corpus.findall("abi-instr")
    for unit in units:
        corpus.remove(unit)
    types = {node.get("id"): node for unit in units for node in unit.iter() if node.get("id")}
    exported = {node.get("elf-symbol-id"): node for unit in units for node in unit
                if node.get("elf-symbol-id")}
    if not exported:
        raise SystemExit(f"{library} has no debug information: build it with -g")

    kept, seen = [exported[name] for name in sorted(exported)], set()
    for node in kept:
        is_record = node.tag in ("class-decl", "union-decl")
        if is_record and node.get("name") not in public and not node.get("is-anonymous"):
            node[:] = []
            node.attrib.pop("size-in-bits", None)
            node.set("is-declaration-only", "yes")
        for part in node.iter():
            if (used := part.get("type-id")) and used not in seen:
                seen.add(used)
                kept.append(types[used])
    unit = xml.SubElement(corpus, "abi-instr", {"address-size": "64", "language": "LANG_C11"})
    unit.extend(reversed(kept))
    xml.indent(corpus, " ")
    return xml.tostring(corpus)


def members(corpus):
    """Each field of a struct, as (struct, its node, field, its node, offset in bits)."""
    for struct in corpus.iter("class-decl"):
        for member in struct.findall("data-member"):
            yield (struct.get("name"), struct, member.find("var-decl").get("name"), member,
                   int(member.get("layout-offset-in-bits")))


def faults(released, current):
    old, new = xml.fromstring(released), xml.fromstring(current)
    room = {name: offset for name, _, field, _, offset in members(old) if field == "reserved"}
    for corpus in old, new:
        for name, struct, _, member, offset in list(members(corpus)):
            if name in room and offset >= room[name]:
                struct.remove(member)

    # To abidiff a new name is harmless, but it breaks a program's source.
    now = {(name, field, offset) for name, _, field, _, offset in members(new)}
    for name, _, field, _, offset in members(old):
        if (name, field, offset) not in now:
            yield f"{name} no longer has {field} at byte {offset // 8}"

    with tempfile.TemporaryDirectory() as folder:
        paths = [Path(folder, "old.abi"), Path(folder, "new.abi")]
        for path, corpus in zip(paths, (old, new)):
            path.write_bytes(xml.tostring(corpus))
        result = subprocess.run(["abidiff", "--no-default-suppression", "--no-added-syms", *paths],
                                capture_output=True, text=True)
    if result.returncode:
        yield f"abidiff exits with {result.returncode}\n{result.stdout}{result.stderr}"
