"""The preset calibrated-0.3 against the sky, on stars that it was not fitted to."""

import json
import math
import sys

from support import SHARED, SOURCE, TWOCOL, ProgramTest, needs_shared_data

sys.path.insert(0, str(SOURCE / "tools" / "calibrations"))

from sky.judge import judged
from sky.observed import read_table
from sky.stars import KINDS, Star

PRESET = ("--preset", "calibrated-0.3")


class SkyTest(ProgramTest):
    def assert_like_ogle(self, star: Star) -> None:
        names = ("mass", "luminosity", "teff", "x", "z")
        options = [f"--{name}={getattr(star, name)}" for name in names]
        self.relax(*PRESET, *options, "--points", 150, "--steps-per-period", 200)
        run = self.execute(TWOCOL, "cycle", "out.nc", "--mode", KINDS[star.kind][0], "--json")
        cycle = json.loads(run.stdout)
        self.assertNotIn("_light", "".join(warning["name"] for warning in cycle["warnings"]))
        found = judged(SHARED, "LMC", star, cycle)
        self.assertLess(max(map(abs, found.sigmas.values())), 2, found)


class Giants(SkyTest):
    """Which stars need a last resort depends on the constants, so these are held."""

    CONSTANTS = (
        *("--cell-size=9.726", "--cell-size-slope=0.07931", "--updraft-fraction=0.7073"),
        *("--cross-radiation=2.69", "--entrainment=7.941", "--eddy-viscosity=5.318"),
        *("--eddy-conduction=2.091", "--small-eddy-length=2.349", "--small-eddy-pressure=1.499"),
        *("--small-eddy-inertia=10.97", "--strain-viscosity=0.03791", "--blanketing=0.1908"),
        *("--blanketing-metal-power=0.2946", "--blanketing-teff-power=5.559"),
    )

    def test_a_zone_that_a_mixing_length_does_not_foresee_gets_a_base_inside_it(self) -> None:
        star = ("--mass", 5.6125, "--luminosity", 5527.6, "--teff", 4285, "--z", 0.011934)
        report = self.relax(*PRESET, *self.CONSTANTS, *star, "--x", 0.72539)
        self.assertEqual((report["base"], report["warnings"]), ("inside the convection zone", []))

    def test_a_base_that_leaves_out_deeper_layers_is_warned_of(self) -> None:
        star = ("--mass", 17.554, "--luminosity", 89546, "--teff", 4288, "--z", 0.0051417)
        report = self.relax(*PRESET, *self.CONSTANTS, *star, "--x", 0.75139)
        self.assertEqual([warning["name"] for warning in report["warnings"]], ["raised_base"])


class Light(SkyTest):
    @needs_shared_data
    def test_a_cepheid_of_16_days(self) -> None:
        self.assert_like_ogle(Star("F", 6.3, 5995, 5378, 0.736, 0.008))

    @needs_shared_data
    def test_an_overtone_cepheid(self) -> None:
        self.assert_like_ogle(Star("1", 3.4, 759, 6170, 0.736, 0.008))


class Constants(SkyTest):
    def test_the_suns_adiabat_is_that_of_the_simulations(self) -> None:
        sun = self.relax(
            *PRESET, "--mass=1", "--luminosity=1", "--teff=5777", "--x=.738", "--z=.015"
        )
        self.assertAlmostEqual(sun["deep_entropy"] / 1e9, 1.778, delta=0.005)

    def test_the_ensemble_lies_about_the_preset(self) -> None:
        best, *others = read_table(SOURCE / "python_bindings/twocol/presets/calibrated-0.3.tsv")
        self.relax(*PRESET, "--points", 150)
        for name, value in best.items():
            self.assertEqual(self.output().attrs[name], float(value))
            shifts = [math.log(float(other[name]) / float(value)) for other in others]
            self.assertAlmostEqual(sum(shifts) / len(shifts), 0, delta=1e-3)
            self.assertGreater(max(shifts), 0.05)
