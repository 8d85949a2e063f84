"""The ways in which a host gets twocol: an installed tree, a package, or FetchContent."""

import json
import os
import re
import shutil
import sys
from pathlib import Path

from installed import DEPENDENCIES, HOSTS, SETTINGS, VERSION, HostTest, InstalledTest, read_cache
from support import BUILD, SOURCE, needs_fortran


class Install(InstalledTest):
    def test_the_command_runs_on_the_installed_library(self) -> None:
        command = self.prefix / "bin" / "twocol"
        self.assertEqual(self.execute(command, "--version").stdout, f"twocol {VERSION}\n")
        self.assertIn(f"=> {self.prefix}/", self.execute("ldd", command).stdout)

    def test_the_command_plots_with_the_installed_scripts(self) -> None:
        command = self.prefix / "bin" / "twocol"
        self.execute(command, "relax", "--points", 100, "-o", "star.nc")
        self.execute(command, "plot", "star.nc", "-o", "star.pdf")
        self.assertEqual((self.folder / "star.pdf").read_bytes()[:4], b"%PDF")
        shutil.rmtree(self.prefix / "share" / "twocol" / "examples" / "plotting")
        run = self.execute(command, "plot", "star.nc", "-o", "star.pdf", status=2)
        self.assertIn(f"scripts are missing from '{self.prefix}", run.stderr)

    def test_every_file_of_a_release_keeps_its_path(self) -> None:
        lists = ("installed_by_0.1.0.txt", "added_by_0.2.0.txt")
        paths = "".join(Path(__file__).with_name(name).read_text() for name in lists).split()
        self.assertIn("share/twocol/examples/plotting/plot.py", paths)
        self.assertIn("share/twocol/examples/yrec/twocol_yrec.f90", paths)
        if SETTINGS["TWOCOL_FORTRAN"] != "ON":
            compiled = r"\.mod$|^lib/.*[Ff]ortran"
            paths = [path for path in paths if not re.search(compiled, path)]
        configuration = f"-{SETTINGS['CMAKE_BUILD_TYPE'].lower()}.cmake"
        for path in paths:
            here = re.sub("^lib/", f"{SETTINGS['CMAKE_INSTALL_LIBDIR']}/", path)
            here = here.replace("-release.cmake", configuration)
            here = here.replace(".so.0.1.0", f".so.{VERSION}")
            self.assertTrue((self.prefix / here).is_file(), here)

    def test_the_scripts_of_release_0_1_0_still_work_from_a_copy(self) -> None:
        shutil.copytree(self.prefix / "share" / "twocol", self.folder / "copy")
        python = (sys.executable, "-B")
        self.execute(self.prefix / "bin" / "twocol", "relax", "--points", 100, "-o", "star.nc")
        self.execute(*python, "copy/examples/plotting/plot.py", "star.nc", "-o", "script.pdf")
        self.execute(*python, "copy/examples/plotting/plot.py", "no.nc", "-o", "a.pdf", status=2)
        code = (
            "import convection_plots, grid_plot, labels, pulsation_plots, style; "
            "from pathlib import Path; from model_file import read_model; from plot import draw; "
            "draw([Path('star.nc')], 'parts').savefig('drawn.pdf'); "
            "style.save(convection_plots.zone(read_model(Path('star.nc'))), Path('zone.pdf'), 30)"
        )
        self.execute("env", "PYTHONPATH=copy/examples/plotting", *python, "-c", code)
        for name in ("script.pdf", "drawn.pdf", "zone.pdf"):
            self.assertEqual((self.folder / name).read_bytes()[:4], b"%PDF")
        paper = self.execute(*python, "copy/examples/plotting/reproduce_paper.py", "--help")
        self.assertIn("--twocol", paper.stdout)
        sample = self.execute(*python, "copy/stars/strip_sample.py", 3)
        self.assertEqual(len(sample.stdout.splitlines()), 4)

    def test_the_python_package_has_the_same_version(self) -> None:
        self.assertIn(f'\nversion = "{VERSION}"\n', (SOURCE / "pyproject.toml").read_text())

    def test_the_command_finds_its_scripts_however_it_is_started(self) -> None:
        (self.folder / "links").mkdir()
        (self.folder / "links" / "other").symlink_to(self.prefix / "bin" / "twocol")
        (self.folder / "other").mkdir()  # a shell passes over this namesake
        path = f"PATH=/absent:{self.folder}:links:{self.prefix}/bin"
        for name in ("twocol", "other", "links/other"):
            run = self.execute("env", path, name, "plot", "absent.nc", "-o", "a.png", status=2)
            self.assertIn("absent.nc", run.stderr)  # the scripts' own complaint

    def test_the_libraries_export_the_header_and_nothing_else(self) -> None:
        header = (self.prefix / "include" / "twocol.h").read_text()
        declared = set(re.findall(r"^TWOCOL_API .*?(twocol_\w+)\(", header, re.MULTILINE))
        self.assertIn("twocol_relax", declared)
        for name, table in [("libtwocol.so", "--dynamic"), ("libtwocol.a", "--extern-only")]:
            library = self.libraries / name
            symbols = self.execute("nm", table, "--defined-only", "--just-symbols", library)
            self.assertEqual(set(symbols.stdout.split()), declared, name)

    def test_no_text_or_run_path_names_a_folder_that_may_be_gone(self) -> None:
        texts = {}
        for path in filter(Path.is_file, self.prefix.rglob("*")):
            content = path.read_bytes()
            if content.startswith(b"\x7fELF"):
                texts[path] = self.execute("readelf", "--dynamic", path).stdout
            elif b"\0" not in content:
                texts[path] = content.decode()
        self.assertIn("$ORIGIN", texts[self.prefix / "bin" / "twocol"])
        self.assertIn(self.libraries / "pkgconfig" / "twocol.pc", texts)
        for path, text in texts.items():
            for folder in (SOURCE, BUILD, self.folder):
                self.assertNotRegex(text, rf"(?<![\w.}}]){re.escape(str(folder))}\b", path)


