"""What is said about a loaded model."""

import json
import pickle
import warnings
from typing import Any

import numpy
from package import twocol
from support import SOLAR_MASS, SOLAR_RADIUS, TWOCOL, ProgramTest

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
                found = texts(self.relax("--model", model, *PRESET))
                self.assertEqual(list(found), expected)
                if "unbalanced_model" in expected:
                    self.assertIn("out of thermal balance", found["unbalanced_model"])


class Lasting(ModelTest):
    """The warnings about a model last as long as the star is that model's."""

    def doubtful_model(self, *star: object) -> str:
        """One that rotates, is out of balance, and is denser at 0.8 R than twocol finds."""
        self.make_model(*star, *PRESET)
        depth = 1 - self.columns["radius_cm"] / self.radius
        self.columns["rho"] *= 1 + 0.6 * numpy.exp(-(((depth - 0.2) / 0.02) ** 2))
        luminosity = self.luminosity * numpy.where(depth > 0, 1.05, 1)
        critical = (6.674e-8 * self.mass / self.radius**3) ** 0.5
        return self.write_profile(lum_erg_s=luminosity, omega=0.3 * critical)

    def report(self, *words: object) -> Any:
        return json.loads(self.execute(TWOCOL, *words, "--json").stdout)

    def assert_warns(self, names: Any, expected: set[str]) -> None:
        self.assertEqual({name for name in names if name.endswith("_model")}, expected)

    def test_when_modes_move_the_base(self) -> None:
        giant = ("--mass", 2, "--luminosity", 120, "--teff", 4440)
        relaxed = self.relax("--model", self.doubtful_model(*giant), *PRESET)
        self.assert_warns(texts(relaxed), {"rotating_model", "unbalanced_model"})
        self.assertGreater(float(self.output().radius[0]) / self.radius, 0.5)  # too high for modes
        self.assert_warns(texts(self.report("modes", "out.nc", "--modes", 1)), set(texts(relaxed)))

    def test_through_every_step_and_every_file(self) -> None:
        every = {"departs_from_model", "rotating_model", "unbalanced_model"}
        model = self.doubtful_model(*CEPHEID)
        relaxed = texts(self.relax("--model", model, *PRESET, "--steps-per-period", 100))
        self.assert_warns(relaxed, every)
        for step in (
            ("modes", "out.nc", "--modes", 1),
            ("pulsate", "out.nc", "--periods", 1, "--kick", 10, "-o", "run.nc"),
            ("pulsate", "run.nc", "--periods", 1, "-o", "more.nc"),
            ("cycle", "out.nc", "-o", "cycle.nc"),
        ):
            found = texts(self.report(*step))
            self.assertEqual({name: found.get(name) for name in every}, relaxed, step)

        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            cycle = twocol.Envelope.read(self.folder / "cycle.nc")
            restored = twocol.Envelope()
            restored.restore(cycle.save())
            kicked = twocol.Envelope.read(self.folder / "out.nc").kick(5)
            advanced = twocol.Envelope.read(self.folder / "out.nc").advance(1000)
            for star in (cycle, restored, pickle.loads(pickle.dumps(kicked)), advanced):
                self.assert_warns((warning.name for warning in star.warnings), every)

            kicked.set(teff=5700)
            self.assert_warns((warning.name for warning in kicked.relax().warnings), set())
            self.assert_warns((warning.name for warning in kicked.kick(5).warnings), set())
