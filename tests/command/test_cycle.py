"""twocol cycle, twocol edges, and their pictures."""

import csv
import json
import sys
from typing import Any

import numpy
from support import SHARED, SOURCE, TWOCOL, ProgramTest, needs_shared_data

sys.path.insert(0, str(SOURCE / "python_bindings"))

from twocol.plots.plot import draw

STAR = ("--preset", "calibrated", "--x", 0.736, "--z", 0.008, "--points", 120)
CEPHEID = (*STAR, "--mass", 4.6, "--luminosity", 2090, "--steps-per-period", 150)
TYPE_II = ("--preset", "calibrated", "--x", 0.76, "--points", 100, "--steps-per-period", 150)


def names(report: Any) -> list[str]:
    return [warning["name"] for warning in report["warnings"]]


class CycleTest(ProgramTest):
    def report(self, *words: object, status: int = 0) -> Any:
        return json.loads(self.execute(TWOCOL, *words, "--json", status=status).stdout)


class Cycles(CycleTest):
    @needs_shared_data
    def test_a_cycle_repeats_when_followed_and_helps_its_neighbour(self) -> None:
        self.relax(*CEPHEID, "--teff", 5700)
        table = SHARED / "calibration" / "bc_lejeune98.tsv"
        cycle = self.report("cycle", "out.nc", "-o", "cycle.nc")
        self.assertEqual((cycle["stable"], cycle["stability"]), (True, "stable"))
        self.assertEqual(names(cycle), ["long_period_light"])
        self.assertLessEqual({0, 1}, {multiplier["mode"] for multiplier in cycle["multipliers"]})
        self.assertGreater(cycle["bands"]["V"]["amplitude_mag"], cycle["amplitude_mag"])

        # A small pulsation would grow by 6 % meanwhile.
        run = self.report("pulsate", "cycle.nc", "--periods", 6, "--bands", table, "-o", "run.nc")
        for key in ("amplitude_mag", "amplitude_kms"):
            self.assertAlmostEqual(run[key] / cycle[key], 1, delta=0.01)
        self.assertAlmostEqual(run["light_phi21"], cycle["light_phi21"], delta=0.03)
        self.assertAlmostEqual(run["period_days"] / cycle["period_days"], 1, delta=3e-4)
        self.assertLess(abs(run["growth"]), 0.02 * run["linear_growth"])
        self.assertEqual(list(run["bands"]), list("UBVRI"))
        # The second harmonic has 0.1 mag, so 0.015 mag of it are 0.15 rad.
        for key, delta in (("amplitude_mag", 0.02), ("mean_mag", 0.02), ("phi21", 0.15)):
            self.assertAlmostEqual(run["bands"]["I"][key], cycle["bands"]["I"][key], delta=delta)

        cooler = self.report("cycle", "out.nc", "--teff", 5690, "--from", "cycle.nc")
        self.assertLess(cooler["steps"], cycle["steps"])
        self.assertAlmostEqual(cooler["amplitude_kms"] / cycle["amplitude_kms"], 1, delta=0.05)
        for words, cause in (
            (["--from", "out.nc"], "no limit cycle"),
            (["--from", "cycle.nc", "--mode", 1], "of mode 0"),
        ):
            self.assertIn(cause, self.execute(TWOCOL, "cycle", "out.nc", *words, status=2).stderr)
        self.check_overlay(cycle["period_days"])

    def check_overlay(self, period: float) -> None:
        """On the model's own curve, with another period, epoch and distance."""
        model = self.output("cycle.nc")
        days = numpy.random.default_rng(1).uniform(0, 900, 80)
        phase = model.sample_time / 86400 / period
        light = numpy.interp(days / 6.5, phase, model.sample_magnitude_I, period=1) + 18
        numpy.savetxt(self.folder / "star.dat", numpy.transpose([days + 2450000, light]))
        (axes,) = draw([self.folder / "cycle.nc"], data=self.folder / "star.dat").axes
        points, curve = axes.lines
        self.assertAlmostEqual(float(points.get_label().split()[1]), 6.5, delta=1e-3)
        fitted = numpy.interp(points.get_xdata(), *curve.get_data())
        numpy.testing.assert_allclose(points.get_ydata(), fitted, atol=0.03)


