"""The code in the README and the manual compiles or runs, and their links lead somewhere."""

import os
import re
import sys

from package import twocol
from support import BUILD, SOURCE, ProgramTest, needs_fortran

PAGES = [SOURCE / "README.md", *sorted((SOURCE / "docs").glob("*.md"))]

# What the manual's fragments take for granted.
CONTEXT = """
subroutine fragment(envelope, response, stat, accepted, dt, m_base, r_base, l_base, total_mass, &
                    surface_luminosity, photosphere_radius, r, m, rho, t, l, l_conv, p_turb)
  use twocol
  implicit none
  type(twocol_envelope) :: envelope
  type(twocol_response) :: response
  integer :: stat
  logical :: accepted
  double precision :: dt, m_base, r_base, l_base, total_mass, surface_luminosity, photosphere_radius
  double precision, dimension(:) :: r, m, rho, t, l, l_conv, p_turb
{}
end subroutine fragment
"""
C_CONTEXT = """
#include <twocol.h>
void fragment(twocol_envelope* envelope, double m_base, double r_base, double l_base,
              int accepted) {{ {} }}
"""
CPP_CONTEXT = """
#include <twocol.hpp>
void fragment(twocol::Envelope& envelope, double m_base, double r_base, double l_base,
              bool accepted, twocol::Host& host, double dt) {{ {} }}
"""


def blocks(language: str) -> list[tuple[str, str]]:
    pattern = re.compile(rf"^```{language}\n(.*?)^```", re.DOTALL | re.MULTILINE)
    return [(page.name, code) for page in PAGES for code in pattern.findall(page.read_text())]


@needs_fortran
class Fortran(ProgramTest):
    def test_programs_run_and_fragments_compile(self) -> None:
        compiler = [
            os.environ["TWOCOL_FC"],
            f"-I{next(BUILD.glob('fortran_bindings/**/twocol.mod')).parent}",
        ]
        bindings = next(BUILD.glob("fortran_bindings/libtwocol_fortran.*"))
        library = BUILD / "capi"
        self.assertGreaterEqual(len(blocks("fortran")), 3)
        for page, code in blocks("fortran"):
            with self.subTest(page):
                if not code.startswith("program"):
                    self.execute(*compiler, "-c", self.write("part.f90", CONTEXT.format(code)))
                    continue
                link = [
                    bindings,
                    f"-L{library}",
                    "-ltwocol",
                    f"-Wl,-rpath,{library}:{bindings.parent}",
                ]
                self.execute(*compiler, self.write("whole.f90", code), *link, "-o", "whole")
                self.assertGreater(float(self.execute("./whole").stdout.split()[0]), 1e35)


class Python(ProgramTest):
    def run_page(self, page: str, ending: str = "") -> str:
        code = "".join(code for name, code in blocks("python") if name == page)
        return self.execute(sys.executable, "-B", self.write("page.py", code + ending)).stdout

    def test_the_tutorial_runs_and_prints_what_it_shows(self) -> None:
        printed = self.run_page("tutorial.md")
        shown = [text for page, text in blocks("output") if page == "tutorial.md"]
        self.assertEqual(printed, "".join(shown))
        commands = "".join(code for page, code in blocks("sh") if page == "tutorial.md")
        self.execute("env", f"PATH={BUILD / 'bin'}:{os.environ['PATH']}", "bash", "-ec", commands)
        self.assertTrue((self.folder / "curves.png").exists())
        from_python, from_shell = (self.output(name) for name in ("cycle.nc", "light.nc"))
        self.assertAlmostEqual(
            from_shell.band_V_amplitude, from_python.band_V_amplitude, delta=0.01
        )

    def test_the_page_on_python_runs_and_names_all_that_there_is(self) -> None:
        self.run_page("python.md")
        for page, code in blocks("py"):  # too slow to run
            compile(code, page, "exec")
        named = set(re.findall(r"\w+", (SOURCE / "docs" / "python.md").read_text()))
        public = {name for name in dir(twocol.Envelope) if not name.startswith("_")}
        self.assertEqual({*twocol.__all__, *twocol.plots.__all__, *public} - named, set())


class Pages(ProgramTest):
    def test_c_and_cpp_fragments_compile(self) -> None:
        cache = (BUILD / "CMakeCache.txt").read_text()
        for language, name, context in (("c", "C", C_CONTEXT), ("cpp", "CXX", CPP_CONTEXT)):
            (compiler,) = re.findall(rf"^CMAKE_{name}_COMPILER:\w+=(.*)", cache, re.MULTILINE)
            self.assertTrue(blocks(language))
            for _, code in blocks(language):
                part = self.write(f"part.{language}", context.format(code))
                standard = "-std=c99" if language == "c" else "-std=c++20"
                self.execute(compiler, standard, "-Werror", "-c", f"-I{SOURCE}/capi/include", part)

    def test_quotations_are_in_the_source(self) -> None:
        files = [path for top in ("module", "tests") for path in (SOURCE / top).rglob("*.?pp")]
        source = "".join("".join(path.read_text().split()) for path in files)
        self.assertTrue(blocks(r"c\+\+"))
        for _, code in blocks(r"c\+\+"):
            self.assertTrue("".join(code.split()) in source, code)

    def test_links_lead_to_headings(self) -> None:
        for page in PAGES:
            for name, anchor in re.findall(r"\]\(([\w./-]*)#([^)]+)\)", page.read_text()):
                text = (page.parent / name if name else page).read_text().lower()
                headings = re.findall(r"^#+ (.*)", text, re.MULTILINE)
                anchors = [re.sub(r"[^\w -]", "", title).replace(" ", "-") for title in headings]
                self.assertIn(anchor, anchors, page.name)

    def test_links_lead_to_files(self) -> None:
        for page in PAGES:
            for target in re.findall(r'(?:\]\(|src=")([\w./-]+)[)#"]', page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
