#!/usr/bin/env python3
"""Times `twocol cycle` beside another build, in turn, and prints how many times faster it is.

cycle_benchmark.py build/bin/twocol OTHER/bin/twocol
"""

import argparse
import subprocess
import tempfile
import time

COMMON = "--preset calibrated --points 150 --steps-per-period 200"
STARS = {
    "Cepheid of 5 d": ("--mass 4.2 --luminosity 1540 --x 0.736 --z 0.008", 5757),
    "Cepheid of 16 d": ("--mass 6.13 --luminosity 5962 --x 0.736 --z 0.008", 5353),
    "RRab star": ("--mass 0.65 --luminosity 48 --x 0.754 --z 0.0006", 6500),
}
ROUNDS = 2  # the fastest counts


def seconds(program: str, words: str) -> float:
    start = time.monotonic()
    subprocess.run([program, *words.split(), "-q"], capture_output=True, check=True)
    return time.monotonic() - start


def timings(program: str, star: str, teff: int) -> tuple[float, float]:
    """From nothing, and from a neighbour 50 K cooler."""
    with tempfile.TemporaryDirectory() as folder:
        for name, kelvin in (("star", teff), ("cooler", teff - 50)):
            seconds(program, f"relax {COMMON} {star} --teff {kelvin} -o {folder}/{name}.nc")
        seconds(program, f"cycle {folder}/cooler.nc -o {folder}/guess.nc")
        cold, warm = (
            min(seconds(program, f"cycle {folder}/star.nc {start}") for _ in range(ROUNDS))
            for start in ("", f"--from {folder}/guess.nc")
        )
    return cold, warm


def main() -> None:
    parser = argparse.ArgumentParser(
        description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter
    )
    parser.add_argument("program")
    parser.add_argument("other")
    options = parser.parse_args()
    for name, star in STARS.items():
        own, other = timings(options.program, *star), timings(options.other, *star)
        for start, now, then in zip(("nothing", "a neighbour"), own, other, strict=True):
            print(f"{name}, from {start}: {now:.2f} s against {then:.2f}, {then / now:.1f} times")


if __name__ == "__main__":
    main()
