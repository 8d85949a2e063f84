"""A table of stars, on any executor."""

import os
from concurrent.futures import (
    FIRST_COMPLETED,
    Executor,
    Future,
    ThreadPoolExecutor,
    as_completed,
    wait,
)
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
from twocol.sequence import Sequence, place_of
from twocol.star_table import StarTable, set_stars
from twocol.units import Array, whole
from twocol.watching import compute, is_shown, progress_bar

if TYPE_CHECKING:
    import pandas

Row = dict[str, Any]
Solved = tuple[Row, bytes | None]  # with the checkpoint of the star's cycle


@dataclass(frozen=True)
class Task:
    """What is done for every star. It travels to the workers."""

    settings: Row  # those of Envelope, but for the model
    model: Any
    modes: int
    cycle_mode: int | None
    keep: bool

    def columns(self) -> list[str]:
        handle = Handle()
        handle.call("summarise", self.modes, self.cycle_mode is not None)
        return [*row_of(handle), *["envelope"] * self.keep]

    def star_of(self, cells: dict[str, str]) -> Envelope:
        star = Envelope(**self.settings)
        set_stars(star._handle, list(cells), [list(cells.values())])
        star._handle.call("use_row", 0)
        if self.model is not None:
            given = [name for name in "xz" if cells.get(name) or name in self.settings]
            star.load(self.model, **{name: star.get(name) for name in given})
        return star

    def solve(self, cells: dict[str, str], guess: bytes | None, stop: Event | None) -> Solved:
        """One star. Its warnings go to its row, and not to a worker's terminal."""
        try:
            star = self.star_of(cells)
            goes_on = False if stop is None else lambda _: not stop.is_set()
            if self.cycle_mode is None:
                compute(star._handle, goes_on, "tabulate", self.modes, False)
            else:
                neighbour = self.restored(guess)
                start = neighbour._handle.pointer if neighbour is not None else None
                compute(star._handle, goes_on, "tabulate_cycle", self.modes, self.cycle_mode, start)
        except Error as error:
            return failure(str(error)), None
        row = row_of(star._handle)
        if not row["converged"]:
            return failure(row["diagnosis"]), None
        checkpoint = star.save() if row.get("cycle_exists") else None
        return row | ({"envelope": star} if self.keep else {}), checkpoint

    def restored(self, checkpoint: bytes | None) -> Envelope | None:
        """None also if this worker cannot restore it, as on a machine with other tables."""
        if checkpoint is None:
            return None
        neighbour = Envelope(**self.settings)
        try:
            neighbour.restore(checkpoint)
        except Error:
            return None
        return neighbour


def row_of(handle: Handle) -> Row:
    """A result must not bear a parameter's name, or the table would set it the next time."""
    cells, _ = results.findings(handle)
    return {f"result_{name}" if name in parameters() else name: v for name, v in cells.items()}


def failure(diagnosis: str) -> Row:
    return {"converged": False, "diagnosis": diagnosis, "warnings": ""}


def cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def check_executor(executor: Any) -> None:
    if not (executor is None or hasattr(executor, "submit")):
        raise InputError(
            f"executor must be one like ProcessPoolExecutor(2) or a Dask client, not {executor!r}"
        )


def plain_executor(executor: Any) -> Any:
    """A Dask client has one whose futures are those of the standard library."""
    return executor.get_executor() if hasattr(executor, "get_executor") else executor


def workers_of(executor: Any) -> int | None:
    """None if it does not tell, or has none yet."""
    if hasattr(executor, "nthreads"):  # a Dask client
        return sum(executor.nthreads().values()) or None
    return getattr(executor, "_max_workers", None)


def solve_all(stars: StarTable, task: Task, executor: Any, progress: bool | None) -> list[Row]:
    """Cycles are handed out as workers come free, each with the best first guess by then."""
    rows: list[Row] = [{} for _ in range(len(stars.frame))]
    sequence = Sequence()
    running: dict[Future[Solved], tuple[int, Array | None]] = {}

    def submit(k: int) -> None:
        try:
            cells = stars.settings_of(k)
            place = None if task.cycle_mode is None else place_of(task.star_of(cells))
            guess = None if place is None else sequence.nearest(place)
            running[executor.submit(task.solve, cells, guess, stop)] = k, place
        except (Error, RuntimeError) as error:  # the second is a broken executor
            rows[k] = failure(str(error))
            bar.update()

    def collect(future: Future[Solved]) -> None:
        k, place = running.pop(future)
        try:
            rows[k], checkpoint = future.result()
            if place is not None and checkpoint is not None:
                sequence.add(place, checkpoint)
        except Exception as error:
            rows[k] = failure(f"the worker failed: {error!r}")
        bar.update()

    with ExitStack() as stack:
        stop = None
        if executor is None:
            executor, stop = stack.enter_context(ThreadPoolExecutor(cores())), Event()
            stack.callback(stop.set)
        room = (task.cycle_mode is not None and workers_of(executor)) or len(rows)
        executor = plain_executor(executor)
        stack.callback(lambda: [future.cancel() for future in running])
        bar = stack.enter_context(progress_bar("grid", "stars", is_shown(progress), len(rows)))
        for k in range(len(rows)):
            if len(running) >= room:
                for future in wait(running, return_when=FIRST_COMPLETED).done:
                    collect(future)
            submit(k)
        for future in as_completed(list(running)):
            collect(future)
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
    cycle_mode: int | None = None,
    keep: bool = False,
    progress: bool | None = None,
    **settings: Any,
) -> "pandas.DataFrame":
    """Relaxes each star of a table, and returns it with their results, as a pandas table.

    `table` is a path, or a table of pandas or astropy, with the headings that `twocol grid` takes.
    Its columns override the `settings`, which are those of `Envelope`. `modes` adds so many periods
    and growth rates, `cycles` the fundamental's limit cycle, `cycle_mode` that of any mode, and
    `keep` the column `envelope`. A star that fails, or whose worker is lost, has `converged` False
    and a `diagnosis`. The default executor has a thread for each core.
    """
    import pandas

    check_executor(executor)
    common = Envelope(**settings)  # a mistake here is no one star's
    model = settings.pop("model", None)
    if cycles or cycle_mode is not None:
        cycle_mode = whole("cycle_mode", cycle_mode or 0)
    task = Task(settings, model, whole("modes", modes), cycle_mode, bool(keep))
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
