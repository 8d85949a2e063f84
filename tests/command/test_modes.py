"""Linear modes with the preset: their own grid, their errors, and stars that are hard for them."""

import csv
import json
from typing import Any

import numpy
from support import SHARED, TWOCOL, ProgramTest, needs_shared_data


def star(*values: float) -> list[str]:
    names = ("mass", "luminosity", "teff", "x", "z")
    return ["--preset=calibrated", *(f"--{n}={v}" for n, v in zip(names, values, strict=True))]


def texts(report: Any) -> dict[str, str]:
    return {warning["name"]: warning["text"] for warning in report["warnings"]}


class ModesTest(ProgramTest):
    def modes(self, *words: object) -> Any:
        return json.loads(self.execute(TWOCOL, "modes", "out.nc", *words, "--json").stdout)


class Grids(ModesTest):
    def test_modes_get_a_grid_of_their_own_and_leave_the_star_alone(self) -> None:
        # On its own 200 points, this star's first two modes grow, where they should decay.
        self.relax(*star(7.2854, 6011, 5384.9, 0.754, 0.00072), "--points", 200)
        refined = self.modes("-o", "modes.nc")["modes"]
        plain = self.modes("--refine-modes=false", "--points", 800, "-o", "plain.nc")["modes"]
        for ours, fine in zip(refined, plain, strict=True):
            delta = max(0.003, 0.1 * abs(fine["growth"]))
            self.assertAlmostEqual(ours["growth"], fine["growth"], delta=delta)

        model, modes, finer = (self.output(f"{name}.nc") for name in ("out", "modes", "plain"))
        numpy.testing.assert_array_equal(modes.radius, model.radius)
        shape = numpy.interp(modes.radius, finer.radius, finer.mode_radius_real[1])
        numpy.testing.assert_allclose(modes.mode_radius_real[1], shape, atol=0.02)
        numpy.testing.assert_allclose(modes.mode_work[:, -1], modes.mode_growth, rtol=0.05)

    def test_the_error_of_a_growth_rate_foretells_a_finer_grid(self) -> None:
        self.relax(*star(4.6, 2090, 5400, 0.736, 0.008), "--points", 300)
        coarse = self.modes("--modes", 2, "--points", 200, "--refine-modes=false")
        fine = self.modes("--modes", 2, "--points", 800)
        for rough, better in zip(coarse["modes"], fine["modes"], strict=True):
            self.assertLess(abs(rough["growth"] - better["growth"]), 2 * rough["growth_error"])
            self.assertLess(better["growth_error"], 0.003)
        names = [[warning["name"] for warning in run["warnings"]] for run in (coarse, fine)]
        self.assertEqual(names, [["uncertain_growth"], []])

    def test_a_grid_of_modes_that_takes_no_more_points_still_gets_errors(self) -> None:
        self.relax(*star(5.6, 2900, 5400, 0.7, 0.02), "--points", 150)
        report = self.modes()
        self.assertEqual(report["warnings"], [])
        for ours, fine in zip(report["modes"], self.modes("--points", 400)["modes"], strict=True):
            self.assertAlmostEqual(ours["period_days"] / fine["period_days"], 1, delta=0.003)
            self.assertLess(abs(ours["growth"] - fine["growth"]), 2 * ours["growth_error"])


class HardStars(ModesTest):
    def test_a_thermal_mode_of_the_same_shape_is_not_the_fundamental(self) -> None:
        self.relax(*star(0.5969, 1522.7, 5422.4, 0.731, 0.0063), "--points", 150)
        (mode,) = self.modes("--modes", 1)["modes"]
        self.assertAlmostEqual(mode["growth"], 1.3, delta=0.2)  # the thermal one has -23

    def test_a_blend_of_two_orders_is_given_once_with_a_warning(self) -> None:
        self.relax(*star(0.64232, 351.27, 5579.6, 0.742, 0.0015), "--points", 150)
        report = self.modes("--modes", 4)
        periods = numpy.array([mode["period_days"] for mode in report["modes"]])
        numpy.testing.assert_array_less(periods[1:], 0.9 * periods[:-1])
        self.assertLess(report["modes"][2]["likeness"], 0.5)
        self.assertIn("nonadiabatic_mode", [warning["name"] for warning in report["warnings"]])

    def test_a_base_inside_the_zone_moves_below_it_unless_the_star_cannot_exist(self) -> None:
        supergiant = star(9.7999, 22788, 4678, 0.755, 0.00014)
        self.relax(*supergiant, "--points", 150)
        self.modes("--modes", 1, "-o", "modes.nc")
        shallow, deep = (self.output(name).radius for name in ("out.nc", "modes.nc"))
        self.assertGreater(shallow[0] / shallow[-1], 0.5)
        self.assertLess(deep[0] / deep[-1], 0.2)

        self.write("stars.csv", "mass,luminosity,teff,z\n5.1245,1758.2,4663.9,0.00035\n")
        options = (*supergiant, "--points", 150, "--modes", 1)
        self.execute(TWOCOL, "grid", "stars.csv", *options, "-o", "grid", status=1)
        (row,) = csv.DictReader((self.folder / "grid/summary.csv").read_text().splitlines())
        self.assertEqual(row["converged"], "true")
        self.assertIn("too cool", row["modes_diagnosis"])

    def test_a_deep_base_is_reached_at_the_edge_of_deep_convection(self) -> None:
        self.relax(*star(1.8776, 15.951, 6508.1, 0.75575, 0.00048719), "--points", 200)
        (mode,) = self.modes("--modes", 1, "-o", "modes.nc")["modes"]
        radius = self.output("modes.nc").radius
        self.assertLess(radius[0] / radius[-1], 0.2)
        mean_density = 1.8776 / (15.951**0.5 * (5772 / 6508.1) ** 2) ** 3  # of the Sun's
        self.assertAlmostEqual(mode["period_days"] * mean_density**0.5, 0.034, delta=0.002)

    def test_growth_beyond_the_red_edge_is_warned_of(self) -> None:
        for teff, is_beyond in ((5200, False), (4700, True), (4500, True)):
            self.relax(*star(6.92, 8400, teff, 0.736, 0.008), "--points", 150)
            report = self.modes("--modes", 2, "--refine-modes=false")
            self.assertGreater(max(mode["growth"] for mode in report["modes"]), 0)
            self.assertEqual("beyond_red_edge" in texts(report), is_beyond, teff)