class FindPackage(InstalledTest):
    def test_a_host_with_only_c(self) -> None:
        finding = f"find_package(twocol {VERSION} REQUIRED)"
        self.write_project("C", finding, shared="twocol::twocol", static="twocol::static")
        self.build()
        self.assert_runs("b/shared", shared=True)
        self.assert_runs("b/static", shared=False)

    def test_a_cpp_host_gets_the_standard_that_the_header_needs(self) -> None:
        self.write_project("CXX", "find_package(twocol REQUIRED)", shared="twocol::twocol")
        self.build(".", "-DCMAKE_CXX_STANDARD=11")
        self.assert_runs("b/shared", shared=True)

    def test_through_a_link_such_as_lib_for_usr_lib(self) -> None:
        (self.folder / "lib").symlink_to(self.libraries)
        self.write_project("C", "find_package(twocol REQUIRED)", shared="twocol::twocol")
        self.build(".", f"-Dtwocol_DIR={self.folder}/lib/cmake/twocol")
        self.assert_runs("b/shared", shared=True)

    def test_a_later_version_is_not_found(self) -> None:
        self.write_project("C", "find_package(twocol 99 REQUIRED)")
        errors = self.configure(".", f"-DCMAKE_PREFIX_PATH={self.prefix}", status=1)
        self.assertIn(f"version: {VERSION}", errors)

    def test_a_copy_of_the_installed_examples(self) -> None:
        shutil.copytree(self.prefix / "share" / "twocol" / "examples", self.folder / "copy")
        self.assertTrue(os.access(self.folder / "copy" / "mesa" / "work" / "mk", os.X_OK))
        self.build("copy", "-DCMAKE_BUILD_TYPE=None")  # quicker to build
        # The longer ones run in the project's own build.
        self.execute("ctest", "--test-dir", "b", "-R", "minimal", "--no-tests=error")


class PkgConfig(InstalledTest):
    def test_a_c_host(self) -> None:
        self.assertEqual(self.pkg_config("--modversion", "twocol"), [VERSION])
        self.assert_links_by_pkg_config("C", "twocol", "-l:libtwocol.a")


@needs_fortran
class FortranHosts(InstalledTest):
    def test_pkg_config(self) -> None:
        archives = ["-ltwocol_fortran", "-l:libtwocol.a"]
        self.assert_links_by_pkg_config("Fortran", "twocol-fortran", *archives)

    def test_the_source_compiles_in_one_command(self) -> None:
        (source,) = self.pkg_config("--variable=fortran_source", "twocol")
        command = [SETTINGS["CMAKE_Fortran_COMPILER"], *SETTINGS["CMAKE_Fortran_FLAGS"].split()]
        flags = [*self.pkg_config("--libs", "twocol"), f"-Wl,-rpath,{self.libraries}"]
        self.execute(*command, source, self.write(*HOSTS["Fortran"]), *flags, "-o", "host")
        self.assert_runs("host", shared=True)

    def test_a_host_with_only_fortran(self) -> None:
        static = "twocol::fortran twocol::static -Wl,--as-needed"
        finding = "find_package(twocol REQUIRED)"
        self.write_project("Fortran", finding, shared="twocol::fortran", static=static)
        self.build()
        self.assert_runs("b/shared", shared=True)
        self.assert_runs("b/static", shared=False)
        self.assertFalse(list((self.folder / "b").rglob("twocol.mod")))

    def test_another_compiler_gets_the_module_from_its_source(self) -> None:
        (self.prefix / "include" / "twocol.mod").unlink()
        (self.libraries / "libtwocol_fortran.a").unlink()
        finding = "set(CMAKE_Fortran_COMPILER_VERSION 999)\n"
        finding += 2 * "find_package(twocol REQUIRED)\n"
        self.write_project("Fortran", finding, shared="twocol::fortran")
        self.build()
        self.assert_runs("b/shared", shared=True)


