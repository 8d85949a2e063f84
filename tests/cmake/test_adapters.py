"""Work folders for MESA, built by their own make files against an installed twocol."""

import os
import re
import shutil
from pathlib import Path

from installed import SETTINGS, InstalledTest
from support import SOURCE, needs_fortran

HERE = Path(__file__).parent
REFUSAL = "RSP is on, and it skips twocol's hooks"  # which the mock MESA makes the adapter print
# Those that other_mlt_results lacks in 24.08.1, where the stand-in declares it and calls it.
TWO_LATER_ARGUMENTS = r", a1[34]\b|(?<=dual\(s%l\(j\), 1\)), o|(?<=gamma), o\b"


@needs_fortran
class AdapterTest(InstalledTest):
    def setUp(self) -> None:
        super().setUp()
        self.examples = self.prefix / "share" / "twocol" / "examples"
        self.compiler = [
            SETTINGS["CMAKE_Fortran_COMPILER"],
            *SETTINGS["CMAKE_Fortran_FLAGS"].split(),
            "-w",
        ]

    def install_mesa(self, *, after_26_4: bool) -> None:
        """The stand-in under one of MESA's make systems, each with one form of the MLT hook."""
        mesa = shutil.copytree(HERE / "mock_mesa", self.folder / "mesa")
        parts = ("", "_star", "_lib", "_steps")
        files = [self.examples / "mesa" / f"stand_in{part}.f90" for part in parts]
        stand_in = "".join(file.read_text() for file in files)
        if after_26_4:
            (mesa / "star_data" / "public").mkdir(parents=True)
            (mesa / "star_data" / "public" / "hooks.inc").write_text("opacity, rho, dV, chiRho")
        else:
            shutil.rmtree(mesa / "make")
            stand_in = re.sub(TWO_LATER_ARGUMENTS, "", stand_in)
        (mesa / "stand_in.f90").write_text(stand_in)
        flags = self.pkg_config("--cflags", "twocol-fortran")
        sources = ["stand_in.f90", "run_star_support.f90"]
        self.execute("env", "-C", mesa, *self.compiler, *flags, "-c", *sources)

    def make(self, *words: str, status: int = 0) -> str:
        settings = [
            f"MESA_DIR={self.folder}/mesa",
            f"PKG_CONFIG_PATH={self.libraries}/pkgconfig",
            f"MOCK_FC={' '.join(self.compiler)}",
        ]
        run = self.execute("env", *settings, *words, "work/mk", status=status)
        return run.stdout + run.stderr

    def output_of_run(self) -> str:
        return self.execute("env", "-C", "work", "./rn").stdout


class MesaWorkFolder(AdapterTest):
    def test_it_has_under_150_lines(self) -> None:
        for examples in (SOURCE / "examples", self.examples):
            files = [path for path in (examples / "mesa" / "work").rglob("*") if path.is_file()]
            self.assertIn("run_star_extras.f90", [path.name for path in files])
            self.assertLess(sum(len(path.read_text().splitlines()) for path in files), 150)

    def assert_an_upgrade_reaches_a_copy(self, form_of_hook: str) -> None:
        shutil.copytree(self.examples / "mesa" / "work", self.folder / "work")
        self.assertIn(f"adapters/mesa/{form_of_hook}/", self.make())
        self.assertIn(REFUSAL, self.output_of_run())
        self.assertNotIn(" -c ", self.make())

        # An installed file keeps the date of its source, which may well precede the build.
        hooks = self.examples.with_name("adapters") / "mesa" / "twocol_mesa_hooks.f90"
        hooks.write_text(hooks.read_text().replace(REFUSAL, "an upgrade"))
        os.utime(hooks, (0, 0))
        self.make()
        self.assertIn("an upgrade", self.output_of_run())

    def test_with_the_standard_makefile(self) -> None:
        self.install_mesa(after_26_4=False)
        self.assert_an_upgrade_reaches_a_copy("mlt_24")

    def test_with_the_later_make_system(self) -> None:
        self.install_mesa(after_26_4=True)
        self.assert_an_upgrade_reaches_a_copy("mlt_25")

    def test_a_missing_twocol_is_named(self) -> None:
        shutil.copytree(self.examples / "mesa" / "work", self.folder / "work")
        nowhere = ("PKG_CONFIG_PATH=", "PKG_CONFIG_LIBDIR=/absent")
        self.assertIn("twocol's lib/pkgconfig", self.make(*nowhere, status=2))


class AdaptersOfRelease020(AdapterTest):
    def unpack_work_folder(self) -> None:
        self.execute("tar", "-xzf", HERE / "mesa_work_0.2.0.tar.gz")

    def test_its_work_folder_with_the_standard_makefile(self) -> None:
        self.install_mesa(after_26_4=False)
        self.unpack_work_folder()
        self.make()
        self.assertIn(REFUSAL, self.output_of_run())

    def test_its_work_folder_with_the_later_make_system(self) -> None:
        self.install_mesa(after_26_4=True)
        self.unpack_work_folder()
        self.make()
        self.assertIn(REFUSAL, self.output_of_run())

    def test_its_make_files_with_the_sources_at_their_installed_paths(self) -> None:
        self.install_mesa(after_26_4=False)
        self.unpack_work_folder()
        shutil.rmtree(self.folder / "work" / "src")
        (self.folder / "work" / "src").symlink_to(self.examples / "mesa" / "work" / "src")
        shutil.copy(self.examples / "mesa/work/make/adapter.mk", self.folder / "work" / "make")
        self.make()
        self.assertIn(REFUSAL, self.output_of_run())

    def test_the_other_sources_compile_at_their_installed_paths(self) -> None:
        names = ("mesa/twocol_mesa", "yrec/twocol_yrec_opacity", "yrec/twocol_yrec")
        sources = [self.examples / f"{name}.f90" for name in names]
        self.execute(*self.compiler, *self.pkg_config("--cflags", "twocol-fortran"), "-c", *sources)
        for name in names:
            self.assertTrue((self.folder / f"{Path(name).name}.mod").is_file(), name)
