"""Objects of other packages give what their files and plain numbers give."""

import unittest

from package import needs, twocol
from support import SHARED, needs_shared_data

MODELS = SHARED / "models"


@needs_shared_data
@needs("mesa_reader", "pygyre", "tomso")
class Models(unittest.TestCase):
    def test_each_reader_gives_the_star_of_its_file(self) -> None:
        import mesa_reader
        import pygyre
        from tomso import fgong, gyre, mesa

        for name, read in (
            ("youngsun_1M.profile", lambda path: mesa_reader.MesaData(path, file_type="log")),
            ("youngsun_1M.mod", mesa_reader.MesaData),
            ("youngsun_1M.gyre", pygyre.read_model),
            ("spb_5M_v019.mesa", pygyre.read_model),
            ("spb_5M_v001.mesa", pygyre.read_model),
            ("youngsun_1M.fgong", fgong.load_fgong),
            ("spb_5M_v019.mesa", gyre.load_gyre),
            ("youngsun_1M.gyre", gyre.load_gyre),
            ("youngsun_1M.profile", mesa.load_profile),
        ):
            with self.subTest(name=name, read=read):
                held, filed = (
                    twocol.Envelope(model, preset="calibrated", points=150, x=0.7, z=0.02)
                    for model in (read(str(MODELS / name)), MODELS / name)
                )
                for key in ("mass", "luminosity", "teff", "x"):
                    self.assertAlmostEqual(held.get(key) / filed.get(key), 1, delta=1e-4)
                self.assertAlmostEqual(held["density"][0] / filed["density"][0], 1, delta=0.01)


@needs("astropy")
class Quantities(unittest.TestCase):
    def test_they_are_converted_or_refused(self) -> None:
        from astropy import units as u
        from astropy.table import QTable

        star = twocol.Envelope(mass=4.9 * u.Msun, luminosity=7.656e29 * u.W, teff=5.6 * u.kK)
        for name, value in (("mass", 4.9), ("luminosity", 2000), ("teff", 5600)):
            self.assertAlmostEqual(star.get(name) / value, 1, delta=1e-9)
        self.assertRaisesRegex(twocol.InputError, "mass must be in g", star.set, mass=3 * u.K)
        in_si, in_cgs = (star.matter(rho, 1e4)["pressure"] for rho in (1e-4 * u.kg / u.m**3, 1e-7))
        self.assertAlmostEqual(in_si / in_cgs, 1)
        star.set(points=150)
        self.assertAlmostEqual(star.relax().advance(0.1 * u.day)["time"], 8640)
        table = twocol.grid(QTable({"teff": [5.6] * u.kK}), points=150)
        self.assertEqual((table.converged[0], table.teff[0]), (True, 5600))
