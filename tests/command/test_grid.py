"""twocol grid: its tables, its summary, and how runs share and resume their work."""

import csv
import json
import os
import shutil
import signal
import subprocess
import sys
import time
from pathlib import Path
from typing import Any

from support import SHARED, SOURCE, TWOCOL, ProgramTest, needs_shared_data

COARSE = ("--points", 100)
HEADINGS = "name,mass,luminosity,teff,x,z\n"
# These stop after one step: enough for a file and a row, in a few milliseconds.
BRIEF = ("--points", 50, "--max-steps", 1)
SAMPLE = SOURCE / "tools" / "studies" / "strip_sample.py"


def hot_stars(count: int) -> str:
    """With little convection, so quick to relax."""
    rows = (f"s{i},2,25,{9000 + 20 * i},0.7,0.0{1 + i % 2}\n" for i in range(count))
    return HEADINGS + "".join(rows)


class GridTest(ProgramTest):
    def command(self, *words: object, out: str = "out") -> list[str]:
        return [str(word) for word in (TWOCOL, "grid", "stars.csv", "-o", out, "--json", *words)]

    def grid(self, *words: object, out: str = "out", status: int = 0) -> Any:
        return json.loads(self.execute(*self.command(*words, out=out), status=status).stdout)

    def start(self, *words: object) -> subprocess.Popen[bytes]:
        run = subprocess.Popen(
            self.command("-q", *words),
            cwd=self.folder,
            stdout=subprocess.PIPE,
            start_new_session=True,
        )
        self.addCleanup(run.communicate)
        self.addCleanup(run.kill)
        return run

    def rows(self, out: str = "out") -> list[dict[str, str]]:
        with (self.folder / out / "summary.csv").open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file))

    def records(self) -> dict[Path, int]:
        return {p: p.stat().st_ino for p in self.folder.glob("out/.state/*.json")}

    def files(self, out: str = "out") -> dict[str, bytes]:
        return {p.name: p.read_bytes() for p in (self.folder / out).iterdir() if p.is_file()}


