"""Two stars with the built-in gas and opacity. pinned/ holds what release 0.1.0 printed."""

from release import HERE, ReleaseTest, stored


class Stars(ReleaseTest):
    def assert_pinned(self, name: str, *options: object) -> None:
        then = stored(HERE / "pinned" / f"{name}.json")
        report = self.relax(*options)
        self.assert_as_released(report, then["relax"])
        self.assertLess(report["max_flux_error"], 1e-12)
        self.assert_as_released(self.report("modes", "out.nc"), then["modes"])

    def test_the_papers_cepheid(self) -> None:
        self.assert_pinned("cepheid")

    def test_the_papers_cepheid_with_its_cells_and_its_advection(self) -> None:
        then = stored(HERE / "pinned" / "cepheid_as_printed.json")
        report = self.relax("--cells", 9951, "--paper-advection")
        self.assert_as_released(report, then)
        self.assertAlmostEqual(report["max_flux_error"], then["max_flux_error"], delta=1e-7)

    def test_an_rr_lyrae_star(self) -> None:
        star = ("--mass", 0.65, "--luminosity", 60, "--teff", 6500, "--x", 0.75, "--z", 0.0004)
        self.assert_pinned("rr_lyrae", *star)
