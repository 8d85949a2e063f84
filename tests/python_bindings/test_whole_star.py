"""A model's interior under twocol's envelope: the files, and the whole star's modes."""

import json
import pickle
from pathlib import Path
from typing import Any

import numpy as np
from package import needs, twocol
from support import SHARED, TWOCOL, ProgramTest, needs_shared_data

MODELS = SHARED / "models"
SUN = MODELS / "sun_modelS.fgong"
GRAVITATION = 6.6743e-8
# In uHz, of the files as they are, from GYRE 9.1 with a free surface.
GYRE_FREQUENCIES = {
    "sun_modelS.fgong": (258.035, 404.49, 535.946),
    "redgiant_2M_rgb.mesa": (5.13205, 9.72836, 13.6062),
    "spb_5M_v019.mesa": (101.377, 131.594, 158.979),
    "dscuti_2M.gyre": (117.607, 151.814, 188.76),
}


class WholeStarTest(ProgramTest):
    def start(self, model: object, *words: object, preset: str = "calibrated-0.3") -> Any:
        return self.relax("--model", model, "--preset", preset, "--points", 150, *words)

    def modes(self, model: Path, count: int, *words: object) -> dict[str, np.ndarray]:
        command = (TWOCOL, "modes", "out.nc", "--interior", model, "--modes", count, "--json")
        report = json.loads(self.execute(*command, *words).stdout)
        columns = {key: [mode[key] for mode in report["modes"]] for key in report["modes"][0]}
        return {key: np.array(values) for key, values in columns.items()}


@needs_shared_data
@needs("pygyre", "tomso")
class Files(WholeStarTest):
    def test_the_seam_is_hydrostatic_and_has_no_spike(self) -> None:
        import pygyre

        for name in (*GYRE_FREQUENCIES, "cepheid_8.5M_dcep.mesa", "youngsun_1M.profile"):
            with self.subTest(name):
                seam = self.start(MODELS / name, "--whole-star", "star.gyre")["whole_star"]
                star = pygyre.read_model(str(self.folder / "star.gyre"))
                self.assertEqual(star["r"][0], 0)
                self.assertAlmostEqual(star["M_r"][-1] / star.meta["M_star"], 1, delta=1e-7)
                outer = star[np.searchsorted(star["r"], seam["seam_radius"]) - 3 :]
                r, pressure, density = (np.array(outer[key]) for key in ("r", "P", "rho"))
                gravity = GRAVITATION * np.array(outer["M_r"]) / r**2
                weight = density * gravity
                carried = -np.diff(pressure) / np.diff(r) * 2 / (weight[1:] + weight[:-1])
                np.testing.assert_allclose(carried, 1, atol=0.01)
                # N^2 in units of g / H_p, as stated and as the densities have it.
                stated = (np.array(outer["N^2"]) * pressure / (weight * gravity))[:8]
                slopes = np.diff(np.log(density)) / np.diff(np.log(pressure))
                self.assertLess(np.abs(np.diff(stated)).max(), 0.03)
                np.testing.assert_allclose(
                    slopes[:8] - 1 / outer["Gamma_1"][:8], stated, atol=0.025
                )

    def test_the_interior_keeps_all_that_its_file_says(self) -> None:
        import pygyre

        path = MODELS / "dscuti_2M.gyre"
        seam = self.start(path, "--whole-star", "star.gyre")["whole_star"]
        old, new = (pygyre.read_model(str(it)) for it in (path, self.folder / "star.gyre"))
        inner = np.count_nonzero(old["r"] <= seam["seam_radius"])
        self.assertGreater(inner, 6000)
        for column in old.colnames:
            np.testing.assert_allclose(
                new[column][:inner], old[column][:inner], rtol=1e-7, atol=1e-30, err_msg=column
            )

    def test_fgong_holds_the_same_star_with_its_composition(self) -> None:
        import pygyre
        import tomso.fgong

        for name in ("star.gyre", "star.FGONG"):
            self.start(SUN, "--whole-star", name)
        gyre = pygyre.read_model(str(self.folder / "star.gyre"))[::-1]
        old, new = (tomso.fgong.load_fgong(str(it)) for it in (SUN, self.folder / "star.FGONG"))
        for theirs, column in (("r", "r"), ("P", "P"), ("rho", "rho"), ("Gamma_1", "Gamma_1")):
            np.testing.assert_allclose(getattr(new, theirs), gyre[column], rtol=1e-12)
        np.testing.assert_allclose(new.N2[:-1], gyre["N^2"][:-1], rtol=1e-9, atol=1e-20)
        np.testing.assert_allclose(new.var[-2000:, 5], old.var[-2000:, 5], rtol=1e-12)
        np.testing.assert_allclose(new.glob[10:12], old.glob[10:12], rtol=0.02)
        again = self.start("star.FGONG", "--whole-star", "again.gyre")["whole_star"]
        self.assertAlmostEqual(again["whole_star_radius"] / new.R, 1, delta=1e-6)

    def test_what_is_doubtful_is_named(self) -> None:
        for name, words, expected in (
            ("redgiant_2M_rgb.mesa", (), "seam_strained"),
            ("cepheid_4.2M_rsp_envelope.gyre", ("--x", 0.73, "--z", 0.007), "interior_hollow"),
            ("dscuti_2M.gyre", ("--x", 0.6), "seam_gas_differs"),
        ):
            seam = self.start(MODELS / name, *words, "--whole-star", "star.gyre")["whole_star"]
            self.assertIn(expected, [warning["name"] for warning in seam["warnings"]])

    def test_mistakes_are_named_and_nothing_is_lost(self) -> None:
        lines = (MODELS / "dscuti_2M.gyre").read_text().splitlines()
        self.write("star.gyre", "\n".join(lines))
        shell = [line for line in lines[1:] if float(line.split()[1]) > 5e10]
        self.write("shell.gyre", "\n".join([f"{len(shell)} {lines[0].split(None, 1)[1]}", *shell]))
        self.start("star.gyre")
        for words, cause in (
            (("relax", "--whole-star", "a.gyre"), "--model"),
            (("relax", "--model", "star.gyre", "--whole-star", "star.gyre"), "star.gyre"),
            (("relax", "--model", "star.gyre", "--whole-star", "a", "--gyre", "a"), "same file"),
            (("relax", "--model", "shell.gyre", "--whole-star", "a.gyre"), "with its centre"),
            (("modes", "out.nc", "--interior", SUN), "another star's"),
            (("modes", "out.nc", "--interior", "star.gyre", "-o", "star.gyre"), "star.gyre"),
            (("modes", "out.nc", "--interior", "star.gyre", "--modes", 101), "100"),
        ):
            self.assertIn(cause, self.execute(TWOCOL, *words, status=2).stderr)
        self.assertEqual((self.folder / "star.gyre").read_text().splitlines(), lines)


