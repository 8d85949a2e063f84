"""The look that all pictures share, and how they are saved."""

import io
import os
import textwrap
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import matplotlib
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twocol.files import write_whole
from twocol.plots.labels import plain, star_name
from twocol.plots.model_file import InputError, Model

# Okabe and Ito's colours, which survive colour blindness; the dashes survive a grey print.
BLACK, BLUE, RED, GREEN = "#000000", "#0072B2", "#D55E00", "#009E73"
PURPLE, ORANGE, SKY, GREY = "#CC79A7", "#E69F00", "#56B4E9", "#777777"
COLOURS = (BLACK, BLUE, RED, GREEN, PURPLE, ORANGE, SKY)
DASHES = ("-", "--", "-.", ":")
FORMATS = (".png", ".pdf", ".svg")

STYLE = {
    "font.family": "STIXGeneral",
    "mathtext.fontset": "stix",
    "font.size": 11,
    "axes.titlesize": 11,
    "axes.formatter.useoffset": False,
    "axes.formatter.use_mathtext": True,
    "axes.formatter.limits": (-4, 6),
    "legend.fontsize": 10,
    "legend.frameon": False,
    "lines.linewidth": 1.4,
    "pdf.fonttype": 42,  # journals refuse Type 3 fonts
    "xtick.direction": "in",
    "ytick.direction": "in",
    "xtick.top": True,
    "ytick.right": True,
    "xtick.minor.visible": True,
    "ytick.minor.visible": True,
}


@contextmanager
def styled() -> Iterator[None]:
    """Leaves the look of the user's own figures alone."""
    with matplotlib.rc_context(STYLE):
        yield


class StyledFigure(Figure):  # type: ignore[misc]
    """Ticks and fonts are made only when a figure is drawn."""

    def draw(self, renderer: Any) -> None:
        with styled():
            super().draw(renderer)

    def savefig(self, fname: Any, **options: Any) -> None:
        """A failure leaves an earlier file whole."""
        path = Path(fname) if isinstance(fname, str | os.PathLike) else None
        kind = path and (options.get("format") or path.suffix[1:].lower())
        with styled():
            if path and kind and (path.is_file() or not path.exists()):
                picture = io.BytesIO()
                super().savefig(picture, **(options | {"format": kind}))
                write_whole(path, picture.getvalue())
            else:
                super().savefig(fname, **options)

    def _repr_png_(self) -> bytes:
        """Shows it in a notebook."""
        picture = io.BytesIO()
        self.savefig(picture, format="png", dpi=110)
        return picture.getvalue()


def line(index: int) -> dict[str, str]:
    return {"color": COLOURS[index % len(COLOURS)], "linestyle": DASHES[index % len(DASHES)]}


def panels(
    rows: int = 1, columns: int = 1, size: tuple[float, float] = (6.0, 3.9), **options: Any
) -> tuple[Figure, Any]:
    """A figure of that size in inches, and its axes."""
    figure = StyledFigure(figsize=size, constrained_layout=True)
    return figure, figure.subplots(rows, columns, **options)


def zero_line(axes: Axes) -> None:
    axes.axhline(0, color="0.75", linewidth=0.6, zorder=0.9)


def warning_lines(names: Iterable[str]) -> list[str]:
    listed = ", ".join(sorted(set(names) - {"not_converged"}))
    return textwrap.wrap(plain(f"Warnings: {listed}"), 85, max_lines=2) if listed else []


def add_title(figure: Figure, models: Sequence[Model], others: Sequence[str] = ()) -> None:
    """Names the star if all models share it, and any failures, their warnings and `others`."""
    names = {star_name(model) for model in models}
    doubts = []
    failed = [model for model in models if not model.converged]
    if len(models) == 1 and failed:
        diagnosis = plain(failed[0].attributes.get("diagnosis", ""))
        doubts += textwrap.wrap(f"NOT CONVERGED: {diagnosis}", 85, max_lines=2)
    elif failed:
        doubts.append(f"NOT CONVERGED: {len(failed)} of {len(models)} models")
    doubts += warning_lines([*others, *(name for model in models for name in model.warnings)])
    lines = (list(names) if len(names) == 1 else []) + doubts
    if lines:
        figure.suptitle("\n".join(lines), fontsize=11, color=RED if doubts else BLACK)


def save(figure: Figure, path: Path, dpi: int) -> None:
    try:
        figure.savefig(path, dpi=dpi)
    except OSError as error:
        raise InputError(f"cannot write '{path}': {error.strerror}") from error
