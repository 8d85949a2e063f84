"""twocol.read_observations: the forms of files and tables, and the rows that are left out."""

import gzip
import zipfile
from typing import Any

import numpy as np
import pandas
import xarray
from astropy import units as u
from astropy.table import MaskedColumn, QTable, Table
from astropy.time import Time
from astropy.timeseries import TimeSeries
from astropy.utils import iers
from observed_star import ERROR, MAGNITUDE, PERIOD, TIME, VELOCITY, spoilt, text_table, warned
from package import twocol
from support import SHARED, ProgramTest, needs_shared_data

iers.conf.auto_download = False  # of leap seconds, which its sums of times ask for

JD = TIME + 2400000.5
DATES = np.datetime64("1858-11-17") + (TIME * 86400e3).round().astype("timedelta64[ms]")
FLUX = 2000 * 10 ** (-0.4 * (MAGNITUDE - 15))
EVERY_OTHER = np.arange(len(TIME)) % 2 == 0


class ReaderTest(ProgramTest):
    def source(self, given: Any) -> Any:
        return self.folder / self.write("seen.csv", given) if isinstance(given, str) else given

    def read(self, given: Any, band: str | None = None, **options: Any) -> twocol.Curve:
        """The only curve, which must have warned if it lost rows."""
        with warned() as names:
            (curve,) = twocol.read_observations(self.source(given), band, **options).values()
        self.assertEqual(names, ["rows_dropped"] * bool(curve.dropped))
        return curve

    def check(self, curve: twocol.Curve, rows: Any = ..., values: Any = MAGNITUDE) -> None:
        origin = 2400000.5 if curve.time_origin is None else curve.time_origin
        np.testing.assert_allclose(curve.time + origin, JD[rows], rtol=0, atol=1e-5)
        np.testing.assert_allclose(curve.value, values[rows], rtol=0, atol=1e-5)

    def check_refusals(self, *cases: tuple[Any, str], band: str | None = None) -> None:
        for given, cause in cases:
            with self.subTest(cause), self.assertRaisesRegex(twocol.InputError, cause):
                twocol.read_observations(self.source(given), band)


