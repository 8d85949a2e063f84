"""Where a track lies in the instability strip, and how its periods change there."""

import warnings
from collections.abc import Iterator
from typing import TYPE_CHECKING, Any

import numpy as np

from twocol.errors import InputError, TwocolWarning
from twocol.star_grid import grid
from twocol.tracks.reader import read_track
from twocol.units import DAY, Array
from twocol.weighing.first_guess import hydrogen_for
from twocol.weighing.model_error import NEWEST

if TYPE_CHECKING:
    import pandas

STEP = 0.012  # along the track, in ln Teff and ln L / 4
WINDOW = 0.17  # of ln Teff about the strip's ridge, beyond which no mode is sought
STAR = ["age", "mass", "luminosity", "teff", "x", "z"]
MODES = ("fundamental", "overtone")
COLUMNS = [
    *("crossing", "direction", "grows", *STAR),
    *(f"{name}_{mode}" for mode in (0, 1) for name in ("period_days", "growth", "period_change")),
]


def between(frame: "pandas.DataFrame", places: Array) -> "pandas.DataFrame":
    """Its rows at fractional places."""
    import pandas

    rows = np.arange(len(frame))
    return pandas.DataFrame({name: np.interp(places, rows, frame[name]) for name in frame})


def runs(is_in: Any) -> Iterator[tuple[int, int]]:
    """The first and last place of each."""
    ends = np.flatnonzero(np.diff(np.concatenate([[0], is_in, [0]]).astype(int)))
    return zip(ends[::2], ends[1::2] - 1, strict=True)


def samples_of(track: "pandas.DataFrame") -> "pandas.DataFrame":
    """Evenly along the track, wherever it comes near the strip. `leg` counts those stretches."""
    logarithms = track.assign(teff=np.log(track.teff), luminosity=np.log(track.luminosity))
    strides = np.hypot(np.diff(logarithms.teff), np.diff(logarithms.luminosity) / 4)
    path = np.append(0, np.cumsum(strides + 1e-12))
    even = np.linspace(0, path[-1], int(path[-1] / STEP) + 2)
    found = between(logarithms, np.interp(even, path, np.arange(len(path))))
    found = found.assign(teff=np.exp(found.teff), luminosity=np.exp(found.luminosity))
    ridge = 5980 * (found.luminosity / 720) ** -0.055
    is_near = (abs(np.log(found.teff / ridge)) < WINDOW) & (found.luminosity > 4)
    return found.assign(leg=np.cumsum(~is_near))[is_near].reset_index(drop=True)


def crossings_of(leg: "pandas.DataFrame") -> Iterator["pandas.DataFrame"]:
    """Each from edge to edge. A star that turns back within the strip begins another."""
    ages = leg.age.to_numpy()
    for mode in (0, 1):
        days = leg[f"period_days_{mode}"].to_numpy()
        with np.errstate(all="ignore"):  # a track's ages may repeat in its last digits
            leg = leg.assign(
                **{f"period_change_{mode}": DAY * np.gradient(days) / np.gradient(ages)}
            )
    growth = np.maximum(leg.growth_0, leg.growth_1).to_numpy()

    def edge(inside: int, outside: int) -> list[float]:
        if not 0 <= outside < len(leg):
            return []
        zeros = [
            own[inside] / (own[inside] - own[outside])
            for own in (leg.growth_0.to_numpy(), leg.growth_1.to_numpy())
            if own[inside] > 0
        ]
        return [inside + (outside - inside) * max(zeros)]

    for first, last in runs(growth > 0):
        inner = np.arange(first, last + 1)
        places = np.array([*edge(first, first - 1), *inner, *edge(last, last + 1)])
        rows = between(leg, places)
        grows = (
            leg[["growth_0", "growth_1"]].to_numpy()[
                np.clip(places.round().astype(int), first, last)
            ]
            > 0
        )
        rows["grows"] = ["both" if all(it) else MODES[np.argmax(it)] for it in grows]
        turns = 1 + np.flatnonzero(np.diff(np.diff(rows.teff) > 0))
        for start, end in zip([0, *turns], [*turns, len(rows) - 1], strict=True):
            part = rows.iloc[start : end + 1]
            yield part.assign(
                direction="blueward" if part.teff.iloc[-1] > part.teff.iloc[0] else "redward"
            )


def crossings(
    track: Any, executor: Any = None, *, progress: bool | None = None, **settings: Any
) -> "pandas.DataFrame":
    """The stretches of a track on which the fundamental or the first overtone grows, as a table.

    `track` is as for `read_track`. `crossing` counts them from 1, and is 0 before the main
    sequence. Periods are linear ones, and their changes are in seconds a year. `settings` are those
    of an `Envelope`; an `x` or `z` among them replaces the track's.
    """
    import pandas

    whole = read_track(track)
    if fixed := sorted(settings.keys() & {"mass", "luminosity", "teff", "model"}):
        raise InputError(f"the track sets {' and '.join(fixed)}")
    whole = whole.assign(**{name: float(settings.pop(name)) for name in "xz" if name in settings})
    if whole.z.isna().any():
        raise InputError("the track does not tell its composition, so give z")
    stars = samples_of(whole.assign(x=whole.x.fillna(hydrogen_for(whole.z))))
    if stars.empty:
        return pandas.DataFrame(columns=COLUMNS)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore", TwocolWarning)  # most of these stars do not matter
        usual: dict[str, Any] = {"preset": NEWEST, "points": 150}
        found = grid(stars[STAR[1:]], executor, modes=2, progress=progress, **(usual | settings))
    for mode in (0, 1):
        stars[f"period_days_{mode}"], stars[f"growth_{mode}"] = (
            found[f"period_days_{mode}"],
            found[f"growth_{mode}"],
        )
    is_solved = stars.growth_0.notna() & stars.growth_1.notna()
    if lost := int(np.sum(~is_solved)):
        cause = found.diagnosis[~is_solved].iloc[0]
        text = f"{lost} of {len(stars)} models near the strip have no modes, as in: {cause}"
        warnings.warn(TwocolWarning("not_converged", text), stacklevel=2)
    is_inside = (stars.growth_0 > 0) | (stars.growth_1 > 0)
    names = " ".join(found.warnings[is_inside]).split()
    for name in dict.fromkeys(names):
        warnings.warn(
            TwocolWarning(name, f"raised by {names.count(name)} models in the strip"), stacklevel=2
        )

    legs = [leg for _, leg in stars[is_solved].groupby("leg") if len(leg) > 1]
    parts = [part for leg in legs for part in crossings_of(leg)]
    # Until the main sequence the centre keeps its hydrogen.
    unburnt = whole.center_h1.iloc[0] - 0.002 if whole.center_h1.iloc[0] > 0.5 else np.inf
    counts = np.cumsum([not part.center_h1.min() > unburnt for part in parts])
    numbered = [
        part.assign(crossing=count)[COLUMNS] for part, count in zip(parts, counts, strict=True)
    ]
    return (
        pandas.concat(numbered, ignore_index=True)
        if numbered
        else pandas.DataFrame(columns=COLUMNS)
    )
