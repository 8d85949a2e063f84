"""twocol plot: what the pictures show, the command around them, and the paper's figures."""

import json
import re
import sys
from pathlib import Path
from typing import Any

import numpy as np
import xarray
from support import SOLAR_RADIUS, SOURCE, TWOCOL, ProgramTest

PLOTTING = SOURCE / "python_bindings"
sys.path.insert(0, str(PLOTTING))

from twocol.plots.model_file import InputError  # noqa: E402
from twocol.plots.plot import draw  # noqa: E402

STUDY = SOURCE / "tools" / "studies" / "reproduce_paper.py"
COARSE = ("--points", 100)


def curve(axes: Any, label: str) -> np.ndarray:
    (line,) = (line for line in axes.lines if line.get_label() == label)
    return line.get_ydata()


def legend(axes: Any) -> list[str]:
    return [text.get_text() for text in axes.get_legend().get_texts()]


def title(figure: Any) -> str:
    return "".join(text.get_text() for text in figure.texts)


class Pictures(ProgramTest):
    """The curves are compared with what the command reports."""

    def draw(self, *names: str, kind: str | None = None) -> Any:
        figure = draw([self.folder / name for name in names], kind)
        figure.savefig(self.folder / "picture.png", dpi=30)  # some faults show only on rendering
        return figure

    def relax_to(self, name: str, *words: object, status: int = 0) -> str:
        self.execute(TWOCOL, "relax", *COARSE, *words, "-o", name, status=status)
        return name

    def test_the_zone_and_the_parts_of_its_flux(self) -> None:
        report = self.relax(*COARSE)
        figure = self.draw("out.nc")
        flux, _, flow, _ = figure.axes
        radius, values = flux.lines[0].get_data()
        self.assertAlmostEqual(values.max(), report["peak_convective_flux"])
        self.assertAlmostEqual(values.min(), report["min_convective_flux"])
        self.assertLess(radius[0], report["overshoot_bottom_rsun"])
        self.assertAlmostEqual(radius[-1], float(self.output().radius[-1]) / SOLAR_RADIUS)
        self.assertAlmostEqual(curve(flow, "updraft").max(), report["max_updraft_kms"])
        self.assertAlmostEqual(curve(flow, "downdraft").min(), -report["max_downdraft_kms"])
        self.assertEqual(title(figure), r"4.75 $M_\odot$, 1000 $L_\odot$, 5400 K")

        (axes,) = self.draw("out.nc", kind="parts").axes
        total, *parts = (curve(axes, label) for label in legend(axes))
        np.testing.assert_allclose(sum(parts), total, atol=1e-12)
        self.assertAlmostEqual(curve(axes, "kinetic energy").min(), report["min_kinetic_flux"])

    def test_the_flux_error(self) -> None:
        report = self.relax(*COARSE, "--paper-advection")
        (axes,) = self.draw("out.nc", kind="conservation").axes
        self.assertAlmostEqual(abs(axes.lines[0].get_ydata()).max(), report["max_flux_error"])

    def test_a_radiative_star_shows_no_noise(self) -> None:
        flux = self.draw(self.relax_to("hot.nc", "--teff", 9000)).axes[0]
        self.assertGreater(np.ptp(flux.get_ylim()), 0.9e-4)

    def test_labels_name_what_differs(self) -> None:
        plain, centred = self.relax_to("a.nc"), self.relax_to("b.nc", "--lambda", 0.1)
        (axes,) = self.draw(plain, centred).axes
        self.assertEqual(legend(axes), [r"$\lambda$ = 0", r"$\lambda$ = 0.1"])
        (self.folder / "_$^$.nc").write_bytes((self.folder / plain).read_bytes())
        (axes,) = self.draw(plain, "_$^$.nc").axes
        self.assertEqual([text.strip() for text in legend(axes)], ["a.nc", r"_\$^\$.nc"])

    def test_an_unconverged_model_is_marked(self) -> None:
        failed = self.relax_to("failed.nc", "--max-steps", 5, status=1)
        self.assertRegex(title(self.draw(failed)), "NOT CONVERGED: .*max_steps")
        (axes,) = self.draw(self.relax_to("good.nc"), failed).axes
        self.assertEqual(["not converged" in text for text in legend(axes)], [False, True])

    def test_titles_name_the_warnings(self) -> None:
        self.relax_to("a.nc", "--paper-advection")
        for kind in ("zone", "overlay", "hr"):
            self.assertIn("\nWarnings: flux_error", title(self.draw("a.nc", kind=kind)))

    def test_work_integrals_end_at_the_reported_values(self) -> None:
        run = self.execute(TWOCOL, "modes", self.relax_to("a.nc"), "--json", "-o", "modes.nc")
        panels = self.draw("modes.nc").axes[1::2]
        for axes, mode in zip(panels, json.loads(run.stdout)["modes"], strict=True):
            causes = ("gas", "radiation", "turbulent", "viscous")
            reported = [mode[f"growth_{cause}"] for cause in causes]
            self.assertEqual([curve(axes, cause)[-1] for cause in causes], reported)
            self.assertAlmostEqual(curve(axes, "total")[-1], sum(reported))

    def test_a_pulsation_run(self) -> None:
        star = self.relax_to("a.nc")
        for periods in (1, 3):
            self.execute(TWOCOL, "pulsate", star, "--periods", periods, "-o", "run.nc")
            light, _, velocity, _ = self.draw("run.nc").axes
            phase, magnitude = light.lines[0].get_data()
            last = phase > phase[-1] - 1
            brightest = phase[last][magnitude[last].argmin()]
            self.assertAlmostEqual(brightest, round(brightest))
            self.assertTrue(light.yaxis_inverted())
            self.assertAlmostEqual(np.ptp(phase), min(periods, 2), delta=0.05)
        run = self.output("run.nc")
        self.assertEqual(velocity.lines[0].get_ydata()[-1], run.sample_radial_velocity[-1] / 1e5)
        shown = self.draw("run.nc", kind="phase").axes[1].collections[0].get_array()
        peak = float(run.phase_convective_luminosity.max()) / run.attrs["luminosity"]
        self.assertAlmostEqual(shown.max(), peak, delta=0.01)

    def test_a_grid_with_a_failure_and_no_luminosity_column(self) -> None:
        table = self.write("stars.csv", "teff,max_steps\n5400,\n6200,\n5500,2\nhot,\n")
        options = ("--mass", 4.75, "--luminosity", 900, "--modes", 1, "--jobs", 1)
        self.execute(TWOCOL, "grid", table, *COARSE, *options, "-o", "grid", status=1)
        for source in ("grid", "grid/summary.csv"):
            figure = self.draw(source)
            good, failed = figure.axes[0].collections
            np.testing.assert_allclose(good.get_offsets(), [[5400, 900], [6200, 900]])
            np.testing.assert_allclose(failed.get_offsets(), [[5500, 900]])
            self.assertGreater(*good.get_array())  # the cooler star is the more convective
            self.assertTrue(figure.axes[0].xaxis_inverted())
            self.assertRegex(title(figure), "2 of 4 stars converged; 1 .* not shown")

    def test_bad_files_and_kinds_are_refused(self) -> None:
        whole = (self.folder / self.relax_to("a.nc")).read_bytes()
        (self.folder / "short.nc").write_bytes(whole[: len(whole) // 2])
        (self.folder / "changed.nc").write_bytes(whole[:900] + b"\xa5" * 9 + whole[909:])
        xarray.Dataset({"a": ("x", [1.0])}).to_netcdf(self.folder / "foreign.nc")
        self.output("a.nc").assign_attrs(format_version=2).to_netcdf(self.folder / "newer.nc")
        self.output("a.nc").drop_vars("entropy").to_netcdf(self.folder / "partial.nc")
        for names, kind, message in [
            (["absent.nc"], None, "No such file"),
            ([self.write("empty.nc", "")], None, "not a netCDF file from twocol"),
            (["foreign.nc"], None, "not a netCDF file from twocol"),
            (["short.nc"], None, "cut short"),
            (["changed.nc"], None, "checksum"),
            (["newer.nc"], None, "format version"),
            (["partial.nc"], None, "no variable entropy"),
            ([self.write("stars.csv", "mass,teff\n5,5000\n")], None, "not a summary"),
            (["."], None, "no summary.csv"),
            (["."], "zone", "takes netCDF files"),
            (["a.nc"], "modes", "twocol modes"),
            (["a.nc"], "phase", "twocol pulsate"),
            (["a.nc", "a.nc"], "zone", "takes one file"),
            (["a.nc"] * 29, None, "at most 28"),
        ]:
            with self.subTest(message), self.assertRaisesRegex(InputError, message):
                self.draw(*names, kind=kind)

    def test_the_example_in_the_manual(self) -> None:
        (code,) = re.findall(r"```python\n(.*?)```", (SOURCE / "docs/plots.md").read_text(), re.S)
        self.relax_to("cepheid.nc")
        self.execute("env", f"PYTHONPATH={PLOTTING}", sys.executable, "-B", "-c", code)
        self.assertTrue((self.folder / "surface.pdf").exists())


class Command(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.relax(*COARSE)

    def test_it_passes_over_a_python_without_the_packages(self) -> None:
        (self.folder / self.write("bare/python3", "#!/bin/sh\nexit 1\n")).chmod(0o755)
        path = f"PATH={self.folder / 'bare'}:{Path(sys.executable).parent}"
        self.execute("env", path, TWOCOL, "plot", "out.nc", "out.nc", "-o", "a b.PNG")
        self.assertEqual((self.folder / "a b.PNG").read_bytes()[:4], b"\x89PNG")

    def test_it_says_what_to_install(self) -> None:
        words = (TWOCOL, "plot", "out.nc", "-o", "a.png")
        run = self.execute("env", "TWOCOL_PYTHON=false", *words, status=2)
        self.assertIn("pip install matplotlib netCDF4", run.stderr)

    def test_bad_options_leave_an_earlier_picture(self) -> None:
        self.write("a.png", "earlier")
        for words, message in [
            ("-o a.png", "name a netCDF file"),
            ("out.nc", "name the picture"),
            ("out.nc -o out.nc", "an input"),
            ("out.nc -o absent/a.png", "cannot write"),
            ("out.nc -o a.jpg", "must end in"),
            ("out.nc -o a.png --dpi 0", "--dpi"),
            ("out.nc -o a.png --kind zones", "choose from zone,"),
        ]:
            with self.subTest(words):
                run = self.execute(TWOCOL, "plot", *words.split(), status=2)
                self.assertRegex(run.stderr, f"^twocol: .*{message}.*\n$")
        self.assertEqual((self.folder / "a.png").read_text(), "earlier")
        self.assertEqual({path.name for path in self.folder.iterdir()}, {"a.png", "out.nc"})


class Paper(ProgramTest):
    def test_the_figures_and_trends_of_the_validation_page(self) -> None:
        script = ("env", f"PYTHONPATH={PLOTTING}", sys.executable, "-B", STUDY)
        run = self.execute(*script, "--twocol", TWOCOL, "--points", 120, "-o", "paper")
        page = (SOURCE / "docs" / "validation.md").read_text()
        drawn = {path.name for path in (self.folder / "paper").glob("*.png")}
        self.assertEqual(len(drawn), 6)
        self.assertLessEqual(drawn, set(re.findall(r"figures/(\w+\.png)", page)))

        headings, *rows = (line.split() for line in run.stdout.splitlines())
        table = {row[0]: dict(zip(headings[1:], map(float, row[1:]), strict=True)) for row in rows}
        for quantity, rising in [
            ("peak", "D_320 D_160 D_2 reference lambda_0.05 lambda_0.1 lambda_0.15"),
            ("peak", "cf1_0.85 reference cf1_0.75 cf1_0.6 cf1_0.5 cf1_0.4"),
            ("He_II", "D_2 D_10 reference"),
            ("He_II", "teff_6200 teff_5900 reference"),
            ("down", "cf1_0.75 reference cf1_0.85"),
            ("overshoot", "lambda_0.15 lambda_0.1 lambda_0.05 reference"),
        ]:
            values = [table[case][quantity] for case in rising.split()]
            self.assertTrue(np.all(np.diff(values) > 0), f"{quantity} of {rising}: {values}")
