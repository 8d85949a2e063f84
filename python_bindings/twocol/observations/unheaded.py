"""Gives headings to a table that has none, where its columns leave no doubt."""

from dataclasses import replace

import numpy as np

from twocol.observations.bands import holds_bands
from twocol.observations.table import Column, Table, listed

AAVSO_COLUMNS = (
    *("JD", "Magnitude", "Uncertainty", "HQuncertainty", "Band", "Observer Code", "Comment Code"),
    *("Comp Star 1", "Comp Star 2", "Charts", "Comments", "Transformed", "Airmass"),
    *("Validation Flag", "Cmag", "Kmag", "HJD", "Star Name", "Affiliation", "Measurement Method"),
)


def with_headings(table: Table) -> Table:
    """Time, value and error, with a band anywhere. Refuses what could be something else."""

    def unclear(what: str) -> Exception:
        return table.refusal(
            f"has no headings, and {what}; head the columns time, mag, error, band"
        )

    columns = table.columns
    if len(columns) >= 14 and holds_bands(columns[4]):
        named = zip(columns, AAVSO_COLUMNS, strict=False)
        return replace(table, columns=[replace(one, heading=name) for one, name in named])
    bands = [column for column in columns if holds_bands(column)][:1]
    texts = [column for column in columns if column.is_text and column not in bands]
    numbers = [column for column in columns if column not in bands + texts]
    if len(numbers) < 2:
        raise unclear("fewer than two columns of numbers")
    if len(numbers) > 2 and is_count(numbers[0]):
        raise unclear("its first column counts the rows")
    for column in texts + [column for column in numbers[3:] if column.is_code]:
        if len(labels := sorted(set(column.texts.tolist()) - {""})) > 1:
            place = columns.index(column) + 1
            raise unclear(f"column {place} ({listed(labels, 4)}) may tell bands or stars apart")
    if len(numbers) > 2 and not could_be_errors(numbers[2], numbers[1]):
        raise unclear(f"column {columns.index(numbers[2]) + 1} cannot hold the errors")
    named = zip(
        [*bands, *numbers], ["band"] * len(bands) + ["time", "value", "error"], strict=False
    )
    return replace(table, columns=[replace(one, heading=name) for one, name in named])


def is_count(column: Column) -> bool:
    values = column.finite
    are_whole = len(values) > 1 and (values == np.round(values)).all()
    return bool(are_whole and values.min() in (0, 1) and np.median(np.diff(np.sort(values))) == 1)


def could_be_errors(errors: Column, values: Column) -> bool:
    sizes, spread = errors.finite, values.finite
    sizes = sizes[np.abs(sizes) < 99]
    if len(sizes) == 0 or len(spread) == 0:
        return True
    if errors.is_code and len(set(sizes)) > 1 and np.ptp(np.percentile(spread, (10, 90))) < 5:
        return False
    largest = max(float(np.ptp(np.percentile(spread, (10, 90)))) / 2, 0.5)
    return bool(np.mean(sizes < 0) < 0.2 and np.median(sizes) < largest)