class Tables(GridTest):
    def read(self, content: bytes, *words: object) -> dict[str, bytes]:
        (self.folder / "stars.csv").write_bytes(content)
        self.grid(*BRIEF, *words, status=1)
        return self.files()

    def test_a_table_as_people_save_it_gives_the_same_files(self) -> None:
        clean = HEADINGS + "δ Cep,4.75,1000,5400,0.7,0.02\nb,5,1200.5,5600,0.7,0.004\n"
        expected = self.read(clean.encode())
        self.assertEqual(len(expected), 3)
        german = clean.replace(",", ";").replace(".", ",")
        units = "name,Mass [Msun], LUMINOSITY (L☉) ,Teff/K,X,Z\n"
        for text in (
            "\ufeff" + clean,
            clean.replace("\n", "\r\n"),
            clean.replace("\n", "\r"),
            clean.replace(",", "\t"),
            clean.replace(",", " , ").rstrip(),
            clean.replace("\n", ",,\n\n,,,\n"),
            "Stars of known mass, luminosity, and so on\n\n# " + clean + "# the end\n",
            clean.replace("δ Cep", '"δ Cep"').replace(",", "   "),
            clean.replace(HEADINGS, units),
            clean.replace(HEADINGS, HEADINGS + ",Msun,Lsun,[K],-,-\n"),
            clean.replace("1000", "1.0D+03").replace("1200.5", '"1,200.5"'),
            "sep=;\n" + german.replace("4,75", "4,750").replace("1200", "1\u00a0200"),
        ):
            with self.subTest(text):
                self.assertEqual(self.read(text.encode()), expected)
        for encoding in ("utf-16", "utf-16-be", "utf-16-le", "utf-32"):
            self.assertEqual(self.read(clean.encode(encoding)), expected, encoding)
        self.assertEqual(self.read(clean.encode("cp1253"), "--encoding", "cp1253"), expected)

    def test_what_is_in_doubt_is_refused_before_any_work(self) -> None:
        for text, words, *named in (
            ("title\nmass,lumniosity\n4,900\n", [], "line 2", "did you mean 'luminosity'"),
            ("mass,lamda\n4,0.1\n", [], "did you mean 'lambda'"),
            ("M,teff\n4,5400\n", [], "did you mean 'mass'"),
            ("mass,log L\n4,3\n", [], "did you mean 'luminosity'"),
            ("mass [g]\n1e34\n", [], "Msun"),
            ("mass,Mass\n4,5\n", [], "second time"),
            ('mass,teff\n4.5,"5,400"\n', [], "line 2", "5,400", "thousands"),
            ("mass;teff\n4,5;5.400\n", [], "line 2", "5.400", "thousands"),
            ('name,mass\n"a,4\nb,5\n', [], "line 2", "quote"),
            ("name,mass\nBételgeuse,15\n", [], "line 2", "--encoding"),
            ("4,1000,5400\n", [], "headings"),
            (HEADINGS, [], "no stars"),
            ("mass\n" + "4\n" * 100_001, [], "100000"),
            ("mass\n4\n", ["--points", 3], "points"),
            ("mass\n4\n", ["--jobs", 0], "--jobs"),
            ("mass\n4\n", ["--shard", "3/2"], "--shard"),
            ("mass\n4\n", ["--opacity", "absent"], "absent"),
        ):
            with self.subTest(text[:40]):
                (self.folder / "stars.csv").write_text(text, encoding="latin-1")
                run = self.execute(*self.command(*words), status=2)
                for name in named:
                    self.assertIn(name, run.stderr)
                self.assertFalse((self.folder / "out").exists())

    def test_the_table_is_not_overwritten(self) -> None:
        self.write("summary.csv", hot_stars(1))
        self.execute(TWOCOL, "grid", "summary.csv", "-o", ".", status=2)
        self.assertEqual((self.folder / "summary.csv").read_text(), hot_stars(1))

    def test_text_stays_text(self) -> None:
        guarded = ["=1+1", "+A1", "-2", "@SUM(A1)", "\t=1", "007", "1E5", "3/4", "SEPT2", "true"]
        plain = ["RR Lyr", 'a "b", c\nd', "δ Cep", "Marfik", ""]
        with (self.folder / "stars.csv").open("w", encoding="utf-8", newline="") as file:
            csv.writer(file, quoting=csv.QUOTE_ALL).writerows(
                [["=name", "period", "mass"], *([name, "5.360", 5] for name in guarded + plain)]
            )
        self.assertEqual(self.grid(*BRIEF, status=1)["computed"], 1)
        rows = self.rows()
        self.assertEqual([row["'=name"] for row in rows], ["'" + n for n in guarded] + plain)
        self.assertEqual({row["period"] for row in rows}, {"5.360"})


