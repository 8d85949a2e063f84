"""Pictures with observations in them, and the files that `twocol plot` must leave alone."""

import resource
import subprocess
import sys
from typing import Any

import numpy as np
import pandas
import xarray
from astropy import units as u
from observed_star import TIME, spoilt, text_table, warned
from package import twocol
from support import SOURCE, TWOCOL, ProgramTest

CYCLE = SOURCE / "tests" / "released" / "files_0.2.0" / "cycle.nc"
MODEL = xarray.load_dataset(CYCLE)
PERIOD = 1.05 * float(MODEL.orbit_period) / 86400


def seen(name: str) -> np.ndarray:
    """The model's own curve, at the times of the observations and with their period."""
    phase = MODEL.sample_time / MODEL.orbit_period
    return np.interp(TIME / PERIOD, phase, MODEL[name], period=1)


LIGHT = seen("sample_magnitude_I") + 18.5
GRID = {
    "converged": [True, True],
    "cycle_period_days": [5.0, np.nan],
    **{f"I_{name}": [0.4, np.nan] for name in ("amplitude_mag", "r21", "phi21", "phi31")},
}


class Curves(ProgramTest):
    def misfit(self, *arguments: Any, **options: Any) -> np.ndarray:
        """Of the points from the model, as they are drawn."""
        points, model = twocol.plots.curves(CYCLE, *arguments, **options).axes[0].lines
        return points.get_ydata() - np.interp(points.get_xdata(), *model.get_data())

    def test_the_model_falls_on_its_own_observations(self) -> None:
        speed = seen("sample_radial_velocity") / 1.27 * u.cm / u.s
        both = {"time": np.tile(TIME, 2), "mag": [*LIGHT, *seen("sample_magnitude_V")]}
        both["passband"] = ["Ic"] * 60 + ["V"] * 60
        for data, options, tolerance in [
            (both, {}, 0.01),
            (twocol.read_observations(both), {"band": "V"}, 0.02),
            (np.column_stack([TIME, LIGHT]), {"period": PERIOD * 24 * u.h, "band": "Ic"}, 0.01),
            ({"phase": (TIME % PERIOD) - PERIOD / 2, "mag": LIGHT}, {"period": PERIOD}, 0.01),
            ({"time": TIME, "flux": 10 ** (-0.4 * LIGHT)}, {}, 0.01),
            ({"time": TIME, "rv": speed}, {}, 1),
        ]:
            with self.subTest(options), warned() as names:
                self.assertLess(abs(self.misfit(data, **options)).max(), tolerance)
            self.assertEqual(names, [])

    def test_the_errors_weigh_the_points(self) -> None:
        poor = np.arange(60) < 15
        data = {"time": TIME, "mag": LIGHT + 0.5 * poor, "error": np.where(poor, 0.5, 0.005)}
        self.assertLess(abs(np.median(self.misfit(data, period=PERIOD))), 0.005)

    def test_bad_arguments(self) -> None:
        data = {"time": TIME, "mag": LIGHT}
        for options, cause in [
            *(({"period": bad}, "period must be") for bad in (-PERIOD, 0, np.nan, "x", 5 * u.m)),
            ({"band": "K"}, "no curve in K"),
            ({"band": "RV"}, "column named rv"),
            ({"band": 3}, "band must be"),
        ]:
            with self.subTest(options), self.assertRaisesRegex(twocol.InputError, cause):
                twocol.plots.curves(CYCLE, data, **options)
        for function in (twocol.plots.hr, twocol.plots.fourier, twocol.plots.draw):
            for bad in (5, [], {"teff": [5000]}):
                self.assertRaises(twocol.InputError, function, bad)

    def test_a_catalogue_loses_its_placeholders(self) -> None:
        text = (
            "P [h],amp_I,R21,phi21 [deg]\n72,0.45,0.44,270\n96,0.4,0,-99.99\n-99.99,0.3,0.2,200\n"
        )
        with warned() as names:
            figure = twocol.plots.fourier(
                pandas.DataFrame(GRID), self.folder / self.write("all.csv", text)
            )
        self.assertEqual(names, ["rows_dropped"])
        points, models = figure.axes[2].lines
        expected = [[3, 1.5 * np.pi], [4, np.nan], [np.nan, np.radians(200)]]
        np.testing.assert_allclose(points.get_xydata(), expected)
        np.testing.assert_allclose(models.get_xydata()[0], [5, 0.4 + 2 * np.pi])


class Files(ProgramTest):
    def test_the_command_says_what_it_left_out(self) -> None:
        self.write("a.csv", text_table("time,mag", TIME, spoilt(LIGHT, 99.99, 99.99)))
        run = self.execute(TWOCOL, "plot", CYCLE, "--data", "a.csv", "-o", "a.svg")
        self.assertRegex(run.stderr, r"^twocol: warning: 'a.csv': 2 of 60 .* \[rows_dropped\]\n$")
        self.assertIn("rows_dropped", (self.folder / "a.svg").read_text())
        self.write("b.csv", text_table("time,mag,star", TIME, LIGHT, ["a", "b"] * 30))
        words = (TWOCOL, "plot", CYCLE, "--data", "b.csv", "-o", "a.svg")
        self.assertRegex(self.execute(*words, status=2).stderr, "^twocol: .*--star.*\n$")
        self.execute(*words, "--star", "b")

    def test_no_input_is_overwritten(self) -> None:
        (self.folder / "cycle.nc").write_bytes(CYCLE.read_bytes())
        self.write("seen.csv", text_table("time,mag", TIME, LIGHT))
        self.write("grid/summary.csv", "converged,teff,peak_convective_flux,file\ntrue,1,1,a.nc\n")
        (self.folder / "grid" / "a.nc").write_bytes(CYCLE.read_bytes())
        for target, words in [
            ("cycle.nc", "cycle.nc"),
            ("seen.csv", "cycle.nc --data seen.csv"),
            ("grid/summary.csv", "grid"),
            ("grid/a.nc", "grid/summary.csv"),
        ]:
            with self.subTest(target):
                before = (self.folder / target).read_bytes()
                (link := self.folder / "link.png").symlink_to(target)
                run = self.execute(TWOCOL, "plot", *words.split(), "-o", link, status=2)
                link.unlink()
                self.assertIn("it is an input", run.stderr)
                self.assertEqual((self.folder / target).read_bytes(), before)

    def test_a_failed_write_leaves_the_old_picture(self) -> None:
        def limit() -> None:
            resource.setrlimit(resource.RLIMIT_FSIZE, (2000, 2000))

        script = f"import twocol; twocol.plots.curves({str(CYCLE)!r}).savefig('a.pdf')"
        self.write("a.pdf", "earlier")
        for words in ([TWOCOL, "plot", CYCLE, "-o", "a.pdf"], [sys.executable, "-Bc", script]):
            options = {"cwd": self.folder, "capture_output": True, "text": True}
            run = subprocess.run(words, preexec_fn=limit, check=False, **options)
            self.assertIn("File too large", run.stderr)
            self.assertEqual([path.read_text() for path in self.folder.iterdir()], ["earlier"])
