"""The results of an envelope, by name and as xarray datasets."""

from ctypes import c_char_p, c_double, c_int
from typing import TYPE_CHECKING, Any

import numpy as np

from twocol import structs
from twocol.errors import TwocolWarning
from twocol.library import Handle, library
from twocol.parameter_table import parameters
from twocol.units import Array

if TYPE_CHECKING:
    import xarray

# By twocol_location, and as in the netCDF file.
DIMENSIONS = (
    *((), ("face",), ("cell",), ("mode",), ("mode", "face")),
    *(("sample",), ("cycle",), ("phase",), ("phase", "face"), ("multiplier",)),
)
COORDINATES = (
    *("radius", "cell_radius", "mode_period", "sample_time", "cycle_time"),
    *("phase_time", "phase_radius", "multiplier_real"),
)
# By twocol_type, and then by twocol_finding_type.
FINDING_TYPES: tuple[Any, ...] = (float, int, bool, str, None, TwocolWarning)
TEXTS = ("diagnosis", "origin", "gas", "opacity", "base")


def describe(handle: Handle, name: str) -> dict[str, Any]:
    with handle.lock:
        return dict(handle.output(structs.ResultInfo, "find_result", str(name)).as_dict())


def names(handle: Handle) -> list[str]:
    with handle.lock:
        return [
            structs.text(handle.output(structs.ResultInfo, "describe_result", index).name)
            for index in range(handle.output(c_int, "result_count"))
        ]


def fetch(handle: Handle, name: str) -> Array:
    with handle.lock:
        info = describe(handle, name)
        values = np.empty(info["length"])
        handle.call("fetch", name, values, values.size)
        rank = len(DIMENSIONS[info["location"]])
        if rank == 2:
            return values.reshape(-1, describe(handle, "radius")["length"])
        return values if rank == 1 else values.reshape(())


def text(handle: Handle, name: str) -> str:
    with handle.lock:
        return structs.text(handle.output(c_char_p, "fetch_text", name))


def doubts(handle: Handle) -> list[TwocolWarning]:
    with handle.lock:
        return [
            TwocolWarning(**handle.output(structs.Warning, "describe_warning", index).as_dict())
            for index in range(handle.output(c_int, "warning_count"))
        ]


def findings(handle: Handle) -> tuple[dict[str, Any], list[TwocolWarning]]:
    """The cells and the warnings of the latest study or table. An empty cell is None."""
    cells, warnings = {}, []
    with handle.lock:
        for index in range(handle.output(c_int, "finding_count")):
            found = handle.output(structs.Finding, "describe_finding", index).as_dict()
            name, kind = found["name"], FINDING_TYPES[found["type"]]
            if kind is TwocolWarning:
                warnings.append(TwocolWarning(name, found["text"]))
            else:
                cells[name] = kind and kind(found["text" if kind is str else "value"])
    return cells, warnings


def attributes(handle: Handle) -> dict[str, Any]:
    """Those of the netCDF file."""
    about: dict[str, Any] = {
        "twocol_version": structs.text(library().twocol_version()),
        "converged": int(fetch(handle, "converged")),
        **{name: text(handle, name) for name in TEXTS},
        "warnings": "\n".join(f"{doubt.name}: {doubt.text}" for doubt in doubts(handle)),
    }
    for name, row in parameters().items():
        value = handle.output(c_double, "get_used", name)
        about[name] = value if row.kind is float else int(value)
        if row.cgs_units != "1":
            about[f"{name}_units"] = row.cgs_units
    return about


def cgs_parameters(handle: Handle) -> dict[str, float]:
    return {name: handle.output(c_double, "get", name) for name in parameters()}


def dataset(handle: Handle) -> "xarray.Dataset":
    import xarray

    variables = {}
    for name in names(handle):
        info = describe(handle, name)
        labels = {"units": info["units"], "long_name": info["long_name"]}
        variables[name] = (DIMENSIONS[info["location"]], fetch(handle, name), labels)
    whole = xarray.Dataset(variables, attrs=attributes(handle))
    return whole.set_coords([name for name in COORDINATES if name in variables])
