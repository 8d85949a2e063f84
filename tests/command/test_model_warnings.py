"""What is said about a loaded model."""

from typing import Any

import numpy
from support import SOLAR_MASS, SOLAR_RADIUS, ProgramTest

PRESET = ("--preset", "calibrated", "--points", 100)
CEPHEID = ("--mass", 4.2, "--luminosity", 1540, "--teff", 5757)


def texts(report: Any) -> dict[str, str]:
    return {warning["name"]: warning["text"] for warning in report["warnings"]}


class ModelTest(ProgramTest):
    def make_model(self, *star: object) -> None:
        """Keeps the totals and columns of twocol's own envelope of the star."""
        self.relax(*star, "--gyre", "own.gyre")
        header, *rows = (self.folder / "own.gyre").read_text().splitlines()
        self.mass, self.radius, self.luminosity = map(float, header.split()[1:4])
        r, m, t, rho = numpy.loadtxt(rows, usecols=(1, 2, 5, 6), unpack=True)
        self.columns = {"radius_cm": r, "mass_grams": m, "temperature": t, "rho": rho}

    def write_profile(self, **more: Any) -> str:
        """As MESA would, but with values at the points, which thinned rows stand for."""
        columns = self.columns | more
        count = len(columns["rho"])
        columns = {"zone": 2 * numpy.arange(count, 0, -1)} | columns
        table = numpy.column_stack(numpy.broadcast_arrays(*columns.values()))[::-1]
        header = {
            "num_zones": 2 * count,
            "star_mass": self.mass / SOLAR_MASS,
            "photosphere_r": self.radius / SOLAR_RADIUS,
            "photosphere_L": 1,
            "lsun": self.luminosity,
            "version_number": 15140,
        }
        lines = [range(1, len(header) + 1), header, header.values(), []]
        lines += [range(1, len(columns) + 1), columns, *table]
        text = "".join(" ".join(map(str, line)) + "\n" for line in lines)
        return self.write("profile.data", text)


class Imbalance(ModelTest):
    def test_a_model_pulsates_only_if_it_moves(self) -> None:
        self.make_model(*CEPHEID, *PRESET)
        falling = self.luminosity * (1 + 0.05 * numpy.log10(self.columns["temperature"] / 5000))
        for velocity, luminosity, expected in (
            ({}, falling, ["unbalanced_model"]),
            ({"velocity": 0}, falling, ["unbalanced_model"]),
            ({"velocity": -30}, falling, ["unbalanced_model"]),  # contracts in 3000 years
            ({"velocity": 5e4}, falling, ["pulsating_model"]),
            ({"velocity": 5e4}, self.luminosity, []),
            ({"velocity": 1e6}, self.luminosity, ["pulsating_model"]),
        ):
            with self.subTest(velocity):
                model = self.write_profile(lum_erg_s=luminosity, **velocity)
                warnings = texts(self.relax("--model", model, *PRESET))
                self.assertEqual(list(warnings), expected)
                if "unbalanced_model" in expected:
                    self.assertIn("out of thermal balance", warnings["unbalanced_model"])
