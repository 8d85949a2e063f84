"""twocol.fit."""

import unittest
from typing import Any

import numpy as np
from astropy import units as u
from astropy.table import MaskedColumn
from observed_star import MAGNITUDE, PERIOD, TIME, spoilt, warned
from package import twocol

ROUGH = {"x": 0.736, "z": 0.008, "points": 120, "steps_per_period": 150}
SHORT = {"mass": 4.6, "luminosity": 2090, "teff": 5700}  # 6.3 d
LONG = {"mass": 7.6, "luminosity": 11237, "teff": 5211}  # 27.7 d


class Inputs(unittest.TestCase):
    def test_a_companion_is_removed_and_a_curve_aligned(self) -> None:
        phase = np.arange(400) / 400
        own = 0.3 * np.cos(2 * np.pi * phase) + 0.1 * np.sin(4 * np.pi * phase)
        flux = 10 ** (-0.4 * own)
        seen = 15 - 2.5 * np.log10(flux + flux.mean())
        curve = twocol.light_curve.LightCurve.folded(2, 2 * (phase + 7.25), seen, 0.01, 0)
        aligned = curve.without(0.5).align(phase, own)
        self.assertAlmostEqual(aligned.shift, 0.25, delta=1e-4)
        self.assertAlmostEqual(aligned.zero_point, 15, delta=1e-3)
        self.assertRaisesRegex(twocol.InputError, "none of its own", curve.without, 0.95)

    def test_dates_masks_and_files_give_one_curve(self) -> None:
        dates = np.datetime64("1858-11-17") + (TIME * 86400).round().astype("timedelta64[s]")
        masked = MaskedColumn(spoilt(MAGNITUDE, 15), mask=np.arange(60) == 0, unit="mag")
        for time, magnitude, error in [
            (dates, spoilt(MAGNITUDE, 99.99), 0.02),
            (dates.astype("datetime64[ns]"), masked, 20 * u.mmag),
            (TIME * 24 * u.h, MAGNITUDE, spoilt(np.full(60, 0.02), 99.99, np.nan)),
            ({"mjd": TIME, "I": masked}, None, 0.02),
        ]:
            curve = twocol.light_curve.LightCurve.folded(PERIOD, time, magnitude, error, 0.015)
            np.testing.assert_allclose(curve.phase, TIME[1:] / PERIOD % 1, atol=1e-5)
            np.testing.assert_allclose(curve.magnitude, MAGNITUDE[1:])
            np.testing.assert_allclose(curve.error, 0.025)

    def test_bad_arguments_are_refused_before_any_cycle(self) -> None:
        good = {"period": PERIOD, "time": TIME, "magnitude": MAGNITUDE, **SHORT}
        fluxes = {"time": {"time": TIME, "flux": MAGNITUDE}, "magnitude": None}
        for change, cause in [
            ({"max_evaluations": 0}, "max_evaluations"),
            ({"model_error": np.nan}, "model_error"),
            ({"error": -0.01}, "errors .* must be positive"),
            ({"error": 0, "model_error": 0}, "errors .* must be positive"),
            ({"error": np.ones(3)}, "of one length"),
            ({"error": None}, "error must be"),
            ({"time": "seen.csv"}, "must be arrays"),
            ({"time": PERIOD * np.arange(60) + 1}, "one phase"),
            ({"magnitude": np.full(60, 99.99)}, "0 usable points.* 60 placeholders"),
            ({"distance_modulus": 18.5}, "a pair"),
            ({"distance_modulus": (18.5 * u.mag, 1 * u.kpc)}, "must be in mag"),
            ({"distance_modulus": ("far", 1)}, "must be in mag"),
            ({"distance_modulus": (18.5, 0.1), **fluxes}, "no zero point"),
            ({"band": "RV"}, "rv"),
        ]:
            with self.subTest(cause), self.assertRaisesRegex(twocol.InputError, cause):
                twocol.fit(**(good | change))


class SyntheticStar(unittest.TestCase):
    def observe(self, truth: dict[str, float]) -> None:
        self.truth = truth
        self.star = twocol.Envelope(preset="calibrated", **truth, **ROUGH).relax()
        self.cycle = cycle = self.star.cycle()
        self.period = float(cycle.orbit_period) / 86400
        self.time = np.random.default_rng(1).uniform(0, 900, 60)
        curve = cycle.sample_time / 86400, cycle.sample_magnitude_I
        self.light = np.interp(self.time, *curve, period=self.period) + 18.5

    def fit(self, guess: dict[str, float], **options: Any) -> twocol.Fit:
        options = {"distance_modulus": (18.5 * u.mag, 20 * u.mmag), **ROUGH, **options}
        with warned() as self.doubts:
            found = twocol.fit(self.period, self.time, self.light, **guess, **options)
        self.assertEqual([doubt.name for doubt in found.warnings], self.doubts)
        return found

    def check(self, found: twocol.Fit) -> None:
        self.assertAlmostEqual(found.period / self.period, 1, delta=0.005)
        for name, value in self.truth.items():
            self.assertLess(abs(getattr(found, name) - value), 3 * found.errors[name], name)
            self.assertLess(found.errors[name], 0.03 * value)
        of_the_model = {doubt.name for doubt in found.envelope.warnings}
        self.assertIn("long_period_light", of_the_model)
        self.assertEqual(set(self.doubts) - {"fit_unfinished"}, of_the_model)


class ShortPeriod(SyntheticStar):
    def test_one_step_brings_it_within_its_errors(self) -> None:
        self.observe(SHORT)
        guess = {"mass": 4.7, "luminosity": 2060, "teff": 5710}  # 3 % short in period
        self.check(self.fit(guess, max_evaluations=2))

        light_panel, circle, _ = twocol.plots.curves(self.cycle).axes
        drawn = np.ptp(light_panel.lines[2].get_ydata())
        self.assertAlmostEqual(drawn, float(self.cycle.band_I_amplitude), delta=0.01)
        self.assertEqual(len(circle.lines), 1 + self.cycle.sizes["multiplier"])
        figure = twocol.plots.curves(self.star, {"time": self.time, "mag": self.light})
        points, _ = figure.axes[0].lines
        self.assertAlmostEqual(float(points.get_label().split()[1]) / self.period, 1, delta=1e-3)


class LongPeriod(SyntheticStar):
    def test_two_steps_mend_a_period_that_is_seven_percent_short(self) -> None:
        self.observe(LONG)
        guess = {"mass": 7.9, "luminosity": 10900, "teff": 5230}
        first = twocol.Envelope(preset="calibrated", **guess, **ROUGH).relax().modes(1)
        self.assertLess(float(first.mode_period[0]) / 86400, 0.94 * self.period)
        self.check(self.fit(guess, max_evaluations=3))


class Doubts(SyntheticStar):
    def test_a_fit_carries_those_of_its_data_its_model_and_its_misses(self) -> None:
        """The star has another period and distance, and the fit takes no step towards them."""
        self.period, self.time, self.light = PERIOD, TIME, spoilt(MAGNITUDE, 99.99)
        found = self.fit(SHORT, max_evaluations=1, points=90, steps_per_period=100)
        expected = {"rows_dropped", "coarse_grid", "period_missed", "distance_missed", "poor_fit"}
        self.assertLessEqual(expected, set(self.doubts))
        self.assertEqual(len(found.phase), 59)
