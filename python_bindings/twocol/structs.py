"""The structs of twocol.h, field for field."""

import ctypes
from ctypes import POINTER, c_char_p, c_double, c_int, c_size_t, c_void_p
from typing import Any

DOUBLES = POINTER(c_double)


def fields(*groups: tuple[Any, str]) -> list[tuple[str, Any]]:
    return [("size", c_size_t), *((name, kind) for kind, names in groups for name in names.split())]


class Sized(ctypes.Structure):
    def __init__(self, **values: object) -> None:
        super().__init__(size=ctypes.sizeof(self), **values)

    def as_dict(self) -> dict[str, Any]:
        values = {field[0]: getattr(self, field[0]) for field in self._fields_[1:]}
        return {name: text(v) if isinstance(v, bytes) else v for name, v in values.items()}


def text(value: bytes | None) -> str:
    return (value or b"").decode(errors="replace")


class ParameterInfo(Sized):
    _fields_ = fields(
        (c_char_p, "name meaning units command_units"),
        (c_double, "command_in_cgs default_value minimum maximum"),
        (c_int, "excludes_ends type"),
    )


GAS_OUTPUTS = "pressure dlnp_dlnrho dlnp_dlnt energy dlne_dlnrho dlne_dlnt entropy"
OPACITY_OUTPUTS = (
    "opacity dlnkappa_dlnrho dlnkappa_dlnt planck_opacity dlnplanck_dlnrho dlnplanck_dlnt"
)
MATTER_OUTPUTS = f"{GAS_OUTPUTS} {OPACITY_OUTPUTS} heat_capacity nabla_ad gamma1 mu"


class Matter(Sized):
    _fields_ = fields((c_size_t, "count"), (DOUBLES, f"density temperature x z {MATTER_OUTPUTS}"))


class Host(Sized):
    _fields_ = fields(
        (c_size_t, "points cells"),
        (c_double, "total_mass surface_luminosity photosphere_radius"),
        (DOUBLES, "radius mass density temperature velocity luminosity x z"),
    )


class Base(Sized):
    _fields_ = fields((c_double, "mass radius velocity luminosity"))


class Response(Sized):
    _fields_ = fields(
        (c_double, "mass radius velocity luminosity pressure temperature density"),
        (c_double, "dlnp_dlnr dlnp_dlnl dlnp_dlnm dlnp_dv dlnt_dlnr dlnt_dlnl dlnt_dlnm dlnt_dv"),
        (c_double, "photosphere_radius surface_luminosity teff"),
        (c_double, "dlnteff_dlnr dlnteff_dlnl dlnteff_dlnm"),
        (c_double, "dlnrphot_dlnr dlnrphot_dlnl dlnrphot_dlnm"),
        (c_double, "heat_content dheat_dlnr dheat_dlnl dheat_dlnm"),
    )


class Progress(Sized):
    _fields_ = fields(
        (c_char_p, "stage"),
        (c_int, "points steps newton_iterations"),
        (c_double, "time time_step peak_convective_flux"),
    )


class ResultInfo(Sized):
    _fields_ = fields((c_char_p, "name long_name units"), (c_size_t, "length"), (c_int, "location"))


class Face(Sized):
    _fields_ = fields(
        (c_int, "inside"),
        (c_double, "total_luminosity radiative_luminosity convective_luminosity"),
        (c_double, "kinetic_luminosity turbulent_pressure velocity_up velocity_down"),
        (c_double, "convective_velocity mixing_coefficient nabla dlrad_dnabla dlconv_dnabla"),
    )


class Warning(Sized):
    _fields_ = fields((c_char_p, "name text"))


class Finding(Sized):
    _fields_ = fields((c_char_p, "name text"), (c_double, "value"), (c_int, "type"))


class Column(Sized):
    _fields_ = fields((c_char_p, "heading parameter label"))


class Cell(Sized):
    _fields_ = fields((c_char_p, "text"), (c_double, "value"), (c_int, "has_value line"))


MatterCallback = ctypes.CFUNCTYPE(c_int, POINTER(Matter), c_void_p)
ProgressCallback = ctypes.CFUNCTYPE(c_int, POINTER(Progress), c_void_p)
LogCallback = ctypes.CFUNCTYPE(None, c_char_p, c_void_p)
