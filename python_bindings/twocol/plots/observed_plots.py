"""Models against observations: one star's curve, and a catalogue's Fourier parameters."""

from collections.abc import Sequence
from pathlib import Path

import numpy as np
from matplotlib.figure import Figure

from twocol.plots.labels import plain
from twocol.plots.model_file import DAY, KM, Array, InputError, Model
from twocol.plots.pulsation_plots import period_of, phase_of, require
from twocol.plots.style import GREY, RED, panels
from twocol.plots.tables import Table, read_table

PROJECTION_FACTOR = 1.27  # pulsation velocity over observed; that of delta Cephei (Merand 2005)
MOST_TRIAL_PERIODS = 200_000
VELOCITY_NAMES = ("rv", "vrad", "velocity")


def model_curve(model: Model, band: str) -> tuple[Array, Array]:
    """Phase and value in the last period."""
    require(model, "sample_time", "pulsation run", "pulsate")
    if band == "RV":
        values = model["sample_radial_velocity"] / KM / PROJECTION_FACTOR
    elif f"sample_magnitude_{band}" in model:
        values = model[f"sample_magnitude_{band}"]
    else:
        raise InputError(f"'{model.path}' has no curve in {band}: 'cycle --bands' adds bands")
    time = model["sample_time"]
    last = time > time[-1] - period_of(model)
    return phase_of(model, time[last]), values[last]


def best_period(time: Array, values: Array, guess: float) -> float:
    """The strongest within 15 % of the guess."""
    trials = min(int(3 * np.ptp(time) / guess) + 50, MOST_TRIAL_PERIODS)
    frequencies = np.linspace(0.85, 1.15, trials) / guess
    swing = values - values.mean()
    best = max(frequencies, key=lambda f: float(abs(swing @ np.exp(2j * np.pi * f * time))))

    def misfit(frequency: float) -> float:
        angles = 2 * np.pi * frequency * np.outer(time, range(4))
        series = np.hstack([np.cos(angles), np.sin(angles)])
        return float(np.std(series @ np.linalg.lstsq(series, swing, rcond=None)[0] - swing))

    near = best + (frequencies[1] - frequencies[0]) * np.linspace(-2, 2, 81)
    return 1 / float(min(near, key=misfit))


def chosen_rows(table: Table, band: str) -> list[bool]:
    if len(set(table.texts("id", "star") or [])) > 1:
        raise InputError(f"'{table.path}' holds several stars; give the rows of one")
    labels = table.texts("band", "filter", "quantity")
    wanted = VELOCITY_NAMES if band == "RV" else (band.lower(),)
    if labels is None:
        return [True] * len(table.rows)
    return [label.lower().split("_")[0] in wanted for label in labels]


def observed_curve(model: Model, path: Path, band: str | None, period: float | None) -> Figure:
    """The model is moved in phase and in zero point to fit, and is not scaled."""
    table = read_table(path, ("time", "value", "error"))
    band = band or ("RV" if table.texts(*VELOCITY_NAMES) else "I")
    model_phase, model_values = model_curve(model, band)
    values = table.required("value", *(VELOCITY_NAMES if band == "RV" else ("mag", band)))
    time = table.required("phase", "time", "mjd", "hjd", "bjd", "jd", "t")
    usable = np.array(chosen_rows(table, band)) & np.isfinite(time + values)
    if usable.sum() < 10:
        raise InputError(f"'{path}' has fewer than ten points in {band}; see --band")
    time, values = time[usable], values[usable]
    label = plain(path.name)
    if "phase" not in table.names:
        time = time - time.min()
        period = period or best_period(time, values, period_of(model) / DAY)
        time, label = time / period, f"{label}, {period:.6g} d"

    def curve(phase: Array) -> Array:
        return np.asarray(np.interp(phase, model_phase, model_values, period=1))

    shift = min(np.linspace(0, 1, 500), key=lambda s: float(np.std(values - curve(time - s))))
    offset = np.mean(values - curve(time - shift))
    figure, axes = panels()
    phase, whole = (time - shift) % 1, np.linspace(0, 2, 801)
    axes.plot(np.append(phase, phase + 1), np.tile(values, 2), ".", color=GREY, ms=3, label=label)
    axes.plot(
        whole, curve(whole) + offset, color=RED, label=f"model, {period_of(model) / DAY:.4g} d"
    )
    quantity = "Radial velocity [km s$^{-1}$]" if band == "RV" else f"{plain(band)} [mag]"
    axes.set(xlabel="Phase from greatest light", ylabel=quantity, xlim=(0, 2))
    if band != "RV":
        axes.invert_yaxis()
    axes.legend()
    return figure


def fourier_diagram(summaries: Sequence[Path], catalogue: Path | None, band: str) -> Figure:
    """Of the limit cycles of grids, against the period."""
    quantities = {
        "amplitude_mag": (f"Range in {plain(band)} [mag]", "amplitude", "amp", f"{band}_amp"),
        "r21": ("$R_{21}$", "r21"),
        "phi21": (r"$\varphi_{21}$ [rad]", "phi21"),
        "phi31": (r"$\varphi_{31}$ [rad]", "phi31"),
    }
    figure, grid = panels(2, 2, (7.2, 5.2), sharex=True)

    def draw(period: Array, columns: Sequence[Array | None], **style: object) -> None:
        for axes, key, values in zip(grid.flat, quantities, columns, strict=True):
            if values is not None:
                lowest = 2.5 if key == "phi21" else 0  # where few stars lie
                wrapped = (values - lowest) % (2 * np.pi) + lowest if "phi" in key else values
                axes.plot(period, wrapped, linestyle="none", **style)

    if catalogue is not None:
        table = read_table(catalogue)
        logarithm = table.numbers("logP")
        period = table.required("period", "P", "P_1") if logarithm is None else 10**logarithm
        columns = [
            table.numbers(*names, *(f"{n}_50" for n in names)) for _, *names in quantities.values()
        ]
        if all(column is None for column in columns):
            raise InputError(f"'{catalogue}' needs a column named amplitude, R21, phi21 or phi31")
        draw(period, columns, marker=".", ms=3, color=GREY, label=plain(catalogue.name))
    for summary in summaries:
        table = read_table(summary)
        if table.texts("cycle_period_days") is None:
            raise InputError(f"'{summary}' has no limit cycles, which 'twocol grid --cycles' finds")
        models = [table.required(f"{band}_{key}") for key in quantities]
        draw(
            table.required("cycle_period_days"), models, marker="o", ms=4, color=RED, label="models"
        )
    for axes, (label, *_) in zip(grid.flat, quantities.values(), strict=True):
        axes.set(ylabel=label, xscale="log")
    for axes in grid[1]:
        axes.set_xlabel("Period [d]")
    grid[0, 0].legend()
    return figure
