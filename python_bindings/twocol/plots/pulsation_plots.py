"""Pictures of linear modes and of pulsation runs."""

import numpy as np
from matplotlib.figure import Figure

from twocol.plots.convection_plots import FLUX_LABEL
from twocol.plots.model_file import DAY, KM, Array, InputError, Model
from twocol.plots.style import BLACK, BLUE, GREY, RED, line, panels, zero_line

TEMPERATURE_LABEL = r"$\log_{10}\,T$ [K]"
ISOTHERMS = (1e4, 2e4, 5e4)  # K; near the ionisation of H, He I and He II
WORK_PARTS = {
    "mode_work": "total",
    "mode_work_gas": "gas",
    "mode_work_turbulent": "turbulent",
    "mode_work_viscous": "viscous",
    "mode_work_radiation": "radiation",
}


def require(model: Model, variable: str, what: str, command: str) -> None:
    if variable not in model:
        raise InputError(
            f"'{model.path}' holds no {what}; 'twocol {command}' writes a file that does"
        )


def modes(model: Model) -> Figure:
    """A row a mode: its displacement, and its work integral from the base."""
    require(model, "mode_period", "modes", "modes -o")
    count = len(model["mode_period"])
    figure, rows = panels(count, 2, (7.2, 1.2 + 1.6 * count), sharex="col", squeeze=False)
    radius = model["radius"] / model.scalar("photosphere_radius")
    depth = np.interp(model.radius, model.cell_radius, np.log10(model["temperature"]))
    for mode, (shape, work) in enumerate(rows):
        shape.plot(radius, model["mode_radius_real"][mode], label="real part", **line(0))
        shape.plot(radius, model["mode_radius_imag"][mode], label="imaginary part", **line(1))
        shape.set_ylabel(r"$\delta r\,/\,r$")
        shape.set_title(f"Mode {mode}: period {model['mode_period'][mode] / DAY:.4g} d")
        for index, (name, label) in enumerate(WORK_PARTS.items()):
            work.plot(depth, model[name][mode], label=label, **line(index))
        work.set_ylabel("Work integral")
        growth = f"{model['mode_growth'][mode]:+.3g}".replace("-", "\N{MINUS SIGN}")
        work.set_title(f"Growth {growth} per period")
        zero_line(shape)
        zero_line(work)
    rows[0, 0].legend()
    rows[0, 1].legend(loc="upper left", bbox_to_anchor=(1, 1), handlelength=1.8)
    rows[-1, 0].set(xlabel=r"$r\,/\,R_\mathrm{phot}$", xlim=(radius[0], radius[-1]))
    rows[-1, 1].set(xlabel=TEMPERATURE_LABEL, xlim=(depth[0], depth.min()))
    figure.align_ylabels()
    return figure


def period_of(model: Model) -> float:
    """That of the last whole cycle, or else the linear one, in seconds."""
    if "cycle_period" in model:
        return float(model["cycle_period"][-1])
    return model.scalar("linear_period")


def phase_of(model: Model, time: Array) -> Array:
    """Zero at the greatest light within the last period."""
    period, times = period_of(model), model["sample_time"]
    last = times >= times[-1] - period
    brightest = float(times[last][np.argmin(model["sample_magnitude"][last])])
    return (time - brightest) / period


def solved_cycle(model: Model) -> Figure:
    """Its one period twice on the left, and its multipliers on the right."""
    figure, _ = panels(size=(7.2, 4.6))
    figure.clear()
    axes = figure.subplot_mosaic("lm;vm", gridspec_kw={"width_ratios": (3, 2)})
    light, velocity, circle = axes["l"], axes["v"], axes["m"]
    own, whole = phase_of(model, model["sample_time"]), np.linspace(-0.5, 1.5, 801)

    def twice(name: str) -> Array:
        return np.asarray(np.interp(whole, own, model[name], period=1))

    for k, (label, suffix) in enumerate((("bolometric", ""), ("V", "_V"), ("I", "_I"))):
        light.plot(whole, twice(f"sample_magnitude{suffix}"), label=label, **line(k))
    light.invert_yaxis()
    light.set(ylabel="Absolute magnitude", title=f"Period {period_of(model) / DAY:.4g} d")
    light.set(xlim=(-0.5, 1.5), xticklabels=[])
    light.margins(y=0.22)
    light.legend(ncol=3, loc="lower center", borderpad=0, columnspacing=1)
    velocity.plot(whole, twice("sample_radial_velocity") / KM, color=BLACK)
    velocity.set(xlabel="Phase from greatest light", ylabel="Radial velocity [km s$^{-1}$]")
    velocity.set_xlim(-0.5, 1.5)
    zero_line(velocity)

    angle = np.linspace(0, 2 * np.pi, 200)
    circle.plot(np.cos(angle), np.sin(angle), color=GREY, linewidth=0.7)
    parts = (model.variables.get(f"multiplier_{part}", ()) for part in ("real", "imag", "mode"))
    for real, imag, mode in zip(*parts, strict=True):
        circle.plot([real, real], [imag, -imag], "o", ms=4, color=GREY if mode < 0 else RED)
        if mode >= 0:
            circle.annotate(f"{mode:.0f}", (real, imag), (-9, -9), textcoords="offset points")
    if "orbit_stability" in model.variables:
        state = ("Unstable", "Undecided", "Stable")[round(model.scalar("orbit_stability")) + 1]
    else:  # a file of release 0.2.0
        state = "Stable" if model.scalar("orbit_is_stable") else "Unstable"
    circle.set(aspect="equal", title=state, xlabel="Floquet multipliers, by mode")
    figure.align_ylabels()
    return figure


