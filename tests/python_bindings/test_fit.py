"""twocol.fit."""

import unittest
import warnings

import numpy as np
from package import twocol


class Fits(unittest.TestCase):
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

    def test_one_step_brings_a_synthetic_star_within_its_errors(self) -> None:
        truth = {"mass": 4.6, "luminosity": 2090, "teff": 5700}
        rough = {"x": 0.736, "z": 0.008, "points": 120, "steps_per_period": 150}
        star = twocol.Envelope(preset="calibrated", **truth, **rough).relax()
        cycle = star.cycle()
        period = float(cycle.orbit_period) / 86400
        time = np.random.default_rng(1).uniform(0, 900, 60)
        light = np.interp(time, cycle.sample_time / 86400, cycle.sample_magnitude_I, period=period)
        guess = {"mass": 4.7, "luminosity": 2060, "teff": 5710}
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            found = twocol.fit(
                *(period, time, light + 18.5),
                **{"distance_modulus": (18.5, 0.02), "max_evaluations": 2, **guess, **rough},
            )
        self.assertAlmostEqual(found.period / period, 1, delta=0.005)  # the guess is 3 % short
        for name, value in truth.items():
            self.assertLess(abs(getattr(found, name) - value), 3 * found.errors[name], name)
            self.assertLess(found.errors[name], 0.03 * value)
        light_panel, circle, _ = twocol.plots.curves(cycle).axes
        drawn = np.ptp(light_panel.lines[2].get_ydata())
        self.assertAlmostEqual(drawn, float(cycle.band_I_amplitude), delta=0.01)
        self.assertEqual(len(circle.lines), 1 + cycle.sizes["multiplier"])
        points, _ = twocol.plots.curves(star, {"time": time, "mag": light}).axes[0].lines
        self.assertAlmostEqual(float(points.get_label().split()[1]) / period, 1, delta=1e-3)
