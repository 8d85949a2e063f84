"""The observations of one star in one band."""

from dataclasses import dataclass, field

import numpy as np

from twocol.errors import InputError, TwocolWarning
from twocol.observations.periods import Period, best_period
from twocol.observations.table import Texts
from twocol.units import Array, positive

FEWEST_POINTS = 10


def fills(phases: Array, length: float) -> bool:
    """Whether they cover an interval of this length, up to the gaps that they have anyway."""
    slack = max(2 * float(np.diff(np.sort(phases)).max(initial=0)), 0.03 * length)
    return bool(length - slack <= np.ptp(phases) <= 1.001 * length)


@dataclass(frozen=True, eq=False)
class Curve:
    """Magnitudes, or for the band RV radial velocities in km/s, in the order of their source."""

    name: str  # of the file
    band: str  # empty if neither the source nor the caller named it
    time: Array | None  # days; None if there are only phases
    value: Array
    error: Array  # NaN where none is given
    source: Texts  # each point's observer, camera or reference, or empty
    time_origin: float | None = None  # the Julian date at time 0, if it is known
    phase: Array | None = None  # if the source is folded
    phase_unit: str = ""  # "cycles", "d", or empty if the source does not say
    period: float | None = None  # days, if the source says what it was folded with
    is_relative: bool = False  # made from fluxes, so that the zero point means nothing
    dropped: dict[str, int] = field(default_factory=dict)  # rows, by the reason
    warnings: tuple[TwocolWarning, ...] = ()

    def __len__(self) -> int:
        return len(self.value)

    def __repr__(self) -> str:
        return f"<twocol.Curve of {len(self)} points in {self.band or 'an unnamed band'}>"

    def require_points(self) -> None:
        """Enough of them to compare with a model."""
        if len(self) < FEWEST_POINTS:
            where = f" in {self.band}" if self.band else ""
            lost = f"; left out were {counted(self.dropped)}" if self.dropped else ""
            raise InputError(
                f"'{self.name}' has {len(self)} usable points{where}, and needs ten{lost}"
            )

    def errors_or(self, default: float) -> Array:
        """A point without an error gets the median of the others, or else `default`."""
        known = np.isfinite(self.error)
        return np.where(known, self.error, np.median(self.error[known]) if known.any() else default)

    def softened_errors(self) -> Array:
        """For weights. No simple curve is as good as the best points, so a small one is added."""
        errors = self.errors_or(1)
        return np.asarray(np.hypot(errors, np.percentile(errors, 25)))

    def find_period(self, near: object = None) -> Period:
        """Within a factor of 2.5 of `near` days, or else from 0.2 to 200 d. Raises if none fits."""
        self.require_points()
        if self.time is None:
            raise InputError(f"'{self.name}' has phases but no times, so give its period")
        guess = None if near is None else positive("near", near, "d")
        return best_period(self.name, self.time, self.value, self.softened_errors(), guess)

    def is_in_cycles(self, period: float | None) -> bool:
        """Whether `phase` is, judged by its range if the source does not say."""
        if self.phase is None or self.phase_unit:
            return self.phase_unit == "cycles"
        lengths = [length for length in (1, 2, period) if length and fills(self.phase, length)]
        return bool(lengths) and min(lengths) in (1, 2)

    def folded(self, period: object = None, near: float | None = None) -> Array:
        """Phases from 0 to 1. `period` is in days; `near` is roughly it, if it is not known."""
        days = self.period if period is None else positive("period", period, "d")
        if self.time is not None and days:
            return self.time / days % 1
        if self.phase is not None and self.is_in_cycles(days):
            return self.phase % 1
        if self.phase is None:
            raise InputError(f"'{self.name}' cannot be folded without a period")
        span, likely = float(np.ptp(self.phase)), days or near
        if days and (self.phase_unit == "d" or fills(self.phase, days)):
            return self.phase / days % 1
        if not self.phase_unit and span < 2 and likely and not 0.6 < span / likely < 1.4:
            return self.phase % 1  # a part of a cycle
        raise InputError(
            f"'{self.name}' has phases from {self.phase.min():.3g} to {self.phase.max():.3g}; head "
            "them 'phase [cycles]', or 'phase [d]' and give the period"
        )


def counted(dropped: dict[str, int]) -> str:
    return ", ".join(f"{count} {reason}" for reason, count in dropped.items())
