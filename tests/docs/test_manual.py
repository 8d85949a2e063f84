"""The Fortran in the README and the manual compiles, and their links lead somewhere."""

import os
import re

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


class Pages(ProgramTest):
    def test_there_is_no_code_in_a_language_that_is_not_compiled(self) -> None:
        self.assertEqual(blocks("c") + blocks("cpp"), [])

    def test_links_lead_to_files(self) -> None:
        for page in PAGES:
            for target in re.findall(r'(?:\]\(|src=")([\w./-]+)[)#"]', page.read_text()):
                self.assertTrue((page.parent / target).exists(), f"{page.name}: {target}")