class RRLyrae(CycleTest):
    STAR = (*TYPE_II, "--x", 0.754, "--z", 0.0006, "--mass", 0.65)

    def test_the_cycle_is_where_a_kick_ends_and_is_like_those_in_the_sky(self) -> None:
        self.relax(*self.STAR, "--luminosity", 50, "--teff", 6500)
        cycle = self.report("cycle", "out.nc", "-o", "cycle.nc")
        self.assertEqual((cycle["stability"], cycle["warnings"]), ("stable", []))

        # The RRab stars of 0.60 d in the LMC, by OGLE-III (Soszynski et al. 2009).
        light = cycle["bands"]["I"]
        self.assertAlmostEqual(cycle["period_days"], 0.604, delta=0.02)
        self.assertTrue(0.3 < light["amplitude_mag"] < 0.7, light)
        self.assertTrue(0.35 < light["r21"] < 0.55, light)

        # A flash at maximum makes the range of light vary by 3 %, so its harmonics are compared.
        kick = ("--kick", 35, "--periods", 110, "--tolerance", 1e-3, "-o", "run.nc")
        run = self.report("pulsate", "out.nc", *kick)
        least = float(self.output("run.nc").cycle_velocity_amplitude.min()) / 1e5
        self.assertLess(least, 0.8 * cycle["amplitude_kms"])
        self.assertAlmostEqual(run["period_days"] / cycle["period_days"], 1, delta=5e-4)
        self.assertAlmostEqual(run["amplitude_kms"] / cycle["amplitude_kms"], 1, delta=0.02)
        for key, delta in (("light_r21", 0.02), ("light_phi21", 0.03), ("velocity_phi21", 0.03)):
            self.assertAlmostEqual(run[key], cycle[key], delta=delta, msg=key)
        self.check_means(cycle["bands"]["V"])

        # A Cepheid is no guess for it.
        cepheid = SOURCE / "tests" / "released" / "files" / "0.2.0" / "cycle.nc"
        again = self.report("cycle", "out.nc", "--from", cepheid)
        self.assertEqual(again["bands"], cycle["bands"])

    def check_means(self, band: Any) -> None:
        model = self.output("cycle.nc")
        times = numpy.linspace(0, float(model.orbit_period), 2000, endpoint=False)
        light = numpy.interp(times, model.sample_time, model.sample_magnitude_V)
        by_intensity = -2.5 * numpy.log10(numpy.mean(10 ** (-0.4 * light)))
        self.assertAlmostEqual(band["mean_mag"], light.mean(), delta=1e-3)
        self.assertAlmostEqual(band["intensity_mean_mag"], by_intensity, delta=1e-3)
        self.assertGreater(band["mean_mag"] - band["intensity_mean_mag"], 0.03)

    def test_an_overtone_on_the_verge_is_judged_by_its_error_and_its_file_says_so(self) -> None:
        star = ("--luminosity", 45, "--teff", 6500, "--x", 0.75, "--z", 0.001)
        self.relax(*self.STAR, *star)
        cycle = self.report("cycle", "out.nc", "--mode", 1, "-o", "cycle.nc")
        (rival,) = (it for it in cycle["multipliers"] if it["mode"] == 0)
        excess = rival["modulus"] - 1
        self.assertLess(max(abs(excess) / 3, rival["error"]), 1e-3)
        verdict = "stable" if excess < 0 else "unstable"
        self.assertEqual(
            cycle["stability"], verdict if abs(excess) > rival["error"] else "undecided"
        )
        run = self.report("pulsate", "cycle.nc", "--periods", 1, "-o", "run.nc")
        self.assertEqual(run["warnings"], cycle["warnings"])


class Grids(CycleTest):
    def test_a_star_outside_the_strip_has_no_cycle_which_is_no_failure(self) -> None:
        self.write("stars.csv", "teff\n5700\n6600\n")
        self.report("grid", "stars.csv", *CEPHEID, "--cycles", "-j", 1, "-o", "grid")
        inside, hot = csv.DictReader((self.folder / "grid/summary.csv").read_text().splitlines())
        self.assertRegex(hot["cycle_diagnosis"], "^there is no limit cycle")
        self.assertEqual((hot["cycle_exists"], hot["I_r21"]), ("false", ""))
        self.assertEqual(
            float(self.output(f"grid/{inside['file']}").band_I_r21), float(inside["I_r21"])
        )

        self.write("sky.txt", "P R21\n5.0 0.41\n7.0 0.33\n")
        sky, models = draw([self.folder / "grid"], data=self.folder / "sky.txt").axes[1].lines
        self.assertEqual(list(sky.get_ydata()), [0.41, 0.33])
        self.assertEqual(models.get_ydata()[0], float(inside["I_r21"]))


