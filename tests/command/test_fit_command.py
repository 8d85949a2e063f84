"""`twocol fit`, on real stars and on one that twocol has made."""

import json
import re
import shutil
import unittest
from importlib.util import find_spec
from typing import Any

import numpy as np
import pandas
from observed_star import warned
from package import twocol
from support import BUILD, SHARED, SOURCE, TWOCOL, ProgramTest, needs_shared_data

OBSERVED = SHARED / "observations"


class FitTest(ProgramTest):
    def fit(self, *words: object, status: int = 0) -> Any:
        return json.loads(self.execute(TWOCOL, "fit", *words, "--json", "-q", status=status).stdout)


@needs_shared_data
class DeltaCephei(FitTest):
    def test_all_its_data_give_its_clusters_distance(self) -> None:
        data = ("--photometry", OBSERVED / "galactic/delta_cep.tsv")
        report = self.fit("--period", 5.366, *data, "--x", 0.7, "--z", 0.018, "-o", "fit.nc")
        self.assertAlmostEqual(report["distance_pc"] / 272, 1, delta=0.05)
        self.assertAlmostEqual(report["reddening"], 0.09, delta=0.03)  # Merand et al. (2015)
        most = {"mag": 0.03, "km/s": 2, "K": 100, "mas": 0.2}
        self.assertEqual({it["units"] for it in report["residuals"]}, set(most))
        for record in report["residuals"]:
            self.assertLess(record["rms"], most[record["units"]], record["band"])

        found = twocol.StarFit.read(self.folder / "fit.nc")
        self.assertEqual(found.report(), report)
        best = dict(zip(found.likelihood.names, found.likelihood.mean, strict=True))
        self.assertAlmostEqual(best["distance_modulus"], report["distance_modulus"], delta=0.003)
        self.assertEqual(len(twocol.plots.fit(found).axes), 2 * len(report["residuals"]))
        self.assertEqual(len(twocol.plots.fit(found, "V,RV").axes), 4)
        self.execute(TWOCOL, "plot", "fit.nc", "--kind", "covariance", "-o", "covariance.png")
        cut = self.folder / "cut.nc"
        cut.write_bytes((self.folder / "fit.nc").read_bytes()[:-500])
        self.assertRaisesRegex(twocol.InputError, "damaged", twocol.StarFit.read, cut)


@needs_shared_data
class Tutorial(FitTest):
    def test_its_eclipsing_cepheid_has_the_mass_of_its_orbit(self) -> None:
        for band in "VI":
            (self.folder / band).mkdir()
            shutil.copy(OBSERVED / f"ogle/{band}/OGLE-LMC-CEP-0227.dat", self.folder / band)
        (block,) = re.findall(
            r"^```bash\n(.*?)^```", (SOURCE / "docs/tutorial.md").read_text(), re.S | re.M
        )
        self.execute("bash", "-ec", f"PATH={BUILD / 'bin'}:$PATH\n{block}")
        found = twocol.StarFit.read(self.folder / "fit.nc")
        self.assertLess(found.errors["mass"], 0.5)
        self.assertAlmostEqual(found.mass, 4.15, delta=2 * found.errors["mass"])


