"""Every file that a release wrote opens, plots and continues. files/ holds copies of them."""

import csv
import unittest
from pathlib import Path
from typing import Any

import matplotlib.image
import numpy
import pandas
from package import twocol
from release import FILES, HERE, ReleaseTest, stored
from support import SHARED, TWOCOL

STAR = "M4.75_L1000_T5500_f1338ab4dbeac497"
SUN = "M1_L1_T5777_70f140200d037d15"
GRID = ("grid", "stars.csv", "--points", 100, "--modes", 1, "-o", "grid")
# What the tests below use. checkpoint_test.cpp restores the checkpoints.
TESTED = {
    f"0.1.0/{name}"
    for name in (
        *("star.toml", "star.json", "star.nc", "modes.json", "run.nc", "star.checkpoint"),
        *("stars.csv", "grid/summary.csv", f"grid/{STAR}.nc"),
        *(f"grid/.state/{STAR}.json", "grid/.state/locks"),
    )
} | {
    f"0.2.0/{name}"
    for name in (
        *("star.toml", "star.json", "star.nc", "modes.json", "star.checkpoint"),
        *("cycle.nc", "cycle.json", "edges.csv", "stars.csv", "grid/summary.csv"),
        *(f"grid/{SUN}.nc", f"grid/.state/{SUN}.json", "grid/.state/locks"),
    )
}


