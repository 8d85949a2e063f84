"""Tables of gas and opacity, and run files as people type them, through the command."""

from support import SHARED, TWOCOL, ProgramTest, needs_shared_data


class RunFiles(ProgramTest):
    def test_typed_and_saved_forms_give_the_same_star(self) -> None:
        typed = (
            "Stökl's Cepheid\n\nMASS\t= 4,8 # Msun\nLuminosity = 1.1D3;\nx = .71\n"
            "Paper-Advection = False\npoints = 150.\n"
        )
        clean = self.relax("--mass", 4.8, "--luminosity", 1100, "--x", 0.71, "--points", 150)
        for encoding, ending in [("utf-16", "\r\n"), ("cp1252", "\r")]:
            (self.folder / "run.toml").write_bytes(typed.replace("\n", ending).encode(encoding))
            report = self.relax("run.toml")
            self.assertEqual(report["peak_convective_flux"], clean["peak_convective_flux"])

    def test_options_and_run_files_share_their_numbers(self) -> None:
        self.relax(self.write("run.toml", "luminosity = 1,234.5\npoints = 100\n"))
        expected = (self.folder / "out.nc").read_bytes()
        for typed in ("1234.5", "1.2345D3", "0x1.34ap10"):
            self.relax("--luminosity", typed, "--points", 100)
            self.assertEqual((self.folder / "out.nc").read_bytes(), expected, typed)
        for typed in ("4,5", "4.5-100"):
            run = self.execute(TWOCOL, "relax", "--mass", typed, status=2)
            self.assertIn(f"must be a number, not '{typed}'", run.stderr)

    def test_doubts_are_named(self) -> None:
        for text, named in [
            ("x = 0.7\nteff = 5,400\n", "run.toml, line 2: '5,400' may hold"),
            ("mas 4\n", "run.toml, line 1: not valid"),
            ("opacty = 'a'\n", "did you mean 'opacity'"),
            ("eos = 'a'\n", "did you mean 'gas'"),
        ]:
            run = self.execute(TWOCOL, "relax", self.write("run.toml", text), status=2)
            self.assertIn(named, run.stderr)
        self.assertIn("--opacity?", self.execute(TWOCOL, "relax", "--opacty=a", status=2).stderr)
        self.assertIn("1 MB", self.execute(TWOCOL, "relax", "/dev/zero", status=2).stderr)


@needs_shared_data
class Tables(ProgramTest):
    def test_the_cepheid_converges_on_opal_gas_and_its_file_remembers_it(self) -> None:
        built_in = self.relax("--points", 150)["peak_convective_flux"]
        (self.folder / "eos").symlink_to(SHARED / "eos")
        report = self.relax(self.write("run.toml", 'gas = "eos"\npoints = 150\n'))
        self.assertIn("OPAL 2005", report["gas"])
        self.assertNotEqual(report["peak_convective_flux"], built_in)
        self.assertAlmostEqual(report["peak_convective_flux"], built_in, delta=0.01)

        (self.folder / "eos").unlink()
        self.assertIn("--gas", self.execute(TWOCOL, "modes", "out.nc", status=2).stderr)
        other = ("--gas", SHARED / "eos" / "EOS5_02z8x")
        run = self.execute(TWOCOL, "modes", "out.nc", *other, status=2)
        self.assertIn("another gas", run.stderr)
        (self.folder / "eos").symlink_to(SHARED / "eos")
        self.execute(TWOCOL, "modes", "out.nc")

    def test_mesa_and_opacity_project_tables_agree(self) -> None:
        folder = SHARED / "opacity"
        mesa = self.relax("--points", 150, "--opacity", folder / "mesa_kap")
        project = self.relax(
            "--points", 150, "--opacity", folder / "op", "--opacity", folder / "f05_gs98"
        )
        self.assertIn("MESA kap", mesa["opacity"])
        self.assertIn("OP17", project["opacity"])
        self.assertAlmostEqual(
            mesa["peak_convective_flux"], project["peak_convective_flux"], delta=0.01
        )
