"""Hosts in three languages, and an installed twocol for them to use."""

import re
from pathlib import Path

from support import BUILD, ProgramTest

# Each host prints the default teff, which brings in the library and all that it links.
HOSTS = {
    "C": (
        "host.c",
        """#include <stdio.h>
        #include <twocol.h>
        int main(void) {
          twocol_envelope* envelope;
          double teff;
          if (twocol_create(&envelope) || twocol_get(envelope, "teff", &teff)) return 1;
          printf("%.0f", teff);
          twocol_destroy(envelope);
        }
        """,
    ),
    "CXX": (
        "host.cpp",
        """#include <cstdio>
        #include <twocol.hpp>
        int main() { std::printf("%.0f", twocol::Envelope().get("teff")); }
        """,
    ),
    "Fortran": (
        "host.f90",
        """use twocol
        type(twocol_envelope) :: envelope
        double precision :: teff
        call envelope%create()
        call envelope%get("teff", teff)
        print *, nint(teff)
        end
        """,
    ),
}


def read_cache(build: Path) -> dict[str, str]:
    return dict(re.findall(r"^(\w+):\w+=(.*)", (build / "CMakeCache.txt").read_text(), re.M))


SETTINGS = read_cache(BUILD)
VERSION = SETTINGS["CMAKE_PROJECT_VERSION"]
DEPENDENCIES = ("Eigen3", "FastFloat", "fmt", "Kokkos", "netCDF")
# Hosts use the library's compilers and flags, which may name a sanitizer.
TOOLS = [
    f"-D{name}={value}"
    for name, value in SETTINGS.items()
    if re.fullmatch(r"CMAKE_(C|CXX|Fortran)_(COMPILER|FLAGS)", name)
]


class HostTest(ProgramTest):
    def configure(self, source: object, *options: object, status: int = 0) -> str:
        generator = SETTINGS["CMAKE_GENERATOR"]
        words = ["cmake", "-S", source, "-B", "b", "-G", generator, *TOOLS, *options]
        return self.execute(*words, status=status).stderr

    def write_project(self, language: str, finding: str, **programs: str) -> None:
        """A project in one language, whose programs differ in the targets that they link."""
        source = self.write(*HOSTS[language])
        text = f"cmake_minimum_required(VERSION 3.25)\nproject(host {language})\n{finding}\n"
        for name, targets in programs.items():
            text += f"add_executable({name} {source})\n"
            text += f"target_link_libraries({name} PRIVATE {targets})\n"
        self.write("CMakeLists.txt", text)

    def assert_runs(self, program: str, *, shared: bool) -> None:
        self.assertEqual(self.execute(f"./{program}").stdout.strip(), "5400")
        self.assertEqual("libtwocol.so" in self.execute("ldd", program).stdout, shared)


class InstalledTest(HostTest):
    """Has a prefix that was moved after the installation."""

    def setUp(self) -> None:
        super().setUp()
        self.execute("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        self.prefix = (self.folder / "first").rename(self.folder / "moved")
        self.libraries = self.prefix / SETTINGS["CMAKE_INSTALL_LIBDIR"]

    def build(self, source: object = ".", *options: object) -> None:
        self.configure(source, f"-DCMAKE_PREFIX_PATH={self.prefix}", *options)
        self.execute("cmake", "--build", "b")

    def pkg_config(self, *words: str) -> list[str]:
        # With /usr as the prefix, pkg-config must keep the -I that gfortran needs.
        system = f"PKG_CONFIG_SYSTEM_INCLUDE_PATH={self.prefix}/include"
        path = f"PKG_CONFIG_PATH={self.libraries}/pkgconfig"
        return self.execute("env", path, system, "pkg-config", *words).stdout.split()

    def assert_links_by_pkg_config(self, language: str, package: str, *archives: str) -> None:
        command = [SETTINGS[f"CMAKE_{language}_COMPILER"], self.write(*HOSTS[language])]
        command += SETTINGS[f"CMAKE_{language}_FLAGS"].split()
        flags = self.pkg_config("--cflags", "--libs", package)
        self.execute(*command, *flags, f"-Wl,-rpath,{self.libraries}", "-o", "shared")
        self.assert_runs("shared", shared=True)

        flags = self.pkg_config("--cflags", "--libs", "--static", package)
        self.execute(*command, *archives, "-Wl,--as-needed", *flags, "-o", "static")
        self.assert_runs("static", shared=False)
