"""The package `twocol` of this build, for the tests and the programs that they start."""

import os
import sys
import unittest
from importlib.util import find_spec
from typing import Any

from support import BUILD

FOLDERS = [str(BUILD / "examples" / "plotting"), str(BUILD / "test_packages")]
sys.path[:0] = FOLDERS
os.environ["PYTHONPATH"] = os.pathsep.join([*FOLDERS, os.environ.get("PYTHONPATH", "")])

import twocol  # noqa: E402

__all__ = ["needs", "twocol"]


def needs(*names: str) -> Any:
    return unittest.skipUnless(all(map(find_spec, names)), f"needs {', '.join(names)}")
