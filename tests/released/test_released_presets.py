"""Each preset's results on a few stars, as the release that brought it printed them.

presets_test.cpp checks the presets' values, and that every preset has files in pinned/presets.
"""

from release import HERE, ReleaseTest, stored

PINNED = HERE / "pinned" / "presets"


class Presets(ReleaseTest):
    def test_results(self) -> None:
        files = sorted(PINNED.glob("*.json"))
        self.assertGreaterEqual(len(files), 2)
        for file in files:
            for star, then in stored(file).items():
                with self.subTest(preset=file.stem, star=star):
                    now = self.relax("--preset", file.stem, *then["options"].split())
                    self.assert_as_released(now, then["relax"])
                    if "modes" in then:
                        now = self.report("modes", "out.nc", "--modes", 2)
                        self.assert_as_released(now["modes"], then["modes"])
                    if "pulsate" in then:
                        kicked = ("--periods", 2, "--kick", 20, "--steps-per-period", 100)
                        now = self.report("pulsate", "out.nc", *kicked, "-o", "kicked.nc")
                        self.assert_as_released(now, then["pulsate"])
