"""Builds the Python package: CMake makes the library and the command, and they are packed in.

GPYR_BUILD may name a build folder that CMake has configured for these sources, to compile nothing
twice. CMAKE_ARGS are passed to CMake, as in CMAKE_ARGS=-DHDF5_ROOT=/opt/hdf5.
"""

import functools
import os
import re
import shlex
import shutil
import subprocess
import sys
from pathlib import Path

import setuptools
from setuptools.command.build_ext import build_ext

ROOT = Path(__file__).resolve().parent


@functools.cache
def built(scratch: str) -> Path:
    folder = os.environ.get("GPYR_BUILD") or os.path.join(scratch, "cmake")
    if not shutil.which("cmake"):
        sys.exit("gpyr needs CMake and the libraries that scripts/packages lists under 'build'")
    if not os.environ.get("GPYR_BUILD"):
        subprocess.run(["cmake", "-S", str(ROOT), "-B", folder,
                        *shlex.split(os.environ.get("CMAKE_ARGS", ""))], check=True)
    jobs = os.environ.get("CMAKE_BUILD_PARALLEL_LEVEL") or str(os.cpu_count() or 1)
    subprocess.run(["cmake", "--build", folder, "--parallel", jobs, "--target", "gpyr",
                    "gpyr_python_library"], check=True)
    return Path(folder)


class Library(build_ext):  # type: ignore[misc]
    """The package _gpyr: the shared library and its declarations."""

    def run(self) -> None:
        package = Path(ROOT / "python" if self.inplace else self.build_lib, "_gpyr")
        shutil.rmtree(package, ignore_errors=True)
        package.mkdir(parents=True)
        shutil.copy(built(self.build_temp) / "python/_gpyr/libgpyr.so", package)
        subprocess.run([sys.executable, ROOT / "python/bind.py", package / "__init__.py"],
                       check=True)

    def get_outputs(self) -> list[str]:
        return [f"{self.build_lib}/_gpyr/{name}" for name in ("__init__.py", "libgpyr.so")]


class Command(setuptools.Command):  # type: ignore[misc]
    """The gpyr command, installed as it is, so that it starts no Python."""

    user_options: list[tuple[str, str, str]] = []

    def initialize_options(self) -> None:
        self.build_dir = self.build_temp = self.executable = self.force = ""

    def finalize_options(self) -> None:
        build = self.get_finalized_command("build")
        self.build_dir, self.build_temp = build.build_scripts, build.build_temp

    def get_source_files(self) -> list[str]:
        return []

    def run(self) -> None:
        os.makedirs(self.build_dir, exist_ok=True)
        shutil.copy(built(self.build_temp) / "cli/gpyr", self.build_dir)


class Distribution(setuptools.Distribution):  # type: ignore[misc]
    def has_ext_modules(self) -> bool:
        return True


setuptools.setup(
    version=re.findall(r'GPYR_VERSION "(.+)"', (ROOT / "include/gpyr/context.h").read_text())[0],
    package_dir={"": "python"},
    packages=setuptools.find_packages("python", include=["gpyr", "gpyr.*"]),
    package_data={"gpyr": ["py.typed"]},
    scripts=["gpyr"],
    distclass=Distribution,
    cmdclass={"build_ext": Library, "build_scripts": Command},
    options={"build": {"build_base": "build-wheel"}},
)
