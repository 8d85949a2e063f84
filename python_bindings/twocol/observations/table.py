"""A table of named columns, whatever it came from, and the numbers in its cells."""

import math
import re
from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twocol.errors import InputError
from twocol.units import Array, mask_of

Rows = NDArray[np.bool_]
Texts = NDArray[np.str_]

MINUS_SIGNS = str.maketrans(dict.fromkeys("\N{MINUS SIGN}\N{EN DASH}\N{HYPHEN}", "-"))
EMPTY = ("", "nan", "nat", "none", "null", "na", "n/a", "<na>", "#n/a", "-", "--", "...")
FEW_LABELS = 8
DIGIT_GAP = re.compile(r"(?<=\d)[\s'](?=\d{3}\b)")
EITHER_MARK = re.compile(r"\D?[1-9]\d{0,2}[.,]\d{3}")
DATE = re.compile(r"\d{1,4}[-/.]\d\d?[-/.]\d{1,4}(?!\d)")
BRACKETS = re.compile(r"\s*[\[(](.*)[\])]")
UNIT_SUFFIX = re.compile(  # K_s is a band
    r"(?<!\bK)[_ ](?:in )?(d|days?|h|hrs?|hours?|min|s|sec|seconds|yr|[kc]?m[_/p]?s|mmag|deg|rad)$"
)
UNIT_SPELLINGS = {
    r"([kc]?m)[_/p]?s(ec)?": r"\1/s",
    r"days?": "d",
    r"h(ou)?rs?": "h",
    r"min(ute)?s?": "min",
    r"sec(ond)?s?": "s",
    r"y(ea)?rs?": "yr",
    r"mag(nitude)?s?(\(.*\))?": "mag",
    r"degrees?|°": "deg",
    r"radians?": "rad",
}


def number(text: str | None) -> float:
    """NaN if it is none."""
    try:
        return math.nan if not text or "_" in text else float(text.translate(MINUS_SIGNS))
    except ValueError:
        return math.nan


def is_datum(cell: str) -> bool:
    """A number, a limit, a date or one of Gaia's lists."""
    first = DIGIT_GAP.sub("", cell).strip("<>:[] ").split(",")[0]
    return not math.isnan(number(first)) or bool(DATE.match(cell))


def decimal_mark(texts: list[str]) -> str:
    """That of most numbers which leave no doubt, as 1,234 does. Empty if none does."""
    marks = [
        found[1]
        for text in texts
        if (found := re.search(r"\d([.,])\d+$", text)) and not EITHER_MARK.fullmatch(text)
    ]
    return max(".,", key=marks.count) if marks else ""


def with_decimal_points(texts: list[str], usual_mark: str) -> list[str]:
    """And without the marks that group digits. `usual_mark` is that of the other columns."""
    texts = [DIGIT_GAP.sub("", text) for text in texts]
    mark = decimal_mark(texts) or usual_mark
    if mark == "," or (not mark and any("," in text for text in texts)):
        texts = [text.translate(str.maketrans(",.", ".,")) for text in texts]
    grouped = re.compile(r"\D?\d{1,3}(,\d{3})+(\.\d*)?")
    return [text.replace(",", "") if grouped.fullmatch(text) else text for text in texts]


def split_heading(heading: str) -> tuple[str, str]:
    """What a column holds, and a remark on it: `rv [m/s]`, `rv_kms` or `mag (V)`."""
    found = BRACKETS.search(heading) or UNIT_SUFFIX.search(heading)
    if found is None:
        return heading.strip(), ""
    return (heading[: found.start()] + heading[found.end() :]).strip(), found[1].strip()


def plain_name(heading: str) -> str:
    return re.sub(r"[^a-z0-9]", "", split_heading(heading)[0].lower())


def unit_factor(unit: str, wanted: str) -> float | None:
    """What turns a number in `unit` into one in `wanted`. None for a unit of another kind."""
    from astropy.units import Unit

    for pattern, spelling in UNIT_SPELLINGS.items():
        if found := re.fullmatch(pattern, unit, re.IGNORECASE):
            unit = found.expand(spelling)
    for text in (unit, unit.lower()):
        try:
            return float(Unit(text).to(wanted))
        except (TypeError, ValueError):
            continue
    return None


