"""Running the gpyr command in a scratch folder, and finding the public test data."""

import os
import subprocess
import tempfile
import unittest
from pathlib import Path

DATA = Path(__file__).resolve().parents[3] / "shared" / "data"


class CommandTest(unittest.TestCase):
    def setUp(self):
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def data_files(self, pattern):
        """The files that match; skips the test if there are none."""
        files = sorted(DATA.glob(pattern))
        if not files:
            self.skipTest(f"{DATA / pattern} is absent")
        return files

    def run_gpyr(self, *arguments, status=0):
        """Asserts the exit status, and that only a failure or a note is on standard error."""
        done = subprocess.run([os.environ["GPYR"], *map(str, arguments)], capture_output=True,
                              text=True, timeout=120)
        self.assertEqual(done.returncode, status, done.stderr)
        lines = [line for line in done.stderr.splitlines() if "note:" not in line]
        self.assertEqual(len(lines), 1 if status else 0, done.stderr)
        return done

    def convert(self, source, name, *options):
        """Builds the pyramid of a file and exports it in one step."""
        self.run_gpyr("build", source, "-o", self.folder / name, *options)
        return self.folder / name
