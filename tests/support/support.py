"""What the tests of whole programs share."""

import json
import os
import subprocess
import tempfile
import unittest
from pathlib import Path
from typing import Any

import xarray

SOURCE = Path(__file__).resolve().parents[2]
BUILD = Path(os.environ["TWOCOL_BUILD"])
SHARED = Path(os.environ["TWOCOL_SHARED"]) / "data"
TWOCOL = BUILD / "bin" / "twocol"

SOLAR_MASS = 1.98841e33
SOLAR_RADIUS = 6.957e10

needs_shared_data = unittest.skipUnless(SHARED.exists(), f"needs {SHARED}")
needs_fortran = unittest.skipUnless(os.environ["TWOCOL_FC"], "needs a Fortran compiler")


def header_radius(model: Path) -> float:
    """The photospheric radius that a GYRE file states, in cm."""
    return float(model.read_text().split()[2])


class ProgramTest(unittest.TestCase):
    """Runs programs in an empty folder."""

    def setUp(self) -> None:
        folder = tempfile.TemporaryDirectory()
        self.addCleanup(folder.cleanup)
        self.folder = Path(folder.name)

    def execute(self, *words: object, status: int = 0) -> subprocess.CompletedProcess[str]:
        command = [str(word) for word in words]
        run = subprocess.run(command, cwd=self.folder, capture_output=True, text=True, check=False)
        self.assertEqual(run.returncode, status, run.stdout + run.stderr)
        return run

    def relax(self, *words: object, status: int = 0) -> Any:
        """The JSON report of a run that also writes out.nc."""
        run = self.execute(TWOCOL, "relax", *words, "--json", "-o", "out.nc", status=status)
        return json.loads(run.stdout)

    def output(self, name: str = "out.nc") -> xarray.Dataset:
        return xarray.load_dataset(self.folder / name)

    def write(self, name: str, text: str) -> str:
        path = self.folder / name
        path.parent.mkdir(exist_ok=True)
        path.write_text(text)
        return name