class Runs(GridTest):
    def test_bad_stars_stop_no_others_and_good_ones_equal_relax(self) -> None:
        self.write(
            "stars.csv",
            "mass,teff,z,cell_size\n-1,5400,0.02,\n4,hot,0.02,\n4,5400,0.9,\n4,,0.02,\n4,5400\n"
            "4.75,5500,0.02,\n4.75,5600,0.01,10\n",
        )
        counts = self.grid(*COARSE, "--cell-size", 30, "--jobs", 1, status=1)
        self.assertEqual((counts["stars"], counts["converged"]), (7, 2))
        *bad, first, second = self.rows()
        for row, cause in zip(bad, ("-1 Msun", "'hot'", "X + Z", "empty", "2 cells"), strict=True):
            self.assertIn(cause, row["diagnosis"])
            self.assertEqual((row["converged"], row["teff"], row["file"]), ("false", "", ""))
        for row, size in ((first, 30), (second, 10)):
            star = ("--teff", row["input_teff"], "--z", row["z"], "--cell-size", size)
            report = self.relax(*COARSE, *star)
            del report["seconds"]
            report["warnings"] = " ".join(warning["name"] for warning in report["warnings"])
            for key, value in report.items():
                self.assertEqual(
                    row[key] if isinstance(value, str) else json.loads(row[key] or "null"), value
                )
            self.assertEqual(self.files()[row["file"]], (self.folder / "out.nc").read_bytes())

    def test_every_way_of_sharing_gives_the_same_bytes(self) -> None:
        self.write("stars.csv", hot_stars(5))
        self.grid(*COARSE, "--jobs", 1, out="serial")
        expected = self.files("serial")
        self.assertEqual([row["name"] for row in self.rows("serial")], [f"s{i}" for i in range(5)])

        runs = [self.start(*COARSE, "--jobs", 2) for _ in range(2)]
        counts = [json.loads(run.stdout.read()) for run in runs]
        self.assertEqual([count["converged"] for count in counts], [5, 5])
        self.assertEqual(sum(count["computed"] for count in counts), 5)
        self.assertEqual(self.files(), expected)

        self.assertEqual(self.grid(*COARSE, "--shard", "2/3", out="shards")["computed"], 2)
        array = [f"SLURM_ARRAY_TASK_{s}" for s in ("MIN=10", "MAX=14", "STEP=2", "COUNT=3")]
        for task, computed in ((14, 1), (10, 2)):
            self.assertNotIn("summary.csv", self.files("shards"))
            command = self.command(*COARSE, out="shards")
            run = self.execute("env", *array, f"SLURM_ARRAY_TASK_ID={task}", *command)
            self.assertEqual(json.loads(run.stdout)["computed"], computed)
        self.assertEqual(self.files("shards"), expected)

    def test_a_killed_run_resumes_without_loss_or_repetition(self) -> None:
        self.write("stars.csv", hot_stars(8))
        self.grid(*COARSE, out="whole")
        for kill in (os.kill, os.killpg):
            before = self.records()
            run = self.start(*COARSE, "--jobs", 2)
            while self.records() == before and run.poll() is None:
                time.sleep(0.001)
            kill(run.pid, signal.SIGKILL)
            run.stdout.read()  # ends when the workers have gone too
        finished = self.records()
        self.assertIn(len(finished), range(2, 8))
        self.assertEqual(self.grid(*COARSE)["computed"], 8 - len(finished))
        self.assertLessEqual(finished.items(), self.records().items())
        self.assertEqual(self.files(), self.files("whole"))

    def test_only_what_has_changed_is_computed_again(self) -> None:
        def computed(*words: object) -> int:
            return self.grid(*BRIEF, *words, status=1)["computed"]

        self.write("stars.csv", hot_stars(3))
        self.assertEqual([computed(), computed()], [3, 0])
        self.write("stars.csv", hot_stars(3).replace("s0,", "new,5,1000,7000,0.7,0.02\nrenamed,"))
        self.assertEqual(computed(), 1)
        self.assertEqual([row["name"] for row in self.rows()], ["new", "renamed", "s1", "s2"])
        self.assertEqual([computed("--lambda", 0.1), computed()], [4, 0])

        expected = self.files()
        first, second, third, _ = (self.folder / "out" / row["file"] for row in self.rows())
        first.unlink()
        second.write_bytes(b"cut short")
        record = self.folder / "out" / ".state" / f"{third.stem}.json"
        record.write_text("{")
        self.assertEqual(computed(), 3)
        self.assertEqual(self.files(), expected)

        record.write_text('{"format_version": 2}')
        self.assertIn("format_version", self.execute(*self.command(*BRIEF), status=2).stderr)


class OldFolders(GridTest):
    def test_a_result_of_another_build_is_kept_only_if_it_still_holds(self) -> None:
        self.write("stars.csv", hot_stars(4))
        self.grid(*COARSE, "--modes", 1)
        expected = self.files()
        paths = sorted(self.folder.glob("out/.state/*.json"))
        records = [json.loads(path.read_text()) | {"build": "other"} for path in paths]
        records[0]["report"]["growth_0"] *= 1.01
        records[1]["report"] |= {"converged": False, "diagnosis": "an old solver failed"}
        # As if a default had been different. This one leaves the figures as they are.
        model = self.folder / "out" / f"{paths[2].stem}.nc"
        self.execute(TWOCOL, "modes", model, "--modes", 1, "--max-steps", 999, "-o", model)
        records[2]["file_bytes"] = model.stat().st_size
        for path, record in zip(paths, records, strict=True):
            path.write_text(json.dumps(record))
        for computed, confirmed in ((3, 1), (0, 0)):
            counts = self.grid(*COARSE, "--modes", 1)
            self.assertEqual((counts["computed"], counts["confirmed"]), (computed, confirmed))
        self.assertEqual(self.files(), expected)

    def test_failures_are_retried_when_asked(self) -> None:
        self.write("stars.csv", "teff,max_steps\n9000,1\n9100,\n")
        counts = [self.grid(*COARSE, *flag, status=1) for flag in ([], [], ["--retry-failures"])]
        self.assertEqual([count["computed"] for count in counts], [2, 0, 1])


