"""What an exact derivative gives: slopes, mode selection, hard and slow cycles, and sequences."""

import csv
import json
import math
import os
from typing import Any
from unittest import mock

from support import TWOCOL, ProgramTest

GRID = ("--points", 120, "--steps-per-period", 150)
CEPHEID = ("--preset", "calibrated-0.3", "--x", 0.736, "--z", 0.008, *GRID)
RR_LYRAE = ("--preset", "calibrated-0.3", "--x", 0.754, "--z", 0.0006, "--mass", 0.65, *GRID)


class ReportTest(ProgramTest):
    def report(self, *words: object, status: int = 0) -> Any:
        return json.loads(self.execute(TWOCOL, *words, "--json", status=status).stdout)


class Derivatives(ReportTest):
    def test_they_agree_with_differences_and_are_stored(self) -> None:
        star = {"mass": 5.0, "luminosity": 2760, "teff": 5650, "z": 0.008}
        self.relax(*CEPHEID, *(f"--{name}={value}" for name, value in star.items()))
        cycle = self.report("cycle", "out.nc", "--derivatives", "--by", "z", "-o", "cycle.nc")
        self.assertEqual(list(cycle["derivatives"]), list(star))
        stored = self.output("cycle.nc")
        for name, step in (("mass", 0.01), ("luminosity", 0.01), ("teff", 0.002), ("z", 0.05)):
            for sign in (1, -1):
                value = star[name] * math.exp(sign * step)
                self.report("cycle", "out.nc", f"--{name}={value}", "-o", f"{sign}.nc")
            more, less = self.output("1.nc"), self.output("-1.nc")
            # A difference is no better than the tolerance of its two cycles.
            for key, noise in (("orbit_period", 2e-4), ("light_a1", 1e-3), ("velocity_a1", 1e-3)):
                change = float(more[key] - less[key]) / 2
                foretold = step * float(stored[f"{key}_by_ln_{name}"])
                slack = max(0.03 * abs(change), noise * float(stored[key]))
                self.assertAlmostEqual(foretold, change, delta=slack, msg=f"{key} by {name}")

        by_mass = cycle["derivatives"]["mass"]
        self.assertAlmostEqual(
            float(stored.orbit_period_by_ln_mass) / 86400, by_mass["period_days"]
        )
        self.assertEqual(stored.sample_magnitude_V_by_ln_z.dims, ("sample",))
        self.report("pulsate", "cycle.nc", "--periods", 1, "-o", "run.nc")
        self.assertNotIn("orbit_period_by_ln_mass", self.output("run.nc"))

    def test_so_do_those_by_the_constants_of_the_closures(self) -> None:
        self.relax(*CEPHEID, "--mass", 4.2, "--luminosity", 1540, "--teff", 5800, "--z", 0.008)
        steps = {"updraft_fraction": 0.01, "cell_size": 0.05, "small_eddy_length": 0.03}
        self.report("cycle", "out.nc", "--by", ",".join(steps), "-o", "cycle.nc")
        stored = self.output("cycle.nc")
        for name, step in steps.items():
            for sign in (1, -1):
                option = f"--{name.replace('_', '-')}={stored.attrs[name] * math.exp(sign * step)}"
                self.report("cycle", "out.nc", option, "-o", f"{sign}.nc")
            more, less = self.output("1.nc"), self.output("-1.nc")
            for key in ("light_a1", "velocity_a1"):
                change = float(more[key] - less[key]) / 2
                slack = max(0.03 * abs(change), 1e-3 * float(stored[key]))
                foretold = step * float(stored[f"{key}_by_ln_{name}"])
                self.assertAlmostEqual(foretold, change, delta=slack, msg=f"{key} by {name}")

    def test_a_parameter_without_one_is_refused(self) -> None:
        self.relax(*CEPHEID)
        for name, cause in (("points", "no constant"), ("lambda", "is 0"), ("tef", "teff")):
            refusal = self.execute(TWOCOL, "cycle", "out.nc", "--by", name, status=2)
            self.assertIn(cause, refusal.stderr)


