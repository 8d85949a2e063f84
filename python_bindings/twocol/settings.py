"""An envelope's parameters, gas and opacity: what the next computation will use."""

import ctypes
import os
from collections.abc import Callable, Iterable
from pathlib import Path
from typing import Any

from twocol import matter, results, structs
from twocol.library import Handle, PathLike, c_path, c_texts
from twocol.matter import MatterFunction
from twocol.parameter_table import parameter
from twocol.units import Array

# Paths of tables, a function, or None for the built-in law.
MatterChoice = PathLike | Iterable[PathLike] | MatterFunction | None

# Setting another parameter may reset these, so they come last.
SET_LAST = ("cells", "choose_base")


def set_in_cgs(handle: Handle, values: dict[str, float]) -> None:
    for name in sorted(values, key=lambda name: name in SET_LAST):
        handle.call("set", name, values[name])


class Settings:
    """The part of `Envelope` that needs no state."""

    def __init__(self) -> None:
        self._handle = Handle()
        self._kept: dict[str, Any] = {}  # the C callbacks, which must outlive their use
        self._choices: dict[str, tuple[Any, ...]] = {}  # the setters to call on a copy

    def set(self, preset: str | None = None, **values: Any) -> None:
        """Sets a preset, and then parameters in the command's units. On failure none changes."""
        wanted = {name: parameter(name).in_cgs(value) for name, value in values.items()}
        with self._handle.lock:
            # A refusal must come before any change.
            for handle in (Handle(), self._handle):
                if preset is not None:
                    handle.call("use_preset", str(preset))
                set_in_cgs(handle, wanted)

    def get(self, name: str) -> Any:
        """A parameter, in the command's units."""
        return parameter(name).from_cgs(self._handle.output(ctypes.c_double, "get", name))

    @property
    def parameters(self) -> dict[str, Any]:
        """A copy of all parameters, in the command's units."""
        settings = results.cgs_parameters(self._handle)
        return {name: parameter(name).from_cgs(value) for name, value in settings.items()}

    def set_opacity(self, opacity: MatterChoice) -> None:
        """Uses tables from files or folders, a function, or for None the built-in formula.

        A function takes `Cells`, and returns a dict with `opacity`, `dlnkappa_dlnrho` and
        `dlnkappa_dlnt`. It may add `planck_opacity`, `dlnplanck_dlnrho` and `dlnplanck_dlnt`.
        """
        self._choices["set_opacity"] = (self._use("opacity", opacity, structs.OPACITY_OUTPUTS),)

    def set_gas(self, gas: MatterChoice, includes_radiation: bool = False) -> None:
        """Uses OPAL tables from files or folders, a function, or for None the built-in gas.

        A function takes `Cells`, and returns a dict with `pressure`, `dlnp_dlnrho`, `dlnp_dlnt`,
        `energy`, `dlne_dlnrho`, `dlne_dlnt`, and perhaps `entropy`.
        """
        chosen = self._use("gas", gas, structs.GAS_OUTPUTS, int(bool(includes_radiation)))
        self._choices["set_gas"] = (chosen, includes_radiation)

    def set_bands(self, table: PathLike | None) -> None:
        """Adds bands: those of a table of bolometric corrections, or built-in ones as in "B,K"."""
        self._handle.call("set_band_table", None if table is None else c_path(table))
        path = Path(table or "").expanduser()
        is_file = path.exists() and not path.is_dir()
        self._choices["set_bands"] = (path.absolute() if is_file else table,)

    def set_log(self, log: Callable[[str], object] | None) -> None:
        """Gives `log` a line on each stage and setback. Copies and pickles do not keep it."""
        raised = self._handle.raised

        def forward(line: bytes, _: object) -> None:
            try:
                if log is not None:
                    log(structs.text(line))
            except BaseException as error:
                raised.append(error)

        callback = None if log is None else structs.LogCallback(forward)
        self._handle.call("set_log_callback", callback, None)
        self._kept["log"] = callback

    def matter(
        self, density: Any, temperature: Any, x: Any = None, z: Any = None
    ) -> dict[str, Array]:
        """The gas, with radiation, and the opacity in use, named as the fields of twocol_matter."""
        return matter.evaluate(self._handle, density=density, temperature=temperature, x=x, z=z)

    def _use(self, kind: str, choice: MatterChoice, outputs: str, *flags: int) -> MatterChoice:
        """Returns the choice in a form that holds in any working folder."""
        function = choice if callable(choice) else None
        paths: list[Path] = []
        if choice is not None and not callable(choice):
            listed = [choice] if isinstance(choice, str | os.PathLike) else choice
            paths = [Path(path).expanduser().absolute() for path in listed]
        callback = matter.c_callback(function, outputs, self._handle.raised)
        with self._handle.lock:
            self._handle.call(f"set_{kind}_tables", c_texts(map(c_path, paths)), len(paths))
            self._handle.call(f"set_{kind}_callback", callback, *flags, None)
            # The state keeps the law that made it, so an earlier callback may still be called.
            self._kept.setdefault(kind, []).append(callback)
        return function or paths or None
