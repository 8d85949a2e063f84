"""Every file that a release wrote opens, plots and continues. files/ holds copies of them."""

import csv
import unittest
from pathlib import Path

import matplotlib.image
import numpy
from release import FILES, FREE, HERE, TOLERANCE, ReleaseTest, stored
from support import SHARED, TWOCOL

STAR = "M4.75_L1000_T5500_f1338ab4dbeac497"
GRID = ("grid", "stars.csv", "--points", 100, "--modes", 1, "-o", "grid")
# What the tests below use. checkpoint_test.cpp restores the checkpoints.
TESTED = {
    f"0.1.0/{name}"
    for name in (
        *("star.toml", "star.json", "star.nc", "modes.json", "run.nc", "star.checkpoint"),
        *("stars.csv", "grid/summary.csv", f"grid/{STAR}.nc"),
        *(f"grid/.state/{STAR}.json", "grid/.state/locks"),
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
    def assert_same_variables(self, new: str, old: str) -> None:
        """Each to within a fraction of its largest value."""
        now, then = self.output(new), self.output(old)
        self.assertEqual(then.attrs.keys() - now.attrs.keys(), set())
        noise = FREE | {"next_time_step"} | ({"velocity"} if then.stationary else set())
        for name in then.variables.keys() - noise:
            # These two move by 5e-6 and 2e-8 without AVX2.
            tolerance = {"dlrad_dnabla": 1e-4, "dlconv_dnabla": 1e-6}.get(name, TOLERANCE)
            bound = tolerance * float(abs(then[name]).max())
            numpy.testing.assert_allclose(now[name], then[name], rtol=0, atol=bound, err_msg=name)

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


class Grid(ReleaseTest):
    def summary(self) -> list[dict[str, str]]:
        return list(csv.DictReader((self.folder / "grid/summary.csv").read_text().splitlines()))

    def resume(self, computed: int) -> list[dict[str, str]]:
        """The new rows of the summary. The stored star must be left as it was."""
        (then,) = self.summary()
        (self.folder / "grid/summary.csv").unlink()
        model = self.folder / f"grid/{STAR}.nc"
        written = model.stat().st_mtime_ns
        report = self.report(*GRID)
        self.assertEqual((report["computed"], report["converged"]), (computed, 1 + computed))
        self.assertEqual(report["confirmed"], 1)
        self.assertEqual(model.stat().st_mtime_ns, written)
        now, *added = self.summary()
        self.assertEqual({name: now[name] for name in then}, then)
        return added

    def test_resumes_without_computing(self) -> None:
        self.assertEqual(self.resume(computed=0), [])

    def test_takes_another_star(self) -> None:
        with (self.folder / "stars.csv").open("a") as table:
            table.write("Warmer,4.75,1000,5600,0.7,0.02\n")
        (added,) = self.resume(computed=1)
        self.assertAlmostEqual(float(added["teff"]), 5600, delta=0.01)
        self.assertEqual(self.output(f"grid/{added['file']}").sizes["mode"], 1)


class Plots(ReleaseTest):
    def test_every_kind_of_picture(self) -> None:
        pictures = set()
        cases = (
            ("zone", "star.nc"),
            ("parts", "star.nc"),
            ("conservation", "star.nc"),
            ("overlay", "star.nc", "run.nc", f"grid/{STAR}.nc"),
            ("modes", f"grid/{STAR}.nc"),
            ("curves", "run.nc"),
            ("phase", "run.nc"),
            ("hr", "grid"),
        )
        for kind, *files in cases:
            with self.subTest(kind):
                self.execute(TWOCOL, "plot", *files, "--kind", kind, "--dpi", 40, "-o", "a.png")
                image = matplotlib.image.imread(self.folder / "a.png")[..., :3]
                self.assertGreater((image < 0.8).mean(), 0.01, "the picture is blank")
                pictures.add(image.tobytes())
        self.assertEqual(len(pictures), len(cases))
