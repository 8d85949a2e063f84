"""The class Envelope, against the command and the C header."""

import copy
import ctypes
import json
import os
import pickle
import re
import signal
import threading
import time
import unittest
import warnings
from typing import Any

import numpy as np
import pandas
import xarray
from package import twocol
from support import SOURCE, TWOCOL, ProgramTest

STAR = {"preset": "calibrated", "mass": 4.9, "luminosity": 2070, "teff": 5600, "points": 150}
OPTIONS = [f"--{name}={value}" for name, value in STAR.items()]


def relaxed(**changes: Any) -> Any:
    return twocol.Envelope(**STAR | changes).relax()


class Header(unittest.TestCase):
    text = re.sub(r"/\*.*?\*/", "", (SOURCE / "capi/include/twocol.h").read_text(), flags=re.S)

    def test_the_structs_are_the_headers(self) -> None:
        kinds = {"size_t": ctypes.c_size_t, "int": ctypes.c_int, "double": ctypes.c_double}
        kinds |= {"char*": ctypes.c_char_p, "double*": ctypes.POINTER(ctypes.c_double)}
        found = re.findall(r"typedef struct twocol_(\w+) \{(.*?)\}", self.text, re.S)
        self.assertEqual(len(found), 12)
        for name, body in found:
            fields = [(field, kinds[kind]) for kind, field in re.findall(r"(\S+) (\w+);", body)]
            self.assertEqual(
                getattr(twocol.structs, name.title().replace("_", ""))._fields_, fields
            )

    def test_the_signatures_are_the_headers(self) -> None:
        plain = {"int": ctypes.c_int, "size_t": ctypes.c_size_t, "double": ctypes.c_double}
        plain |= {"int64_t": ctypes.c_int64, "void": None, "char*": ctypes.c_char_p}
        plain |= {"void*": ctypes.c_void_p, "twocol_envelope*": ctypes.c_void_p}

        def kind(name: str) -> Any:
            if name in plain or name.endswith("_callback"):
                return plain.get(name, ctypes.c_void_p)
            if name.endswith("*"):
                return ctypes.POINTER(kind(name[:-1]))
            return getattr(twocol.structs, name.removeprefix("twocol_").title().replace("_", ""))

        declared = {}
        text = re.sub(r" const|const ", "", self.text)
        for result, name, listed in re.findall(
            r"^TWOCOL_API (\S+) twocol_(\w+)\((.*?)\)", text, re.M | re.S
        ):
            arguments = re.findall(r"(\S+) \w+(?:,|$)", listed)
            declared[name] = tuple(map(kind, (result, *arguments)))
        self.assertEqual(declared, twocol.signatures.SIGNATURES)
        self.assertEqual(twocol.library.library().twocol_kick.argtypes, list(declared["kick"][1:]))

    def test_every_function_is_used(self) -> None:
        files = set(SOURCE.glob("python_bindings/twocol/*.py"))
        code = "".join(path.read_text() for path in files if path.name != "signatures.py")
        code += code.replace("{kind}", "gas") + code.replace("{kind}", "opacity")
        names = re.findall(r"^TWOCOL_API .*?twocol_(\w+)\(", self.text, re.M)
        unused = {name for name in names if not re.search(f'("|twocol_){name}\\b', code)}
        # One is for Fortran, one a case of load_model_with, and one for a Kokkos with OpenMP.
        self.assertEqual(unused, {"life_counter", "load_model", "start_kokkos"})
        self.assertIn(twocol.__version__, twocol.library.library().twocol_version().decode())


