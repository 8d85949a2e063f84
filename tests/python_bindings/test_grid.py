"""twocol.grid on several executors."""

import os
import signal
import unittest
import warnings
from concurrent.futures import ProcessPoolExecutor
from importlib.util import find_spec
from typing import Any

import astropy.units as u
import numpy as np
import pandas
from astropy.table import MaskedColumn, QTable, Table
from package import twocol
from support import TWOCOL, ProgramTest

SETTINGS = {
    "preset": "calibrated",
    "mass": 4.9,
    "luminosity": 2070,
    "x": 0.7,
    "z": 0.02,
    "points": 120,
}


class Mortal:
    """The built-in opacity, which kills the first process that uses it."""

    def __init__(self, mark: Any) -> None:
        self.mark, self.lender = mark, twocol.Envelope()

    def __call__(self, cells: Any) -> Any:
        try:
            self.mark.touch(exist_ok=False)
        except FileExistsError:
            matter = self.lender.matter(cells.density, cells.temperature)
            return {name: matter[name] for name in ("opacity", "dlnkappa_dlnrho", "dlnkappa_dlnt")}
        return os.kill(os.getpid(), signal.SIGKILL)


class Grids(ProgramTest):
    def test_rows_keep_their_order_and_fail_alone(self) -> None:
        stars = pandas.DataFrame({"Teff": [5600, 5, None], "name": list("abc")}, index=[7, 7, 3])
        with self.assertWarnsRegex(twocol.TwocolWarning, "2 of 3 stars failed"):
            table = twocol.grid(stars, modes=1, keep=True, **SETTINGS)
        self.assertEqual((list(table.index), list(table.name)), ([7, 7, 3], list("abc")))
        self.assertEqual(list(table.converged), [True, False, False])
        self.assertEqual(table.diagnosis.iloc[2], "teff is empty")
        alone = twocol.Envelope(teff=5600, **SETTINGS).relax().modes(1)
        self.assertEqual(table.growth_0.iloc[0], alone.mode_growth[0])
        self.assertEqual(table.envelope.iloc[0].get("teff"), 5600)
        dots = twocol.plots.hr(table.assign(luminosity=2070)).axes[0].collections[0]
        self.assertEqual(list(dots.get_offsets()[0]), [5600, 2070])
        with self.assertRaisesRegex(twocol.InputError, "did you mean 'luminosity'"):
            twocol.grid({"teff": [5600], "log L": [3.3]})

    def test_a_broken_pool_is_reported(self) -> None:
        with ProcessPoolExecutor(1) as pool, self.assertWarns(twocol.TwocolWarning):
            opacity = Mortal(self.folder / "killed")
            table = twocol.grid({"teff": [5600]}, pool, opacity=opacity, **SETTINGS)
        self.assertIn("worker failed", table.diagnosis[0])

    @unittest.skipUnless(find_spec("distributed"), "needs Dask")
    def test_dask_survives_a_killed_worker(self) -> None:
        from distributed import Client

        stars = {"teff": [6000, 5900, 5800, 5700]}
        mark = self.folder / "killed"
        cluster = {"n_workers": 2, "threads_per_worker": 1, "dashboard_address": None}
        with Client(**cluster, host="127.0.0.1", local_directory=self.folder) as client:
            table = twocol.grid(stars, client.get_executor(), opacity=Mortal(mark), **SETTINGS)
        self.assertTrue(mark.exists())
        expected = twocol.grid(stars, **SETTINGS).peak_convective_flux
        np.testing.assert_allclose(table.peak_convective_flux, expected, rtol=1e-5)


class Tables(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.enterContext(warnings.catch_warnings())
        warnings.simplefilter("ignore", twocol.TwocolWarning)

    def test_a_file_gives_the_commands_summary(self) -> None:
        text = "Cepheids\nname;Teff [K];growth_0\n007;5600,5;0.25\nb;warm;\n"
        path = self.folder / self.write("stars.csv", text)
        options = [f"--{name}={value}" for name, value in SETTINGS.items()]
        self.execute(TWOCOL, "grid", path, *options, "--modes=1", "-o", "grid", status=1)
        theirs = pandas.read_csv(self.folder / "grid/summary.csv", float_precision="round_trip")
        theirs = theirs.rename(columns={"teff": "result_teff", "cells": "result_cells"})
        ours = twocol.grid(path, modes=1, **SETTINGS)
        self.assertEqual(list(ours.columns[2:]), list(theirs.columns[2:-1]))
        self.assertEqual(
            dict(ours.iloc[0, 2:].replace("", None).dropna()), dict(theirs.iloc[0, 2:-1].dropna())
        )
        self.assertEqual(list(ours.iloc[0, :2]), ["007", 5600.5])
        self.assertEqual(ours.diagnosis[1], theirs.diagnosis[1])

    def test_headings_are_read_or_refused_and_defaults_are_named(self) -> None:
        with self.assertWarnsRegex(twocol.TwocolWarning, "gives luminosity; using 1000"):
            table = twocol.grid({"Mass (Msun)": [4.0], "Teff [K]": [5700]}, keep=True, points=120)
        self.assertEqual([table.envelope[0].get(name) for name in ("mass", "teff")], [4, 5700])
        for heading in ("star_mass", "lum", "temperature", "[Fe/H]", "mass [g]"):
            with self.subTest(heading), self.assertRaisesRegex(twocol.InputError, "the column"):
                twocol.grid(pandas.DataFrame({"x": [0.7], heading: [1]}))
        for table, executor in ((42, None), ({"teff": [5600]}, 2), ({"teff": 5600}, None)):
            self.assertRaises(twocol.InputError, twocol.grid, table, executor)

    def test_no_earlier_result_stands_under_a_results_name(self) -> None:
        stars = pandas.DataFrame({"teff": [5600, 5600], "diagnosis": ["mine", "too"]})
        first = twocol.grid(stars, modes=1, keep=True, **SETTINGS)
        self.assertEqual(list(first.input_diagnosis), ["mine", "too"])
        second = twocol.grid(first.assign(teff=[6500, 5]), **SETTINGS)
        self.assertFalse({"period_days_0", "growth_0", "envelope"} & {*second.columns})
        self.assertEqual(list(second.input_growth_0), list(first.growth_0))
        self.assertEqual(list(second.input_diagnosis), ["mine", "too"])
        self.assertTrue(np.isnan(second.photosphere_radius_rsun[1]))
        fresh = twocol.grid({"teff": [6500]}, **SETTINGS)
        third = twocol.grid(second, **SETTINGS)
        for table in (second, third):
            self.assertEqual(table.result_cells[0], fresh.result_cells[0])

    def test_astropy_tables_with_gaps_units_and_bytes(self) -> None:
        teff = MaskedColumn([5.6, 5.0], mask=[False, True], unit="kK")
        mass = [4.9 * twocol.SOLAR_MASS] * 2 * u.g
        stars = Table({"Teff [K]": teff, "mass": mass, "preset": [b"calibrated"] * 2})
        stars.write(self.folder / "stars.fits")
        expected = twocol.grid({"teff": [5600]}, **SETTINGS).peak_convective_flux[0]
        for table in (stars, QTable(stars), Table.read(self.folder / "stars.fits")):
            found = twocol.grid(table, luminosity=2070, points=120)
            self.assertAlmostEqual(found.peak_convective_flux[0], expected, delta=1e-6)
            self.assertEqual(found.diagnosis[1], "teff is empty")
