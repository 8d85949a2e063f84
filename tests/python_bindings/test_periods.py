"""Curve.find_period, on made-up stars and on real ones."""

import sys
import unittest

import numpy as np
from observed_star import nights, sawtooth
from package import twocol
from support import SHARED, SOURCE, ProgramTest, needs_shared_data


def observe(time: np.ndarray, period: float, noise: object = 0.01, seed: int = 0) -> twocol.Curve:
    scatter = np.random.default_rng(seed).normal(0, noise, len(time))
    columns = {"time": time, "mag": 15 + sawtooth(time / period, 6) + scatter, "error": noise}
    return twocol.read_observations(columns)[""]


class Periods(unittest.TestCase):
    def test_few_points_in_many_seasons(self) -> None:
        random = np.random.default_rng(2)
        for seed in range(12):
            period = random.uniform(0.45, 0.7) * 10 ** (seed % 2)
            curve = observe(nights(random, 50, 8), period, seed=seed)
            found = curve.find_period(period * random.uniform(0.85, 1.17))
            self.assertAlmostEqual(found.days / period, 1, delta=5e-5)
            self.assertEqual(found.warnings, ())

    def test_two_cycles_without_gaps(self) -> None:
        found = observe(np.linspace(0, 1.1, 120), 0.5432).find_period(0.5)
        self.assertAlmostEqual(found.days, 0.5432, delta=0.001)

    def test_twice_the_period_is_not_preferred(self) -> None:
        time = np.arange(0, 27, 0.01)
        smooth = twocol.read_observations((time, sawtooth(time / 5.1, 2)))[""]
        for guess in (5, 10):
            self.assertAlmostEqual(smooth.find_period(guess).days, 5.1, delta=1e-3)

    def test_poor_points_count_for_little(self) -> None:
        noise = np.where(np.arange(90) % 3, 1.0, 0.01)
        found = observe(nights(np.random.default_rng(3), 90, 3), 5.1, noise).find_period(5)
        self.assertAlmostEqual(found.days, 5.1, delta=0.001)

    def test_an_alias_that_is_as_good_is_named(self) -> None:
        """Times that are whole days cannot tell a frequency from one that is 1 a day higher."""
        found = observe(np.arange(80.0) + 58000, 0.5432).find_period(0.55)
        self.assertAlmostEqual(found.days, 0.5432, delta=2e-4)
        self.assertLess(min(abs(1 / np.array(found.aliases) - 1 / 0.5432 - 1)), 1e-3)
        self.assertEqual([doubt.name for doubt in found.warnings], ["period_alias"])

    def test_a_period_far_from_the_guess_is_found_and_named(self) -> None:
        time = nights(np.random.default_rng(4), 80, 3)
        for period, guess in ((3.3, 5), (0.68, 0.45), (0.5432, 6)):
            found = observe(time, period).find_period(guess)
            self.assertAlmostEqual(found.days / period, 1, delta=1e-4)
            self.assertEqual([doubt.name for doubt in found.warnings], ["period_differs"])
        self.assertAlmostEqual(observe(time, 17).find_period().days, 17, delta=0.01)

    def test_no_period_is_made_up(self) -> None:
        random = np.random.default_rng(5)
        time = nights(random, 60, 3)
        for columns, cause in [
            ((time, random.normal(15, 0.3, 60)), "no period from 2 to 12.5 d fits"),
            ((time, np.full(60, 15.0)), "no period"),
            ((np.linspace(0, 4, 60), sawtooth(np.linspace(0, 0.8, 60))), "spans 4 d"),
            ((time[:9], np.full(9, 15.0)), "9 usable points"),
        ]:
            with self.subTest(cause), self.assertRaisesRegex(twocol.InputError, cause):
                twocol.read_observations(columns)[""].find_period(5)


@needs_shared_data
class RealStars(ProgramTest):
    def test_no_period_is_wrong_without_a_warning(self) -> None:
        study = SOURCE / "tools" / "studies" / "period_study.py"
        run = self.execute(sys.executable, "-B", study, SHARED / "observations")
        self.assertNotIn("wrong:", run.stdout)
        self.assertRegex(run.stdout, r"OGLE .*'right': 5[4-6]")
        self.assertRegex(run.stdout, r"SDSS .*'right': 1[45]")
