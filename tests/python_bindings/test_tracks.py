"""Evolutionary tracks, and where they cross the strip."""

import gzip
import json

import numpy as np
import pandas
from package import twocol
from support import SHARED, TWOCOL, ProgramTest, needs_shared_data

HISTORY = SHARED / "observations/evolution/history_7M_every_second.data"
MIST = """# MIST version number  = 1.2
# --------------------------------------
#  Yinit        Zinit   [Fe/H]   [a/Fe]  v/vcrit
#  0.2612  8.03328E-03    -0.25     0.00     0.00
# --------------------------------------
#     initial_mass   N_pts   N_EEP   N_col   phase        type
# 5.0000000000E+00       3       9       5     YES   high-mass
# EEPs:      1     202
# --------------------------------------
#          1            2       3         4      5
#   star_age    star_mass   log_L  log_Teff  phase
   9.0E+07  4.99  3.1  3.80  3
   9.1E+07  4.98  3.2  3.75  3
   9.2E+07  4.97  3.3  3.70  3
"""
RESTARTED = """  1  2
  version_number  initial_mass
  "r24.08.1"  5.0D+00

  1  2  3  4  5  6  7  8
  model_number star_age star_mass log_Teff log_L surface_h1 surface_he4 center_h1
  1  1.0D+00  5  4.2  2.7  0.7  0.28  0.7
  2  2.0D+00  5  4.1  2.8  0.7  0.28  0.5
  3  3.0D+00  5  9.9  2.9  0.7  0.28  0.1
  4  4.0D+00  5  9.9  3.0  0.7  0.28  0.1
  3  2.5D+00  5  4.0  2.9  0.7  0.28  1.0000-105
  4  3.5D+00  5  3.9"""


class Reading(ProgramTest):
    def test_mist_as_downloaded(self) -> None:
        (path := self.folder / "00500M.track.eep.gz").write_bytes(gzip.compress(MIST.encode()))
        track = twocol.read_track(path)
        np.testing.assert_allclose(track.teff, 10 ** np.array([3.8, 3.75, 3.7]))
        self.assertEqual((track.mass[2], track.z[0]), (4.97, 8.03328e-3))

    def test_a_history_that_was_restarted_and_is_still_being_written(self) -> None:
        track = twocol.read_track(self.folder / self.write("history.data", RESTARTED))
        self.assertEqual(track.age.tolist(), [1, 2, 2.5])
        self.assertEqual(track.center_h1[2], 1e-105)
        self.assertAlmostEqual(track.z[0], 0.02)

    def test_what_is_missing_is_named(self) -> None:
        rows = {"age": [1, 2], "mass": [5, 5], "luminosity": [600, 700]}
        self.assertRaisesRegex(twocol.InputError, "log_Teff", twocol.read_track, rows)
        hot = rows | {"teff": [17000, 16000]}
        self.assertRaisesRegex(twocol.InputError, "give z", twocol.crossings, hot)
        self.assertTrue(twocol.crossings(hot, z=0.02).empty)


class Crossings(ProgramTest):
    def test_a_straight_track_meets_the_edges_and_its_period_follows_its_radius(self) -> None:
        age = np.linspace(0, 1e5, 30)
        star = {"mass": 5.0, "luminosity": 2500.0}
        track = pandas.DataFrame({"age": age, "teff": 6300 * np.exp(-2.2e-6 * age), **star})
        settings = {"x": 0.736, "z": 0.008}
        found = twocol.crossings(track, **settings)
        self.assertEqual({*zip(found.crossing, found.direction, strict=True)}, {(1, "redward")})
        edges = twocol.Envelope(preset="calibrated-0.3", points=150, **star, **settings).edges(
            4900, 6500
        )
        self.assertAlmostEqual(found.teff.iloc[0], edges.blue_teff.max(), delta=25)
        self.assertAlmostEqual(found.teff.iloc[-1], edges.red_teff.min(), delta=25)
        # At one luminosity the period goes as Teff^-3.48 (van Albada & Baker 1971).
        powers = found.period_change_0 / (86400 * found.period_days_0) / 2.2e-6
        self.assertAlmostEqual(powers.median(), 3.48, delta=0.2)
        gained = np.sum(np.diff(found.age) * found.period_change_0.rolling(2).mean()[1:]) / 86400
        self.assertAlmostEqual(gained / np.ptp(found.period_days_0.values), 1, delta=0.01)
        lines = twocol.plots.track(track, edges, found).axes[0].get_legend_handles_labels()[1]
        self.assertLessEqual({"fundamental, blue", "grows: fundamental", r"5 $M_\odot$"}, {*lines})

    @needs_shared_data
    def test_a_real_history_crosses_three_times(self) -> None:
        run = self.execute(
            TWOCOL, "track", HISTORY, "--refine-modes", 0, "--json", "-o", "crossings.csv"
        )
        crossings = json.loads(run.stdout)["crossings"]
        self.assertEqual([it["direction"] for it in crossings], ["redward", "blueward", "redward"])
        rows = pandas.read_csv(HISTORY, sep=r"\s+", skiprows=5).set_index("model_number")
        for crossing, model in zip(crossings, (948, 2242, 2682), strict=True):
            entry, end = crossing["age"]
            self.assertTrue(entry < np.interp(model, rows.index, rows.star_age) < end)
            mode = crossing["modes"]["fundamental"]
            mean_rate = 86400 * np.diff(mode["period_days"])[0] / (end - entry)
            self.assertAlmostEqual(mode["period_change"] / mean_rate, 1, delta=0.3)
        self.execute(TWOCOL, "plot", HISTORY, "crossings.csv", "-o", "track.svg")
        self.assertIn("grows: fundamental", (self.folder / "track.svg").read_text())
