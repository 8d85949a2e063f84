"""The twocol command, as users run it."""

import json
import signal
import subprocess

import numpy
from support import (
    SHARED,
    SOLAR_MASS,
    SOLAR_RADIUS,
    SOURCE,
    TWOCOL,
    ProgramTest,
    header_radius,
    needs_shared_data,
)


class BadInput(ProgramTest):
    def test_a_malformed_number_of_threads(self) -> None:
        for text in ("many", "0", "2x", ""):
            run = self.execute("env", f"KOKKOS_NUM_THREADS={text}", TWOCOL, "relax", status=2)
            self.assertIn("KOKKOS_NUM_THREADS", run.stderr)

    def assert_refused(self, words: list[str], *named: str) -> None:
        with self.subTest(words):
            before = set(self.folder.iterdir())
            run = self.execute(TWOCOL, "relax", "-o", "out.nc", "--json", *words, status=2)
            for name in named:
                self.assertIn(name, run.stderr)
            self.assertEqual(len(run.stderr.splitlines()), 1, run.stderr)
            self.assertEqual(run.stdout, "")
            self.assertEqual(set(self.folder.iterdir()), before)

    def test_impossible_values(self) -> None:
        self.assert_refused(["--mass", "-1"], "mass", "-1 Msun")
        self.assert_refused(["--x", "0.9", "--z", "0.2"], "X + Z")
        self.assert_refused(["--teff", "nan"], "teff", "NaN")
        self.assert_refused(["--luminosity", "1e999"], "luminosity", "finite")
        self.assert_refused(["--teff", "5400K"], "--teff", "5400K")
        self.assert_refused(["--points", "100.5"], "points", "whole")
        self.assert_refused(["--points", "1000000000000"], "points", "20000")
        self.assert_refused(["--paper-advection=maybe"], "--paper-advection")

    def test_unknown_or_conflicting_options(self) -> None:
        self.assert_refused(["--cel-size", "10"], "--cel-size", "did you mean 'cell-size'")
        self.assert_refused(["--cell_size=10"], "did you mean --cell-size")
        self.assert_refused(["--cells", "9951", "--cell-size", "20"], "not both")
        self.assert_refused(["--model", "star.gyre", "--mass", "4"], "mass", "model")
        self.assert_refused(["a.toml", "b.toml"], "b.toml")
        self.assert_refused(["--teff"], "--teff")
        self.assertIn("relax", self.execute(TWOCOL, status=2).stderr)
        self.assertIn("relx", self.execute(TWOCOL, "relx", status=2).stderr)

    def test_run_files(self) -> None:
        for text, named in [
            ("x = 0.7\nmas = 4\n", "line 2: unknown parameter 'mas'; did you mean 'mass'"),
            ("mass = nan\n", "line 1: mass must be a finite"),
            ('mass = "4"\n', "mass must be a number"),
            ("teff = true\n", "teff must be a number"),
            ("paper_advection = 2\n", "true or false"),
            ("opacity = [1]\n", "opacity must be a path"),
            ("cell_size = 1\ncell-size = 2\n", "only once"),
            ("[star]\nmass = 4\n", "no [sections]"),
            ("format_version = 2\n", "format_version"),
            ("x = 0.7\nmass = ", "line 2: not valid TOML"),
            ("", "empty"),
        ]:
            self.assert_refused([self.write("run.toml", text)], "run.toml", named)
        self.assert_refused(["absent.toml"], "absent.toml", "No such file")
        self.assert_refused(["."], "directory")

    def test_missing_and_truncated_files(self) -> None:
        cut = self.write("cut.gyre", "149 8e33 2e12 5e36 101\n1 3e11 6e33 5e3")
        self.assert_refused(["--model", cut], "cut.gyre", "truncated")
        self.assert_refused(["--model", "absent.gyre"], "absent.gyre")
        self.assert_refused(["--opacity", "absent"], "absent")
        self.assert_refused(["--opacity", cut], "cut.gyre")

    def test_an_unusable_output_is_refused_before_the_run(self) -> None:
        self.assert_refused(["-o", "absent/out.nc"], "absent/out.nc")
        self.assert_refused(["-o", "."], "regular file")
        run_file = self.write("run.toml", "mass = 5\n")
        self.assert_refused([run_file, "-o", run_file], "input")