class Packages(HostTest):
    def unpack(self, generator: str, pattern: str, *unpacker: str) -> Path:
        self.execute("cpack", "--config", BUILD / "CPackConfig.cmake", "-G", generator, "-B", ".")
        (package,) = self.folder.glob(pattern)
        self.execute(*(word.format(package) for word in unpacker))
        return package

    def assert_usable(self, prefix: Path) -> None:
        self.assertIn(VERSION, self.execute(prefix / "bin" / "twocol", "--version").stdout)
        self.write_project("C", "find_package(twocol REQUIRED)", static="twocol::static")
        self.configure(".", f"-DCMAKE_PREFIX_PATH={prefix}")
        self.execute("cmake", "--build", "b")
        self.assert_runs("b/static", shared=False)

    def test_the_archive(self) -> None:
        self.unpack("TGZ", "*.tar.gz", "tar", "-xf", "{}", "--strip-components=1")
        self.assert_usable(self.folder)

    def test_the_debian_package_names_what_it_needs(self) -> None:
        if not shutil.which("dpkg-shlibdeps"):
            self.skipTest("needs dpkg-shlibdeps")
        package = self.unpack("DEB", "*.deb", "dpkg-deb", "--extract", "{}", ".")
        self.assert_usable(self.folder / "usr")
        depends = self.execute("dpkg-deb", "--field", package, "Depends").stdout
        for name in ("libnetcdf", "libstdc++"):
            self.assertIn(name, depends)


class FetchContent(HostTest):
    """Only configures, since a second build of the library would take minutes."""

    def test_a_host_gets_the_libraries_and_keeps_its_settings(self) -> None:
        origin = self.folder / "origin"
        for name in ("capi", "cmake", "data", "fortran_bindings", "module", "tools"):
            shutil.copytree(SOURCE / name, origin / name)
        shutil.copy(SOURCE / "CMakeLists.txt", origin)
        git = ["git", "-C", origin, "-c", "user.name=test", "-c", "user.email=test@example.org"]
        self.execute(*git, "init", "--initial-branch=main")
        self.execute(*git, "add", ".")
        self.execute(*git, "commit", "--no-gpg-sign", "--message=All")

        self.write_project("C", "")
        flags = "-DCMAKE_CXX_FLAGS=-ffast-math"
        self.configure(".", flags)
        before = read_cache(self.folder / "b")

        finding = f"""include(FetchContent)
            FetchContent_Declare(twocol GIT_REPOSITORY {origin.as_uri()} GIT_TAG main)
            FetchContent_MakeAvailable(twocol)"""
        self.write_project("C", finding, shared="twocol::twocol", static="twocol::static")
        api = self.folder / "b" / ".cmake" / "api" / "v1"
        (api / "query").mkdir(parents=True)
        (api / "query" / "codemodel-v2").touch()
        places = [f"-D{name}_DIR={SETTINGS[name + '_DIR']}" for name in DEPENDENCIES]
        self.configure(".", flags, *places)

        after = read_cache(self.folder / "b")
        changed = {name for name in before if before[name] != after.get(name)}
        self.assertLessEqual(changed, {"CMAKE_NUMBER_OF_MAKEFILES"})
        for name in ("CMAKE_INSTALL_LIBDIR", "CMAKE_PROJECT_VERSION", "CMAKE_CXX_EXTENSIONS"):
            self.assertNotIn(name, after)
        for name in ("compile_commands.json", "CPackConfig.cmake"):
            self.assertFalse((self.folder / "b" / name).exists(), name)

        targets = [json.loads(path.read_text()) for path in api.glob("reply/target-*.json")]
        programs = {target["name"] for target in targets if target["type"] == "EXECUTABLE"}
        self.assertEqual(programs - {"calibrate_opacity"}, {"shared", "static"})
        self.assertEqual([target["name"] for target in targets if "install" in target], [])
        (solver,) = (target for target in targets if target["name"] == "twocol_solver")
        self.assertIn("-O3", str(solver["compileGroups"]))
        self.assertRegex(str(solver["compileGroups"]), "-ffast-math.*-fno-fast-math")
