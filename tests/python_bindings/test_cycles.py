"""Derivatives, mode selection and sequences of limit cycles, from Python."""

import math
import pickle
import unittest
from concurrent.futures import ThreadPoolExecutor

import pandas
from package import twocol

STAR = {"preset": "calibrated-0.3", "mass": 0.65, "luminosity": 45, "x": 0.754, "z": 0.0006}
STAR |= {"points": 150, "steps_per_period": 150}


class Cycles(unittest.TestCase):
    def test_a_sequence_follows_the_derivative_which_survives_a_pickle(self) -> None:
        star = twocol.Envelope(**STAR, teff=6600).relax()
        self.assertEqual(star.select()["outcome"], "fundamental")
        star.cycle(derivatives=["teff"])
        slope = pickle.loads(pickle.dumps(star))["orbit_period_by_ln_teff"] / star["orbit_period"]

        with ThreadPoolExecutor(1) as one_worker:
            table = pandas.DataFrame({"teff": [6560, 6640]})
            found = twocol.grid(table, one_worker, cycles=True, keep=True, **STAR)
        cooler, hotter = found.cycle_period_days
        self.assertAlmostEqual(math.log(hotter / cooler) / math.log(6640 / 6560), slope, delta=0.05)
        first, second = (envelope["steps"] for envelope in found.envelope)
        self.assertLess(second, 0.8 * first)

    def test_two_kicks_give_two_amplitudes_and_a_growing_mode_no_threshold(self) -> None:
        star = twocol.Envelope(**STAR, teff=6800).relax()
        with self.assertRaisesRegex(twocol.NoCycleError, "no threshold"):
            star.threshold()
        self.assertNotIn("first_mode_growth", star.kick_two(0.2, 0.1).pulsate(8))
        run = star.pulsate(12)
        ratio = float(run.second_mode_amplitude / run.first_mode_amplitude)
        self.assertAlmostEqual(ratio, 0.5, delta=0.1)
        self.assertAlmostEqual(float(run.first_mode_growth), float(run.linear_growth), delta=0.003)
