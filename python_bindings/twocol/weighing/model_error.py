"""How wrong a preset's cycles may be: its calibration's spread, and what real stars add."""

import json
from dataclasses import dataclass, replace
from pathlib import Path

import numpy as np

from twocol.units import Array

FOLDER = Path(__file__).absolute().parents[1] / "presets"
NEWEST = "calibrated-0.3"
# The first and last harmonic of each group that shares a size.
HARMONICS = {"1": (1, 1), "2": (2, 2), "3": (3, 3), "4": (4, 6), "7": (7, 12)}


@dataclass(frozen=True, eq=False)
class ModelError:
    """`sizes` are those of the discrepancy, as tools/calibrations/learn_discrepancy.py names them."""

    constants: list[str]
    spread: Array  # [constant, k]: the logarithms change by this times unit Gaussians
    sizes: dict[str, float]
    mass_excess: float  # ln of the model's mass over a classical Cepheid's, at one radius and period

    @classmethod
    def of(cls, preset: str) -> "ModelError":
        """A preset without an ensemble borrows the discrepancy of the newest."""
        learnt = json.loads((FOLDER / f"{NEWEST}.json").read_text())
        names, spread = [], np.zeros((0, 0))
        if preset == NEWEST:
            lines = (FOLDER / f"{preset}.tsv").read_text().splitlines()
            names, *rows = (line.split("\t") for line in lines if not line.startswith("#"))
            spread = np.linalg.cholesky(np.cov(np.log(np.array(rows[1:], dtype=float)).T))
        return cls(names, spread, learnt["sizes"], learnt["mass_excess"])

    def for_synthetic_stars(self) -> "ModelError":
        """Only what another grid would change stays."""
        sizes = {name: size / 8 for name, size in self.sizes.items()}
        return replace(self, sizes=sizes, mass_excess=0)

    def with_shapes_times(self, factor: float) -> "ModelError":
        sizes = {name: it * (factor if is_shape(name) else 1) for name, it in self.sizes.items()}
        return replace(self, sizes=sizes)


def is_shape(group: str) -> bool:
    return group.startswith(("heat_", "motion_", "band_"))
