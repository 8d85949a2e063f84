"""Pictures of models, modes, pulsation runs and grids."""

from twocol.plots.model_file import InputError
from twocol.plots.plot import draw

__all__ = ["InputError", "draw"]