class Edges(CycleTest):
    def test_growth_vanishes_at_the_edges(self) -> None:
        star = (*STAR, "--mass", 4, "--luminosity", 1300)
        fundamental, overtone = self.report("edges", *star, "-o", "edges.csv")["edges"]
        self.assertGreater(overtone["red_teff"], fundamental["red_teff"])
        for edge in ("blue", "red"):
            self.relax(*star, "--teff", fundamental[f"{edge}_teff"])
            (mode,) = self.report("modes", "out.nc", "--modes", 1)["modes"]
            self.assertLess(abs(mode["growth"]), 0.05 * fundamental["greatest_growth"])
            self.assertAlmostEqual(
                mode["period_days"] / fundamental[f"{edge}_period_days"], 1, delta=2e-3
            )
        blue = draw([self.folder / "edges.csv"]).axes[0].lines[0]
        self.assertEqual(list(blue.get_xdata()), [fundamental["blue_teff"]])

        cut_short = self.report("edges", *star, "--teff-range", "5600,5800", status=1)
        self.assertIn("edge_not_found", [warning["name"] for warning in cut_short["warnings"]])


class Doubts(CycleTest):
    def test_an_overtone_that_the_fundamental_would_replace_names_its_rival(self) -> None:
        self.relax(*CEPHEID, "--teff", 5600)
        cycle = self.report("cycle", "out.nc", "--mode", 1)
        self.assertEqual((cycle["stable"], cycle["rival_mode"]), (False, 0))
        self.assertEqual(names(cycle), ["unstable_cycle", "overtone_light"])

    def test_too_few_steps_are_warned_of(self) -> None:
        """With 400 steps this cycle is 7 % smaller, and has a multiplier beyond 1."""
        star = ("--mass", 5.4, "--luminosity", 3400, "--teff", 5550, "--points", 100)
        self.relax(*STAR, *star, "--steps-per-period", 100)
        cycle = self.report("cycle", "out.nc")
        self.assertIn("few_steps", names(cycle))

    def test_a_mode_that_only_a_coarse_grid_damps_is_not_said_to_have_no_cycle(self) -> None:
        self.relax(*CEPHEID, "--teff", 6020)
        overtone = self.report("modes", "out.nc", "--modes", 2)["modes"][1]
        self.assertGreater(overtone["growth"], overtone["growth_error"])
        cycle = self.report("cycle", "out.nc", "--mode", 1, status=1)
        self.assertIsNone(cycle["exists"])
        self.assertIn("on a finer grid, so raise points", cycle["diagnosis"])

    def test_shocks_that_never_repeat_end_the_search(self) -> None:
        self.relax(*TYPE_II, "--mass", 0.6, "--luminosity", 1000, "--teff", 5500, "--z", 0.001)
        cycle = self.report("cycle", "out.nc", status=1)
        self.assertIn("shocks cut one period", cycle["diagnosis"])
        self.assertIsNone(cycle["exists"])

    def test_a_photosphere_outside_the_bands_is_warned_of(self) -> None:
        for teff, is_outside in ((5700, False), (4300, True)):
            self.relax("--teff", teff, "--points", 100, "--steps-per-period", 50)
            run = self.report("pulsate", "out.nc", "--kick", 0.1, "--periods", 2, "-o", "run.nc")
            self.assertEqual("bands_extrapolated" in names(run), is_outside)


class Doubling(CycleTest):
    def test_a_bl_herculis_star_alternates_as_its_multiplier_says(self) -> None:
        """Its first overtone makes three swings in two periods (Buchler & Moskalik 1992)."""
        self.relax(*TYPE_II, "--mass", 0.5, "--luminosity", 115, "--teff", 5950, "--z", 0.0001)
        cycle = self.report("cycle", "out.nc", "-o", "cycle.nc")
        self.assertEqual((cycle["stable"], cycle["doubled"]), (False, True))
        self.assertEqual(cycle["stability"], "unstable")
        self.assertRegex(cycle["warnings"][-1]["text"], "only a doubled one")

        self.report("pulsate", "cycle.nc", "--periods", 20, "-o", "run.nc")
        changes = numpy.diff(self.output("run.nc").cycle_period.values)[-8:]
        self.assertTrue((changes[1:] * changes[:-1] < 0).all(), changes)
        self.assertGreater(abs(changes[-2:]).sum(), abs(changes[:2]).sum())


class Convection(CycleTest):
    def test_fronts_without_a_thickness_oscillate_and_say_so(self) -> None:
        star = ("--mass", 7, "--luminosity", 5388, "--teff", 5080, "--x", 0.736, "--z", 0.008)
        flow = ("--cell-size", 10, "--viscosity-linear", 1e-4, "--points", 1000)
        for conduction in (0, 0.117):
            self.relax(*star, *flow, "--eddy-conduction", conduction)
            modes = self.report("modes", "out.nc", "--modes", 1)
            self.assertEqual("oscillating_convection" in names(modes), conduction == 0)
