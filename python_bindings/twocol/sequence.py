"""The finished cycles of a table's stars, as first guesses for their neighbours."""

from collections import deque

import numpy as np

from twocol.envelope import Envelope
from twocol.units import Array

MOST_KEPT = 200  # a checkpoint takes about half a megabyte


def place_of(star: Envelope) -> Array:
    """Coordinates in which a neighbour is of use up to a distance of 1."""
    place = np.empty(4)
    star._handle.call("sequence_place", place)
    return place


class Sequence:
    def __init__(self) -> None:
        self._finished: deque[tuple[Array, bytes]] = deque(maxlen=MOST_KEPT)

    def add(self, place: Array, checkpoint: bytes) -> None:
        self._finished.append((place, checkpoint))

    def nearest(self, place: Array) -> bytes | None:
        """The checkpoint of the nearest star that is near enough."""
        near = ((np.linalg.norm(other - place), saved) for other, saved in self._finished)
        distance, checkpoint = min(near, default=(1, None))
        return checkpoint if distance < 1 else None
