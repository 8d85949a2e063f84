"""No output replaces an input, and a write that fails leaves the old file whole."""

import resource
import shutil
import signal
import subprocess

from support import SHARED, SOURCE, TWOCOL, ProgramTest, needs_shared_data

RELEASED = SOURCE / "tests/released/files/0.2.0"
BANDS = "Teff logg [M/H] K\n" + "".join(
    f"{teff} {gravity} {metals} 1.5\n"
    for teff in (4000, 5000, 6000, 7000)
    for gravity in (0, 1, 2, 3)
    for metals in (-1, 0)
)


def without_room() -> None:
    signal.signal(signal.SIGXFSZ, signal.SIG_IGN)
    resource.setrlimit(resource.RLIMIT_FSIZE, (0, 0))


class Outputs(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        shutil.copytree(RELEASED, self.folder, dirs_exist_ok=True)

    def assert_kept(self, name: str, *words: object) -> None:
        before = (self.folder / name).read_bytes()
        self.assertIn("it is an input", self.execute(TWOCOL, *words, status=2).stderr)
        self.assertEqual((self.folder / name).read_bytes(), before)

    def test_whatever_option_names_the_input(self) -> None:
        bands = self.write("bands.txt", BANDS)
        (self.folder / "second_name").hardlink_to(self.folder / bands)
        self.assert_kept(bands, "cycle", "star.nc", "--bands", bands, "-o", bands)
        run = ("pulsate", "cycle.nc", "--periods", 1)
        self.assert_kept(bands, *run, "--bands", bands, "-o", "second_name")
        self.assert_kept("cycle.nc", "cycle", "star.nc", "--from", "cycle.nc", "-o", "./cycle.nc")
        self.assert_kept("star.toml", "relax", "star.toml", "--gyre", "star.toml")
        summary = self.write("other/summary.csv", 'preset = "calibrated"\n')
        self.assert_kept(summary, "grid", "stars.csv", summary, "-o", "other")

    @needs_shared_data
    def test_a_table_in_a_folder_even_if_only_the_model_names_it(self) -> None:
        shutil.copytree(SHARED / "eos", self.folder / "eos")
        table = "eos/EOS5_02z6x"
        star = ("--gas", "eos", "--points", 100)
        self.assert_kept(table, "relax", *star, "-o", table)
        self.relax(*star)
        self.assert_kept(table, "modes", "out.nc", "--modes", 1, "-o", table)

    def test_edges_that_cannot_be_written_are_shown_and_the_old_ones_stay(self) -> None:
        before = (self.folder / "edges.csv").read_bytes()
        words = "edges --preset calibrated --masses 5 --points 100 --teff-range 5700,5750"
        run = subprocess.run(
            [TWOCOL, *words.split(), "-o", "edges.csv"],
            cwd=self.folder,
            capture_output=True,
            text=True,
            check=False,
            preexec_fn=without_room,
        )
        self.assertEqual(run.returncode, 2)
        self.assertIn("cannot write 'edges.csv': File too large", run.stderr)
        self.assertIn("2195.6", run.stdout)
        self.assertEqual((self.folder / "edges.csv").read_bytes(), before)