def curves(model: Model) -> Figure:
    """The last two periods on the left, and the whole run on the right."""
    require(model, "sample_time", "pulsation run", "pulsate")
    if "orbit_period" in model and model.scalar("periods_done") == 0:
        return solved_cycle(model)
    figure, ((light, amplitude), (velocity, growth)) = panels(2, 2, (7.2, 4.8), sharex="col")
    time, period = model["sample_time"], period_of(model)
    last = time >= time[-1] - 2 * period
    phase = phase_of(model, time[last])
    phase -= np.floor(phase[0] + 0.5)

    light.plot(phase, model["sample_magnitude"][last], color=BLACK)
    light.invert_yaxis()
    light.set(ylabel=r"$M_\mathrm{bol}$ [mag]", title=f"Period {period / DAY:.4g} d")
    velocity.plot(phase, model["sample_radial_velocity"][last] / KM, color=BLUE)
    velocity.set(xlabel="Phase from greatest light", ylabel="Radial velocity [km s$^{-1}$]")
    for axes in (light, velocity):
        axes.margins(x=0)
    zero_line(velocity)

    state = "Limit cycle" if model.scalar("limit_cycle") else "No limit cycle yet"
    amplitude.set(ylabel="Light amplitude [mag]", title=state)
    if "cycle_period" in model:
        cycle = np.arange(1, len(model["cycle_period"]) + 1)
        marks = {"marker": ".", "markersize": 4 if len(cycle) < 60 else 0, "linewidth": 0.9}
        amplitude.plot(cycle, model["cycle_light_amplitude"], color=BLACK, **marks)
        # The first cycle has none before it to grow from.
        growth.plot(cycle[1:], model["cycle_growth"][1:], color=BLACK, label="measured", **marks)
        amplitude.set_ylim(0, 1.1 * model["cycle_light_amplitude"].max())
        growth.set_xlim(0, len(cycle) + 1)
        growth.locator_params(axis="x", integer=True)
    else:
        note = "no whole cycle"
        amplitude.text(0.5, 0.5, note, color=GREY, ha="center", transform=amplitude.transAxes)
    growth.axhline(model.scalar("linear_growth"), color=RED, linestyle="--", label="linear")
    growth.set(xlabel="Cycle", ylabel="Growth per cycle")
    zero_line(growth)
    growth.legend()
    figure.align_ylabels()
    return figure


def phase(model: Model) -> Figure:
    """The convective flux in the last period, against the mass above, which moves with the gas."""
    require(model, "phase_time", "pulsation run", "pulsate")
    if len(model["phase_time"]) < 2:
        raise InputError(f"the run in '{model.path}' is too short to plot against phase")
    figure, (light, axes) = panels(
        2, size=(6.0, 5.2), sharex=True, gridspec_kw={"height_ratios": (1, 3.5)}
    )
    phases = phase_of(model, model["phase_time"])
    phases -= np.floor(phases[0] + 0.5)
    magnitude = np.interp(model["phase_time"], model["sample_time"], model["sample_magnitude"])
    light.plot(phases, magnitude, color=BLACK)
    light.invert_yaxis()
    light.set_ylabel(r"$M_\mathrm{bol}$ [mag]")

    # The grid moves, so all phases go onto one scale of depth. The top face has no mass above.
    mass = np.log10(model["phase_mass_above"][:, -2::-1] / model.attributes["mass"])
    flux = model["phase_convective_luminosity"][:, -2::-1] / model.attributes["luminosity"]
    temperature = model["phase_temperature"][:, -2::-1]
    reach = max(float(np.abs(flux).max()), 1e-4)
    in_view = (np.abs(flux) > 0.01 * reach) | (temperature < max(ISOTHERMS))
    photosphere = np.abs(temperature - model.attributes["teff"]).argmin(axis=1)
    top = min(row[face] for row, face in zip(mass, photosphere, strict=True))
    depth = np.linspace(top - 0.3, mass[in_view].max() + 0.3, 400)

    def resampled(values: Array) -> Array:
        return np.array([np.interp(depth, *row) for row in zip(mass, values, strict=True)]).T

    scale = {"cmap": "RdBu_r", "vmin": -reach, "vmax": reach}
    mesh = axes.pcolormesh(
        phases, depth, resampled(flux), shading="gouraud", rasterized=True, **scale
    )
    isotherms = axes.contour(
        phases, depth, resampled(temperature), ISOTHERMS, colors="0.2", linewidths=0.6
    )
    axes.clabel(isotherms, fmt="%.0f K", fontsize=8)
    axes.set(xlim=(phases[0], phases[-1]), ylim=(depth[-1], depth[0]))
    axes.set(xlabel="Phase from greatest light", ylabel=r"$\log_{10}$ (mass above / $M$)")
    figure.colorbar(mesh, ax=axes, label=FLUX_LABEL)
    return figure