class Texts(ReaderTest):
    def test_the_ways_to_save_one_table(self) -> None:
        plain = text_table("time,mag,err", TIME, MAGNITUDE, ERROR)
        rows = plain.partition("\n")[2]
        for form, text in {
            "a title": "Cepheid 1 in I\n\n" + plain,
            "a title with numbers": "Period,5.1,2017\n" + plain,
            "a commented heading": "# Star 1\n# mjd mag err\n" + rows.replace(",", " "),
            "no heading": "# A star: time, magnitude\n" + rows.replace(",", "  "),
            "decimal commas": plain.replace(",", ";").replace(".", ","),
            "those between blanks": plain.replace(",", " ").replace(".", ","),
            "tabs": "\N{BYTE ORDER MARK}" + plain.replace(",", "\t").replace("\n", "\r\n"),
            "units between blanks": "MJD [d]  I [mag]  error [mag]\n" + rows.replace(",", " "),
            "a row of units": "time,mag,err\nh,mmag,mmag\n---,---,---\n"
            + text_table("", TIME * 24, MAGNITUDE * 1e3, ERROR * 1e3),
            "an offset": text_table("HJD-2450000,Imag,e_Imag", JD - 2450000, MAGNITUDE, ERROR),
            "dates": text_table("Date,Magnitude,Uncertainty", DATES, MAGNITUDE, ERROR),
            "dates in a zone": text_table(
                "time,mag,err",
                [f"{d + np.timedelta64(2, 'h')}+02:00" for d in DATES],
                MAGNITUDE,
                ERROR,
            ),
            "date and time": "date,time,mag,err\n"
            + text_table("", DATES, MAGNITUDE, ERROR).replace("T", ","),
            "numbered rows": text_table("id,t,mag,magerr", range(60), TIME, MAGNITUDE, ERROR),
        }.items():
            with self.subTest(form):
                curve = self.read(text)
                self.check(curve)
                np.testing.assert_allclose(curve.error, ERROR)

    def test_velocities_come_in_km_per_s(self) -> None:
        for text in (
            text_table("time,rv", TIME, VELOCITY).replace("-", "\N{MINUS SIGN}"),
            text_table("time [d],rv [m/s]", TIME, VELOCITY * 1e3),
            text_table("time,rv [m/s]", TIME, [f'"{v:,.0f}"' for v in VELOCITY * 1e3]),
            text_table("time_hours,vrad_cm_s", TIME * 24, VELOCITY * 1e5),
            text_table("mjd,kind,band,value,unit", TIME, "vrad", "-", VELOCITY * 1e3, "m/s"),
            text_table("mjd,quantity,value", TIME, "vrad_km_s", VELOCITY),
        ):
            with self.subTest(text[:25]):
                self.assertEqual(self.read(text).band, "RV")
                self.check(self.read(text), values=VELOCITY)
        self.check(self.read(text_table("", TIME, VELOCITY, 0.6), "RV"), values=VELOCITY)

    def test_what_is_no_measurement_is_dropped_and_counted(self) -> None:
        values = spoilt(MAGNITUDE, 99.99, -99.99, 0, 9.999, ">16.2", 15.9, "", "15.x", 24.1, 15, 15)
        errors = spoilt(ERROR, *[0.01] * 5, 99.99)
        times = spoilt(TIME, *TIME[:9], "nan", 0)
        curve = self.read(text_table("mjd,mag,mag_err", times, values, errors))
        self.check(curve, slice(11, None))
        counts = {"placeholders": 4, "limits": 2, "empty": 1, "unreadable": 1, "without a time": 2}
        self.assertEqual(curve.dropped, counts | {"far from all others": 1})
        self.assertIn("11 of 60 rows", curve.warnings[0].text)

    def test_true_values_that_look_like_placeholders_stay(self) -> None:
        for band, values in (("V", spoilt(MAGNITUDE - 5, 9.99)), ("RV", spoilt(VELOCITY, 0, -1))):
            self.check(self.read(text_table("", TIME, values), band), values=np.array(values))
        curve = self.read(text_table("t,mag,err", TIME, MAGNITUDE, spoilt(ERROR, 0, -1, "")))
        self.assertEqual((len(curve), np.isnan(curve.error).sum()), (60, 3))

    def test_refusals_name_the_cause(self) -> None:
        self.check_refusals(
            ("time,mag,err\n", "no rows"),
            (self.folder / "absent.csv", "No such file"),
            (self.folder, "directory"),
            ("\0\1\2", "not text"),
            ("SIMPLE  = T", "as fits"),
            (text_table("", range(1, 61), TIME, MAGNITUDE), "counts the rows"),
            (text_table("", TIME, MAGNITUDE, MAGNITUDE - 0.7), "column 3 cannot hold the errors"),
            (text_table("", TIME, MAGNITUDE, ERROR, 1 * EVERY_OTHER), "column 4 .* bands or stars"),
            (text_table("when,mag", TIME, MAGNITUDE), "column named time.* has when, mag"),
            (text_table("time,light", TIME, MAGNITUDE), "column named mag"),
            (text_table("time,mag,mag", TIME, MAGNITUDE, MAGNITUDE), "2 columns named 'mag'"),
            (text_table("date,mag", "01/02/2024", MAGNITUDE), "times such as '01/02/2024'"),
            (text_table("time,mag", np.where(EVERY_OTHER, JD, TIME), MAGNITUDE), "two origins"),
            (text_table("time [m],mag", TIME, MAGNITUDE), "in 'm'"),
            (text_table("time,mag", TIME, FLUX), "no magnitudes"),
            (text_table("time,flux", TIME, FLUX - FLUX.mean()), "negative fluxes"),
            (text_table("time,rv", TIME, VELOCITY * 1e3), "no km/s"),
        )