def releases_in(folder: Path) -> dict[str, bytes]:
    files = (path for path in folder.glob("*/**/*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in files}


class Copies(unittest.TestCase):
    def test_every_copy_is_tested(self) -> None:
        self.assertEqual(set(releases_in(FILES)), TESTED)


@unittest.skipUnless((SHARED.parent / "released").exists(), f"needs {SHARED.parent / 'released'}")
class Originals(unittest.TestCase):
    def test_every_released_file_has_a_true_copy(self) -> None:
        originals, copies = releases_in(SHARED.parent / "released"), releases_in(FILES)
        self.assertEqual(set(originals), TESTED)
        self.assertEqual([name for name in originals if originals[name] != copies[name]], [])


class Models(ReleaseTest):
    def test_the_run_file_gives_its_report_and_its_model(self) -> None:
        self.assert_as_released(self.relax("star.toml"), stored(self.folder / "star.json"))
        self.assert_same_variables("out.nc", "star.nc")

    def test_the_model_opens_whole_and_gives_its_modes(self) -> None:
        report = self.report("modes", "star.nc", "-o", "out.nc")
        self.assert_as_released(report, stored(self.folder / "modes.json"))
        self.assert_same_variables("out.nc", "star.nc")

    def test_the_model_gives_its_pulsation_run(self) -> None:
        self.report("pulsate", "star.nc", "--periods", 1, "--kick", 3, "-o", "out.nc")
        self.assert_same_variables("out.nc", "run.nc")

    def test_the_pulsation_run_continues(self) -> None:
        report = self.report("pulsate", "run.nc", "--periods", 2, "-o", "out.nc")
        # The release's `growth` was that of the last cycle, which beating fooled.
        report["growth"] = report["last_cycle_growth"]
        self.assert_as_released(report, stored(HERE / "pinned" / "run_continued.json"))
        now, then = self.output(), self.output("run.nc")
        for name in ("time", "luminosity", "radius", "radial_velocity", "kinetic_energy"):
            samples = then[f"sample_{name}"]
            numpy.testing.assert_allclose(now[samples.name][: samples.size], samples, rtol=1e-14)

    def test_the_grids_star_opens_whole_and_gives_its_mode(self) -> None:
        self.report("modes", f"grid/{STAR}.nc", "--modes", 1, "-o", "out.nc")
        self.assert_same_variables("out.nc", f"grid/{STAR}.nc")


class CalibratedModels(ReleaseTest):
    release = "0.2.0"

    def test_the_run_file_gives_its_report_and_its_model(self) -> None:
        self.assert_as_released(self.relax("star.toml"), stored(self.folder / "star.json"))
        self.assert_same_variables("out.nc", "star.nc")

    def test_the_model_opens_whole_and_gives_its_modes(self) -> None:
        report = self.report("modes", "star.nc", "--modes", 2, "-o", "out.nc")
        self.assert_as_released(report, stored(self.folder / "modes.json"))
        self.assert_same_variables("out.nc", "star.nc")

    def test_the_cycle_and_the_sun_open_whole(self) -> None:
        for name in ("cycle.nc", f"grid/{SUN}.nc"):
            twocol.Envelope.read(self.folder / name).write(self.folder / "out.nc")
            self.assert_same_variables("out.nc", name)

    def assert_same_cycle(self, report: Any) -> None:
        """To the accuracy of the search, whose path depends on the processor's rounding."""
        then = stored(self.folder / "cycle.json")
        self.assertAlmostEqual(report["period_days"] / then["period_days"], 1, delta=3e-4)
        for name in ("amplitude_mag", "amplitude_kms"):
            self.assertAlmostEqual(report[name] / then[name], 1, delta=0.01)
        for band in "VI":
            for name, value in then["bands"][band].items():
                self.assertAlmostEqual(report["bands"][band][name], value, delta=0.02, msg=name)

    def test_the_model_gives_its_cycle(self) -> None:
        report = self.report("cycle", "star.nc")
        self.assertEqual(stored(self.folder / "cycle.json").keys() - report.keys(), set())
        self.assert_same_cycle(report)

    def test_the_cycle_continues(self) -> None:
        report = self.report("pulsate", "cycle.nc", "--periods", 3, "-o", "out.nc")
        self.assertEqual(report["periods_done"], 3)
        self.assert_same_cycle(report)
        now, then = self.output().sample_luminosity, self.output("cycle.nc").sample_luminosity
        numpy.testing.assert_array_equal(now[: then.size], then)

    def test_the_edges_are_found_again(self) -> None:
        star = "--preset calibrated --masses 5 --points 100 --x 0.736 --z 0.008"
        self.report("edges", *star.split(), "-o", "out.csv")
        now, then = (pandas.read_csv(self.folder / name) for name in ("out.csv", "edges.csv"))
        self.assertEqual(list(now.columns[: len(then.columns)]), list(then.columns))
        # Each search is good to about 5 K, and its path depends on the processor's rounding.
        for edge in ("blue", "red"):
            teff, period = f"{edge}_teff", f"{edge}_period_days"
            numpy.testing.assert_allclose(now[teff], then[teff], rtol=0, atol=10)
            numpy.testing.assert_allclose(now[period], then[period], rtol=0.007)


class GridTest(ReleaseTest):
    star = STAR
    command: tuple[object, ...] = GRID

    def summary(self) -> list[dict[str, str]]:
        return list(csv.DictReader((self.folder / "grid/summary.csv").read_text().splitlines()))

    def resume(self, computed: int) -> list[dict[str, str]]:
        """The new rows of the summary. The stored star must be left as it was."""
        (then,) = self.summary()
        (self.folder / "grid/summary.csv").unlink()
        model = self.folder / f"grid/{self.star}.nc"
        written = model.stat().st_mtime_ns
        report = self.report(*self.command)
        self.assertEqual((report["computed"], report["converged"]), (computed, 1 + computed))
        self.assertEqual(report["confirmed"], 1)
        self.assertEqual(model.stat().st_mtime_ns, written)
        now, *added = self.summary()
        self.assertEqual({name: now[name] for name in then}, then)
        return added


class Grid(GridTest):
    def test_resumes_without_computing(self) -> None:
        self.assertEqual(self.resume(computed=0), [])

    def test_takes_another_star(self) -> None:
        with (self.folder / "stars.csv").open("a") as table:
            table.write("Warmer,4.75,1000,5600,0.7,0.02\n")
        (added,) = self.resume(computed=1)
        self.assertAlmostEqual(float(added["teff"]), 5600, delta=0.01)
        self.assertEqual(self.output(f"grid/{added['file']}").sizes["mode"], 1)


class CalibratedGrid(GridTest):
    release = "0.2.0"
    star = SUN
    command = ("grid", "stars.csv", "--preset", "calibrated", "--points", 100, "-o", "grid")

    def test_takes_another_star(self) -> None:
        with (self.folder / "stars.csv").open("a") as table:
            table.write("Warmer,1,1.1,5850,0.738,0.015\n")
        (added,) = self.resume(computed=1)
        self.assertAlmostEqual(float(added["teff"]), 5850, delta=0.01)


class PlotTest(ReleaseTest):
    def assert_drawn(self, *cases: tuple[str, ...]) -> None:
        """Each case is a kind of picture, or none for the default, and its files."""
        pictures = set()
        for kind, *files in cases:
            with self.subTest(kind):
                chosen = ("--kind", kind) if kind else ()
                self.execute(TWOCOL, "plot", *files, *chosen, "--dpi", 40, "-o", "a.png")
                image = matplotlib.image.imread(self.folder / "a.png")[..., :3]
                self.assertGreater((image < 0.8).mean(), 0.01, "the picture is blank")
                pictures.add(image.tobytes())
        self.assertEqual(len(pictures), len(cases))


class Plots(PlotTest):
    def test_every_kind_of_picture(self) -> None:
        self.assert_drawn(
            ("zone", "star.nc"),
            ("parts", "star.nc"),
            ("conservation", "star.nc"),
            ("overlay", "star.nc", "run.nc", f"grid/{STAR}.nc"),
            ("modes", f"grid/{STAR}.nc"),
            ("curves", "run.nc"),
            ("phase", "run.nc"),
            ("hr", "grid"),
        )


class CalibratedPlots(PlotTest):
    release = "0.2.0"

    def test_every_kind_of_file(self) -> None:
        self.assert_drawn(
            ("overlay", "star.nc", f"grid/{SUN}.nc"),
            ("curves", "cycle.nc"),
            ("phase", "cycle.nc"),
            ("hr", "grid"),
            ("", "edges.csv"),
        )
