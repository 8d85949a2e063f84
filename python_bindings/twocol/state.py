"""What can be read from an envelope, once it has been loaded or computed."""

import math
from ctypes import c_size_t
from types import SimpleNamespace
from typing import TYPE_CHECKING, Any

import numpy as np

from twocol import results, structs
from twocol.errors import InputError, OrderError, TwocolWarning
from twocol.library import PathLike, c_path
from twocol.settings import Settings
from twocol.units import Array, number

if TYPE_CHECKING:
    import xarray


class State(Settings):
    """The part of `Envelope` that changes nothing."""

    def to_xarray(self) -> "xarray.Dataset":
        """All results, in cgs, with the names, units and attributes of the netCDF file."""
        with self._handle.lock:
            return results.dataset(self._handle)

    def __getitem__(self, name: str) -> Any:
        """One result, in cgs: a float or an array."""
        values = results.fetch(self._handle, name)
        return values if values.ndim else float(values)

    __iter__ = None  # __getitem__ would otherwise make it look like a sequence

    def __contains__(self, name: str) -> bool:
        try:
            results.describe(self._handle, name)
        except (InputError, OrderError):
            return False
        return True

    def on_host(self, name: str) -> Array:
        """A result on the mesh of the last `Host` or model that was given, in its order."""
        with self._handle.lock:
            values = np.empty(self._handle.output(c_size_t, "host_length", str(name)))
            self._handle.call("fetch_on_host", name, values, values.size)
        return values

    @property
    def response(self) -> SimpleNamespace:
        """The base's pressure and temperature, the surface, and their derivatives, in cgs."""
        return SimpleNamespace(**self._handle.output(structs.Response, "fetch_response").as_dict())

    def look_up(self, mass: Any) -> SimpleNamespace:
        """The convection at the face that encloses so many grams: the fields of twocol_face."""
        grams = number("mass", mass, "g")
        if not 0 <= grams < math.inf:
            raise InputError(f"mass must be finite and not negative, not {grams}")
        with self._handle.lock:
            results.describe(self._handle, "radius")  # a look-up has no message of its own
            return SimpleNamespace(**self._handle.output(structs.Face, "look_up", grams).as_dict())

    @property
    def warnings(self) -> list[TwocolWarning]:
        """The reasons not to trust the present results."""
        return results.doubts(self._handle)

    def write(self, path: PathLike) -> None:
        """Writes the netCDF file that the command writes, and that `read` opens."""
        self._handle.call("write", c_path(path))

    def write_gyre(self, path: PathLike) -> None:
        """Writes the mean structure as a GYRE model."""
        self._handle.call("write_gyre", c_path(path))