class Results(ProgramTest):
    def test_the_dataset_is_the_commands_file(self) -> None:
        self.relax(*OPTIONS)
        ours, theirs = relaxed().to_xarray(), self.output()
        xarray.testing.assert_equal(ours, theirs)
        self.assertEqual(ours.attrs, {name: theirs.attrs[name] for name in ours.attrs})
        self.assertEqual(ours.radius.attrs, theirs.radius.attrs)

        star = twocol.Envelope.read(self.folder / "out.nc")
        modes = json.loads(self.execute(TWOCOL, "modes", "out.nc", "--json").stdout)["modes"]
        self.assertEqual(list(star.modes().mode_growth.values), [m["growth"] for m in modes])
        self.assertEqual(star["mode_work"].shape, (3, 150))
        self.assertRaisesRegex(twocol.InputError, "unknown result", star.__getitem__, 5)
        star.set(teff=5000)
        self.assertEqual(star.to_xarray().attrs["teff"], 5600)

    def test_failures_are_exceptions_and_change_nothing(self) -> None:
        star = twocol.Envelope(**STAR)
        for error, cause, call in (
            (twocol.InputError, "did you mean 'teff'", lambda: star.set(mass=5, Teff=5000)),
            (twocol.InputError, "teff must lie", lambda: star.set(mass=5, teff=-1)),
            (twocol.InputError, "single number", lambda: star.set(mass=[5, 6])),
            (twocol.InputError, "mass must be", lambda: star.set(mass="heavy")),
            (twocol.InputError, "unknown preset", lambda: star.set("solar")),
            (twocol.InputError, "whole number", lambda: star.modes(2**32 + 1)),
            (twocol.InputError, "is no model", lambda: star.load(42)),
            (twocol.OrderError, "relax", star.to_xarray),
            (twocol.OrderError, "relax", lambda: star.look_up(1e33)),
            (OSError, "absent", lambda: star.load(self.folder / "absent")),
        ):
            self.assertRaisesRegex(error, cause, call)
        self.assertEqual(star.parameters, twocol.Envelope(**STAR).parameters)
        with self.assertRaisesRegex(twocol.ConvergenceError, "calibrated"):
            twocol.Envelope(teff=2500, points=150).relax()

    def test_a_doubt_is_a_warning_at_the_users_line(self) -> None:
        with self.assertWarns(twocol.TwocolWarning) as caught:
            twocol.Envelope(points=70).relax()
        self.assertEqual((caught.warning.name, caught.filename), ("coarse_grid", __file__))

    def test_a_pickle_keeps_state_modes_and_pending_parameters(self) -> None:
        unsolved = twocol.Envelope(**STAR, cells=5000)
        self.assertEqual(pickle.loads(pickle.dumps(unsolved)).parameters, unsolved.parameters)
        star = relaxed()
        star.modes(1)
        self.assertEqual(pickle.loads(pickle.dumps(star))["mode_growth"], star["mode_growth"])
        star.set(steps_per_period=100)
        star.kick(1)
        twin = copy.deepcopy(star)
        xarray.testing.assert_identical(twin.pulsate(1), star.pulsate(1))

    def test_plots_are_figures_and_leave_the_users_style_alone(self) -> None:
        import matplotlib

        before = dict(matplotlib.rcParams)
        star = relaxed()
        plots = twocol.plots
        figures = [plots.zone(star), plots.parts(star.to_xarray()), plots.modes(star.modes(1))]
        figures += [plots.overlay(star, relaxed(teff=5500)), plots.conservation(star)]
        for figure in figures:
            self.assertEqual(figure._repr_png_()[1:4], b"PNG")
        peak = max(max(line.get_ydata()) for line in figures[3].axes[0].lines[:2])
        self.assertGreaterEqual(peak, star["peak_convective_flux"] - 1e-9)
        self.assertEqual(matplotlib.rcParams["font.family"], before["font.family"])
        self.assertRaisesRegex(twocol.InputError, "no pulsation", plots.curves, star)