class Relax(ProgramTest):
    def test_results_do_not_depend_on_the_number_of_threads(self) -> None:
        for threads in (1, 3):
            setting = f"KOKKOS_NUM_THREADS={threads}"
            self.execute("env", setting, TWOCOL, "relax", "--points", 150, "-o", f"{threads}.nc")
        self.assertTrue(self.output("1.nc").equals(self.output("3.nc")))

    def test_the_report_and_the_file_describe_the_same_cepheid(self) -> None:
        report = self.relax()
        self.assertIs(report["converged"], True)
        self.assertLess(report["max_flux_error"], 1e-12)
        self.assertAlmostEqual(report["surface_luminosity"], 1, delta=1e-12)
        self.assertGreater(report["max_downdraft_kms"], report["max_updraft_kms"])
        self.assertGreaterEqual(report["newton_iterations"], report["steps"])
        # L = 4 pi R^2 sigma T^4, in solar units.
        luminosity = report["photosphere_radius_rsun"] ** 2 * (report["teff"] / 5772) ** 4
        self.assertAlmostEqual(luminosity, 1000, delta=5)

        data = self.output()
        flux = data.convective_luminosity / data.attrs["luminosity"]
        self.assertAlmostEqual(float(flux.max()), report["peak_convective_flux"])
        self.assertAlmostEqual(float(flux.min()), report["min_convective_flux"])
        self.assertAlmostEqual(float(data.velocity_up.max()) / 1e5, report["max_updraft_kms"])
        self.assertEqual(dict(data.sizes), {"face": 500, "cell": 499})
        self.assertEqual(list(flux.coords), ["radius"])
        self.assertEqual(list(data.density.coords), ["cell_radius"])
        for name, variable in data.variables.items():
            self.assertTrue(variable.attrs["units"] and variable.attrs["long_name"], name)
            self.assertTrue(numpy.isfinite(variable).all(), name)
        self.assertEqual((data.attrs["converged"], data.attrs["format_version"]), (1, 1))
        self.assertEqual(data.attrs["opacity"], report["opacity"])

    def test_the_summary_and_the_progress_go_to_different_streams(self) -> None:
        run = self.execute(TWOCOL, "relax", "--points", 150)
        self.assertRegex(run.stdout, r"^Stationary(.|\n)*convection zone  \d")
        self.assertIn("points, step", run.stderr)
        self.assertEqual(list(self.folder.iterdir()), [])

    def test_convection_that_reaches_the_base_gets_a_warning(self) -> None:
        for fraction, warns in ((0.9, True), (0.5, False)):
            run = self.execute(TWOCOL, "relax", "--points", 150, "--base-fraction", fraction)
            self.assertEqual("reaches the base" in run.stderr, warns)

    def test_warnings_reach_the_json_the_file_and_a_grid(self) -> None:
        name = "convection_at_closed_base"
        (warning,) = self.relax("--base-fraction", 0.9)["warnings"]
        self.assertEqual(warning["name"], name)
        self.assertEqual(self.output().attrs["warnings"], f"{name}: {warning['text']}")
        run = self.execute(TWOCOL, "modes", "out.nc", "--modes", 1, "--json")
        first, second = json.loads(run.stdout)["warnings"]
        self.assertEqual((first, second["name"]), (warning, "rigid_base"))

        self.write("stars.csv", "base_fraction,points\n0.9,150\n0.5,150\n")
        run = self.execute(TWOCOL, "grid", "stars.csv", "-o", "grid", "--json")
        self.assertEqual([entry["name"] for entry in json.loads(run.stdout)["warnings"]], [name])
        rows = (self.folder / "grid" / "summary.csv").read_text().splitlines()[1:]
        self.assertEqual([name in row for row in rows], [True, False])

    def test_a_failed_run_says_why_and_keeps_its_last_state(self) -> None:
        report = self.relax("--max-steps", 3, status=1)
        data = self.output()
        self.assertIs(report["converged"], False)
        self.assertIn("steps", report["diagnosis"])
        self.assertEqual(data.attrs["diagnosis"], report["diagnosis"])
        self.assertEqual((data.attrs["converged"], int(data.converged)), (0, 0))
        self.assertTrue((data.temperature > 0).all())

    def test_an_interrupted_run_keeps_its_last_state(self) -> None:
        command = [str(TWOCOL), "relax", "--points", "5000", "-o", "out.nc"]
        with subprocess.Popen(
            command, cwd=self.folder, stdout=subprocess.PIPE, stderr=subprocess.PIPE
        ) as run:
            assert run.stderr is not None
            run.stderr.readline()
            run.send_signal(signal.SIGINT)
            summary, _ = run.communicate()
        self.assertEqual(run.returncode, 1)
        self.assertIn(b"NOT CONVERGED", summary)
        self.assertEqual(self.output().attrs["converged"], 0)

    def test_flags_override_the_run_file(self) -> None:
        text = "mass = 5\nteff = 5600\ncells = 9951\npaper_advection = true\nmax_steps = 1\n"
        self.relax(self.write("run.toml", text), "--teff", "5.5d3", "--cell-size", 10, status=1)
        used = self.output().attrs
        self.assertAlmostEqual(used["mass"] / SOLAR_MASS, 5, places=4)
        names = ["teff", "cell_size", "cells", "paper_advection", "mass_units"]
        self.assertEqual([used[name] for name in names], [5500, 10, 0, 1, "g"])

    def test_the_ready_made_run_files_start(self) -> None:
        stars = sorted((SOURCE / "data" / "stars").glob("*.toml"))
        self.assertTrue(stars)
        for star in stars:
            with self.subTest(star.name):
                report = self.relax(star, "--max-steps", 1, "--points", 150, status=1)
                self.assertIsNotNone(report["teff"], report["diagnosis"])

    def test_the_manual_lists_the_present_parameters(self) -> None:
        page = (SOURCE / "docs" / "parameters.md").read_text()
        self.assertEqual(
            page, self.execute(TWOCOL, "parameters").stdout, "see the last line of the page"
        )


