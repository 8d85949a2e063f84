"""Models and stars on which an answer was once wrong, or refused for the wrong reason."""

import gzip
import json
import subprocess
from typing import Any

import numpy
from support import SHARED, TWOCOL, ProgramTest, needs_shared_data

FAULTS = SHARED.parent / "faults"


def names(report: Any) -> list[str]:
    return [warning["name"] for warning in report["warnings"]]


@needs_shared_data
class Models(ProgramTest):
    def load(self, path: object, *words: object) -> Any:
        return self.relax("--model", path, "--points", 150, *words)

    def refusal(self, path: object) -> str:
        return self.execute(TWOCOL, "relax", "--model", path, status=2).stderr

    def test_an_envelope_that_is_not_the_files_says_how_far_it_is(self) -> None:
        report = self.load(FAULTS / "convective_giant.txt")
        self.assertIn("departs_from_model", names(report))
        self.assertAlmostEqual(report["model_mass_ratio"], 0.13, delta=0.01)
        self.assertAlmostEqual(report["model_density_ratio"], 0.02, delta=0.005)

        # This one keeps its mass, but not its density.
        star = ("--mass", 5, "--teff", 4900, "--points", 200)
        self.relax(*star, "--preset", "calibrated", "--gyre", "cool.gyre")
        report = self.load("cool.gyre")
        self.assertAlmostEqual(report["model_mass_ratio"], 1, delta=0.15)
        self.assertEqual(names(report), ["departs_from_model"])
        self.assertEqual(names(self.load("cool.gyre", "--preset", "calibrated")), [])

    def test_published_cepheids_raise_no_warning(self) -> None:
        paths = list((SHARED / "models").glob("cepheid_*"))
        self.assertEqual(len(paths), 3)
        for path in paths:
            self.assertEqual(names(self.load(path)), [], path.name)

    def test_rotation_and_pulsation_are_pointed_out_and_stay_in_the_saved_file(self) -> None:
        self.assertIn("rotating_model", names(self.load(FAULTS / "rotating.data")))
        run = self.execute(TWOCOL, "modes", "out.nc", "--modes", 1, "--json")
        self.assertIn("rotating_model", names(json.loads(run.stdout)))
        (warning,) = self.load(FAULTS / "mid_pulsation.mod")["warnings"]
        self.assertEqual(warning["name"], "pulsating_model")
        self.assertIn("68.2", warning["text"])

    def test_a_header_that_contradicts_itself_is_refused(self) -> None:
        self.assertIn("5800 K, but L and R give 6193 K", self.refusal(FAULTS / "header_teff.data"))

    def test_a_profile_without_composition_takes_the_headers_z(self) -> None:
        text = (FAULTS / "rotating.data").read_text().replace("_mass_fraction_", "_")
        report = self.load(self.write("bare.data", text))
        self.assertEqual(self.output().attrs["z"], 0.008)
        self.assertIn("initial_z", report["origin"])

    def test_shares_of_an_envelope_and_thinned_rows_give_the_same_star(self) -> None:
        whole, thinned = (
            self.load(FAULTS / name, "--x", 0.73, "--z", 0.007)
            for name in ("envelope_with_q.data", "subsampled.data")
        )
        self.assertAlmostEqual(whole["model_mass_ratio"], 1, delta=0.15)
        for key in ("model_mass_ratio", "peak_convective_flux"):
            self.assertAlmostEqual(thinned[key] / whole[key], 1, delta=0.02)
        rows = (FAULTS / "subsampled.data").read_text().splitlines(keepends=True)
        self.assertIn("truncated", self.refusal(self.write("cut.data", "".join(rows[:-3]))))

    def test_one_star_in_three_layouts_plain_and_gzipped(self) -> None:
        for name, warnings in (
            ("model.gsm", []),
            ("lnPgas.mod", []),
            ("commas_in_names.txt", ["inferred_teff"]),
        ):
            with self.subTest(name):
                report = self.load(FAULTS / name, "--x", 0.736, "--z", 0.008)
                self.assertEqual(names(report), warnings)
                self.assertAlmostEqual(report["teff"], 5800, delta=15)
                self.assertAlmostEqual(report["model_mass_ratio"], 1, delta=0.02)
                data = (FAULTS / name).read_bytes()
                packed = self.folder / "packed"
                packed.write_bytes(gzip.compress(data[:999]) + gzip.compress(data[999:]))
                again = self.load(packed, "--x", 0.736, "--z", 0.008)
                self.assertEqual(again["model_mass_ratio"], report["model_mass_ratio"])
                packed.write_bytes(gzip.compress(data)[:-9])
                self.assertIn("cut short", self.refusal(packed))

    def test_the_advice_on_a_base_is_advice_that_would_help(self) -> None:
        text = self.load(FAULTS / "base_advice.txt")["warnings"][0]["text"]
        self.assertIn("a fifth of the mass", text)
        self.assertNotIn("base_fraction", text)