class BandsAndStars(ReaderTest):
    def test_a_band_has_many_spellings_and_many_neighbours(self) -> None:
        for heading, own, other, asked in [
            ("band", "I", "i", "I"),
            ("passband", "Ic", "Ij", "I"),
            ("Filter", "I", "SI", "Ic"),
            ("filter", "Bessell_V", "Vis.", "V"),
            ("filter", "V", "Tycho_V", "Johnson V"),
            ("filtercode", "zg", "zr", "g"),
            ("filter", "g", "G", "SDSS_g"),
            ("Farbe", "V", "I", "V"),
        ]:
            labels = np.where(EVERY_OTHER, own, other)
            for headings in (f"time,mag,err,{heading}", ""):
                with self.subTest(headings, own=own):
                    text = text_table(headings, TIME, MAGNITUDE, ERROR, labels)
                    self.check(self.read(text, asked), EVERY_OTHER)

    def test_another_band_is_never_taken_for_the_one_asked_for(self) -> None:
        self.check_refusals(
            (text_table("time,mag,band", TIME, MAGNITUDE, "i"), r"no rows in I, but in i \(60\)"),
            (text_table("time,mag,filtercode", TIME, MAGNITUDE, "zi"), "but in ZTF_i"),
            (text_table("time,mag (V)", TIME, MAGNITUDE), "but in V"),
            (text_table("time,imag", TIME, MAGNITUDE), "but in i"),
            (text_table("time,rv", TIME, VELOCITY), "but in RV"),
            band="I",
        )

    def test_bands_side_by_side_keep_their_own_errors(self) -> None:
        columns = TIME, MAGNITUDE, 0.01, MAGNITUDE + 1, 0.02, VELOCITY, 0.5
        for headings in (
            "mjd,I,I_err,i,i_err,rv,rv_err",
            "mjd,mag (I),err,mag (i),err,vrad,err",
            "mjd,Imag,e_Imag,imag,e_imag,RV,e_RV",
        ):
            with self.subTest(headings):
                found = twocol.read_observations(self.source(text_table(headings, *columns)))
                errors = {band: curve.error[0] for band, curve in found.items()}
                self.assertEqual(errors, {"I": 0.01, "i": 0.02, "RV": 0.5})
                self.check(found["Ic"])

    def test_stars_are_kept_apart(self) -> None:
        names = np.where(EVERY_OTHER, "1", "2")
        for heading in ("id", "object", "oid", "source_id", "Star Name"):
            text = text_table(f"{heading},time,mag", names, TIME, MAGNITUDE)
            self.check_refusals((text, f"several stars under '{heading}': 1, 2"))
            self.check(self.read(text, star=1), EVERY_OTHER)
        with self.assertRaisesRegex(twocol.InputError, "no star '3'; it names 1, 2"):
            self.read(text, star=3)
        with warned() as doubts:
            text = text_table("Stern,time,mag", names, TIME, MAGNITUDE + 2 * EVERY_OTHER)
            twocol.read_observations(self.source(text))
        self.assertEqual(doubts, ["mixed_rows"])


