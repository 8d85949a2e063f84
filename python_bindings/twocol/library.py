"""Finds the shared library, and calls it. ctypes releases the GIL during each call."""

import ctypes
import functools
import os
import threading
import weakref
from collections.abc import Iterable, Iterator
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import Any

import numpy as np

from twocol.errors import BY_STATUS, Error, InputError
from twocol.signatures import SIGNATURES
from twocol.structs import DOUBLES, text

PACKAGE = Path(__file__).absolute().parent
POINTER_FILE = PACKAGE.parent / "library_path.txt"  # in CMake's build and install trees

PathLike = str | os.PathLike[str]


def library_path() -> Path:
    if chosen := os.environ.get("TWOCOL_LIBRARY"):
        return Path(chosen)
    if POINTER_FILE.exists():
        return POINTER_FILE.parent / POINTER_FILE.read_text().strip()
    for folder in native_folders():
        for path in folder.glob("lib/libtwocol.*"):
            return path
    raise ImportError(
        f"the package in {PACKAGE} has no library: install it with 'pip install .' in twocol's "
        "source folder, or set TWOCOL_LIBRARY to the path of libtwocol.so"
    )


def native_folders() -> list[Path]:
    """Where pip puts what is compiled. An editable install keeps that apart from the source."""
    import twocol

    return [path for root in twocol.__path__ if (path := Path(root, "native")).is_dir()]


@functools.cache
def library() -> ctypes.CDLL:
    loaded = ctypes.CDLL(str(library_path()))
    for name, (result, *arguments) in SIGNATURES.items():
        function = getattr(loaded, f"twocol_{name}")
        function.restype, function.argtypes = result, arguments
    return loaded


def c_path(path: PathLike) -> bytes:
    if not isinstance(path, str | os.PathLike):
        raise InputError(f"a path must be a text or a Path, not a {type(path).__name__}")
    return bytes(c_argument(os.fsencode(Path(path).expanduser())))


def c_argument(value: object) -> Any:
    """Texts and arrays of doubles as ctypes takes them."""
    if isinstance(value, str):
        value = value.encode(errors="replace")
    if isinstance(value, bytes) and b"\0" in value:
        raise InputError(f"{value!r} holds a null character")
    return value.ctypes.data_as(DOUBLES) if isinstance(value, np.ndarray) else value


def c_texts(texts: Iterable[str | bytes]) -> Any:
    """An array of char pointers."""
    encoded = [c_argument(one) for one in texts]
    return (ctypes.c_char_p * len(encoded))(*encoded)


class Handle:
    """A twocol_envelope. Threads that share one take turns."""

    def __init__(self) -> None:
        self.pointer = ctypes.c_void_p()
        if library().twocol_create(ctypes.byref(self.pointer)) != 0:
            raise MemoryError("no memory for an envelope")
        # Not at exit, when another thread may still be computing with it.
        weakref.finalize(self, library().twocol_destroy, self.pointer).atexit = False
        self.lock = threading.RLock()
        self.raised: list[BaseException] = []  # by callbacks, which cannot throw through C

    def call(self, name: str, *arguments: object) -> None:
        """Calls twocol_`name`, and turns its status into an exception."""
        with self.lock:
            function = getattr(library(), f"twocol_{name}")
            status = function(self.pointer, *map(c_argument, arguments))
            if self.raised:
                first = self.raised[0]
                self.raised.clear()
                raise first
            if status != 0:
                raise BY_STATUS.get(status, Error)(text(library().twocol_message(self.pointer)))

    def output(self, kind: Any, name: str, *arguments: object) -> Any:
        """For a function whose last argument receives a value of this C type."""
        value = kind()
        self.call(name, *arguments, ctypes.byref(value))
        return value if isinstance(value, ctypes.Structure) else value.value


@contextmanager
def locked(*handles: Handle) -> Iterator[None]:
    """All threads take the locks in the same order, so that none waits for another for ever."""
    with ExitStack() as stack:
        for handle in sorted(handles, key=id):
            stack.enter_context(handle.lock)
        yield
