"""The Fortran example must give what the command gives."""

import numpy
from support import BUILD, SHARED, ProgramTest, header_radius, needs_fortran, needs_shared_data

EXAMPLE = BUILD / "examples" / "fortran" / "relax_envelope"


@needs_fortran
class ExampleTest(ProgramTest):
    def assert_agrees_with_command(self, arguments: list[object], options: list[object]) -> None:
        printed = self.execute(EXAMPLE, "fortran.nc", *arguments).stdout
        report = self.relax(*options)
        fortran, command = self.output("fortran.nc"), self.output()
        self.assertEqual((int(fortran.converged), int(fortran.stationary)), (1, 1))
        self.assertIn(f"{report['peak_convective_flux']:.4f} L", printed)
        numpy.testing.assert_allclose(fortran.temperature, command.temperature, rtol=1e-5)


class PaperCepheid(ExampleTest):
    def test_reaches_the_stationary_state(self) -> None:
        self.assert_agrees_with_command([], [])


@needs_shared_data
class MesaEnvelope(ExampleTest):
    def test_arrays_from_the_surface_inward_reach_the_stationary_state(self) -> None:
        model = SHARED / "models" / "cepheid_4.2M_rsp_envelope.gyre"
        self.assert_agrees_with_command(
            [model, 0.73, 0.007], ["--model", model, "--x", 0.73, "--z", 0.007]
        )
        radius = float(self.output("fortran.nc").photosphere_radius)
        self.assertAlmostEqual(radius / header_radius(model), 1, delta=0.02)