class Giants(ModesTest):
    @needs_shared_data
    def test_a_zone_that_reaches_the_base_gives_the_period_of_either_opacity(self) -> None:
        tables = SHARED / "opacity"
        opacity = ("--opacity", tables / "opal" / "GN93hz", "--opacity", tables / "f05_gn93")
        self.relax(*star(2, 120, 4440, 0.7, 0.02), *opacity, "--points", 150)
        (mode,) = self.modes("--modes", 1)["modes"]
        self.assertAlmostEqual(mode["period_days"], 3.268, delta=0.02)  # the formula's

    def test_the_sun_has_its_fundamental_and_can_be_kicked(self) -> None:
        """Its zone ends in a skin, about which only a held grid comes to rest."""
        self.relax(*star(1, 1, 5777, 0.738, 0.015), "--points", 100, "--refine-modes=false")
        (mode,) = self.modes("--modes", 1, "-o", "modes.nc")["modes"]
        self.assertAlmostEqual(1e6 / 86400 / mode["period_days"], 258, delta=6)  # Model S, in µHz
        deep = self.output("modes.nc")
        self.assertAlmostEqual(float(deep.teff), 5777, delta=0.01)
        self.assertLess(float(deep.max_flux_error), 1e-6)

        kick = ("--kick", 0.001, "--periods", 3, "--steps-per-period", 50, "-o", "run.nc")
        run = json.loads(self.execute(TWOCOL, "pulsate", "modes.nc", *kick, "--json").stdout)
        self.assertAlmostEqual(run["period_days"] / mode["period_days"], 1, delta=0.01)
        self.assertIn("rigid_base", texts(run))

    @needs_shared_data
    def test_an_adiabat_that_uses_up_the_mass_is_blamed_and_its_cure_works(self) -> None:
        model = ("--model", SHARED / "models" / "redgiant_2M_rgb.mesa", "--points", 150)
        self.relax("--preset=calibrated", *model)
        refusal = self.execute(TWOCOL, "modes", "out.nc", status=2).stderr
        self.assertRegex(refusal, "twocol's adiabat.*raise updraft_fraction")

        self.relax("--preset=calibrated", *model, "--updraft-fraction", 0.78)
        self.assertAlmostEqual(float(self.output().model_mass_ratio), 1, delta=0.05)
        (mode,) = self.modes("--modes", 1)["modes"]
        whole = mode["period_days"] * (1 + mode["base_shift"])
        self.assertAlmostEqual(whole / 2.255, 1, delta=0.05)  # the adiabatic one of the file itself

    def test_the_advice_on_a_rigid_base_ends_the_warning(self) -> None:
        self.relax(*star(15, 54000, 3650, 0.7, 0.02), "--points", 150, "--refine-modes=false")
        for words in ((), ("--base-temperature", 2e7)):
            short = self.modes("--modes", 1, *words)
            self.assertRegex(texts(short)["rigid_base"], r"\(--base-fraction\) from 0.1$")
        deeper = self.modes("--modes", 1, "--base-fraction", 0.03)
        self.assertNotIn("rigid_base", texts(deeper))
        gain = deeper["modes"][0]["period_days"] / short["modes"][0]["period_days"] - 1
        self.assertAlmostEqual(gain, short["modes"][0]["base_shift"], delta=0.005)
