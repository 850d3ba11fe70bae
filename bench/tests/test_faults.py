"""Plants faults in a small package and scores them, with stand-ins for the checkers."""

import os
import shlex
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from bench.bugs.checkers import Cached, Finding, Typesat
from bench.bugs.faults import measure
from bench.bugs.planting import Fault, apportion, candidates, independent_batches, load_package, plant_in
from bench.bugs.verdicts import Score, Verdict, describe, markdown, shortfalls
from bench.common.edits import KINDS, possible_edits
from bench.common.processes import DoesNotRun

FILE = "shop/__init__.py"
SOURCE = '''\
def pad(text: str, width: int) -> str:
    """Pads."""
    unused: int
    return text.ljust(width)

def label(name: str) -> str:
    if pad(
        "é", 8
    ):
        print(name, name)
    return name
'''
# The faulty lines of the annotated module, each with the line and rule of its error.
ERRORS = {
    "    if pad(8, 'é'):": (7, "arg-type"),
    "    if pad('é', '8'):": (7, "arg-type"),
    "    if pad('é'):": (7, "call-arg"),
    "    return text.ljst(width)": (4, "attr-defined"),
    "    name": (6, "return-value"),
    # Neither is a fault of its kind in its place.
    "    return text.ljust(width, width)": (4, "arg-type"),
    "    if pad(1, 8):": (9, "arg-type"),
}


class TableChecker:
    name = "table"
    version = "1"

    def __init__(self, errors):
        self.errors = errors
        self.runs = 0

    def check(self, sources):
        self.runs += 1
        return [Finding(FILE, *self.errors[line], line) for line in sources[FILE].split("\n") if line in self.errors]


class FaultsTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        (self.folder / "shop").mkdir()
        (self.folder / FILE).write_text(SOURCE, encoding="utf-8")
        self.package = load_package(self.folder / "shop")

    def plant(self, errors=ERRORS, seed=1):
        return plant_in(self.package, 1, seed, TableChecker(errors))

    def test_plants_only_exposed_edits_at_their_stripped_lines(self):
        for seed in range(5):
            self.assertEqual(
                [(f.kind, f.line, f.end_line, f.text.split("\n")[f.line - 1].strip()) for f in self.plant(seed=seed)],
                [
                    ("swapped-arguments", 6, 6, "if pad(8, 'é'):"),
                    ("wrong-literal", 6, 6, "if pad('é', '8'):"),
                    ("misspelt-member", 3, 3, "return text.ljst(width)"),
                    ("dropped-return", 8, 8, "name"),
                    ("wrong-arity", 6, 6, "if pad('é'):"),
                ],
            )

    def test_the_seed_decides_among_exposed_edits(self):
        errors = {**ERRORS, "    if pad('é', 8, 8):": (7, "call-arg"), "    return text.ljust()": (4, "call-arg")}
        self.assertEqual(self.plant(errors, 3), self.plant(errors, 3))
        self.assertGreater(len({self.plant(errors, seed)[-1] for seed in range(10)}), 1)

    def test_too_few_exposed_edits_is_an_error(self):
        with self.assertRaisesRegex(DoesNotRun, "too few places"):
            self.plant({})

    def test_every_edit_changes_one_line_and_compiles(self):
        before = self.package.stripped[FILE]
        edits = [candidate.stripped for candidate in candidates(self.package)]
        self.assertEqual({edit.kind for edit in edits}, set(KINDS))
        for edit in edits:
            after = edit.apply(before)
            compile(after, FILE, "exec")
            self.assertEqual(sum(a != b for a, b in zip(before.split("\n"), after.split("\n"), strict=True)), 1)

    def test_edits_that_could_affect_each_other_are_judged_apart(self):
        source = "def f(self):\n    self.a = 1\n    b = 2\n    c = 3\ndef g():\n    d = 4\n"
        batches = independent_batches(possible_edits(FILE, source))
        self.assertEqual([[edit.old for edit in batch] for batch in batches], [["1"], ["2", "4"], ["3"]])

    def test_shares_follow_size_and_add_up(self):
        self.assertEqual(apportion(10, {"a": 640, "b": 290, "c": 70}), {"a": 6, "b": 3, "c": 1})

    def test_only_new_findings_count_and_only_in_the_statement_as_blame(self):
        errors = {
            "    if pad('é', 8):": (6, "noise"),
            "    if pad('é', '8'):": (6, "noise"),
            "    if pad('é'):": (6, "arity"),
            "    if pad(8, 'é'):": (7, "in-the-body"),
        }
        score = measure(TableChecker(errors), [self.package], self.plant(), jobs=2)
        self.assertEqual(dict(score.tally()), {"faults": 5, "found": 2, "blamed": 1})
        tables = markdown([score], [self.package])
        self.assertRegex(tables, r"total +\| table \| 5 +\| 2 \(40.0%\) +\| 1 \(50.0%\)")
        self.assertRegex(tables, r"shop +\| 8 +\| 125.00 \(1\)")
        self.assertEqual(
            describe("table", score.verdicts[3], self.package),
            "table misses dropped-return at shop/__init__.py:8\n  - return name\n  + name",
        )

    def test_a_peer_runs_once_on_the_same_sources(self):
        checker = TableChecker(ERRORS)
        with mock.patch("bench.common.cache.CACHE", self.folder):
            first, second = (measure(Cached(checker), [self.package], self.plant(), jobs=1) for _ in range(2))
        self.assertEqual(first, second)
        self.assertEqual(checker.runs, 1 + len(KINDS))

    def test_a_crash_is_a_miss_and_a_shortfall(self):
        script = f"assert b'ljust' in open('{FILE}', 'rb').read(); print('{{\"diagnostics\": []}}')"
        with mock.patch.dict(os.environ, TYPESAT=shlex.join([sys.executable, "-c", script])):
            score = measure(Typesat(), [self.package], self.plant(), jobs=1)
        self.assertEqual(score.tally()["found"], 0)
        self.assertIn("no result on 1 faults", next(shortfalls([score])))

    def test_thresholds(self):
        def score(tool, found, blamed):
            fault = Fault("shop", FILE, 1, 1, KINDS[0], "")
            hits = [Verdict(fault, [Finding(FILE, 1 if n < blamed else 2, "", "")]) for n in range(found)]
            return Score(tool, "1", {}, hits + [Verdict(fault)] * (100 - found))

        self.assertEqual(list(shortfalls([score("typesat", 70, 56), score("mypy", 69, 0)])), [])
        self.assertEqual(list(shortfalls([score("mypy", 0, 0)])), [])
        self.assertIn("less than 70%", *shortfalls([score("typesat", 69, 69)]))
        self.assertIn("less than 80%", *shortfalls([score("typesat", 70, 55)]))
        self.assertIn("mypy finds 70", *shortfalls([score("typesat", 70, 70), score("mypy", 70, 0)]))
