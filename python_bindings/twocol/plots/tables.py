"""Reads the small tables that users bring: light curves, velocities and catalogues."""

import csv
import math
import re
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from twocol.plots.model_file import Array, InputError


def number(text: str | None) -> float:
    try:
        return float(text or "")
    except ValueError:
        return math.nan


def plain_name(heading: str) -> str:
    return re.sub(r"[\[(].*|[^a-z0-9]", "", heading.lower())


@dataclass(frozen=True)
class Table:
    path: Path
    names: list[str]  # as plain_name() gives them
    rows: list[list[str]]

    def texts(self, *names: str) -> list[str] | None:
        """The first of these columns that there is."""
        for name in map(plain_name, names):
            if name in self.names:
                k = self.names.index(name)
                return [row[k].strip() if k < len(row) else "" for row in self.rows]
        return None

    def numbers(self, *names: str) -> Array | None:
        texts = self.texts(*names)
        return None if texts is None else np.array([number(t.replace(",", ".")) for t in texts])

    def required(self, *names: str) -> Array:
        values = self.numbers(*names)
        if values is None:
            raise InputError(f"'{self.path}' needs a column named {' or '.join(names)}")
        return values


def read_table(path: Path, unnamed: tuple[str, ...] = ()) -> Table:
    """Columns without headings take the names `unnamed`."""
    try:
        data = path.read_bytes()
    except OSError as error:
        raise InputError(f"cannot read '{path}': {error.strerror}") from error
    encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    lines = [line for line in data.decode(encoding, errors="replace").splitlines() if line.strip()]
    body = [line for line in lines if not line.lstrip().startswith("#")]
    if not body:
        raise InputError(f"'{path}' has no rows")
    separator = next((mark for mark in "\t;," if mark in body[0]), None)

    def cells(line: str) -> list[str]:
        return next(csv.reader([line], delimiter=separator)) if separator else line.split()

    try:
        rows = [cells(line) for line in body]
        if math.isnan(number(rows[0][0].replace(",", "."))):
            return Table(path, [plain_name(name) for name in rows[0]], rows[1:])
        above = lines[: lines.index(body[0])]
        headings = cells(above[-1].lstrip("# ")) if above else []
    except csv.Error as error:
        raise InputError(f"cannot read '{path}': {error}") from error
    names = headings if len(headings) == len(rows[0]) else list(unnamed)
    return Table(path, [plain_name(name) for name in names], rows)
