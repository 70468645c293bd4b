"""Runs command lines, and notes the form of what they give: keys, columns and arrays."""

import csv
import json
import re
import shlex
import shutil
import subprocess
import tempfile
from pathlib import Path

import h5py
import numpy

HERE = Path(__file__).resolve().parent
FORMATS = HERE.parent / "io/hdf5/formats"
# The keys whose values are words that a script may look for.
VOCABULARY = {"name", "scheme", "type", "valid", "format", "encoding"}


def parsed(text):
    """What is not JSON has no keys, and so loses those of the release."""
    try:
        return json.loads(text)
    except ValueError:
        return {}


def json_facts(value, path=""):
    if isinstance(value, dict):
        for key, item in value.items():
            yield from json_facts(item, f"{path}.{key}")
    elif isinstance(value, list):
        if not value:
            yield f"{path}[]"
        for item in value:
            yield f"{path}[]"
            yield from json_facts(item, f"{path}[]")
    elif path.rpartition(".")[2] in VOCABULARY:
        yield f"{path}={value}"
    else:
        yield f"{path}:{'number' if type(value) in (int, float) else type(value).__name__}"


def csv_facts(text):
    return [f"{place}={name}" for place, name in enumerate(next(csv.reader(text.splitlines())), 1)]


def hdf5_facts(node):
    path = re.sub(r"/\d+", "/N", node.name).strip("/")
    for name, value in node.attrs.items():
        if isinstance(value, bytes):
            yield f"{path}@{name}" + (f"={value.decode()}" if name in VOCABULARY else ":text")
        else:
            yield f"{path}@{name}:{value.dtype}/{numpy.ndim(value)}"
    if isinstance(node, h5py.Dataset):
        yield f"{path}:{node.dtype}/{node.ndim}"
    else:
        for child in node.values():
            yield from hdf5_facts(child)


def file_facts(path):
    if path.suffix in (".json", ".geojson"):
        return json_facts(parsed(path.read_bytes()))
    if path.suffix == ".csv":
        return csv_facts(path.read_text())
    if path.suffix == ".h5":
        with h5py.File(path) as file:
            return list(hdf5_facts(file))
    return []


def stamps(folder):
    return {path: (path.stat().st_ino, path.stat().st_mtime_ns)
            for path in folder.rglob("*") if path.is_file()}


def run(gpyr, line, folder):
    words = shlex.split(line)[1:]
    before = stamps(folder)
    result = subprocess.run([gpyr, *words], cwd=folder, capture_output=True, text=True,
                            errors="replace")
    facts = [f"status={result.returncode}"]
    if "--json" in words:
        facts += json_facts(parsed(result.stdout))
    if "--csv" in words and result.stdout:
        facts += csv_facts(result.stdout)
    for path, stamp in stamps(folder).items():
        if before.get(path) != stamp:
            facts += [f">{path.relative_to(folder)}",
                      *(f"{path.suffix[1:]}>{fact}" for fact in file_facts(path))]
    return {fact.replace(" ", "_") for fact in facts}


def describe(gpyr, lines):
    """The facts of each line. The lines run in order, in one folder that starts with the inputs."""
    with tempfile.TemporaryDirectory() as folder:
        for source in HERE / "inputs", FORMATS:
            shutil.copytree(source, folder, dirs_exist_ok=True)
        return {line: run(gpyr, line, Path(folder)) for line in lines}


def untried(gpyr, lines):
    """The commands and options that the help mentions anywhere, and that no line uses."""
    def answer(*words):
        with tempfile.TemporaryDirectory() as folder:
            return subprocess.run([gpyr, *words], cwd=folder, capture_output=True, text=True)

    for command in sorted(set(re.findall(r"\b[a-z][a-z-]*", answer("--help").stdout)) - {"help"}):
        page = answer(command, "--help")
        if page.returncode == 0:
            used = {word.partition("=")[0] for words in map(str.split, lines)
                    if words[1:2] == [command] for word in words}
            for option in sorted(set(re.findall(r"--[a-z][a-z0-9-]*", page.stdout)) - used):
                if "unknown option" not in answer(command, option).stderr:
                    yield f"{command} {option}"
