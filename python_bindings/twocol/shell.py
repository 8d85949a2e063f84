"""What the subcommands that live in Python share."""

import argparse
import json
import os
import sys
import warnings
from collections.abc import Sequence
from contextlib import suppress
from importlib import import_module
from pathlib import Path
from typing import Any

from twocol.errors import ConvergenceError, Error, InputError, TwocolWarning
from twocol.parameter_table import parameters

MODULES = {"fit": "twocol.weighing.command", "track": "twocol.tracks.command"}


def add_settings(parser: argparse.ArgumentParser) -> None:
    """Every parameter that is no option yet becomes one."""
    parser.add_argument(
        "--json", action="store_true", help="Print one JSON object in place of the summary"
    )
    parser.add_argument("-q", "--quiet", action="store_true", help="Show no progress")
    model = parser.add_argument_group("the models; any other of 'twocol parameters' will do too")
    model.add_argument("--preset", dest="setting_preset", metavar="NAME", help="[the newest]")
    for name in ("opacity", "gas"):
        model.add_argument(
            f"--{name}", dest=f"setting_{name}", action="append", metavar="PATH", help="Tables"
        )
    shown = {"x": "The share of hydrogen", "points": "[150]"}
    for name, row in parameters().items():
        is_flag = {"nargs": "?", "const": 1.0} if row.kind is bool else {}
        options: dict[str, Any] = {"type": float, "metavar": "VALUE", **is_flag}
        with suppress(argparse.ArgumentError):
            flag = f"--{name.replace('_', '-')}"
            model.add_argument(
                flag, dest=f"setting_{name}", help=shown.get(name, argparse.SUPPRESS), **options
            )


def settings_of(given: argparse.Namespace) -> dict[str, Any]:
    chosen = {name: it for name, it in vars(given).items() if name.startswith("setting_")}
    return {name.removeprefix("setting_"): it for name, it in chosen.items() if it is not None}


def check_output(output: Path, inputs: Sequence[Path]) -> None:
    """Refuses any input, also through a link, and what could not be written after the work."""
    for path in inputs:
        with suppress(OSError):  # one of them does not exist
            if output.samefile(path):
                raise InputError(f"cannot write '{output}': it is an input of this run")
    if output.exists() and not output.is_file():
        raise InputError(f"cannot write '{output}': it is not a regular file")
    if not os.access(Path(os.path.realpath(output)).parent, os.W_OK):
        raise InputError(f"cannot write '{output}': its folder is missing, or not writable")


def print_json(report: dict[str, Any]) -> None:
    print(json.dumps(report, indent=2))


def main() -> int:
    name, *words = sys.argv[1:]
    module = import_module(MODULES[name])
    parser = argparse.ArgumentParser(
        f"twocol {name}", description=module.__doc__, allow_abbrev=False
    )
    module.declare(parser)
    given = parser.parse_args(words)
    given.warnings = []

    def show(message: Warning | str, *_: object) -> None:
        if isinstance(message, TwocolWarning):
            given.warnings.append({"name": message.name, "text": message.text})
        print(f"twocol: warning: {message}", file=sys.stderr)

    warnings.simplefilter("always", TwocolWarning)
    warnings.showwarning = show  # type: ignore[assignment]
    try:
        return int(module.run(given))
    except ConvergenceError as error:
        print(f"twocol: {error}", file=sys.stderr)
        if given.json:
            print_json({"converged": False, "diagnosis": str(error), "warnings": given.warnings})
        return 1
    except (Error, OSError) as error:
        print(f"twocol: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        print("twocol: interrupted", file=sys.stderr)
        return 130