class Tables(FitTest):
    TRUE = {"mass": 0.62, "luminosity": 47, "teff": 7000, "z": 0.0006, "x": 0.7535}  # noqa: RUF012

    def make_overtone(self) -> float:
        """An RRc star at a distance modulus of 14, without dust. Returns its period."""
        star = twocol.Envelope(
            preset="calibrated-0.3", points=170, steps_per_period=200, **self.TRUE
        )
        star.set_bands("g,r,i")
        with warned():
            cycle = star.relax().cycle(1)
        random, period = np.random.default_rng(1), float(cycle.orbit_period) / 86400
        days = random.uniform(58000, 58300, 80)
        light = {
            band: random.normal(
                14
                + np.interp(
                    days,
                    cycle.sample_time / 86400,
                    cycle[f"sample_magnitude_{band}"],
                    period=period,
                ),
                0.01,
            )
            for band in "gri"
        }
        pandas.DataFrame({"mjd": days, **light}).to_csv(self.folder / "rrc.csv", index=False)
        return round(period, 5)

    @unittest.skipUnless(find_spec("distributed"), "needs Dask")
    def test_a_bad_star_stops_no_other_and_the_command_resumes_from_dask(self) -> None:
        from distributed import Client

        period = self.make_overtone()
        rows = [
            f"good;{period};rrc.csv;14;0.02",
            f"lost;{period};none.csv;;",
            "wrong;0.4567;rrc.csv;;",
            "typo;o.3;rrc.csv;;",
        ]
        table = self.write(
            "stars.csv",
            "\n".join(
                [
                    "Name;Period [d];photometry;distance_modulus;distance_modulus_error;redening",
                    *rows,
                ]
            ),
        )
        cluster = {"n_workers": 1, "threads_per_worker": 1, "dashboard_address": None}
        with (
            Client(**cluster, host="127.0.0.1", local_directory=self.folder) as client,
            warned() as names,
        ):
            found = twocol.fit_stars(
                self.folder / table,
                self.folder / "fits",
                client,
                mode=1,
                z=0.0006,
                discrepancy=False,
            )
        self.assertLessEqual({"not_converged", "columns_ignored"}, {*names})
        self.assertEqual(found.converged.tolist(), [True, False, False, False])
        for diagnosis, cause in zip(
            found.diagnosis[1:], ("none.csv", "nothing fits", "'o.3'"), strict=True
        ):
            self.assertIn(cause, diagnosis)
        for name, most in (("mass", 0.06), ("luminosity", 2), ("teff", 120)):
            self.assertLess(found[f"{name}_error"][0], most)
            self.assertAlmostEqual(
                found[name][0], self.TRUE[name], delta=2.5 * found[f"{name}_error"][0]
            )

        written = (self.folder / "fits/good.nc").stat().st_mtime_ns
        same = ("--mode", 1, "--z", 0.0006, "--no-discrepancy", "--jobs", 1)
        report = self.fit("--table", table, "-o", "fits", *same, status=1)
        self.assertEqual((report["stars"], report["converged"]), (4, 1))
        self.assertEqual((self.folder / "fits/good.nc").stat().st_mtime_ns, written)
        self.assertAlmostEqual(
            pandas.read_csv(self.folder / "fits/summary.csv").mass[0], found.mass[0]
        )


class Mistakes(FitTest):
    def test_bad_input_is_named_and_nothing_is_lost(self) -> None:
        noise = "".join(
            f"{5000 + 1.37 * k} {15 + 0.01 * np.sin(k * k):.3f} 0.01\n" for k in range(60)
        )
        light = ("--photometry", "V=" + self.write("light.dat", noise))
        for words, cause in (
            (light, "give the period"),
            (("--period", 5), "ten magnitudes"),
            (("--period", 5, "--photometry", "light.dat"), "V=FILE"),
            (("--period", 5, *light, "-o", "light.dat"), "an input"),
            (("--period", 5, *light, "-o", "no/fit.nc"), "folder is missing"),
            (("--period", 5, *light, "--third-light", 0.4), "needs its band"),
            (("--period", 5, *light, "--reddening", 0.1, -1), "error of reddening"),
            (("--period", 5, *light, "--maass", 4), "--maass"),
        ):
            self.assertIn(cause, self.execute(TWOCOL, "fit", *words, status=2).stderr)
        report = self.fit("--period", 5, *light, "-o", "fit.nc", status=1)
        self.assertEqual((report["converged"], report["diagnosis"][:12]), (False, "nothing fits"))
        self.assertEqual([path.read_text() for path in self.folder.iterdir()], [noise])

    def test_a_tables_folder_keeps_files_that_are_no_fits(self) -> None:
        self.write("light.dat", "".join(f"{5000 + 1.37 * k} {15 + np.sin(k)}\n" for k in range(30)))
        table = self.write("stars.csv", "name,period,photometry_V\nmine,5.1,light.dat\n")
        self.write("fits/mine.nc", "precious")
        self.assertEqual(self.fit("--table", table, "-o", "fits", status=1)["converged"], 0)
        self.assertEqual((self.folder / "fits/mine.nc").read_text(), "precious")
        self.assertIn("mine.nc", pandas.read_csv(self.folder / "fits/summary.csv").diagnosis[0])