class OtherFiles(ProgramTest):
    def test_they_are_named_for_what_they_are(self) -> None:
        rows = "".join(f"{k}e11 {k}e32 {1e6 / k} {1e-3 / k**3}\n" for k in range(1, 30))
        header = "  1.0E+00  1.0E+03  0.0E+00  1.0E+10  0.0E+00  0.0E+00   199  9999     1     0\n"
        for data, what in (
            (b"version https://git-lfs.github.com/spec/v1\noid sha256:0\nsize 9\n", "Git LFS"),
            (b"MOD2       59     912   1.5   3.67\n", "YREC"),
            ((header + " 1.0E+00" * 11 + "\n").encode(), "STARS"),
            (f"Teff = 5000\nr m rho T\n{rows}".encode(), "swapped"),
            (b"\xfd7zXZ\0\0\4", "xz"),
            (gzip.compress(bytes(1 << 20)) * 257, "limit of 256 MB"),
        ):
            (self.folder / "model").write_bytes(data)
            run = self.execute(TWOCOL, "relax", "--model", "model", status=2)
            self.assertIn(what, run.stderr)


class Answers(ProgramTest):
    def test_gyre_derives_our_radiative_luminosity_from_its_file(self) -> None:
        self.relax("--points", 150, "--gyre", "star.gyre")
        rows = numpy.loadtxt(self.folder / "star.gyre", skiprows=1)
        mass, pressure, temperature, nabla, opacity = rows[:, [2, 4, 5, 7, 12]].T
        constants = 64 * numpy.pi * 5.670374e-5 * 6.6743e-8 / 3
        derived = constants * mass * temperature**4 * nabla / (opacity * pressure)
        numpy.testing.assert_allclose(derived, self.output().radiative_luminosity, rtol=1e-5)

    def test_a_dense_metal_poor_dwarf_leaves_the_range_of_both_laws(self) -> None:
        star = ("--mass", 0.675, "--luminosity", 0.2367, "--teff", 5152, "--z", 0.0004)
        report = self.relax(*star, "--preset", "calibrated", "--points", 150)
        self.assertEqual(names(report), ["gas_extrapolated", "opacity_extrapolated"])

    def test_too_few_points_converge_or_are_named(self) -> None:
        words = ("--luminosity", 1000.5, "--teff", 5900, "--points", 60, "--json")
        run = subprocess.run([TWOCOL, "relax", *map(str, words)], capture_output=True, check=False)
        report = json.loads(run.stdout)
        self.assertTrue(report["converged"] or "60 points are too few" in report["diagnosis"])

    def test_a_task_of_a_slurm_array_says_that_it_did_only_its_share(self) -> None:
        self.write("stars.csv", "teff,points\n9000,100\n9100,100\n")
        task = ("env", "SLURM_ARRAY_TASK_ID=1", "SLURM_ARRAY_TASK_COUNT=2")
        grid = (TWOCOL, "grid", "stars.csv", "-o", "grid", "--json")
        (warning,) = json.loads(self.execute(*task, *grid).stdout)["warnings"]
        self.assertIn("--shard 1/1", warning["text"])
        report = json.loads(self.execute(*task, *grid, "--shard", "1/1").stdout)
        self.assertEqual((report["converged"], report["warnings"]), (2, []))


class Oscillations(ProgramTest):
    def modes(self, *star: object) -> Any:
        self.relax(*star, "--points", 150)
        return json.loads(self.execute(TWOCOL, "modes", "out.nc", "--json").stdout)

    def test_a_base_that_shortens_the_periods_is_reported_with_its_size(self) -> None:
        star = ("--mass", 1.7, "--luminosity", 8.16, "--teff", 7714)
        shallow, deep = self.modes(*star), self.modes(*star, "--preset", "calibrated")
        self.assertEqual(names(shallow), ["rigid_base"])
        periods = [mode["period_days"] for mode in deep["modes"]]
        self.assertAlmostEqual(periods[0] / 0.0504, 1, delta=0.01)  # the whole star's
        ratio = periods[1] / periods[0] * (1 + deep["modes"][1]["base_shift"])
        self.assertAlmostEqual(ratio, 0.775, delta=0.003)  # likewise
        self.assertIn("mode 1", deep["warnings"][0]["text"])
        shift = periods[0] / shallow["modes"][0]["period_days"] - 1
        self.assertAlmostEqual(shallow["modes"][0]["base_shift"] / shift, 0.8, delta=0.1)
        self.assertEqual(names(self.modes()), [])

    @needs_shared_data
    def test_a_fundamental_that_hardly_oscillates_is_flagged(self) -> None:
        tables = SHARED / "opacity"
        opacity = ("--opacity", tables / "opal" / "GN93hz", "--opacity", tables / "f05_gn93")
        star = ("--mass", 9.8, "--luminosity", 150000, "--teff", 5008, "--x", 0.64, "--z", 0.0003)
        self.relax(*star, *opacity)
        report = json.loads(self.execute(TWOCOL, "modes", "out.nc", "--modes", 1, "--json").stdout)
        self.assertLess(report["modes"][0]["growth"], -30)
        self.assertIn("nonadiabatic_mode", names(report))

    def test_steps_that_damp_as_much_as_the_star_drives_are_reported(self) -> None:
        star = ("--mass", 0.65, "--luminosity", 60, "--teff", 6500, "--x", 0.75, "--z", 0.0004)
        self.relax(*star, "--points", 150)
        for steps, expected in ((40, ["step_damping"]), (150, [])):
            words = (
                "--kick",
                0.1,
                "--periods",
                1,
                "--steps-per-period",
                steps,
                "-o",
                "run.nc",
                "--json",
            )
            run = self.execute(TWOCOL, "pulsate", "out.nc", *words)
            self.assertEqual(names(json.loads(run.stdout)), expected)
