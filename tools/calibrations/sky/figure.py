"""The manual's figure of the models over the sky."""

from pathlib import Path

import numpy as np

from twocol.plots.style import BLUE, GREY, RED, panels, save

from .judge import Judged
from .observed import Population, column, read_table

COLUMNS = {"amp": "amp_I", "R21": "R21", "phi21": "phi21"}
LABELS = {"amp": "Amplitude in I [mag]", "R21": "$R_{21}$", "phi21": r"$\phi_{21}$ [rad]"}


def shown(figure: str, values: list[float]) -> list[float]:
    """Phases start at 2 rad, where there are few stars."""
    return [(it - 2) % (2 * np.pi) + 2 for it in values] if figure == "phi21" else values


def draw(data: Path, clouds: dict[str, list[Judged]], path: Path) -> None:
    tables = ("ogle4_lmc_fundamental", "ogle3_lmc_overtone_smc_both")
    rows = [row for name in tables for row in read_table(data / f"observations/ogle/{name}.tsv")]
    figure, grid = panels(3, 2, (9.0, 7.5), sharex=True, sharey="row")
    axes = grid.ravel()
    for k, (field, stars) in enumerate(clouds.items()):
        own = [row for row in rows if field in row["id"] and float(row["P"]) > 0.9]
        axes[k].set(
            title=field + ("" if field == "LMC" else ", not fitted"), xscale="log", xlim=(0.25, 40)
        )
        axes[4 + k].set(
            xlabel="Period [d]", xticks=[0.3, 1, 3, 10, 30], xticklabels=[0.3, 1, 3, 10, 30]
        )
        for panel, name in zip(axes[k::2], COLUMNS, strict=True):
            seen = shown(name, list(column(own, COLUMNS[name])))
            panel.scatter(
                column(own, "P"), seen, s=2, c=GREY, alpha=0.35, linewidths=0, label="OGLE"
            )
            for kind in ("RRab", "RRc") if field == "LMC" else ():
                sky = Population(data, field, kind)
                low, high = (column(sky.bins, f"{name}_{share}") for share in (16, 84))
                panel.fill_between(
                    10**sky.log_periods, low, high, color=GREY, alpha=0.4, linewidth=0
                )
            for kinds, colour, label in (
                (("F", "RRab"), RED, "Fundamental"),
                (("1", "RRc"), BLUE, "Overtone"),
            ):
                chosen = [it for it in stars if it.sigmas and it.star.kind in kinds]
                values = shown(name, [it.light(name) for it in chosen])
                panel.scatter([it.period for it in chosen], values, s=18, c=colour, label=label)
            if k == 0:
                panel.set(ylabel=LABELS[name])
    axes[0].set(ylim=(0, 1))
    axes[2].set(ylim=(0, 0.65))
    axes[1].legend(loc="upper left")
    save(figure, path, 110)