class Labels(ProgramTest):
    def test_results_carry_the_parameters_that_made_them(self) -> None:
        star = relaxed()
        star.set(teff=5000)
        star.write(self.folder / "out.nc")
        restored = twocol.Envelope()
        restored.restore(star.save())
        read = twocol.Envelope.read(self.folder / "out.nc")
        refused = copy.deepcopy(star)
        refused.set(x=0.9, z=0.2)
        self.assertRaises(twocol.InputError, refused.relax)
        for one in (read, restored, refused, star.advance(1000)):
            data = one.to_xarray()
            self.assertEqual((data.attrs["teff"], data.attrs["z"]), (5600, 0.02))
            self.assertAlmostEqual(one["teff"], 5600, delta=0.1)
            self.assertEqual(one.get("teff"), 5000)

    def test_a_trial_refuses_what_it_could_not_undo(self) -> None:
        star = relaxed()
        before = star.save()
        calls = (star.modes, star.cycle, lambda: star.kick(10), lambda: star.pulsate(1))
        with star.trial() as trial:
            for call in (*calls, lambda: star.restore(before), lambda: star.load("absent")):
                self.assertRaisesRegex(twocol.OrderError, "could not undo", call)
            trial.reject()
        self.assertEqual(star.save(), before)

    def test_two_stars_that_start_from_each_other_do_not_wait_for_ever(self) -> None:
        stars, refusals = (relaxed(), relaxed()), []

        def start_from(star: Any, other: Any) -> None:
            for _ in range(300):
                try:
                    star.cycle(start=other)
                except twocol.InputError as error:  # neither has a cycle
                    refusals.append(error)

        threads = [
            threading.Thread(target=start_from, args=pair, daemon=True)
            for pair in (stars, stars[::-1])
        ]
        for thread in threads:
            thread.start()
        for thread in threads:
            thread.join(60)
        self.assertEqual(len(refusals), 600)

    def test_edges_are_the_commands(self) -> None:
        star = {**STAR, "points": 100}
        del star["teff"]
        options = [f"--{name}={value}" for name, value in star.items()]
        self.execute(TWOCOL, "edges", *options, "--teff-range=5000,6300", "-o", "edges.csv")
        theirs = pandas.read_csv(self.folder / "edges.csv").drop(columns="format_version")
        ours = twocol.Envelope(**star).edges(5000, 6300)
        pandas.testing.assert_frame_equal(ours, theirs, check_dtype=False, rtol=1e-12)


class Coupling(unittest.TestCase):
    def test_a_trial_commits_or_rolls_back_and_its_derivative_is_right(self) -> None:
        star = relaxed(base_temperature=2e5)
        start = star.response
        base = {"mass": start.mass, "radius": start.radius}
        with star.trial() as trial:
            star.set_base(**base, luminosity=1.001 * start.luminosity)
            near = star.relax().response
            trial.reject()
        slope = np.log(near.temperature / start.temperature) / np.log(1.001)
        self.assertAlmostEqual(slope / near.dlnt_dlnl, 1, delta=0.01)
        with self.assertRaises(KeyError), star.trial():
            star.set_base(**base, luminosity=1.01 * start.luminosity)
            star.relax()
            raise KeyError
        self.assertEqual(star.response, start)
        with star.trial():
            star.set_base(**base, luminosity=1.01 * start.luminosity)
            star.advance(1e4)
            star.advance(2e4)
            self.assertRaises(twocol.OrderError, star.save)
        self.assertAlmostEqual(pickle.loads(pickle.dumps(star))["time"], 2e4)

    def test_a_profile_gets_back_its_own_flux(self) -> None:
        source = relaxed()
        host = twocol.Host(
            total_mass=4.9 * twocol.SOLAR_MASS,
            surface_luminosity=2070 * twocol.SOLAR_LUMINOSITY,
            photosphere_radius=source["photosphere_radius"],
            radius=source["radius"][::-1],
            mass=source["enclosed_mass"][::-1],
            density=source["density"][::-1],
            temperature=source["temperature"][::-1],
        )
        star = twocol.Envelope(preset="calibrated", points=150)
        star.set_profile(host)
        flux = star.relax().on_host("convective_luminosity")
        self.assertAlmostEqual(flux.max() / source["convective_luminosity"].max(), 1, delta=0.03)
        face = star.look_up(host.mass[flux.argmax()])
        self.assertAlmostEqual(face.convective_luminosity / flux.max(), 1, delta=1e-3)
        self.assertEqual(star.on_host("density").shape, (149,))
        restored = twocol.Envelope()
        restored.restore(star.save())
        np.testing.assert_array_equal(restored.on_host("convective_luminosity"), flux)
        with self.assertRaisesRegex(twocol.InputError, r"temperature must have the shape \(149,\)"):
            star.load(twocol.Host(**vars(host) | {"temperature": [1, 2]}))

    def test_the_jacobian_predicts_the_residual_and_a_solution_is_adopted(self) -> None:
        star = relaxed()
        unknowns = star.unknowns
        residual, jacobian = star.linearise(unknowns)
        k = star.equation_names()[0].index("ln_density_up")
        moved = unknowns.copy()
        moved[70, k] += 1e-7
        change = star.linearise(moved)[0][70] - residual[70]
        row = np.abs(jacobian[70, 2, :, k]).argmax()
        self.assertAlmostEqual(change[row] / jacobian[70, 2, row, k] / 1e-7, 1, delta=1e-4)
        star.adopt(unknowns)
        moved[70, k] += 0.1
        self.assertRaises(twocol.ConvergenceError, star.adopt, moved)


