"""What the headers promise and a library does not show: constants, macros and where names are."""

import re
import subprocess
import tempfile
from pathlib import Path

# These change with a release, or with the compiler.
UNFIXED = {"GPYR_VERSION", "GPYR_FORMAT_VERSION", "GPYR_API"}


def preprocess(include, header, *flags):
    return subprocess.check_output(["cc", "-E", "-P", *flags, "-I", include, header], text=True)


def values(include, names):
    """What a compiled program sees. A text is given in full, and a number as a long double."""
    lines = "".join(f"SHOW({name});\n" for name in names)
    with tempfile.TemporaryDirectory() as folder:
        program = Path(folder, "show")
        subprocess.run(["cc", "-w", "-I", include, "-x", "c", "-", "-o", program], check=True,
                       text=True, input=f"""
            #include <gpyr/gpyr.h>
            #include <stdio.h>
            #define NUMBER(x) (long double)_Generic(x, char *: 0, default: x)
            #define SHOW(x) printf(_Generic(x, char *: "%s\\n", default: "%.21Lg\\n"), \\
                                   _Generic(x, char *: x, default: NUMBER(x)))
            int main(void) {{ {lines} }}""")
        return subprocess.check_output([program], text=True).splitlines()


def describe(include, own_only=False):
    """The facts of each header. A name may move to a header that its old one includes."""
    facts = {}
    for header in sorted(include.rglob("*.h")):
        names = set(re.findall(r"\b(?:gpyr|GPYR)_\w+", preprocess(include, header, "-dD")))
        if own_only:
            names &= set(re.findall(r"\w+", header.read_text()))
        facts[f"<{header.relative_to(include)}>"] = {n for n in names if not n.endswith("_H")}

    everything = include / "gpyr/gpyr.h"
    macros = re.findall(r"^#define (GPYR_\w+)(\(.*?\))? (.+)$",
                        preprocess(include, everything, "-dM"), re.M)
    enumerators = re.findall(r"\bGPYR_\w+", preprocess(include, everything))
    constants = sorted({*enumerators, *(name for name, takes, _ in macros if not takes)} - UNFIXED)
    facts["constants"] = {f"{name}={value}".replace(" ", "_")
                          for name, value in zip(constants, values(include, constants))}
    facts["macros"] = {f"{name}{takes}={body}".replace(" ", "")
                       for name, takes, body in macros if takes}
    return facts
