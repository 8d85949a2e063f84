"""twocol.grid on several executors."""

import os
import signal
import unittest
from concurrent.futures import ProcessPoolExecutor
from importlib.util import find_spec
from typing import Any

import numpy as np
import pandas
from package import twocol
from support import ProgramTest

SETTINGS = {"preset": "calibrated", "mass": 4.9, "luminosity": 2070, "points": 120}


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
        with self.assertRaisesRegex(twocol.InputError, "looks like the parameter 'luminosity'"):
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
