"""What a fit found."""

import io
import json
from functools import cached_property
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from twocol.envelope import Envelope
from twocol.errors import FileError, InputError, TwocolWarning
from twocol.files import write_whole
from twocol.library import PathLike
from twocol.weighing.cycles import Cycles
from twocol.weighing.dataset import FORMAT, FORMAT_VERSION, REPORTED, posterior_of
from twocol.weighing.likelihood import Likelihood

if TYPE_CHECKING:
    import pandas
    import xarray


class StarFit:
    """What `fit_star` found. `mass`, `luminosity`, `teff` and the other keys of `values` are also
    attributes. One that nothing touches is NaN."""

    def __init__(self, data: "xarray.Dataset") -> None:
        self._data = data

    def to_xarray(self) -> "xarray.Dataset":
        """The variables of its file."""
        return self._data.copy(deep=True)

    @property
    def values(self) -> dict[str, float]:
        return {name: float(self._data[name]) for name in REPORTED}

    @property
    def errors(self) -> dict[str, float]:
        """One sigma, with the model's own error."""
        return {name: float(self._data[f"{name}_error"]) for name in REPORTED}

    def __getattr__(self, name: str) -> float:
        if name not in REPORTED:
            raise AttributeError(f"a fit has no '{name}'")
        return float(self._data[name])

    @property
    def covariance(self) -> "pandas.DataFrame":
        """Of all that were free."""
        free = [name for name, error in self.errors.items() if error > 0]
        return self._data.covariance.to_pandas().loc[free, free]

    @property
    def converged(self) -> bool:
        """If not, `diagnosis` says why, and the values are only those of the least bad star."""
        return not self.diagnosis

    @property
    def diagnosis(self) -> str:
        return str(self._data.attrs["diagnosis"])

    @property
    def unconstrained(self) -> list[str]:
        """The parameters of which the data tell little."""
        return str(self._data.attrs["unconstrained"]).split()

    @property
    def warnings(self) -> list[TwocolWarning]:
        lines = str(self._data.attrs["warnings"]).splitlines()
        return [TwocolWarning(*line.split(": ", 1)) for line in lines]

    @cached_property
    def likelihood(self) -> Likelihood:
        return Likelihood(posterior_of(self._data))

    def envelope(self) -> Envelope:
        """Solves the likeliest limit cycle again. Its mass and Teff lack the model's errors."""
        cycles = Cycles(
            json.loads(self._data.attrs["settings"]),
            int(self._data.attrs["pulsation_mode"]),
            [],
            False,
        )
        star = cycles.envelope(self._data.linear_place.values[0])
        star.progress = None
        star.relax().cycle(cycles.mode)
        return star

    def report(self) -> dict[str, Any]:
        """The object of `twocol fit --json`."""
        data, about = self._data, self._data.attrs

        def plain(numbers: dict[str, Any]) -> dict[str, float | None]:
            return {name: float(it) if np.isfinite(it) else None for name, it in numbers.items()}

        records = [
            {
                **{
                    name: str(data[f"record_{name}"].values[k])
                    for name in ("kind", "band", "file", "units")
                },
                "points": int(((data.point_record == k) & ~data.point_is_outlier).sum()),
                "outliers": int(((data.point_record == k) & data.point_is_outlier).sum()),
                "rms": float(data.record_fitted_rms[k]),
                "rms_of_cycle": float(data.record_cycle_rms[k]),
            }
            for k in range(data.sizes["record"])
        ]
        return {
            "converged": self.converged,
            "diagnosis": self.diagnosis,
            **plain(self.values),
            "errors": plain(self.errors),
            "unconstrained": self.unconstrained,
            "kind": about["kind"],
            "mode": int(about["pulsation_mode"]),
            **plain(
                {name: about[name] for name in ("period_days", "period_change", "epoch", "misfit")}
            ),
            "cycles": int(about["cycles"]),
            "residuals": records,
            "warnings": [{"name": it.name, "text": it.text} for it in self.warnings],
        }

    def __str__(self) -> str:
        report = self.report()
        change = f", changing by {rate:+.3g} s a year" if (rate := report["period_change"]) else ""
        verdict = "A" if self.converged else "NOT CONVERGED: the least bad"
        star = f"{report['kind']} of {report['period_days']:.7g} d in mode {report['mode']}"
        lines = [f"{verdict} {star}{change}"]
        for name, value in self.values.items():
            if np.isfinite(value):
                error = self.errors[name]
                digits = max(1 - int(np.floor(np.log10(error))), 0) if error else 0
                text = (
                    f"{value:.{digits}f} +- {error:.{digits}f}" if error else f"{value:.5g} (fixed)"
                )
                lines.append(
                    f"  {name:18} {text}{' (unconstrained)' * (name in self.unconstrained)}"
                )
        lines.append("  residuals of the fit, and of its bare cycle:")
        lines += [
            f"    {it['band']:16} {it['rms']:.3g}, {it['rms_of_cycle']:.3g} {it['units']}"
            + f" in {it['points']} points"
            + f", without {it['outliers']} outliers" * bool(it["outliers"])
            for it in report["residuals"]
        ]
        return "\n".join(lines)

    __repr__ = __str__

    def write(self, path: PathLike) -> None:
        """A netCDF file. A failure leaves an earlier one whole."""
        try:
            # SciPy's classic format, since the netCDF library cannot be used from two threads.
            write_whole(Path(path).expanduser(), bytes(self._data.to_netcdf(engine="scipy")))
        except OSError as error:
            raise FileError(f"cannot write '{path}': {error.strerror}") from error

    @classmethod
    def read(cls, path: PathLike) -> "StarFit":
        import xarray

        try:
            content = Path(path).expanduser().read_bytes()
        except OSError as error:
            raise FileError(f"cannot read '{path}': {error.strerror}") from error
        try:
            if content.startswith(b"CDF"):
                data = xarray.load_dataset(io.BytesIO(content), engine="scipy")
            else:  # as another program may have saved it
                data = xarray.load_dataset(Path(path).expanduser(), engine="netcdf4")
        except (OSError, RuntimeError, ValueError, TypeError, LookupError) as error:
            raise InputError(f"'{path}' is damaged, or no netCDF file") from error
        if data.attrs.get("format") != FORMAT:
            raise InputError(f"'{path}' holds no fit")
        if data.attrs.get("format_version") != FORMAT_VERSION:
            raise InputError(f"'{path}' was written by a later version of twocol")
        for variable in data.variables.values():
            variable.encoding = {}
        return cls(data)
