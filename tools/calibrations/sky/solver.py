"""Runs star_response, and keeps every answer, so that no star is solved twice."""

import hashlib
import json
import os
import subprocess
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

from .curves import Figures, cycle_figures

Constants = dict[str, float]
Request = dict[str, Any]


@dataclass
class Response:
    """A star's figures, and their derivatives by the logarithms of the constants."""

    figures: Figures
    slopes: dict[str, Figures] = field(default_factory=dict)


def differences(after: Figures, before: Figures, step: float) -> Figures:
    return {name: (value - before[name]) / step for name, value in after.items()}


def response_of(answer: dict[str, Any], varied: list[str]) -> Response:
    """A cycle's slopes hold at a fixed amplitude, and "swell" is that by the amplitude."""
    measure = cycle_figures if "time" in answer["value"] else dict
    figures = measure(answer["value"])
    origin = measure(answer.get("origin", answer["value"]))
    others = dict(zip(varied, answer.get("varied", []), strict=True))
    if "swollen" in answer:
        others["swell"] = answer["swollen"]
    slopes = {name: differences(measure(it), origin, answer["step"]) for name, it in others.items()}
    extras = ("is_held", "speed", "linear_growth", "refined", "laps")
    return Response(figures | {name: answer[name] for name in extras if name in answer}, slopes)


def digest(value: Any) -> str:
    return hashlib.sha256(json.dumps(value, sort_keys=True).encode()).hexdigest()[:20]


def kept(folder: Path, question: Any, answer: Callable[[], Any]) -> Any:
    """What `answer` gives, unless the folder holds that from an earlier time."""
    folder.mkdir(parents=True, exist_ok=True)
    path = folder / f"{digest(question)}.json"
    if not path.exists():
        draft = path.with_suffix(".part")
        draft.write_text(json.dumps(answer()))
        draft.replace(path)
    return json.loads(path.read_text())


@dataclass
class Solver:
    program: Path
    folder: Path
    preset: str = "calibrated"

    def respond(self, star: Request, constants: Constants, varied: list[str]) -> Response | str:
        """The cause, if the star cannot be solved."""
        request = star | {
            "preset": self.preset,
            "parameters": constants | star["parameters"],
            "varied": varied,
        }
        memory = self.folder / f"{digest([star['parameters'], star.get('mode')])}.cycle"
        found = kept(self.folder, request, lambda: self._solve(request | {"memory": str(memory)}))
        return found if isinstance(found, str) else Response(**found)

    def respond_all(
        self, stars: Iterable[Request], constants: Constants, varied: list[str]
    ) -> list[Response | str]:
        with ThreadPoolExecutor(os.cpu_count()) as pool:
            return list(pool.map(lambda star: self.respond(star, constants, varied), stars))

    def _solve(self, request: Request) -> dict[str, Any] | str:
        done = subprocess.run(
            [self.program], input=json.dumps(request), capture_output=True, text=True, check=False
        )
        if done.returncode < 0:  # it was killed, which says nothing of the star
            done.check_returncode()
        if done.returncode != 0:
            return done.stderr.strip()
        return vars(response_of(json.loads(done.stdout), request["varied"]))
