"""Finds where a track of MESA or MIST crosses the instability strip, and its periods there."""

import argparse
from pathlib import Path
from typing import Any

import numpy as np

from twocol.files import write_whole
from twocol.shell import add_settings, check_output, print_json, settings_of
from twocol.tracks.crossings import MODES, crossings

FORMAT_VERSION = 1


def declare(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "track", type=Path, help="A history of MESA, a track of MIST, or a table like them"
    )
    parser.add_argument(
        "-o", "--output", type=Path, metavar="FILE.csv", help="The models along each crossing"
    )
    parser.add_argument(
        "--z", dest="setting_z", type=float, metavar="VALUE", help="In place of the track's"
    )
    add_settings(parser)


def summary_of(rows: Any) -> dict[str, Any]:
    """Pairs hold for the entry and the exit."""

    def ends(column: Any) -> list[float]:
        return [float(column.iloc[0]), float(column.iloc[-1])]

    modes = {}
    for mode, name in enumerate(MODES):
        if len(own := rows[rows.grows.isin([name, "both"])]):
            rate = float(own[f"period_change_{mode}"].median())
            modes[name] = {
                "teff": ends(own.teff),
                "period_days": ends(own[f"period_days_{mode}"]),
                "period_change": rate if np.isfinite(rate) else None,
            }
    about = {"crossing": int(rows.crossing.iloc[0]), "direction": rows.direction.iloc[0]}
    return (
        about
        | {name: ends(rows[name]) for name in ("age", "mass", "luminosity", "teff")}
        | {"modes": modes}
    )


def print_crossing(one: dict[str, Any]) -> None:
    print(
        f"Crossing {one['crossing']}, {one['direction']}: at {one['age'][0] / 1e6:.5g} Myr, for "
        f"{one['age'][1] - one['age'][0]:.3g} years, with {one['luminosity'][0]:.0f} Lsun"
    )
    for name, mode in one["modes"].items():
        spans = "{:.0f} to {:.0f} K, {:.4g} to {:.4g} d".format(*mode["teff"], *mode["period_days"])
        print(f"  {name:12} {spans}, changing by {mode['period_change'] or np.nan:+.3g} s a year")


def run(given: argparse.Namespace) -> int:
    if given.output:
        check_output(given.output, [given.track])
    found = crossings(given.track, progress=not given.quiet, **settings_of(given))
    if given.output:
        write_whole(
            given.output, found.assign(format_version=FORMAT_VERSION).to_csv(index=False).encode()
        )
    summaries = [
        summary_of(rows) for _, rows in found.groupby(["crossing", "direction"], sort=False)
    ]
    if given.json:
        print_json({"crossings": summaries, "warnings": given.warnings})
    elif not summaries:
        print("The track does not cross the instability strip")
    else:
        for one in summaries:
            print_crossing(one)
    return 0
