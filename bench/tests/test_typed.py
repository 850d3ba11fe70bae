"""Runs the benchmark on a small package, with scripts in the place of typesat."""

import os
import shlex
import subprocess
import sys
import tempfile
import unittest
from collections import Counter
from pathlib import Path

from bench.accuracy import report
from bench.accuracy.pyright_stubs import merge_returns
from bench.accuracy.trial import Result

SOURCE = "def pad(text: str, width: 'Optional[int]', fill: Any) -> List[str]:\n    return [text]\n"


class BenchTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "shop").mkdir()
        (self.folder / "shop/__init__.py").write_text(SOURCE)
        (self.folder / "corpus.txt").write_text(f"{self.folder} shop\n\n")

    def bench(self, script, *flags):
        arguments = ["-m", "bench.accuracy.typed", "--corpus", self.folder / "corpus.txt"]
        environment = {**os.environ, "TYPESAT": shlex.join([sys.executable, "-c", script])}
        command = [sys.executable, *arguments, "--tools", "typesat", *flags]
        return subprocess.run(command, env=environment, capture_output=True, text=True)

    def bench_writing(self, signature, *flags, body="return [text]"):
        source = f"def pad{signature}:\n    {body}\n"
        return self.bench(f"open('shop/__init__.py', 'w').write({source!r})", *flags)

    def test_scores_slots_whatever_their_spelling(self):
        run = self.bench_writing("(text: bytes, width: int | None, fill)", "--verbose")
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertRegex(run.stdout, r"\| total +\| typesat +\| 3 +\| 33.3% +\| 50.0% +\| 66.7% ")
        self.assertIn("pad text: wanted str, got bytes", run.stdout)

    def test_fails_below_a_threshold(self):
        run = self.bench_writing("(text: str, width, fill)", "--min-exact", "34")
        self.assertEqual(run.returncode, 1)
        self.assertIn("exact is below 34%", run.stderr)

    def test_fails_on_changed_code(self):
        run = self.bench_writing("(text, width, fill)", body="return [text] * 2")
        self.assertEqual(run.returncode, 1)
        self.assertIn("code other than annotations differs", run.stdout)

    def test_scores_nothing_for_a_broken_file(self):
        self.assertIn("not Python and scores nothing", self.bench_writing("(text: str,, width, fill)").stdout)

    def test_passes_flags_on_and_reports_why_a_tool_does_not_run(self):
        run = self.bench("import sys; sys.exit(' '.join(sys.argv[1:]))", "--typesat-flags=--level 2")
        self.assertEqual(run.returncode, 1)
        self.assertIn("does not run: exit code 1: annotate shop --write --level 2", run.stdout)

    def test_stops_a_tool_that_never_ends(self):
        run = self.bench("import signal; signal.pause()", "--time-limit", "0.1")
        self.assertIn("does not run: over the time limit", run.stdout)

    def test_rejects_a_package_outside_the_corpus(self):
        self.assertIn("not in the corpus: other", self.bench("", "--only", "other").stderr)

    def test_merges_the_returns_of_a_pyright_stub(self):
        source, stub = self.folder / "a.py", self.folder / "a.pyi"
        source.write_text("def _hidden(): ...\nclass A:\n def f(s): ...\n def f(s, v): ...\n def g(s): ...\n")
        stub.write_text("class A:\n def f(s): # -> list[T@A]:\n  ...\n def f(s, v) -> None: ...\n def g(s): ...\n")
        merge_returns(source, stub)
        self.assertEqual(
            [line.strip() for line in source.read_text().splitlines() if "def" in line],
            ["def _hidden():", "def f(s) -> list[T]:", "def f(s, v) -> None:", "def g(s):"],
        )

    def test_totals_the_packages_on_which_every_tool_runs(self):
        results = [
            Result("one", "a", Counter(slots=10, exact=1)),
            Result("one", "b", Counter(slots=10, exact=9)),
            Result("two", "a", Counter(slots=10, exact=2)),
            Result("two", "b"),
        ]
        self.assertEqual(
            [row[:4] for row in report.total_rows(results)],
            [
                ["total", "one", "20", "50.0%"],
                ["total (1 of 2)", "two", "10", "20.0%"],
                ["common (1)", "one", "10", "10.0%"],
                ["common (1)", "two", "10", "20.0%"],
            ],
        )