class Surveys(ReaderTest):
    def test_ztf_has_one_star_under_several_ids(self) -> None:
        def table(offset: float) -> str:
            return text_table(
                "oid,hjd,mjd,mag,magerr,catflags,filtercode,ra,dec,limitmag,magzp",
                *(7 + EVERY_OTHER, JD, TIME + 0.004, MAGNITUDE, ERROR, spoilt(0 * TIME, 32768)),
                *("zr", 359.9999 + offset * EVERY_OTHER, 33.9, 20.1, 26.2),
            )

        curve = self.read(table(0.0001))
        self.check(curve, slice(1, None))
        self.assertEqual((curve.band, curve.dropped), ("ZTF_r", {"flagged": 1}))
        self.check_refusals((table(-0.001), "several stars"))

    def test_asas_sn(self) -> None:
        patrol = "# A star\n\n" + text_table(
            "JD,Flux,Flux Error,Mag,Mag Error,Limit,FWHM,Filter,Quality,Camera",
            *(JD, FLUX, 1, MAGNITUDE, ERROR, spoilt(0 * TIME + 17, 14), 1.7, "g"),
            *(spoilt(np.full(60, "G"), "G", "B"), "bq"),
        )
        curve = self.read(patrol)
        self.check(curve, slice(2, None))
        self.assertEqual((curve.band, curve.error[0], curve.source[0]), ("g", ERROR[2], "bq"))
        variables = text_table("hjd,camera,mag,mag_err,flux,flux_err", JD, "bc", MAGNITUDE, 1, 2, 3)
        self.assertEqual(self.read(variables).band, "V")

    def test_the_aavso_with_and_without_headings(self) -> None:
        headings = (
            "JD,Magnitude,Uncertainty,HQuncertainty,Band,Observer Code,Comment Code(s),Comp Star 1,"
            "Comp Star 2,Charts,Comments,Transfomed,Airmass,Validation Flag,Cmag,Kmag,HJD,"
            "Star Name,Observer Affiliation,Measurement Method"
        )
        columns = (
            *(JD, spoilt(MAGNITUDE, "<15.5", "15.1:"), ERROR, "", "V", "ABC", "", 38, 44, "X1"),
            *('"thin cloud; moon, 2 d"', 0, 1.2, spoilt(np.full(60, "Z"), "V", "V", "T"), 14, 13.5),
            *(spoilt(np.full(60, ""), JD[0]), np.where(EVERY_OTHER, "ETA AQL", "eta Aql"), ""),
            spoilt(np.full(60, "STD"), *["STD"] * 3, "DIFF"),
        )
        for first in (headings, ""):
            curve = self.read(text_table(first, *columns))
            self.check(curve, slice(4, None))
            self.assertEqual((curve.band, curve.dropped), ("V", {"limits": 1, "flagged": 3}))

    def gaia_tables(self) -> dict[str, Table]:
        """G is 0.3 mag fainter than RP. The first of RP is rejected, and the second missing."""
        time, errors = JD - 2455197.5, FLUX * ERROR / 1.0857362
        rejected, gap = np.arange(60) == 0, np.arange(60) == 1
        red = {"time": time, "mag": MAGNITUDE, "flux": FLUX, "flux_error": errors}
        red = {name: np.ma.array(values, mask=gap) for name, values in red.items()}
        green = {"time": time, "mag": MAGNITUDE + 0.3, "flux": FLUX, "flux_error": errors}
        star = 4106375283746592896
        long = {name: np.ma.concatenate([green[name], red[name]]) for name in green}
        long |= {"source_id": [star] * 120, "band": ["G"] * 60 + ["RP"] * 60}
        long |= {"rejected_by_variability": np.append(gap & rejected, rejected)}
        wide = {f"g_transit_{name}": values for name, values in green.items()}
        wide |= {f"rp_{name}".replace("time", "obs_time"): values for name, values in red.items()}
        wide |= {"variability_flag_rp_reject": rejected}
        lists = {name: [np.ma.filled(values, np.nan)] for name, values in wide.items()}
        return {
            "long": Table(long, units={"time": "d", "mag": "mag"}),
            "wide": Table(wide | {"source_id": [star] * 60}),
            "lists": Table(lists | {"source_id": [star]}),
        }

    def test_gaia_in_each_layout_and_format(self) -> None:
        formats = {"csv": "ascii.csv", "ecsv": "ascii.ecsv", "xml": "votable", "fits": "fits"}
        for layout, table in self.gaia_tables().items():
            for ending, kind in formats.items():
                if (layout, ending) == ("lists", "csv"):
                    continue
                with self.subTest(layout, format=ending):
                    table.write(path := self.folder / f"{layout}.{ending}", format=kind)
                    curve = self.read(path, "RP")
                    self.check(curve, slice(2, None))
                    np.testing.assert_allclose(curve.error, ERROR[2:], rtol=1e-5)
                    self.check(self.read(path, "Gaia_G_EDR3"), values=MAGNITUDE + 0.3)

    def test_packed_files(self) -> None:
        text = text_table("time,mag", TIME, MAGNITUDE)
        (self.folder / "a.csv.gz").write_bytes(gzip.compress(text.encode()))
        with zipfile.ZipFile(self.folder / "a.zip", "w") as archive:
            archive.writestr("a.csv", text)
        Table({"mjd": TIME, "mag": MAGNITUDE}).write(self.folder / "a.tbl", format="ascii.ipac")
        for name in ("a.csv.gz", "a.zip", "a.tbl"):
            self.check(self.read(self.folder / name))


