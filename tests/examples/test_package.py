"""What `cmake --install` gives."""

import re

from support import BUILD, ProgramTest


class Install(ProgramTest):
    def setUp(self) -> None:
        super().setUp()
        self.execute("cmake", "--install", BUILD, "--prefix", self.folder / "first")
        self.prefix = (self.folder / "first").rename(self.folder / "moved")

    def test_the_command_runs_on_the_installed_library(self) -> None:
        command = self.prefix / "bin" / "twocol"
        self.assertRegex(self.execute(command, "--version").stdout, r"^twocol \d")
        self.assertIn(f"=> {self.prefix}/", self.execute("ldd", command).stdout)

    def test_the_libraries_export_the_header_and_nothing_else(self) -> None:
        header = (self.prefix / "include" / "twocol.h").read_text()
        declared = set(re.findall(r"^TWOCOL_API .*?(twocol_\w+)\(", header, re.MULTILINE))
        self.assertIn("twocol_relax", declared)
        for name, table in [("libtwocol.so", "--dynamic"), ("libtwocol.a", "--extern-only")]:
            (library,) = self.prefix.rglob(name)
            symbols = self.execute("nm", table, "--defined-only", "--just-symbols", library)
            self.assertEqual(set(symbols.stdout.split()), declared, name)
