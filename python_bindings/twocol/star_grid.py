"""A table of stars, on any executor."""

import os
from concurrent.futures import Executor, ThreadPoolExecutor, as_completed
from contextlib import ExitStack
from dataclasses import dataclass
from threading import Event
from typing import TYPE_CHECKING, Any
from warnings import warn

from twocol import results
from twocol.envelope import Envelope
from twocol.errors import Error, InputError, TwocolWarning
from twocol.library import Handle
from twocol.parameter_table import parameters
from twocol.star_table import StarTable, set_stars
from twocol.units import whole
from twocol.watching import compute, is_shown, progress_bar

if TYPE_CHECKING:
    import pandas

Row = dict[str, Any]


@dataclass(frozen=True)
class Task:
    """What is done for every star. It travels to the workers."""

    settings: Row  # those of Envelope, but for the model
    model: Any
    modes: int
    cycles: bool
    keep: bool

    def columns(self) -> list[str]:
        handle = Handle()
        handle.call("summarise", self.modes, self.cycles)
        return [*row_of(handle), *["envelope"] * self.keep]

    def solve(self, cells: dict[str, str], stop: Event | None) -> Row:
        """One star's columns. Its warnings go there, and not to a worker's terminal."""
        try:
            star = Envelope(**self.settings)
            set_stars(star._handle, list(cells), [list(cells.values())])
            star._handle.call("use_row", 0)
            if self.model is not None:
                given = [name for name in "xz" if cells.get(name) or name in self.settings]
                star.load(self.model, **{name: star.get(name) for name in given})
            goes_on = False if stop is None else lambda _: not stop.is_set()
            compute(star._handle, goes_on, "tabulate", self.modes, self.cycles)
        except Error as error:
            return failure(str(error))
        row = row_of(star._handle)
        if not row["converged"]:
            return failure(row["diagnosis"])
        return row | ({"envelope": star} if self.keep else {})


def row_of(handle: Handle) -> Row:
    """A result must not bear a parameter's name, or the table would set it the next time."""
    cells, _ = results.findings(handle)
    return {f"result_{name}" if name in parameters() else name: v for name, v in cells.items()}


def failure(diagnosis: str) -> Row:
    return {"converged": False, "diagnosis": diagnosis, "warnings": ""}


def solve_all(stars: StarTable, task: Task, executor: Any, progress: bool | None) -> list[Row]:
    rows: list[Row] = [{} for _ in range(len(stars.frame))]
    with ExitStack() as stack:
        stop = None
        if executor is None:
            cores = len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else None
            executor, stop = stack.enter_context(ThreadPoolExecutor(cores)), Event()
            stack.callback(stop.set)
        elif hasattr(executor, "get_executor"):  # a Dask client
            executor = executor.get_executor()
        futures = {}
        for k in range(len(rows)):
            try:
                future = executor.submit(task.solve, stars.settings_of(k), stop)
            except (InputError, RuntimeError) as error:  # the second is a broken executor
                rows[k] = failure(str(error))
                continue
            futures[future] = k
            stack.callback(future.cancel)
        bar = stack.enter_context(progress_bar("grid", "stars", is_shown(progress), len(futures)))
        for future in as_completed(futures):
            try:
                rows[futures[future]] = future.result()
            except Exception as error:
                rows[futures[future]] = failure(f"the worker failed: {error!r}")
            bar.update()
    return rows


def beside(stars: StarTable, found: "pandas.DataFrame") -> "pandas.DataFrame":
    """The user's columns, under names that no result has, and then the results."""
    import pandas

    taken, names = {*found.columns}, []
    for key, column in zip(stars.frame.columns, stars.columns, strict=True):
        name = key if column.parameter or column.label == column.heading else column.label
        while name in taken or (name != key and name in stars.frame.columns):
            name = f"input_{name}"
        taken.add(name)
        names.append(name)
    return pandas.concat([stars.frame.set_axis(names, axis=1), found], axis=1)


def grid(
    table: Any,
    executor: Executor | None = None,
    *,
    modes: int = 0,
    cycles: bool = False,
    keep: bool = False,
    progress: bool | None = None,
    **settings: Any,
) -> "pandas.DataFrame":
    """Relaxes each star of a table, and returns it with their results, as a pandas table.

    `table` is a path, or a table of pandas or astropy, with the headings that `twocol grid` takes.
    Its columns override the `settings`, which are those of `Envelope`. `modes` adds so many periods
    and growth rates, `cycles` the fundamental's limit cycle, and `keep` the column `envelope`. A
    star that fails, or whose worker is lost, has `converged` False and a `diagnosis`. The default
    executor has a thread for each core.
    """
    import pandas

    if not (executor is None or hasattr(executor, "submit")):
        raise InputError(
            f"executor must be one like ProcessPoolExecutor(2) or a Dask client, not {executor!r}"
        )
    common = Envelope(**settings)  # a mistake here is no one star's
    model = settings.pop("model", None)
    task = Task(settings, model, whole("modes", modes), bool(cycles), bool(keep))
    columns = task.columns()
    stars = StarTable(table, common._handle)
    if model is None:
        for doubt in stars.warnings:
            warn(doubt, stacklevel=2)
    elif {"mass", "luminosity", "teff"} & {column.parameter for column in stars.columns}:
        raise InputError("a model sets mass, luminosity and teff, so no column can")

    rows = solve_all(stars, task, executor, progress)
    if failed := sum(not row["converged"] for row in rows):
        warn(TwocolWarning("not_converged", f"{failed} of {len(rows)} stars failed"), stacklevel=2)
    names = [name for row in rows for name in row["warnings"].split()]
    for name in dict.fromkeys(names):
        warn(TwocolWarning(name, f"raised by {names.count(name)} stars"), stacklevel=2)
    filled = [{name: value for name, value in row.items() if value is not None} for row in rows]
    return beside(stars, pandas.DataFrame(filled, index=stars.frame.index, columns=columns))
