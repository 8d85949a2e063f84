"""The library's table of parameters."""

import ctypes
import difflib
import functools
import itertools
from collections.abc import Mapping
from dataclasses import dataclass
from types import MappingProxyType
from typing import Any

from twocol import structs
from twocol.errors import InputError
from twocol.library import library
from twocol.units import has_units, number


@dataclass(frozen=True)
class Parameter:
    """One parameter. Its default and its range are in `units`, those of the command line."""

    name: str
    meaning: str
    units: str
    default: float
    minimum: float
    maximum: float
    kind: type
    cgs_units: str
    unit_in_cgs: float

    def in_cgs(self, value: Any) -> float:
        """From a number in `units`, or a quantity."""
        plain = number(self.name, value, self.cgs_units)
        return plain if has_units(value) else plain * self.unit_in_cgs

    def from_cgs(self, value: float) -> Any:
        """A float in `units`, an int or a bool."""
        return self.kind(value / self.unit_in_cgs)


@functools.cache
def parameters() -> Mapping[str, Parameter]:
    """All parameters, by name."""
    table = {}
    for index in range(library().twocol_parameter_count()):
        info = structs.ParameterInfo()
        library().twocol_describe_parameter(index, ctypes.byref(info))
        name, unit = structs.text(info.name), info.command_in_cgs
        kind = (float, int, bool)[info.type]
        table[name] = Parameter(
            name,
            structs.text(info.meaning),
            structs.text(info.command_units),
            kind(info.default_value / unit),
            info.minimum / unit,
            info.maximum / unit,
            kind,
            structs.text(info.units),
            unit,
        )
    return MappingProxyType(table)


def presets() -> list[str]:
    """The names that `preset` takes."""
    names = map(library().twocol_preset_name, itertools.count())
    return [structs.text(name) for name in itertools.takewhile(bool, names)]


def parameter(name: str) -> Parameter:
    if name in parameters():
        return parameters()[name]
    near = difflib.get_close_matches(name.lower(), parameters(), 1)
    hint = f"did you mean '{near[0]}'?" if near else "twocol.parameters() lists them"
    raise InputError(f"unknown parameter '{name}'; {hint}")
