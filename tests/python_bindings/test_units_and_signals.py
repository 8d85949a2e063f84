"""The numbers that users give in other forms, and the signals that come during a computation."""

import datetime
import os
import signal
import threading
import unittest
from typing import Any

import numpy as np
import pandas
from astropy import units as u
from astropy.table import MaskedColumn
from astropy.time import Time, TimeDelta
from astropy.utils.masked import Masked
from observed_star import MAGNITUDE, PERIOD, TIME
from package import twocol


class Units(unittest.TestCase):
    def test_durations_are_converted(self) -> None:
        for day in (
            np.timedelta64(1, "D"),
            np.timedelta64(86400 * 10**9, "ns"),
            datetime.timedelta(hours=24),
            pandas.Timedelta(days=1),
            TimeDelta(1 * u.d),
            24 * u.h,
        ):
            with self.subTest(day):
                self.assertEqual(twocol.units.number("duration", day, "s"), 86400)
                self.assertEqual(twocol.units.number("period", day, "d"), 1)

    def test_dates_and_misplaced_durations_are_refused(self) -> None:
        for value, units in [
            (np.datetime64("2020-01-01"), "s"),
            (pandas.Timestamp("2020-01-01", tz="UTC"), "s"),
            (Time(58000, format="mjd"), "s"),
            (np.timedelta64(5), "s"),
            (np.timedelta64(1, "M"), "s"),
            (np.timedelta64(5000, "s"), "K"),
            (10**400, "s"),
        ]:
            with self.subTest(value), self.assertRaisesRegex(twocol.InputError, "it must be in"):
                twocol.units.number("it", value, units)

    def test_masked_values_are_missing(self) -> None:
        mask = [False, True]
        for values in (
            MaskedColumn([2.0, 3.0], mask=mask, unit="min"),
            Masked([2.0, 3.0] * u.min, mask=mask),
            np.ma.array(np.array([2, 3], dtype="timedelta64[m]"), mask=mask),
            pandas.Series([120, None], dtype="Float64"),
            pandas.Series([pandas.Timedelta(minutes=2), pandas.NaT]),
            [2 * u.min, np.nan],
        ):
            with self.subTest(values):
                np.testing.assert_equal(twocol.units.array("it", values, "s"), [120, np.nan])


class Signals(unittest.TestCase):
    def interrupt(self, number: int, error: BaseException, work: Any) -> None:
        """The signal comes from another thread, so that it finds this one in the library."""

        def handler(*_: object) -> None:
            raise error

        self.addCleanup(signal.signal, number, signal.signal(number, handler))
        timer = threading.Timer(0.3, os.kill, (os.getpid(), number))
        self.addCleanup(timer.cancel)
        with self.assertRaises(type(error)) as caught:
            timer.start()
            work()
        self.assertIs(caught.exception, error)
        self.assertIs(signal.getsignal(number), handler)

    def test_a_handlers_exception_reaches_the_caller(self) -> None:
        star = {"mass": 4.6, "luminosity": 2090, "teff": 5700, "x": 0.736, "z": 0.008}
        relaxed = twocol.Envelope(preset="calibrated", points=120, **star).relax()
        self.interrupt(signal.SIGTERM, SystemExit(143), relaxed.cycle)
        self.interrupt(
            signal.SIGUSR1, TimeoutError(), lambda: twocol.fit(PERIOD, TIME, MAGNITUDE, **star)
        )
