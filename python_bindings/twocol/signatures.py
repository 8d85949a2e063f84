"""The functions of twocol.h, without the prefix twocol_. A test compares the two."""

from ctypes import POINTER, c_char_p, c_double, c_int, c_int64, c_size_t, c_void_p
from typing import Any

from twocol import structs

# An envelope, a callback, its data and raw bytes are all addresses.
ENVELOPE = ADDRESS = c_void_p
TEXT, TEXTS = c_char_p, POINTER(c_char_p)
DOUBLES, INT_OUT, SIZE_OUT = structs.DOUBLES, POINTER(c_int), POINTER(c_size_t)

# Those that take an envelope and return a status: their other arguments.
METHODS: dict[str, tuple[Any, ...]] = {
    "set": (TEXT, c_double),
    "get": (TEXT, DOUBLES),
    "get_used": (TEXT, DOUBLES),
    "use_preset": (TEXT,),
    "set_opacity_tables": (TEXTS, c_int),
    "set_gas_tables": (TEXTS, c_int),
    "set_gas_callback": (ADDRESS, c_int, ADDRESS),
    "set_opacity_callback": (ADDRESS, ADDRESS),
    "evaluate_matter": (POINTER(structs.Matter),),
    "load_host": (POINTER(structs.Host),),
    "load_model": (TEXT,),
    "load_model_with": (TEXT, DOUBLES, DOUBLES),
    "set_base": (POINTER(structs.Base),),
    "fetch_response": (POINTER(structs.Response),),
    "set_profile": (POINTER(structs.Host),),
    "set_interior": (POINTER(structs.Host),),
    "load_interior": (TEXT,),
    "write_whole_star": (TEXT,),
    "set_progress_callback": (ADDRESS, ADDRESS),
    "set_log_callback": (ADDRESS, ADDRESS),
    "relax": (),
    "advance": (c_double,),
    "try_relax": (),
    "try_advance": (c_double,),
    "commit": (),
    "rollback": (),
    "find_modes": (c_int,),
    "kick": (c_int, c_double),
    "kick_two": (c_int, c_double, c_int, c_double),
    "pulsate": (c_int,),
    "find_cycle": (c_int, ENVELOPE),
    "differentiate_cycle": (c_int, ENVELOPE, TEXT),
    "find_threshold": (c_int,),
    "set_band_table": (TEXT,),
    "evaluate_band": (TEXT, c_size_t, DOUBLES, DOUBLES, c_double, c_double, DOUBLES, SIZE_OUT),
    "result_count": (INT_OUT,),
    "describe_result": (c_int, POINTER(structs.ResultInfo)),
    "find_result": (TEXT, POINTER(structs.ResultInfo)),
    "fetch": (TEXT, DOUBLES, c_size_t),
    "fetch_on_host": (TEXT, DOUBLES, c_size_t),
    "host_length": (TEXT, SIZE_OUT),
    "look_up": (c_double, POINTER(structs.Face)),
    "fetch_text": (TEXT, TEXTS),
    "warning_count": (INT_OUT,),
    "describe_warning": (c_int, POINTER(structs.Warning)),
    "find_edges": (c_double, c_double),
    "select_mode": (),
    "tabulate": (c_int, c_int),
    "tabulate_cycle": (c_int, c_int, ENVELOPE),
    "sequence_place": (DOUBLES,),
    "summarise": (c_int, c_int),
    "finding_count": (INT_OUT,),
    "describe_finding": (c_int, POINTER(structs.Finding)),
    "read_stars": (TEXT, TEXT, INT_OUT, INT_OUT),
    "set_stars": (TEXTS, TEXTS, c_int, c_int),
    "describe_column": (c_int, POINTER(structs.Column)),
    "describe_cell": (c_int, c_int, POINTER(structs.Cell)),
    "use_row": (c_int,),
    "write": (TEXT,),
    "write_gyre": (TEXT,),
    "read": (TEXT,),
    "checkpoint_length": (SIZE_OUT,),
    "save": (ADDRESS, c_size_t),
    "restore": (ADDRESS, c_size_t),
    "fetch_unknowns": (DOUBLES, c_size_t),
    "linearise": (c_double, DOUBLES, c_size_t, DOUBLES, DOUBLES),
    "try_unknowns": (c_double, DOUBLES, c_size_t),
}

# Of all: what each returns, and then its arguments.
SIGNATURES: dict[str, tuple[Any, ...]] = {
    "version": (TEXT,),
    "start_kokkos": (c_int, INT_OUT),
    "create": (c_int, POINTER(ENVELOPE)),
    "destroy": (None, ENVELOPE),
    "life_counter": (POINTER(c_int64), ENVELOPE),
    "message": (TEXT, ENVELOPE),
    "preset_name": (TEXT, c_int),
    "parameter_count": (c_int,),
    "describe_parameter": (c_int, c_int, POINTER(structs.ParameterInfo)),
    "unknown_name": (TEXT, c_int),
    "equation_name": (TEXT, c_int),
    **{name: (c_int, ENVELOPE, *arguments) for name, arguments in METHODS.items()},
}
