"""Names stars, and tells models apart by the parameters that differ."""

import re
from collections.abc import Sequence

from twocol.plots.model_file import SOLAR_LUMINOSITY, SOLAR_MASS, Model

# Parameter: its symbol, its unit, and that unit in cgs.
SYMBOLS = {
    "mass": ("$M$", r" $M_\odot$", SOLAR_MASS),
    "luminosity": ("$L$", r" $L_\odot$", SOLAR_LUMINOSITY),
    "teff": (r"$T_\mathrm{eff}$", " K", 1),
    "x": ("$X$", "", 1),
    "z": ("$Z$", "", 1),
    "cell_size": ("$D$", " $H_{p0}$", 1),
    "cells": ("$N$", "", 1),
    "updraft_fraction": ("$cf_1$", "", 1),
    "lambda": (r"$\lambda$", "", 1),
}
SWITCHES = {"paper_advection", "match_teff"}
MOST_NAMED = 5  # enough for M, L, Teff, X and Z
SOURCES = ("gas", "opacity")  # what else makes models differ
OUTCOMES = {"converged", "left_gas_range", "left_opacity_range"}


def plain(text: object) -> str:
    """Keeps matplotlib from reading mathematics into it."""
    return str(text).replace("$", r"\$")


def parameters(model: Model) -> dict[str, float]:
    values = {
        name: float(value)
        for name, value in model.attributes.items()
        if not isinstance(value, str) and name not in OUTCOMES
    }
    values.pop("cell_size" if values["cells"] > 0 else "cells")  # only one is in force
    return values


def setting(name: str, value: float) -> str:
    if name in SWITCHES:
        return f"{name} = {'true' if value else 'false'}"
    symbol, unit, scale = SYMBOLS.get(name, (name, "", 1))
    return f"{symbol} = {value / scale:.6g}{unit}"


def star_name(model: Model) -> str:
    mass = model.attributes["mass"] / SOLAR_MASS
    luminosity = float(f"{model.attributes['luminosity'] / SOLAR_LUMINOSITY:.4g}")
    return rf"{mass:.3g} $M_\odot$, {luminosity:g} $L_\odot$, {model.attributes['teff']:.0f} K"


def distinguish(models: Sequence[Model]) -> list[str]:
    """A label for each model. File names serve where the parameters do not."""
    tables = [parameters(model) for model in models]
    differing = [name for name in tables[0] if len({table.get(name) for table in tables}) > 1]
    differing += sorted({name for table in tables for name in table} - tables[0].keys())
    labels = [
        ", ".join(setting(name, table[name]) for name in differing if name in table)
        for table in tables
    ]
    sources = {tuple(model.attributes.get(name) for name in SOURCES) for model in models}
    if len(set(labels)) < len(labels) or len(sources) > 1 or not 0 < len(differing) <= MOST_NAMED:
        unique = len({model.path.name for model in models}) == len(models)
        labels = [plain(model.path.name if unique else model.path) for model in models]
        labels = [re.sub("^_", " _", label) for label in labels]  # or the legend would hide it
    return [
        label if model.converged else f"{label} (not converged)"
        for label, model in zip(labels, models, strict=True)
    ]
