"""Pictures of convection against radius."""

from collections.abc import Sequence

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from twocol.plots.labels import distinguish, star_name
from twocol.plots.model_file import KM, SOLAR_RADIUS, Array, Model
from twocol.plots.style import BLACK, BLUE, GREEN, GREY, RED, line, panels, zero_line

RADIUS_LABEL = r"Radius [$R_\odot$]"
FLUX_LABEL = r"$L_\mathrm{conv}\,/\,L$"
BELOW_IONISATION = 1e5  # K; helium is fully ionised there


def inner_edge(model: Model) -> float:
    """The radius, in Rsun, from which to show the convection or else the ionisation zones."""
    bottom = model.scalar("overshoot_bottom") / SOLAR_RADIUS
    if bottom == 0:
        bottom = model.cell_radius[np.argmax(model["temperature"] < BELOW_IONISATION)]
    return float(max(bottom - 0.15 * (model.radius[-1] - bottom), model.radius[0]))


def frame(axes: Axes, models: Sequence[Model]) -> float:
    """Sets the radial axis, and returns where it starts."""
    start = min(inner_edge(model) for model in models)
    axes.set_xlim(start, max(model.radius[-1] for model in models))
    axes.set_xlabel(RADIUS_LABEL)
    return start


def outside(start: float, radius: Array, values: Array) -> tuple[Array, Array]:
    """The part of a curve that is in view, so that the rest does not set the scale."""
    first = max(int(np.searchsorted(radius, start)) - 1, 0)
    return radius[first:], values[first:]


def span_at_least(axes: Axes, span: float) -> None:
    """Keeps the rounding errors of a radiative star from filling the panel."""
    low, high = axes.get_ylim()
    if high - low < span:
        axes.set_ylim((low + high - span) / 2, (low + high + span) / 2)


def zones_of(model: Model) -> list[tuple[str, str, float, float]]:
    """The name, colour, bottom and top of the overshoot and of the convection zone."""
    names = ("overshoot_bottom", "convection_zone_bottom", "convection_zone_top")
    overshoot, bottom, top = (model.scalar(name) / SOLAR_RADIUS for name in names)
    zones = [
        ("overshoot", "#EAF2F8", overshoot, bottom),
        ("convection zone", "#FDF1E3", bottom, top),
    ]
    return zones if top > 0 else []


def shade_zones(axes: Axes, model: Model) -> None:
    for _, colour, bottom, top in zones_of(model):
        axes.axvspan(bottom, top, color=colour, linewidth=0, zorder=0)


def name_zones(axes: Axes, model: Model) -> None:
    """Above the panel, where no curve runs."""
    left, right = axes.get_xlim()
    place = {"ha": "center", "va": "bottom", "transform": axes.get_xaxis_transform()}
    for name, _, bottom, top in zones_of(model):
        if top - bottom > 0.12 * (right - left):
            axes.text((bottom + top) / 2, 1.02, name, color="0.3", fontsize=10, **place)


def zone(model: Model) -> Figure:
    figure, (flux, heat, flow) = panels(3, size=(6.0, 6.6), sharex=True)
    start = frame(flow, [model])
    faces, cells = model.radius, model.cell_radius

    flux.plot(*outside(start, faces, model.flux("convective")), color=BLACK)
    flux.set_ylabel(FLUX_LABEL)

    contrast = outside(start, cells, model["temperature_contrast"])
    curves = heat.plot(*contrast, color=BLACK, label="temperature contrast")
    heat.set_ylabel(r"$T_\mathrm{up} - T_\mathrm{down}$ [K]")
    twin = heat.twinx()
    entropy = outside(start, cells, model["entropy"] / 1e9)
    curves += twin.plot(*entropy, "--", color=GREEN, label="entropy")
    twin.set_ylabel(r"Entropy [$10^9$ erg g$^{-1}$ K$^{-1}$]", color=GREEN)
    heat.legend(handles=curves, loc="center left")

    for radius, name, label, colour, dashes in (
        (faces, "velocity_up", "updraft", RED, "--"),
        (faces, "velocity_down", "downdraft", BLUE, "-."),
        (cells, "velocity_horizontal", "horizontal", BLACK, "-"),
    ):
        flow.plot(*outside(start, radius, model[name] / KM), dashes, color=colour, label=label)
    flow.set_ylabel("Velocity [km s$^{-1}$]")
    flow.legend(loc="lower center", ncol=3)
    low, high = flow.get_ylim()
    flow.set_ylim(low - 0.15 * (high - low), high)

    for axes, span in ((flux, 1e-4), (heat, 1.0), (flow, 1e-2)):
        zero_line(axes)
        shade_zones(axes, model)
        span_at_least(axes, span)
    name_zones(flux, model)
    figure.align_ylabels()
    return figure


def parts(model: Model) -> Figure:
    figure, axes = panels()
    start = frame(axes, [model])
    for part, label, colour, dashes in (
        ("convective", "sum: convective flux", BLACK, "-"),
        ("internal", "internal energy", RED, "--"),
        ("work", "work against pressure", GREEN, ":"),
        ("kinetic", "kinetic energy", BLUE, "-."),
    ):
        curve = outside(start, model.radius, model.flux(part))
        axes.plot(*curve, dashes, color=colour, label=label)
    zero_line(axes)
    span_at_least(axes, 1e-4)
    axes.set_ylabel("Luminosity / $L$")
    axes.legend()
    return figure


def conservation(models: Sequence[Model]) -> Figure:
    """One panel a model, since their errors can differ by many powers of ten."""
    size = (6.0, 1.6 + 1.8 * len(models))
    figure, column = panels(len(models), size=size, sharex=True, squeeze=False)
    start = frame(column[-1, 0], models)
    for axes, model, label in zip(column[:, 0], models, distinguish(models), strict=True):
        axes.plot(*outside(start, model.radius, model.flux("total") - 1), color=BLACK)
        zero_line(axes)
        axes.set_ylabel(r"$L_\mathrm{total}\,/\,L - 1$")
        if len(models) > 1:
            axes.set_title(label, loc="right")
        if not model.scalar("stationary"):
            note = "not stationary: the flux need not be constant"
            axes.text(0.03, 0.9, note, color=GREY, transform=axes.transAxes)
    figure.align_ylabels()
    return figure


def overlay(models: Sequence[Model], labels: Sequence[str] = ()) -> Figure:
    """Different stars are drawn against the radius over that of their photosphere."""
    figure, axes = panels()
    one_star = len({star_name(model) for model in models}) == 1
    units = [1 if one_star else m.scalar("photosphere_radius") / SOLAR_RADIUS for m in models]
    start = min(inner_edge(model) / unit for model, unit in zip(models, units, strict=True))
    for index, label in enumerate(labels or distinguish(models)):
        radius, flux = models[index].radius / units[index], models[index].flux("convective")
        axes.plot(*outside(start, radius, flux), label=label, **line(index))
    axes.margins(x=0)
    axes.set_xlim(left=start)
    axes.set_xlabel(RADIUS_LABEL if one_star else r"$r\,/\,R_\mathrm{phot}$")
    axes.set_ylabel(FLUX_LABEL)
    axes.legend(handles=list(axes.lines))
    zero_line(axes)
    span_at_least(axes, 1e-4)
    return figure