@needs_shared_data
class RealModels(ProgramTest):
    def test_mesa_envelopes_keep_their_radius(self) -> None:
        for name, x, z in [
            ("cepheid_4.2M_rsp_envelope.gyre", 0.73, 0.007),
            ("cepheid_9M_5068K.gyre", 0.682, 0.02),
        ]:
            with self.subTest(name):
                model = SHARED / "models" / name
                report = self.relax("--model", model, "--x", x, "--z", z)
                radius = report["photosphere_radius_rsun"] * SOLAR_RADIUS
                self.assertAlmostEqual(radius / header_radius(model), 1, delta=0.02)

    def test_options_override_the_composition_of_a_model(self) -> None:
        model = SHARED / "models" / "youngsun_1M.profile"
        report = self.relax("--model", model, "--z", 0.01, "--max-steps", 1, status=1)
        self.assertIn("X from the file, Z given in place of the file's", report["origin"])
        self.assertAlmostEqual(self.output().attrs["x"], 0.704, places=3)
        self.assertEqual(self.output().attrs["z"], 0.01)

    def test_a_gyre_file_of_ours_relaxes_to_the_same_star(self) -> None:
        model = self.folder / "mean.gyre"
        first = self.relax("--gyre", model)
        again = self.relax("--model", model)
        for key in ["teff", "photosphere_radius_rsun", "peak_convective_flux"]:
            self.assertAlmostEqual(again[key] / first[key], 1, delta=0.01)

    def test_paths_count_from_the_run_file(self) -> None:
        text = 'model = "in/models/cepheid_4.2M_rsp_envelope.gyre"\nmax_steps = 1\n'
        text += 'opacity = ["in/opacity/opal/GN93hz", "in/opacity/f05_gn93"]\n'
        run_file = self.write("runs/run.toml", text)
        (self.folder / "runs" / "in").symlink_to(SHARED.resolve())
        self.assertIn("GN93hz", self.relax(run_file, status=1)["opacity"])
        self.assertAlmostEqual(self.output().attrs["mass"] / SOLAR_MASS, 4.165, places=3)