@needs_shared_data
class Modes(WholeStarTest):
    def test_deep_modes_are_gyres_and_the_work_adds_up_to_their_growth(self) -> None:
        for name, expected in GYRE_FREQUENCIES.items():
            with self.subTest(name):
                self.start(MODELS / name)
                found = self.modes(MODELS / name, 3)
                np.testing.assert_allclose(found["frequency_uhz"], expected, rtol=6e-4)
                causes = ("gas", "radiation", "turbulent", "viscous")
                work = sum(found[f"growth_{cause}"] for cause in causes)
                np.testing.assert_allclose(work, found["growth"], rtol=0.03)

    def test_a_model_without_its_gas_has_the_modes_of_one_with_it(self) -> None:
        self.start(MODELS / "youngsun_1M.profile")
        bare, full = (self.modes(MODELS / f"youngsun_1M.{it}", 3) for it in ("profile", "gyre"))
        np.testing.assert_allclose(bare["frequency_uhz"], full["frequency_uhz"], rtol=1e-3)

    def test_arrays_that_end_at_the_matching_point_serve_and_survive_a_pickle(self) -> None:
        path = MODELS / "dscuti_2M.gyre"
        mass, radius, luminosity = map(float, path.read_text().split()[1:4])
        rows = np.loadtxt(path, skiprows=1)
        rows = rows[rows[:, 5] > 1.5e5]
        columns = {"radius": 1, "mass": 2, "luminosity": 3, "temperature": 5, "density": 6}
        interior = twocol.Host(
            total_mass=mass,
            surface_luminosity=luminosity,
            photosphere_radius=rows[-1, 1],
            **{name: rows[:, column] for name, column in columns.items()},
        )
        star = twocol.Envelope(preset="calibrated-0.3", points=150, mass=mass / twocol.SOLAR_MASS)
        star.set_base(mass=rows[-1, 2], radius=rows[-1, 1], luminosity=luminosity)
        with self.assertRaisesRegex(twocol.OrderError, "needs an interior"):
            star.relax().write_whole_star(self.folder / "star.gyre")
        star.set_interior(interior)
        star.modes(3)
        np.testing.assert_allclose(
            1e6 / star["mode_period"], GYRE_FREQUENCIES[path.name], rtol=3e-3
        )
        self.assertAlmostEqual(star["whole_star_radius"] / radius, 1, delta=2e-3)
        self.assertEqual(pickle.loads(pickle.dumps(star))["mode_period"][0], star["mode_period"][0])
        star.set_interior(None)
        self.assertNotIn("seam_radius", star.modes(1))

    def test_the_growth_does_not_depend_on_who_has_the_damping_layers(self) -> None:
        star = MODELS / "spb_5M_v019.mesa"
        self.start(star)
        shallow = self.modes(star, 3, "-o", "modes.nc")
        deep = self.modes(star, 3, "--seam-temperature", 1e6)
        np.testing.assert_allclose(shallow["growth"], deep["growth"], rtol=0.05)
        profiles = self.output("modes.nc")
        nodes = np.count_nonzero(np.diff(np.sign(profiles.mode_radius_real)), axis=1)
        self.assertEqual(nodes.tolist(), [0, 1, 2])
        self.execute(TWOCOL, "plot", "modes.nc", "-o", "modes.png")

    def test_the_suns_surface_effect(self) -> None:
        path = SHARED / "observations/sun/broomhall2009_table2_labeled.ecsv"
        table = np.loadtxt([line for line in path.read_text().splitlines() if line[0].isdigit()])
        observed = np.sort(table[(table[:, 1] == 0) & (table[:, 0] > 2000), 0])
        self.start(SUN, preset="calibrated")
        found = self.modes(SUN, 28)["frequency_uhz"]
        self.assertEqual(len(observed), 15)
        np.testing.assert_allclose(found[13:], observed, atol=3)
        taller = self.modes(SUN, 28, "--outer-pressure-fraction", 0.001)["frequency_uhz"]
        np.testing.assert_allclose(taller, found, atol=0.6)
