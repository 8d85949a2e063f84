"""A stellar envelope with two-column convection."""

import ctypes
import math
import os
import tempfile
import warnings
from collections.abc import Iterable, Iterator
from contextlib import contextmanager, nullcontext, suppress
from ctypes import c_size_t
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TYPE_CHECKING, Any

import numpy as np

from twocol import results, structs
from twocol.errors import InputError, OrderError, TwocolWarning
from twocol.foreign import loadable
from twocol.host import Host, c_host
from twocol.library import PathLike, c_path, library, locked
from twocol.settings import MatterChoice, set_in_cgs
from twocol.state import State
from twocol.units import KM, Array, array, number, whole
from twocol.watching import ProgressChoice, compute

if TYPE_CHECKING:
    import pandas
    import xarray

BLOCK_SIZE, BLOCK_BANDS = 13, 5
EDGE_COLUMNS = ("blue_teff", "red_teff", "blue_period_days", "red_period_days", "greatest_growth")
PICKLE_VERSION = 2  # the first also held what the checkpoint does


@dataclass
class Trial:
    """What `Envelope.trial()` gives."""

    is_rejected: bool = False
    is_computed: bool = False

    def reject(self) -> None:
        """Makes the block end in a rollback."""
        self.is_rejected = True


class Envelope(State):
    """A star's envelope: set it up, compute, and read the results.

    `model` is anything that `load` takes. Keywords are parameters, in the command's units or as
    quantities. `opacity` and `gas` are as for `set_opacity` and `set_gas`. `progress` is True or
    False to show or hide it, or a function that receives each `Progress`; by default long work
    shows at a terminal and in a notebook.

    Computations release the GIL and stop on Ctrl-C. An envelope can be pickled and copied.
    """

    def __init__(
        self,
        model: Any = None,
        *,
        preset: str | None = None,
        opacity: MatterChoice = None,
        gas: MatterChoice = None,
        progress: ProgressChoice = None,
        **parameters: Any,
    ) -> None:
        super().__init__()
        self.progress = progress
        self._trial: Trial | None = None
        self.set(preset, **parameters)
        if opacity is not None:
            self.set_opacity(opacity)
        if gas is not None:
            self.set_gas(gas)
        if model is not None:
            if fixed := sorted(parameters.keys() & {"mass", "luminosity", "teff"}):
                raise InputError(f"a model sets {' and '.join(fixed)}; change it with set() later")
            self.load(model, x=parameters.get("x"), z=parameters.get("z"))

    def __repr__(self) -> str:
        star = ", ".join(f"{n}={self.get(n):.6g}" for n in ("mass", "luminosity", "teff", "x", "z"))
        return f"<twocol.Envelope {star}>"

    # ---- Stars and coupling ----

    def load(self, model: Any, x: float | None = None, z: float | None = None) -> None:
        """Takes the star of a model file, a `Host`, or an object of mesa_reader, pygyre or tomso.

        `x` and `z` replace the model's composition at all depths.
        """
        self._require_no_trial("load")
        given = {n: number(n, v) for n, v in (("x", x), ("z", z)) if v is not None}
        with self._handle.lock, tempfile.TemporaryDirectory() as scratch:
            source = loadable(model, Path(scratch))
            if isinstance(source, Host):
                uniform = {n: np.full(np.shape(source.density), v) for n, v in given.items()}
                self._handle.call("load_host", c_host(replace(source, **uniform)))  # type: ignore[arg-type]
            else:
                pointers = [np.array(given[n]) if n in given else None for n in "xz"]
                self._handle.call("load_model_with", c_path(source), *pointers)

    def set_interior(self, model: Any) -> None:
        """Puts a star's interior under the envelope, for `modes` and `write_whole_star`.

        `model` is anything that `load` takes, with its centre, or None.
        """
        with self._handle.lock, tempfile.TemporaryDirectory() as scratch:
            source = None if model is None else loadable(model, Path(scratch))
            if isinstance(source, Path):
                self._handle.call("load_interior", c_path(source))
            else:
                self._handle.call("set_interior", source and c_host(source))
            is_path = isinstance(model, str | os.PathLike)
            self._choices["set_interior"] = (
                Path(model).expanduser().absolute() if is_path else model,
            )

    def set_base(self, *, mass: Any, luminosity: Any, radius: Any = 0, velocity: Any = 0) -> None:
        """Envelope coupling: twocol owns all above this point. In cgs; give radius or velocity."""
        base = structs.Base(
            mass=number("mass", mass, "g"),
            radius=number("radius", radius, "cm"),
            velocity=number("velocity", velocity, "cm s-1"),
            luminosity=number("luminosity", luminosity, "erg s-1"),
        )
        self._handle.call("set_base", base)

    def set_profile(self, host: Host) -> None:
        """Profile coupling: the host owns the mean structure, as at the start of its step."""
        if not isinstance(host, Host):
            raise InputError(f"a profile is a twocol.Host, not a {type(host).__name__}")
        self._handle.call("set_profile", c_host(host))

    def end_coupling(self) -> None:
        """Makes the envelope stand alone again."""
        self._handle.call("set_base", None)

    @contextmanager
    def trial(self) -> Iterator[Trial]:
        """Within this block, each `relax` or `advance` starts from the state before it.

        The last one is kept, unless the block raises or calls `reject()` on the trial. What
        could not be undone is refused: modes, kicks, pulsation, cycles, loading and restoring.
        """
        if self._trial is not None:
            raise OrderError("a trial is already open")
        trial = self._trial = Trial()
        try:
            yield trial
        except BaseException:
            trial.reject()
            raise
        finally:
            self._trial = None
            is_kept = trial.is_computed and not trial.is_rejected
            self._handle.call("commit" if is_kept else "rollback")

    # ---- Computing ----

    def relax(self) -> "Envelope":
        """Finds the stationary state, and returns the envelope.

        Outside a trial, a failure leaves the last good state, with the result `converged` at 0.
        """
        self._compute("relax" if self._trial is None else "try_relax")
        return self

    def advance(self, duration: Any) -> "Envelope":
        """Follows the state for so many seconds, and returns the envelope."""
        seconds = number("duration", duration, "s")
        self._compute("advance" if self._trial is None else "try_advance", seconds)
        return self

    def modes(self, count: int = 3) -> "xarray.Dataset":
        """Finds the slowest radial modes, and returns all results, such as `mode_growth`.

        After `set_interior` they are the whole star's.
        """
        self._require_no_trial("modes")
        self._compute("find_modes", whole("count", count))
        return self.to_xarray()

    def kick(self, speed: Any, mode: int = 0) -> "Envelope":
        """Starts a mode in a stationary envelope, with an outward speed at its surface in km/s."""
        self._require_no_trial("kick")
        self._compute("kick", whole("mode", mode), KM * number("speed", speed, "km s-1"))
        return self

    def kick_two(
        self, speed: Any, second_speed: Any, modes: tuple[int, int] = (0, 1)
    ) -> "Envelope":
        """Starts two modes at once. `pulsate` then gives `second_mode_amplitude` and the like."""
        self._require_no_trial("kick")
        first, second = (whole("mode", mode) for mode in modes)
        speeds = [KM * number("speed", value, "km s-1") for value in (speed, second_speed)]
        self._compute("kick_two", first, speeds[0], second, speeds[1])
        return self

    def pulsate(self, periods: int) -> "xarray.Dataset":
        """Follows a kick or a cycle for so many more periods, and returns all results."""
        self._require_no_trial("pulsate")
        self._compute("pulsate", whole("periods", periods))
        return self.to_xarray()

    def cycle(
        self,
        mode: int = 0,
        start: "Envelope | None" = None,
        derivatives: bool | str | Iterable[str] = False,
    ) -> "xarray.Dataset":
        """Solves for the limit cycle of a stationary envelope, and returns all results.

        `start` may hold the cycle of a similar star, as a first guess. `derivatives` names
        parameters, or is True for mass, luminosity and teff; it adds `orbit_period_by_ln_mass` and
        the like. Raises `NoCycleError` if the mode decays.
        """
        if start is not None and not isinstance(start, Envelope):
            raise InputError(f"start must be an Envelope, not a {type(start).__name__}")
        if not isinstance(derivatives, Iterable):
            derivatives = "mass luminosity teff" if derivatives else ""
        names = derivatives if isinstance(derivatives, str) else " ".join(map(str, derivatives))
        self._require_no_trial("cycle")
        with locked(self._handle, (start or self)._handle):
            pointer = None if start is None else start._handle.pointer
            self._compute("differentiate_cycle", whole("mode", mode), pointer, names.encode())
        return self.to_xarray()

    def threshold(self, mode: int = 0) -> "xarray.Dataset":
        """Solves for the unstable cycle that a kick must exceed, in a mode that decays while small.

        Raises `NoCycleError` if there is none.
        """
        self._require_no_trial("threshold")
        self._compute("find_threshold", whole("mode", mode))
        return self.to_xarray()

    def select(self) -> dict[str, Any]:
        """Tells in which mode a stationary envelope would end, as `outcome`. The state stays."""
        self._require_no_trial("select")
        return self._study("select_mode")

    def edges(self, coolest: Any = 4000, hottest: Any = 9000) -> "pandas.DataFrame":
        """The edges of the instability strip for this star at any Teff in a range, in K.

        One row is the fundamental's, and one the first overtone's. The state stays as it is.
        """
        import pandas

        ends = number("coolest", coolest, "K"), number("hottest", hottest, "K")
        with self._handle.lock:
            found = self._study("find_edges", *ends)
            star = {name: self.get(name) for name in ("mass", "luminosity")}
        rows = [
            {**star, "mode": mode, **{name: found[f"{name}_{mode}"] for name in EDGE_COLUMNS}}
            for mode in (0, 1)
        ]
        return pandas.DataFrame(rows).astype(dict.fromkeys(EDGE_COLUMNS, float))

    # ---- The equations, for drivers that solve them themselves ----

    @property
    def unknowns(self) -> Array:
        """[zone, unknown], in the order of `equation_names()`."""
        with self._handle.lock:
            values = np.empty((len(self["radius"]), BLOCK_SIZE))
            self._handle.call("fetch_unknowns", values, len(values))
        return values

    @staticmethod
    def equation_names() -> tuple[list[str], list[str]]:
        """Those of a zone's unknowns, and of its equations."""
        unknowns, equations = (
            [structs.text(name(index)) for index in range(BLOCK_SIZE)]
            for name in (library().twocol_unknown_name, library().twocol_equation_name)
        )
        return unknowns, equations

    def linearise(self, unknowns: Any, duration: Any = math.inf) -> tuple[Array, Array]:
        """The residual of one step, and its Jacobian as [zone, band, equation, unknown]."""
        seconds, values, zones = self._step(duration, unknowns)
        residual = np.empty_like(values)
        jacobian = np.empty((len(values), BLOCK_BANDS, BLOCK_SIZE, BLOCK_SIZE))
        self._handle.call("linearise", seconds, values, zones, residual, jacobian)
        return residual, jacobian

    def adopt(self, unknowns: Any, duration: Any = math.inf) -> None:
        """Takes a driver's solution of that step, after checking it."""
        with self.trial() if self._trial is None else nullcontext():
            self._compute("try_unknowns", *self._step(duration, unknowns))

    # ---- Files and checkpoints ----

    @classmethod
    def read(cls, path: PathLike, **options: Any) -> "Envelope":
        """The envelope of a netCDF file. `options` may be `opacity`, `gas` and `progress`."""
        if others := sorted(options.keys() - {"opacity", "gas", "progress"}):
            raise InputError(f"the file sets {' and '.join(others)}; change it with set() later")
        envelope = cls(**options)
        envelope._handle.call("read", c_path(path))
        return envelope

    def write_whole_star(self, path: PathLike) -> dict[str, Any]:
        """Writes the interior and the envelope as one model, and describes their seam.

        It is FGONG if the path ends in .fgong, and else GYRE's. The interior is by default the
        loaded model's.
        """
        return self._study("write_whole_star", c_path(path))

    def save(self) -> bytes:
        """A checkpoint, from which `restore` continues bit for bit."""
        with self._handle.lock:
            buffer = ctypes.create_string_buffer(self._handle.output(c_size_t, "checkpoint_length"))
            self._handle.call("save", buffer, len(buffer))
        return buffer.raw

    def restore(self, checkpoint: bytes) -> None:
        """Returns to a checkpoint. Gas and opacity functions must be set first."""
        self._require_no_trial("restore")
        data = np.frombuffer(checkpoint, np.uint8)
        self._handle.call("restore", data.ctypes.data, data.size)

    def __getstate__(self) -> dict[str, Any]:
        with self._handle.lock:
            return {
                "format_version": PICKLE_VERSION,
                "checkpoint": self.save() if "radius" in self else None,
                "modes": len(self["mode_period"]) if "mode_period" in self else 0,
                "parameters": results.cgs_parameters(self._handle),
                "choices": self._choices,
                "progress": None if callable(self.progress) else self.progress,
            }

    def __setstate__(self, state: dict[str, Any]) -> None:
        if state["format_version"] > PICKLE_VERSION:
            raise InputError("this envelope was pickled by a later version of twocol")
        Envelope.__init__(self, progress=state["progress"])
        for setter, arguments in state["choices"].items():
            getattr(self, setter)(*arguments)
        if state["checkpoint"] is None:
            set_in_cgs(self._handle, state["parameters"])
            return
        self.restore(state["checkpoint"])
        # A checkpoint holds no modes. They cannot be found again once parameters have changed.
        if state["modes"]:
            with suppress(OrderError):
                self._handle.call("find_modes", state["modes"])

    # ---- Behind the scenes ----

    def _require_no_trial(self, name: str) -> None:
        if self._trial is not None:
            raise OrderError(f"a trial could not undo {name}(): call it outside the block")

    def _compute(self, function: str, *arguments: object) -> None:
        doubts = self._compute_quietly(function, *arguments)
        for doubt in doubts:
            warnings.warn(doubt, stacklevel=3)

    def _study(self, function: str, *arguments: object) -> dict[str, Any]:
        with self._handle.lock:
            compute(self._handle, self.progress, function, *arguments)
            found, doubts = results.findings(self._handle)
        for doubt in doubts:
            warnings.warn(doubt, stacklevel=3)
        return found

    def _compute_quietly(self, function: str, *arguments: object) -> list[TwocolWarning]:
        """Returns the warnings, for a study to report in its own way."""
        with self._handle.lock:
            compute(self._handle, self.progress, function, *arguments)
            if self._trial is not None:
                self._trial.is_computed = True
            return self.warnings

    @staticmethod
    def _step(duration: Any, unknowns: Any) -> tuple[float, Array, int]:
        values = array("unknowns", unknowns, "1")
        if values.ndim != 2 or values.shape[1] != BLOCK_SIZE:
            raise InputError(f"unknowns need the shape (zones, {BLOCK_SIZE}), not {values.shape}")
        return number("duration", duration, "s"), values, len(values)