class Mpi(GridTest):
    def mpirun(self, ranks: int) -> list[str]:
        if not shutil.which("mpirun.openmpi") or not TWOCOL.with_name("twocol-relay").exists():
            self.skipTest("needs Open MPI")
        return ["mpirun.openmpi", "--allow-run-as-root", "--oversubscribe", "-np", str(ranks)]

    def test_ranks_share_the_work_and_a_failure_ends_none_early(self) -> None:
        self.write("stars.csv", hot_stars(4) + "impossible,4,1000,5400,0.9,0.9\n")
        self.grid(*COARSE, out="serial", status=1)
        for out, flags in (("dealt", []), ("locked", ["--no-mpi"])):
            run = self.execute(*self.mpirun(2), *self.command(*COARSE, *flags, out=out), status=1)
            counts = json.loads(run.stdout)
            self.assertEqual((counts["stars"], counts["converged"]), (5, 4))
            self.assertNotIn("by locks", run.stderr)
            self.assertEqual(self.files(out), self.files("serial"))

    def test_a_killed_rank_ends_the_run_and_nothing_is_lost(self) -> None:
        self.write("stars.csv", hot_stars(30))
        command = self.command(*BRIEF, "-q")
        noting_pid = ("sh", "-c", 'echo $$ > pid$OMPI_COMM_WORLD_RANK; exec "$@"', "sh")
        with subprocess.Popen([*self.mpirun(3), *noting_pid, *command], cwd=self.folder) as run:
            while not self.records() and run.poll() is None:
                time.sleep(0.001)
            os.kill(int((self.folder / "pid2").read_text()), signal.SIGKILL)
        finished = self.records()
        self.assertIn(len(finished), range(1, 30))
        counts = json.loads(self.execute(*self.mpirun(3), *command, status=1).stdout)
        self.assertEqual((counts["computed"], counts["finished"]), (30 - len(finished), 30))
        self.assertLessEqual(finished.items(), self.records().items())

    def test_ranks_with_different_grids_are_not_dealt_each_others_stars(self) -> None:
        self.write("stars.csv", hot_stars(2))
        own_folder = ("sh", "-c", 'exec "$@" -o out$OMPI_COMM_WORLD_RANK', "sh")
        run = self.execute(*self.mpirun(2), *own_folder, *self.command(*COARSE))
        self.assertIn("by locks", run.stderr)
        self.assertEqual([len(self.files(out)) for out in ("out0", "out1")], [3, 3])

    def test_a_rank_without_a_leader_takes_all_stars_and_reports(self) -> None:
        self.write("stars.csv", hot_stars(3))
        run = self.execute("env", "PMI_RANK=1", "PMI_SIZE=2", *self.command(*BRIEF), status=1)
        counts = json.loads(run.stdout)
        self.assertEqual((counts["computed"], counts["finished"], len(self.rows())), (3, 3, 3))


class Opacity(GridTest):
    @needs_shared_data
    def test_tables_are_known_by_their_content(self) -> None:
        self.write("stars.csv", hot_stars(2))
        tables = ("--opacity", "opal", "--opacity", SHARED / "opacity" / "f05_gn93")
        link = self.folder / "opal"
        for name, computed in (("GN93hz", 2), ("GN93hz", 0), ("GS98hz", 2)):
            link.unlink(missing_ok=True)
            link.symlink_to(SHARED / "opacity" / "opal" / name)
            self.assertEqual(self.grid(*BRIEF, *tables, status=1)["computed"], computed)
        self.assertIn("OPAL", self.rows()[0]["opacity"])


class Strip(GridTest):
    def test_the_first_ten_stars_of_the_sample_converge(self) -> None:
        self.write("stars.csv", self.execute(sys.executable, SAMPLE, 10).stdout)
        self.assertEqual(self.grid()["converged"], 10)
        for row in self.rows():
            ratio = float(row["teff"]) / float(row["input_teff"])
            self.assertAlmostEqual(ratio, 1, delta=1e-3, msg=row["name"])
