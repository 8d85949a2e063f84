#!/usr/bin/env python3
"""Measures the relaxation through the C interface, for docs/performance.md and docs/range.md."""

import argparse
import csv
import ctypes
import statistics
import time
from pathlib import Path

SOLAR = {"mass": 1.98841e33, "luminosity": 3.828e33}
Star = dict[str, float]


class Envelope:
    library: ctypes.CDLL

    def __init__(self) -> None:
        self.handle = ctypes.c_void_p()
        self.library.twocol_create(ctypes.byref(self.handle))
        self.seconds = 0.0
        self.failure = ""

    def __del__(self) -> None:
        self.library.twocol_destroy(self.handle)

    def call(self, name: str, *arguments: object) -> None:
        if self.library[f"twocol_{name}"](self.handle, *arguments):
            raise RuntimeError(self.library.twocol_message(self.handle).decode())

    def relax(self, star: Star) -> "Envelope":
        """Starts from the last solution, if there is one."""
        for name, value in star.items():
            self.call("set", name.encode(), ctypes.c_double(value * SOLAR.get(name, 1)))
        start = time.process_time()
        self.failure = ""
        try:
            self.call("relax")
        except RuntimeError as error:
            self.failure = str(error)
        self.seconds = time.process_time() - start
        return self

    def __getitem__(self, name: str) -> float:
        value = ctypes.c_double()
        self.call("fetch", name.encode(), ctypes.byref(value), ctypes.c_size_t(1))
        return value.value


def read_stars(table: str) -> dict[str, Star]:
    with Path(table).open() as file:
        rows = list(csv.DictReader(file))
    return {row["name"]: {k: float(v) for k, v in row.items() if k != "name"} for row in rows}


def print_spread(title: str, values: list[float]) -> None:
    ninetieth = sorted(values)[len(values) * 9 // 10]
    print(
        f"{title}: {len(values)} values, median {statistics.median(values):.3g}, "
        f"90th percentile {ninetieth:.3g}, greatest {max(values):.3g}"
    )


def time_stars(table: str) -> None:
    seconds = [Envelope().relax(star).seconds for star in read_stars(table).values()]
    print_spread("CPU seconds", seconds)


def compare_paths(table: str) -> None:
    """Prints each failure, each difference over 2 % and each warm start over 15 iterations."""
    found: dict[str, list[float]] = {}
    for name, star in read_stars(table).items():
        direct = Envelope().relax(star)
        if direct.failure:
            print(f"{name}: {direct.failure}")
            continue
        peak = direct["peak_convective_flux"]
        others = {"250 points": Envelope().relax(star | {"points": 250})}
        for path, offset in (("from hotter", 300), ("from cooler", -300)):
            others[path] = Envelope().relax(star | {"teff": star["teff"] + offset})
            if not others[path].failure:
                others[path].relax(star)
        for path, other in others.items():
            if other.failure:
                print(f"{name}, {path}: {other.failure}")
                continue
            flux = other["peak_convective_flux"]
            if max(peak, flux) < 1e-6:
                continue
            difference = 100 * abs(flux - peak) / max(peak, flux)
            found.setdefault(f"{path}, % of peak flux", []).append(difference)
            if difference > 2:
                print(f"{name}, {path}: peak flux {flux:.4g}, not {peak:.4g}")

        for key, value in (("luminosity", 1.01 * star["luminosity"]), ("teff", star["teff"] - 25)):
            iterations = direct.relax({key: value})["newton_iterations"]
            found.setdefault(f"warm start in {key}, iterations", []).append(iterations)
            if direct.failure or iterations > 15:
                print(f"{name}, warm start in {key}: {iterations:.0f} iterations {direct.failure}")
    for title, values in found.items():
        print_spread(title, values)


def cool(table: str) -> None:
    """Relaxes each star afresh at every 200 K, down to 4000 K or its first failure."""
    for name, star in read_stars(table).items():
        for teff in range(int(star["teff"]), 3999, -200):
            envelope = Envelope().relax(star | {"teff": teff})
            print(f"{name} {teff} K, {envelope.seconds:.2f} s: ", end="")
            if envelope.failure:
                print(envelope.failure)
                break
            radius = envelope["photosphere_radius"]
            print(
                f"peak flux {envelope['peak_convective_flux']:.3f}, "
                f"convection to {envelope['convection_zone_bottom'] / radius:.3f} R, "
                f"overshoot to {envelope['overshoot_bottom'] / radius:.3f} R, "
                f"flux error {envelope['max_flux_error']:.1e}"
            )


def main() -> None:
    studies = {"time": time_stars, "paths": compare_paths, "cool": cool}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("study", choices=studies)
    parser.add_argument("table", help="a name and parameters for each star, as CSV")
    parser.add_argument("--library", default="build/capi/libtwocol.so")
    options = parser.parse_args()
    Envelope.library = ctypes.CDLL(options.library)
    Envelope.library.twocol_message.restype = ctypes.c_char_p
    studies[options.study](options.table)


if __name__ == "__main__":
    main()