class Callbacks(unittest.TestCase):
    def test_borrowed_matter_gives_the_same_star(self) -> None:
        lender = twocol.Envelope()

        def borrowed(*names: str) -> Any:
            def law(cells: Any) -> Any:
                matter = lender.matter(cells.density, cells.temperature, cells.x, cells.z)
                return {name: matter[name] for name in names}

            return law

        star = twocol.Envelope(
            points=150, opacity=borrowed("opacity", "dlnkappa_dlnrho", "dlnkappa_dlnt")
        )
        gas = borrowed("pressure", "dlnp_dlnrho", "dlnp_dlnt", "energy", "dlne_dlnrho", "dlne_dlnt")
        star.set_gas(gas, includes_radiation=True)
        plain = twocol.Envelope(points=150).relax()
        self.assertAlmostEqual(
            star.relax()["peak_convective_flux"], plain["peak_convective_flux"], delta=1e-4
        )

    def test_what_a_callback_raises_reaches_the_caller(self) -> None:
        self.assertRaises(ZeroDivisionError, twocol.Envelope(opacity=lambda _: 1 / 0).relax)
        self.assertRaises(ZeroDivisionError, twocol.Envelope(progress=lambda _: 1 / 0).relax)
        with self.assertRaisesRegex(twocol.InputError, "dlnkappa_dlnt"):
            twocol.Envelope(opacity=lambda _: {"opacity": 0.4}).relax()
        with self.assertRaises(twocol.ConvergenceError):
            twocol.Envelope(progress=lambda now: now.steps < 3).relax()

    def test_another_thread_runs_during_a_call_and_its_ctrl_c_stops_that(self) -> None:
        star = relaxed().kick(1)
        started = threading.Event()
        star.progress = lambda _: started.set()

        def interrupt() -> None:
            started.wait()
            time.sleep(0.05)
            os.kill(os.getpid(), signal.SIGINT)

        previous = signal.signal(signal.SIGINT, signal.default_int_handler)
        self.addCleanup(signal.signal, signal.SIGINT, previous)
        threading.Thread(target=interrupt).start()
        self.assertRaises(KeyboardInterrupt, star.pulsate, 30)
        self.assertEqual(star["periods_done"], 0)
        self.assertIs(signal.getsignal(signal.SIGINT), signal.default_int_handler)

    def test_a_log_hears_of_the_strategy(self) -> None:
        star, lines = twocol.Envelope(**STAR), []
        star.set_log(lines.append)
        with warnings.catch_warnings():
            warnings.simplefilter("error")
            star.relax()
        self.assertIn("found by the strategy 'best base'", lines)