@dataclass(frozen=True, eq=False)
class Column:
    heading: str
    cells: Any  # texts, or an array of any of the packages
    stated_unit: str = ""  # in a row of its own
    usual_mark: str = ""  # the decimal one of its file

    @cached_property
    def name(self) -> str:
        return plain_name(self.heading)

    @property
    def stem(self) -> str:
        return split_heading(self.heading)[0]

    @property
    def remark(self) -> str:
        return split_heading(self.heading)[1]

    @property
    def unit(self) -> str:
        """That of the cells, or else whatever stands where the heading would have it."""
        own = getattr(self.cells, "unit", None)
        return ("" if own is None else str(own)) or self.stated_unit or self.remark

    @cached_property
    def texts(self) -> Texts:
        """Empty where a cell is masked, or says that it is missing."""
        texts = [
            (cell.decode(errors="replace") if isinstance(cell, bytes) else str(cell)).strip()
            for cell in np.asarray(self.cells).tolist()
        ]
        empty = np.array([text.lower() in EMPTY for text in texts], dtype=bool)
        return np.where(empty | mask_of(self.cells), "", np.array(texts, dtype=str))

    @cached_property
    def numbers(self) -> Array:
        """In the column's own unit, and NaN where there is none."""
        if not self.is_plain:
            return np.full(len(self.cells), np.nan)
        cells = np.asarray(self.cells)
        if cells.dtype.kind in "fiu":
            return np.where(mask_of(self.cells), np.nan, cells.astype(float))
        texts = with_decimal_points(self.texts.tolist(), self.usual_mark)
        return np.array([number(text) for text in texts])

    @property
    def is_plain(self) -> bool:
        """With one number or text in a cell: neither a time object nor a list."""
        dtype = getattr(self.cells, "dtype", np.dtype(object))
        is_time = hasattr(self.cells, "jd") or dtype.kind in "mM"
        return not is_time and len(getattr(self.cells, "shape", (0,))) == 1

    @property
    def finite(self) -> Array:
        return np.asarray(self.numbers[np.isfinite(self.numbers)])

    @cached_property
    def is_text(self) -> bool:
        """Mostly words."""
        if not self.is_plain or np.asarray(self.cells).dtype.kind in "fiu":
            return False
        filled = self.texts[self.texts != ""]
        sample = filled[:: len(filled) // 100 + 1].tolist()
        return 2 * sum(map(is_datum, sample)) < len(sample)

    @property
    def is_code(self) -> bool:
        """A few whole numbers."""
        distinct = np.unique(self.finite)
        return 0 < len(distinct) <= FEW_LABELS and bool((distinct == np.round(distinct)).all())


@dataclass(frozen=True, eq=False)
class Table:
    name: str  # for messages and legends
    columns: list[Column]
    likely_band: str = ""  # what its folder or its mission suggests
    period: float | None = None  # days, with which it was folded

    def __len__(self) -> int:
        return len(self.columns[0].cells) if self.columns else 0

    def refusal(self, reason: str) -> InputError:
        return InputError(f"'{self.name}' {reason}")

    def find(self, *names: str) -> Column | None:
        """The first of these columns that there is, whatever its capitals, marks and unit."""
        for name in map(plain_name, names):
            found = [column for column in self.columns if column.name == name]
            if len(found) > 1:
                raise self.refusal(f"has {len(found)} columns named '{found[0].stem}'; keep one")
            if found:
                return found[0]
        return None

    def required(self, *names: str) -> Column:
        if (column := self.find(*names)) is None:
            raise self.lacks(" or ".join(names))
        return column

    def lacks(self, names: str) -> InputError:
        has = listed([column.heading for column in self.columns])
        return self.refusal(f"needs a column named {names}, and has {has or 'no headings'}")

    def check_cells(self, column: Column) -> None:
        if len(getattr(column.cells, "shape", (0,))) != 1:
            raise self.refusal(f"must have one number in each cell under '{column.heading}'")

    def factor(self, column: Column, wanted: str, unit: str | None = None) -> float:
        """From the column's unit, if it has one."""
        unit = column.unit if unit is None else unit
        if (factor := unit_factor(unit, wanted) if unit else 1.0) is None:
            raise self.refusal(f"has '{column.heading}' in '{unit}', which is not like {wanted}")
        return factor


def listed(names: list[str], most: int = 14) -> str:
    names = [name for name in names if name]
    return ", ".join(names[:most]) + (f" and {len(names) - most} more" * (len(names) > most))
