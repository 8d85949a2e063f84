"""Comparison with what the releases printed and stored."""

import json
import shutil
from pathlib import Path
from typing import Any

import numpy
from support import TWOCOL, ProgramTest

HERE = Path(__file__).parent
FILES = HERE / "files"

# Results move by up to 3e-9 without AVX2, and by 2e-8 with Clang.
TOLERANCE = 1e-7
# Costs and rounding errors. These keys must stay, but their values are free.
FREE = {"steps", "newton_iterations", "seconds", "max_flux_error", "energy_error"}
FREE |= {"relative_energy_error", "energy_error_over_radiated"}


def stored(path: Path) -> Any:
    return json.loads(path.read_text())


class ReleaseTest(ProgramTest):
    """Works on a copy of a release's files."""

    release = "0.1.0"

    def setUp(self) -> None:
        super().setUp()
        shutil.copytree(FILES / self.release, self.folder, dirs_exist_ok=True)

    def report(self, *words: object) -> Any:
        return json.loads(self.execute(TWOCOL, *words, "--json").stdout)

    def assert_as_released(self, now: Any, then: Any, key: str = "") -> None:
        """A report may gain keys."""
        if isinstance(then, dict):
            self.assertEqual(then.keys() - now.keys(), set())
            for name in then.keys() - FREE:
                self.assert_as_released(now[name], then[name], f"{key}/{name}")
        elif isinstance(then, list):
            for index, pair in enumerate(zip(now, then, strict=True)):
                self.assert_as_released(*pair, f"{key}/{index}")
        elif isinstance(then, float):
            # Growth rates are small differences of terms near 0.01.
            scale = max(abs(then), 0.01 if "growth" in key else 0)
            self.assertAlmostEqual(now, then, delta=TOLERANCE * scale, msg=key)
        else:
            self.assertEqual(now, then, key)

    def assert_same_variables(self, new: str, old: str) -> None:
        """Each to within a fraction of its largest value."""
        now, then = self.output(new), self.output(old)
        self.assertEqual(then.attrs.keys() - now.attrs.keys(), set())
        noise = FREE | {"next_time_step"} | ({"velocity"} if then.stationary else set())
        for name in then.variables.keys() - noise:
            # These two move by 5e-6 and 2e-8 without AVX2.
            tolerance = {"dlrad_dnabla": 1e-4, "dlconv_dnabla": 1e-6}.get(name, TOLERANCE)
            bound = tolerance * float(abs(then[name]).max())
            numpy.testing.assert_allclose(now[name], then[name], rtol=0, atol=bound, err_msg=name)