class Objects(ReaderTest):
    def test_tables_and_arrays(self) -> None:
        moments = Time(TIME, format="mjd")
        series = TimeSeries(time=moments, data={"mag": MAGNITUDE * u.mag})
        series.write(self.folder / "series.ecsv")
        series.write(self.folder / "series.fits")
        dated = pandas.DataFrame({"mag": MAGNITUDE}, index=pandas.DatetimeIndex(DATES))
        for form, given in {
            "hours": QTable({"time": TIME * 24 * u.h, "mag": MAGNITUDE * 1e3 * u.mmag}),
            "AB magnitudes": QTable({"time": moments, "mag": MAGNITUDE * u.ABmag}),
            "a time series": series,
            "its ECSV": self.folder / "series.ecsv",
            "its FITS": self.folder / "series.fits",
            "a list of times": {"time": list(moments), "mag": list(MAGNITUDE * u.mag)},
            "datetime64": {"time": DATES.astype("datetime64[ns]"), "mag": MAGNITUDE, "band": "V"},
            "datetimes": {"time": DATES.tolist(), "mag": MAGNITUDE.tolist()},
            "timedelta64": {"time": DATES - np.datetime64("1858-11-17"), "mag": MAGNITUDE},
            "an index of dates": dated,
            "a series in a zone": dated.tz_localize("UTC").tz_convert("Etc/GMT-2").mag,
            "numbered columns": pandas.DataFrame(np.column_stack([TIME, MAGNITUDE, ERROR])),
            "rows": np.column_stack([TIME, MAGNITUDE, ERROR]),
            "columns": np.array([TIME, MAGNITUDE]),
            "a pair": (moments, MAGNITUDE),
            "records": np.rec.fromarrays([TIME, MAGNITUDE], names="mjd,mag"),
            "dicts": [{"t": t, "mag": m} for t, m in zip(TIME, MAGNITUDE, strict=True)],
            "xarray": xarray.Dataset({"mag": ("time", MAGNITUDE)}, {"time": DATES}),
        }.items():
            with self.subTest(form):
                self.check(self.read(given))

    def test_masked_cells_are_empty(self) -> None:
        mask = ~EVERY_OTHER
        table = Table({"time": TIME, "mag": MaskedColumn(MAGNITUDE, mask=mask, unit="mag")})
        nullable = pandas.Series(MAGNITUDE, dtype="Float64").mask(mask)
        moments = Time(np.ma.array(TIME, mask=mask), format="mjd")
        for given in (
            table,
            QTable(table),
            pandas.DataFrame({"time": TIME, "mag": nullable}),
            {"time": moments, "mag": MAGNITUDE},
            {"time": np.where(mask, np.datetime64("NaT", "ms"), DATES), "mag": MAGNITUDE},
            np.ma.array([TIME, MAGNITUDE], mask=[mask, mask]).T,
        ):
            self.check(self.read(given), EVERY_OTHER)

    def test_fluxes_become_magnitudes(self) -> None:
        rate = u.electron / u.s
        data = {"flux": FLUX * rate, "flux_err": 0.01 * FLUX * rate}
        series = TimeSeries(time=Time(TIME, format="mjd"), data=data, meta={"MISSION": "TESS"})
        curve = self.read(series)
        self.check(curve, values=MAGNITUDE - 15 + 2.5 * np.log10(np.median(FLUX) / 2000))
        np.testing.assert_allclose(curve.error, 0.010857, rtol=1e-4)
        self.assertEqual((curve.band, curve.is_relative), ("TESS", True))
        with warned() as names:
            twocol.read_observations(series, "I")
        self.assertEqual(names, ["other_band"])

    def test_folded_curves(self) -> None:
        for period in (PERIOD, 0.54):
            phase = (TIME - TIME[0]) / period % 1
            centred = (phase + 0.5) % 1 - 0.5
            series = TimeSeries(time=Time(TIME, format="mjd", scale="tdb"), data={"mag": MAGNITUDE})
            for given in (
                series.fold(period * u.d),
                series.fold(period * u.d, normalize_phase=True),
                text_table("phase,mag", phase, MAGNITUDE),
                text_table("phase,mag", centred * period, MAGNITUDE),
                text_table("phase [deg],mag", phase * 360, MAGNITUDE),
                text_table("phase [h],mag", phase * period * 24, MAGNITUDE),
            ):
                turns = self.read(given).folded(period) - phase
                np.testing.assert_allclose(turns, np.round(turns), atol=1e-5)
            in_days = self.read(text_table("phase,mag", centred * period, MAGNITUDE))
            with self.assertRaisesRegex(twocol.InputError, r"'phase \[d\]' and give the period"):
                in_days.folded(near=0.95 * period)

    def test_what_is_no_table(self) -> None:
        self.check_refusals(
            *((given, "is no table") for given in (None, 5, [], TIME, (TIME, ERROR[1:]), object())),
            ({"time": TIME, "mag": ERROR[1:]}, "of one length"),
            (pandas.DataFrame({"time": [], "mag": []}), "no rows"),
            ({"time": TIME, "mag": np.ones((60, 2))}, "one number in each cell"),
            ({"time": np.ones((60, 2)), "mag": MAGNITUDE}, "in each cell"),
            ({"time": TIME, "mag": MAGNITUDE * u.K}, "in 'K'"),
            ({"time": TIME * u.m, "mag": MAGNITUDE}, "in 'm'"),
        )


@needs_shared_data
class RealFiles(ReaderTest):
    def test_every_row_is_kept_or_counted(self) -> None:
        """The numbers are those of counts by grep and awk."""
        for name, band, kept, dropped in [
            ("surveys/asassn_18abwvvvw.csv", "g", 1693, {"limits": 2, "placeholders": 157}),
            ("surveys/ztf_g_18abwvvvw.csv", None, 531, {"flagged": 45}),
            ("surveys/aavso_eta_aql.csv", None, 1499, {"flagged": 1}),
            ("galactic/t_mon.tsv", "I", 95, {}),
            ("galactic/delta_cep.tsv", "RV", 91, {}),
            ("ogle/V/OGLE-LMC-CEP-1735.dat", "V", 242, {}),
        ]:
            with self.subTest(name):
                curve = self.read(SHARED / "observations" / name, band)
                self.assertEqual((len(curve), curve.dropped), (kept, dropped))
