"""Runs the safety benchmark's checks on a small library, with stand-ins for the product."""

import io
import os
import shlex
import sys
import tempfile
import unittest
from contextlib import redirect_stderr
from pathlib import Path
from unittest import mock

from bench.safety.behaviour import Result, added_lines, check_library
from bench.safety.suites import differences, read_outcomes

SOURCE = "def f(x):\n    return 1\n"
ANNOTATED = "def f(x: str) -> int:\n    return 1\n"


def checked(output: str, warning: str = "") -> tuple[Result, list[str]]:
    """The result where the product writes `output` over the one module, and the files that it was given."""
    script = f"import pathlib, sys; pathlib.Path('a.py').write_text({output!r}); sys.stderr.write({warning!r})"
    result = Result("library")
    with tempfile.TemporaryDirectory() as name:
        root = Path(name)
        for file in ("a.py", "a.so", "test/b.py", "site-packages/c.py", "inner/tests/d.py"):
            (root / "library" / file).parent.mkdir(parents=True, exist_ok=True)
            (root / "library" / file).write_text(SOURCE)
        command = {"TYPESAT": shlex.join([sys.executable, "-c", script])}
        with mock.patch.dict(os.environ, command), redirect_stderr(io.StringIO()):
            check_library(root / "library", result, root / "copy", root / "scratch")
        return result, [path.name for path in (root / "copy").rglob("*") if path.is_file()]


class Library(unittest.TestCase):
    def test_annotations_alone_pass(self):
        result, files = checked(ANNOTATED)
        self.assertEqual((result.faults, result.cells["Annotations"], files), ([], 2, ["a.py"]))

    def test_other_edits_are_harm(self):
        result, _ = checked(ANNOTATED.replace("1", "12"))
        self.assertEqual(result.faults, ["a.py: code other than annotations differs"])

    def test_doing_nothing_does_not_pass(self):
        self.assertEqual(checked(SOURCE)[0].faults, ["nothing was annotated, so nothing was shown"])

    def test_a_confined_failure_does_not_pass(self):
        warning = "a.py:1: `f` is left out, after an internal failure: oops"
        self.assertEqual(checked(ANNOTATED, warning)[0].faults, [warning])


class Comparison(unittest.TestCase):
    def test_changed_and_lost_tests_differ(self):
        def outcomes(**cases):
            rows = "".join(f'<testcase classname="m" name="{n}">{body}</testcase>' for n, body in cases.items())
            return read_outcomes(f"<testsuite>{rows}</testsuite>")

        before = outcomes(same="<skipped/>", broken="<system-out/>", lost="")
        after = outcomes(same="<skipped/>", broken="<failure/>")
        expected = ["m::broken: passed before, failure after", "m::lost: passed before, absent after"]
        self.assertEqual(differences(before, after), expected)

    def test_each_line_of_a_second_run_counts(self):
        diff = "--- a/m.py\n+++ b/m.py\n@@ -1,2 +1,2 @@\n-x = 1\n+x: int = 1\n y = 2\n"
        self.assertEqual(added_lines(diff), ["m.py: a second run writes `x: int = 1`"])
