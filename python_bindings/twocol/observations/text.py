"""Splits a text file into columns, and finds their headings among titles and comments."""

import csv
import re
import statistics
from collections.abc import Callable

from twocol.errors import InputError
from twocol.observations.table import BRACKETS, DATE, Column, Table, decimal_mark, is_datum

SAMPLE = 200  # lines, from which the separator is judged
SPACE = " "
RULE = re.compile(r"[-=+|:_,;\s]*|```\w*")
FAILED_CELL = re.compile(r"#(N/A|[A-Z/0]+[!?])")  # as spreadsheets write them
# Between blanks, a heading keeps its unit, its offset and a second word that cannot stand alone.
HEADING = re.compile(r"(?:UT )?[^\s\[(]+(?: - \d\S*)?(?:\s*[\[(][^\])]*[\])])?")

IsKnown = Callable[[str], bool]


def cells_of(line: str, separator: str) -> list[str]:
    if separator == SPACE:
        line = " ".join(line.split())
    row = next(csv.reader([line], delimiter=separator, skipinitialspace=True), [])
    return [cell.strip() for cell in row]


def separator_of(lines: list[str]) -> str:
    """That which leaves the most digits in cells that are numbers."""
    sample = lines[:: len(lines) // SAMPLE + 1]

    def merit(mark: str) -> float:
        cells = [cell for line in sample for cell in cells_of(line, mark)]
        numbers = [cell for cell in cells if re.fullmatch(r"[^A-Za-z;|\t]*", cell)]
        digits = sum(len(c) for c in numbers if is_datum(c) and c.count(SPACE) + c.count(",") < 3)
        return digits * (0.7 if mark == SPACE else 1)  # blanks also part the words in a cell

    marks = [mark for mark in "\t;|," if 2 * sum(mark in line for line in sample) > len(sample)]
    return max([*marks, SPACE], key=merit)


def headings_of(line: str, separator: str, width: int) -> list[str]:
    line = line.lstrip("#%! ")
    cells = cells_of(line, separator)
    if len(cells) != width and (separator == SPACE or separator not in line):
        for words in (HEADING.findall(line), re.split(r"\s{2,}|\t|,\s*", line.strip())):
            if len(words) == width:
                return words
    return cells


def is_comment(line: str) -> bool:
    return line.lstrip('" ').startswith(("#", "%", "//")) and not FAILED_CELL.match(line)


def heading_line(above: list[str], separator: str, width: int, is_known: IsKnown) -> int | None:
    """The last line above the data with a known heading, or else the last of their width."""
    fallback = None
    for index, line in reversed(list(enumerate(above))):
        cells = headings_of(line, separator, width)
        fits, filled = len(cells) == width, [cell for cell in cells if cell]
        if len(filled) < 2 or (is_comment(line) and not fits):
            continue
        if any(map(is_known, filled)):
            return index
        if fallback is None and fits and not (is_comment(line) or any(map(is_datum, filled))):
            fallback = index
    return fallback


def read_text(name: str, data: bytes, is_known: IsKnown) -> Table:
    """Without a line of headings, each is empty. `is_known` tells one from the words of a title."""
    encoding = "utf-16" if data[:2] in (b"\xff\xfe", b"\xfe\xff") else "utf-8-sig"
    text = data.decode(encoding, errors="replace").rstrip("\0\x1a")
    if "\0" in text:
        raise InputError(f"'{name}' is not text, FITS or a VOTable")
    try:
        return table_of_lines(name, text.splitlines(), is_known)
    except csv.Error as error:
        raise InputError(f"cannot read '{name}': {error}") from error


def table_of_lines(name: str, lines: list[str], is_known: IsKnown) -> Table:
    lines = [line for line in lines if not RULE.fullmatch(line)]
    body = {index: line for index, line in enumerate(lines) if not is_comment(line)}
    separator = separator_of(list(body.values()))
    rows = {index: cells_of(line, separator) for index, line in body.items()}
    counts = {index: min(sum(map(is_datum, row)), 2) for index, row in rows.items()}
    if not (most := max(counts.values(), default=0)):
        raise InputError(f"'{name}' has no rows of numbers")
    data = [index for index, count in counts.items() if count == most]
    width = statistics.mode(len(rows[index]) for index in data)
    first = next(index for index in data if separator != SPACE or len(rows[index]) >= width)

    line = heading_line(lines[:first], separator, width, is_known)
    headings = [""] * width if line is None else headings_of(lines[line], separator, width)
    if separator == SPACE and len(headings) != width:
        raise InputError(
            f"'{name}' has {len(headings)} headings over {width} columns; part them with commas"
        )
    cells = [row for index, row in rows.items() if index > (first - 1 if line is None else line)]
    units = [""] * len(headings)
    if line is not None and not any(map(is_datum, cells[0])):
        units = [BRACKETS.sub(r"\1", cell) for cell in cells.pop(0)] + units
    if separator == SPACE:  # where it is unknown which cell a short row lacks
        cells = [row if len(row) >= width else [] for row in cells]
    mark = decimal_mark([cell for row in cells[:SAMPLE] for cell in row if not DATE.match(cell)])
    columns = [
        Column(heading, [row[k] if k < len(row) else "" for row in cells], units[k], mark)
        for k, heading in enumerate(headings)
    ]
    return Table(name, columns)
