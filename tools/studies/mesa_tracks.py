"""Draws the manual's figure of one star's track in MESA, with and without twocol."""

import argparse
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from twocol.plots.style import BLUE, GREY, panels, save


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("stock", type=Path, help="history.data of the run without twocol")
    parser.add_argument("coupled", type=Path, help="history.data of the run with it")
    parser.add_argument("-o", "--output", type=Path, required=True)
    arguments = parser.parse_args()

    figure, (track, burning) = panels(1, 2, (8.0, 3.6))
    for path, colour, label in (
        (arguments.stock, GREY, "Mixing length"),
        (arguments.coupled, BLUE, "twocol"),
    ):
        history: NDArray[Any] = np.genfromtxt(path, skip_header=5, names=True)
        track.plot(history["log_Teff"], history["log_L"], color=colour, label=label)
        late = history[history["center_h1"] < 1e-8]
        late = late[late["log_Teff"] < 3.9]
        burning.plot(late["star_age"] / 1e6, 10 ** late["log_Teff"], color=colour)
    track.invert_xaxis()
    track.set(xlabel=r"log $T_\mathrm{eff}$ [K]", ylabel=r"log $L$ [$L_\odot$]")
    track.legend(loc="upper left")
    burning.set(xlabel="Age [Myr]", ylabel=r"$T_\mathrm{eff}$ [K]")
    save(figure, arguments.output, dpi=130)


if __name__ == "__main__":
    main()
