"""The preset `calibrated` through the command, on the stars that users have."""

import csv
import json
import sys
from pathlib import Path

import numpy as np
from support import SHARED, SOURCE, TWOCOL, ProgramTest, needs_shared_data

SUN = ("--mass", 1, "--luminosity", 1, "--teff", 5777, "--x", 0.738, "--z", 0.015)
PRESET = ("--preset", "calibrated")


def whole_star_periods(model: Path) -> list[float]:
    """The first two adiabatic radial periods of a GYRE file, in days, by finite elements."""
    header, *rows = model.read_text().replace("D", "E").splitlines()
    table = np.loadtxt(rows)
    r, mass, pressure, density, gamma1 = table[:, [1, 2, 4, 6, 9]].T
    if int(header.split()[4]) == 19:  # the column holds m / (M - m)
        mass = float(header.split()[1]) * mass / (1 + mass)
    x = r[-1] * np.sin(np.linspace(0.005, np.pi / 2, 800))
    middle, width = (x[1:] + x[:-1]) / 2, np.diff(x)

    def on_cells(values: np.ndarray) -> np.ndarray:
        return np.exp(np.interp(middle, r[1:], np.log(values[1:])))

    # The energy of a displacement, with the volume y = r^2 xi that it sweeps as the unknown.
    spring = on_cells(gamma1 * pressure) / (middle**2 * width)
    inertia = np.convolve(on_cells(density) * middle**2 * width, [0.5, 0.5]) / x**4
    gravity = 4 * 6.6743e-8 * np.interp(x, r, mass) / x**3
    matrix = np.diag(np.convolve(spring, [1, 1]) - gravity * inertia)
    matrix -= np.diag(spring, 1) + np.diag(spring, -1)
    squares = np.linalg.eigvalsh((matrix / np.sqrt(np.outer(inertia, inertia)))[1:, 1:])
    return list(2 * np.pi / np.sqrt(squares[:2]) / 86400)


class Choosing(ProgramTest):
    def test_a_flag_a_run_file_and_a_column_agree_and_parameters_override_them(self) -> None:
        flag = self.relax(*SUN, *PRESET, "--points", 150)
        self.assertEqual(flag["base"], "inside the convection zone")
        self.assertEqual(self.output().attrs["open_base"], 1)
        run_file = self.write("sun.toml", 'points = 150\npreset = "calibrated"\n')
        self.assertEqual(self.relax(run_file, *SUN)["deep_entropy"], flag["deep_entropy"])
        wider = self.relax("--cell-size", 8, run_file, *SUN)
        self.assertGreater(wider["deep_entropy"], flag["deep_entropy"] + 0.005e9)
        self.assertLess(wider["equivalent_alpha"], flag["equivalent_alpha"])

        self.write("stars.csv", "teff,preset\n5777,calibrated\n5777,calibrate\n")
        options = (*SUN, "--points", 150, "--cell-size", 8)
        self.execute(TWOCOL, "grid", "stars.csv", "-o", "grid", *options, status=1)
        with (self.folder / "grid" / "summary.csv").open() as summary:
            good, bad = csv.DictReader(summary)
        self.assertEqual(float(good["deep_entropy"]), wider["deep_entropy"])
        self.assertIn("unknown preset", bad["diagnosis"])

    def test_a_shallow_zone_has_no_adiabat_and_a_saved_model_takes_the_preset(self) -> None:
        report = self.relax("--points", 150, "--teff", 5700)
        self.assertIsNone(report["deep_entropy"])
        self.assertIsNone(report["equivalent_alpha"])
        self.assertIn("--preset calibrated", self.execute(TWOCOL, "modes", "out.nc").stdout)
        changed = self.execute(TWOCOL, "modes", "out.nc", *PRESET, "--json")
        self.relax("--points", 150, "--teff", 5700, *PRESET)
        fresh = self.execute(TWOCOL, "modes", "out.nc", "--json")
        growths = [json.loads(run.stdout)["modes"][0]["growth"] for run in (changed, fresh)]
        self.assertAlmostEqual(*growths, 6)

    def test_mistakes_are_named(self) -> None:
        run = self.execute(TWOCOL, "relax", "--preset", "solar", status=2)
        self.assertIn("'calibrated'", run.stderr)
        too_cool = self.relax("--teff", 2500, "--points", 150, status=1)
        self.assertIn("'calibrated'", too_cool["diagnosis"])
        deep = self.execute(TWOCOL, "relax", "--teff", 4200, "--points", 150)
        self.assertIn("--preset calibrated", deep.stderr)


class Stars(ProgramTest):
    def test_a_sample_from_dwarfs_to_supergiants_converges(self) -> None:
        sampler = SOURCE / "tools" / "studies" / "star_sample.py"
        self.write("stars.csv", self.execute(sys.executable, "-B", sampler, 20, "--seed", 5).stdout)
        run = self.execute(TWOCOL, "grid", "stars.csv", "-o", "grid", *PRESET, "-j", 1, "--json")
        self.assertEqual(json.loads(run.stdout)["converged"], 20)

    @needs_shared_data
    def test_every_published_model_converges(self) -> None:
        models = sorted((SHARED / "models").iterdir())
        self.assertGreaterEqual(len(models), 15)
        for model in models:
            with self.subTest(model.name):
                self.assertLess(self.relax("--model", model, *PRESET)["max_flux_error"], 1e-7)

    @needs_shared_data
    def test_the_base_is_deep_enough_for_the_periods_of_main_sequence_stars(self) -> None:
        # The B star's convective core keeps the base at 0.15 R, which its overtone still feels.
        for name, tolerated in (("dscuti_2M.gyre", 0.01), ("spb_5M_v019.mesa", (0.01, 0.025))):
            with self.subTest(name):
                self.relax("--model", SHARED / "models" / name, *PRESET)
                run = self.execute(TWOCOL, "modes", "out.nc", "--json", "--modes", 2)
                ours = [mode["period_days"] for mode in json.loads(run.stdout)["modes"]]
                whole = whole_star_periods(SHARED / "models" / name)
                np.testing.assert_array_less(np.abs(np.divide(ours, whole) - 1), tolerated)
