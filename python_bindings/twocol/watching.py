"""Shows the progress of a computation, and lets Ctrl-C or another signal stop it."""

import signal
import sys
import threading
from collections.abc import Callable, Iterator
from contextlib import ExitStack, contextmanager
from dataclasses import dataclass
from typing import Any

from twocol import structs
from twocol.library import Handle

QUIET_SECONDS = 1.5
SIGNALS = sorted(signal.valid_signals())


@dataclass(frozen=True)
class Progress:
    """One step of a computation. Times are in s, and the flux in units of the base luminosity."""

    stage: str
    points: int
    steps: int
    newton_iterations: int
    time: float
    time_step: float
    peak_convective_flux: float


# None shows a line at a terminal or in a notebook. A function may return False to stop the work.
ProgressChoice = bool | Callable[[Progress], bool | None] | None


def is_shown(choice: object) -> bool:
    if choice is None:
        return "ipykernel" in sys.modules or bool(sys.stderr and sys.stderr.isatty())
    return choice is True


def progress_bar(label: str, unit: str, shown: bool, total: int | None = None) -> Any:
    from tqdm import tqdm

    return tqdm(
        desc=label,
        unit=f" {unit}",
        total=total,
        disable=not shown,
        delay=QUIET_SECONDS,
        leave=False,
    )


@contextmanager
def deferring_signals(raised: list[BaseException]) -> Iterator[None]:
    """Keeps what any signal's handler raises, such as KeyboardInterrupt or SystemExit.

    Python runs a handler on entering a callback, where ctypes would discard its exception.
    """

    def defer(number: int, handler: Callable[[int, Any], object], stack: ExitStack) -> None:
        def deferred(number: int, frame: Any) -> None:
            try:
                handler(number, frame)
            except BaseException as error:
                raised.append(error)

        def restore() -> None:
            if signal.getsignal(number) is deferred:  # a handler may have set another
                signal.signal(number, handler)

        stack.callback(restore)
        signal.signal(number, deferred)

    with ExitStack() as stack:
        if threading.current_thread() is threading.main_thread():
            for number in SIGNALS:
                if callable(handler := signal.getsignal(number)):
                    defer(number, handler, stack)
        yield


def compute(handle: Handle, choice: ProgressChoice, name: str, *arguments: object) -> None:
    """Calls a function of the library that may take long."""
    with handle.lock, ExitStack() as stack:
        bar = stack.enter_context(progress_bar(name, "steps", True)) if is_shown(choice) else None

        def observe(pointer: Any, _: object) -> int:
            try:
                now = Progress(**pointer.contents.as_dict())
                if bar is not None:
                    bar.set_postfix_str(now.stage, refresh=False)
                    bar.update()
                if callable(choice) and (answer := choice(now)) is not None and not answer:
                    return 1
            except BaseException as error:
                handle.raised.append(error)
            return int(bool(handle.raised))

        callback = structs.ProgressCallback(observe)
        handle.call("set_progress_callback", callback, None)
        stack.callback(handle.call, "set_progress_callback", None, None)
        with deferring_signals(handle.raised):
            handle.call(name, *arguments)
