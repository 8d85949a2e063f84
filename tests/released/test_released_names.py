"""The options, parameters and results of releases 0.1.0 to 0.3.0. These lists are frozen."""

import re

from release import HERE, ReleaseTest, stored
from support import TWOCOL

COMMON = "-o --output --json -q --quiet --opacity --gas"
OPTIONS = {
    "relax": f"{COMMON} --model --gyre",
    "modes": f"{COMMON} --modes",
    "pulsate": f"{COMMON} --periods --mode --kick --until-limit-cycle --write-every",
    "grid": f"{COMMON} --modes -j --jobs --shard --encoding",
    "plot": "-o --output --kind --dpi",
}
ADDED_BY_0_2 = {
    "relax": "--preset",
    "pulsate": "--bands",
    "cycle": f"{COMMON} --preset --mode --from --bands",
    "edges": f"{COMMON} --preset --masses --relation --luminosities --teff-range",
    "grid": "--preset --cycles",
    "plot": "--data --band --period",
}
ADDED_BY_0_3 = {
    "relax": "--whole-star --bands",
    "modes": "--interior",
    "pulsate": "--second-mode --second-kick",
    "cycle": "--derivatives --by --threshold",
    "select": "--json -q --quiet --opacity --gas --preset",
    "grid": "--cycle-mode --retry-failures --no-mpi",
    "fit": f"{COMMON} --preset --period --mode --no-discrepancy --table --jobs --photometry "
    "--velocities --temperatures --diameters --star --radius --distance-modulus --parallax "
    "--reddening --systemic-velocity --projection-factor --companion-teff --third-light "
    "--evolution --no-evolution --mass --luminosity --teff --x --z",
    "track": "-o --json -q --quiet --preset --opacity --gas",
    "plot": "--star",
}
WITHOUT_PARAMETERS = ("plot", "fit", "track")  # in their help


def rows(table: str) -> dict[str, list[str]]:
    found = re.findall(r"^\| `(\w+)` \|(.*)\|$", table, re.MULTILINE)
    return {name: [cell.strip() for cell in cells.split("|")] for name, cells in found}


def frozen(*names: str) -> dict[str, list[str]]:
    return rows("".join((HERE / "pinned" / name).read_text() for name in names))


class Names(ReleaseTest):
    def test_options(self) -> None:
        parameters = {"--" + name.replace("_", "-") for name in frozen("parameters.md")}
        self.assertEqual(len(parameters), 36)
        for command, options in [*OPTIONS.items(), *ADDED_BY_0_2.items(), *ADDED_BY_0_3.items()]:
            text = self.execute(TWOCOL, command, "--help").stdout
            declared = re.findall(r"(?:^  |(?<=\w), ?)(-[-\w]+)", text, re.MULTILINE)
            wanted = set(options.split()) | (set() if command in WITHOUT_PARAMETERS else parameters)
            self.assertEqual(wanted - set(declared), set(), command)
        self.assertRegex(self.execute(TWOCOL, "--version").stdout, r"^twocol \d+\.\d+\.\d+")

    def test_parameters_keep_their_defaults_and_units_and_ranges_only_widen(self) -> None:
        now = rows(self.execute(TWOCOL, "parameters").stdout)
        for name, (default, units, limits) in frozen(
            "parameters.md", "parameters_0.2.0.md", "parameters_0.3.0.md"
        ).items():
            with self.subTest(name):
                self.assertEqual(now[name][:2], [default, units])
                if now[name][2] != limits:
                    old, new = (re.split(" to |, ", text) for text in (limits, now[name][2]))
                    self.assertLessEqual(float(new[0]), float(old[0]))
                    self.assertGreaterEqual(float(new[1]), float(old[1]))
                    self.assertLessEqual(set(new[2:]), set(old[2:]))

    def test_results_keep_their_dimensions_and_units(self) -> None:
        self.report("modes", "star.nc", "--modes", 1, "-o", "modes.nc")
        self.report("pulsate", "run.nc", "--periods", 2, "-o", "run.nc")
        now = {**self.output("modes.nc").variables, **self.output("run.nc").variables}
        then = frozen("results.md")
        self.assertEqual(len(then), 134)
        for name, (dimensions, units) in then.items():
            expected = [dimensions, units.replace("dyn ", "dyne ")]  # UDUNITS rejects the first
            self.assertEqual([", ".join(now[name].dims), now[name].attrs["units"]], expected, name)

    def test_a_stored_cycle_leads_to_one_with_the_results_that_were_added(self) -> None:
        old = HERE / "files_0.2.0" / "cycle.nc"
        star = "--mass 4.6 --luminosity 2090 --teff 5700 --x 0.736 --z 0.008 --points 100"
        self.relax("--preset=calibrated", *star.split(), "--steps-per-period", 100)
        self.report("modes", "out.nc", "--modes", 1, "-o", "modes.nc")
        found = self.report("cycle", "out.nc", "--from", old, "-o", "cycle.nc")
        followed = self.report("pulsate", old, "--periods", 2, "-o", "followed.nc")
        for report in (found, followed):
            self.assertAlmostEqual(report["amplitude_kms"], 55.08, delta=0.55)

        now = {**self.output("modes.nc").variables, **self.output("cycle.nc").variables}
        then = frozen("results_0.2.0.md")
        self.assertEqual(len(then), 33)
        for name, expected in then.items():
            self.assertEqual([", ".join(now[name].dims), now[name].attrs["units"]], expected, name)

    def test_the_results_that_came_with_small_eddies_and_derivatives(self) -> None:
        star = "--mass 4.6 --luminosity 2090 --teff 5700 --x 0.736 --z 0.008 --points 100"
        self.relax("--preset=calibrated-0.3", *star.split(), "--steps-per-period", 100)
        self.report("cycle", "out.nc", "--derivatives", "-o", "cycle.nc")
        now = {**self.output("out.nc").variables, **self.output("cycle.nc").variables}
        then = frozen("results_0.3.0.md")
        self.assertEqual(len(then), 118)
        for name, expected in then.items():
            self.assertEqual([", ".join(now[name].dims), now[name].attrs["units"]], expected, name)

    def test_the_keys_of_a_grids_report(self) -> None:
        report = self.report("grid", "stars.csv", "--points", 100, "--modes", 1, "-o", "grid")
        self.assert_as_released(report, stored(HERE / "pinned" / "grid.json"))
