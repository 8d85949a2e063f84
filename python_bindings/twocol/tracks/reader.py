"""MESA's histories, MIST's tracks, and tables like them."""

import os
import re
from itertools import pairwise
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from twocol.errors import InputError
from twocol.observations.sources import table_of, unpacked
from twocol.observations.table import Column, Table, number
from twocol.units import Array

if TYPE_CHECKING:
    import pandas

# Headings for each quantity, with its unit. Those that begin with log hold its logarithm.
HEADINGS = {
    "age": (("star_age", "age", "log_star_age", "log_age"), "yr"),
    "mass": (("star_mass", "mass"), "solMass"),
    "luminosity": (("log_L", "luminosity", "photosphere_L"), "solLum"),
    "teff": (("log_Teff", "Teff", "effective_T"), "K"),
}
INITIAL_Z = ("initial_z", "Zinit")
FORTRAN_EXPONENT = re.compile(r"(?<=\d)[dD]?(?=[-+]\d+$)")


def words_of(line: str) -> list[str]:
    return line.lstrip("# \ufeff").split()


def heading_row(lines: list[str]) -> int | None:
    """As MESA and MIST write it, among the first lines."""
    for k, line in enumerate(lines[:40]):
        words = set(words_of(line))
        if words & set(HEADINGS["teff"][0]) and words & {"star_age", "log_star_age"}:
            return k
    return None


def is_track(path: Path) -> bool:
    if not path.is_file() or path.suffix.lower() in (".nc", ".csv"):
        return False
    return heading_row(unpacked(path)[:200_000].decode(errors="replace").splitlines()) is not None


def value_of(word: str) -> float:
    return number(FORTRAN_EXPONENT.sub("e", word))


def read_history(path: Path) -> tuple[Table, float] | None:
    """With the initial Z, or NaN. A row that a running star has left half written is skipped."""
    lines = unpacked(path).decode(errors="replace").splitlines()
    if (top := heading_row(lines)) is None:
        return None
    names, above = words_of(lines[top]), [words_of(line) for line in lines[: top + 1]]
    stated = {key: word for pair in pairwise(above) for key, word in zip(*pair, strict=False)}
    rows = [row for line in lines[top + 1 :] if len(row := line.split()) == len(names)]
    wanted = {"model_number", "surface_h1", "surface_he4", "center_h1"}
    wanted |= {name for headings, _ in HEADINGS.values() for name in headings}
    columns = [
        Column(name, np.array([value_of(row[names.index(name)]) for row in rows]))
        for name in dict.fromkeys(names)
        if name in wanted
    ]
    return Table(path.name, columns), next(
        (value_of(stated[key]) for key in INITIAL_Z if key in stated), np.nan
    )


def quantity(table: Table, name: str) -> Array:
    headings, unit = HEADINGS[name]
    column = table.required(*headings)
    if column.name.startswith("log"):
        return np.asarray(10 ** np.clip(column.numbers, -99, 99))
    return column.numbers * table.factor(column, unit)


def read_track(source: Any) -> "pandas.DataFrame":
    """A star's `age` in years, `mass`, `luminosity` and `teff`; and `x`, `z` and `center_h1`, which
    may be NaN. `source` is a history of MESA, a track of MIST, or a table with such headings.

    Rows that a restart has replaced are left out.
    """
    import pandas

    history = (
        read_history(Path(source).expanduser()) if isinstance(source, str | os.PathLike) else None
    )
    if hasattr(source, "bulk_data"):  # mesa_reader's
        source = {name: source.bulk_data[name] for name in source.bulk_names}
    table, initial_z = history or (
        table_of(source, "the track", lambda heading: "teff" in heading.lower()),
        np.nan,
    )

    def optional(*names: str) -> Array:
        column = table.find(*names)
        return np.full(len(table), np.nan) if column is None else column.numbers

    x = optional("surface_h1", "x")
    z = np.where(np.isfinite(optional("z")), optional("z"), 1 - x - optional("surface_he4"))
    track = pandas.DataFrame({name: quantity(table, name) for name in HEADINGS})
    is_whole = (
        (np.isfinite(track) & (track >= 0)).all(axis=1) & (track.teff > 0) & (track.luminosity > 0)
    )
    track = track.assign(
        x=x, z=np.where(np.isfinite(z), z, initial_z), center_h1=optional("center_h1")
    )[is_whole]
    models = optional("model_number")[is_whole]
    order = models if np.isfinite(models).all() else track.age.to_numpy()
    later = np.append(np.minimum.accumulate(order[::-1])[::-1][1:], np.inf)
    if len(track := track[order < later[: len(order)]]) < 2:
        raise InputError(f"'{table.name}' has fewer than two whole rows in order of age")
    return track.reset_index(drop=True)