class Selection(ReportTest):
    def test_the_rr_lyrae_strip_passes_from_the_overtone_to_the_fundamental(self) -> None:
        for teff, outcome in (
            (7700, "none"),
            (7100, "either"),
            (7250, "overtone"),
            (6400, "fundamental"),
        ):
            self.relax(*RR_LYRAE, "--luminosity", 45, "--teff", teff)
            self.assertEqual(self.report("select", "out.nc")["outcome"], outcome)

    def test_a_second_kick_dies_away_as_the_multiplier_says(self) -> None:
        self.relax(*RR_LYRAE, "--luminosity", 48, "--teff", 6500)
        found = self.report("select", "out.nc")
        self.assertEqual(found["stability_0"], "stable")
        kicks = ("--kick", 30, "--second-kick", 4)
        run = self.report("pulsate", "out.nc", *kicks, "--periods", 30, "-o", "run.nc")
        fundamental, overtone = run["modes"]
        self.assertAlmostEqual(fundamental["period_days"] / found["period_days_0"], 1, delta=2e-3)
        self.assertLess(overtone["amplitude_kms"], 0.1 * fundamental["amplitude_kms"])
        periods = fundamental["period_days"] / overtone["period_days"]
        modulus = math.exp(overtone["growth"] / 2 * periods)
        self.assertAlmostEqual(modulus, found["rival_modulus_0"], delta=0.015)


class HardKick(ReportTest):
    def test_a_threshold_parts_rest_from_the_cycle(self) -> None:
        star = (
            "--mass",
            0.557,
            "--luminosity",
            247.4,
            "--teff",
            5565,
            "--x",
            0.754,
            "--z",
            0.00043,
        )
        self.relax("--preset", "calibrated", *star, "--points", 150, "--steps-per-period", 200)
        cycle = self.report("cycle", "out.nc")
        threshold = self.report("cycle", "out.nc", "--threshold")
        self.assertLess(cycle["linear_growth"], 0)
        self.assertEqual((cycle["stability"], threshold["stability"]), ("stable", "unstable"))
        self.assertLess(threshold["amplitude_kms"], 0.8 * cycle["amplitude_kms"])
        self.assertEqual(threshold["rival_mode"], 0)

    def test_a_mode_that_grows_by_itself_has_none(self) -> None:
        self.relax(*RR_LYRAE, "--luminosity", 45, "--teff", 6600)
        refusal = self.report("cycle", "out.nc", "--threshold", status=1)
        self.assertEqual(refusal["exists"], False)
        self.assertIn("no threshold", refusal["diagnosis"])


class DeltaScuti(ReportTest):
    def test_its_cycle_does_not_depend_on_what_the_steps_damp(self) -> None:
        """The coarser steps would damp it 100 times as fast as it grows."""
        star = ("--mass", 2.107, "--luminosity", 36.1, "--teff", 7101, "--x", 0.754, "--z", 0.0003)
        self.relax("--preset", "calibrated-0.3", *star, "--points", 120)
        coarse, fine = (self.report("cycle", "out.nc", "--steps-per-period", n) for n in (150, 300))
        self.assertLess(coarse["linear_growth"], 3e-5)
        self.assertAlmostEqual(coarse["amplitude_kms"] / fine["amplitude_kms"], 1, delta=0.05)


class Sequences(ReportTest):
    def rows(self, folder: str, teffs: list[int], *options: object) -> dict[int, Any]:
        self.write("stars.csv", "teff\n" + "".join(f"{teff}\n" for teff in teffs))
        star = (*RR_LYRAE, "--luminosity", 45)
        self.report("grid", "stars.csv", *star, "--cycle-mode", 1, *options, "-o", folder)
        summary = (self.folder / folder / "summary.csv").read_text().splitlines()
        return dict(zip(teffs, csv.DictReader(summary), strict=True))

    def test_overtones_start_from_their_neighbours_in_any_order(self) -> None:
        onward = self.rows("onward", [6900, 6940, 6980], "-j", 1)
        backward = self.rows("backward", [6980, 6940, 6900], "-j", 2)
        for teff, row in onward.items():
            self.assertAlmostEqual(float(row["cycle_period_days"]), 0.32, delta=0.02)
            for key, delta in (("cycle_period_days", 5e-4), ("cycle_amplitude_kms", 5e-3)):
                self.assertAlmostEqual(float(row[key]) / float(backward[teff][key]), 1, delta=delta)
        warm, cold = (
            int(self.output(f"{folder}/{rows[6980]['file']}").steps)
            for folder, rows in (("onward", onward), ("backward", backward))
        )
        self.assertLess(warm, 0.8 * cold)

    def test_a_second_core_changes_nothing(self) -> None:
        self.relax(*RR_LYRAE, "--luminosity", 45, "--teff", 6600)
        both = self.report("cycle", "out.nc", "--derivatives")
        with mock.patch.dict(os.environ, {"OMP_NUM_THREADS": "1"}):
            self.assertEqual(self.report("cycle", "out.nc", "--derivatives"), both)
