"""Compares two annotated texts as the primer does, and holds counts against its margins."""

import tempfile
import unittest
from collections import Counter
from collections.abc import Sequence
from pathlib import Path

from bench.accuracy.trial import Stripped, Subject
from bench.accuracy.untyped import NeverTyped
from bench.bugs.checkers import Finding
from bench.primer import margins, report
from bench.primer.outcomes import Outcome, against_run
from bench.primer.recorded import with_outcomes
from bench.primer.runs import Run, write_sources
from bench.scoring.traces import Traced, Values

AUTHORED = """\
class Cart:
    items: list[str]
    def __init__(self, owner: str, size: Optional[int], note) -> None:
        self.items = []
"""


def cart(parameters: str = "owner, size, note", result: str = "", items: str = "") -> str:
    return f"class Cart:\n    def __init__(self, {parameters}){result}:\n        self.items{items} = []\n"


def run(text: str, findings: Sequence[Finding] = (), seconds: float = 2, cached: bool = False) -> Run:
    return Run({"cart.py": text}, list(findings), seconds, cached=cached)


class ComparisonTest(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))

    def typed(self) -> Subject:
        write_sources({"cart.py": AUTHORED}, self.folder / "truth/shop")
        return Stripped(self.folder / "truth/shop", self.folder, 60)

    def traced(self, stub: str = "") -> Subject:
        write_sources({"cart.py": cart()}, self.folder / "source/shop")
        write_sources({"cart.pyi": stub}, self.folder / "stubs")
        values: Values = {("cart.py", "Cart.__init__", name): [[["str", "object"], []]] for name in ("owner", "note")}
        traced = Traced(self.folder / "source/shop", self.folder, values, set())
        return NeverTyped(traced, self.folder / "stubs", self.folder, 60)

    def lines(self, subject: Subject, old: Run, new: Run, limit: int | None = None) -> list[str]:
        return [" ".join(line.split()) for line in report.details(against_run(subject, old, new), limit)[1:]]

    def test_judges_by_the_authors(self) -> None:
        old, new = cart("owner: str, size: int, note", " -> None"), cart("owner: bytes, size: int | None, note: str")
        expected = [
            "worse altered cart.py Cart.__init__ owner: str -> bytes (authors: str)",
            "worse lost cart.py Cart.__init__ return: None (authors: None)",
            "better altered cart.py Cart.__init__ size: int -> int | None (authors: None | int)",
            "unjudged gained cart.py Cart.__init__ note: str",
        ]
        self.assertEqual(self.lines(self.typed(), run(old), run(new)), expected)

    def test_a_blank_beats_a_miss_and_two_misses_are_level(self) -> None:
        old, new = cart("owner: int, size: str, note"), cart("owner, size: Any, note")
        verdicts = [line.split()[:2] for line in self.lines(self.typed(), run(old), run(new))]
        self.assertEqual(verdicts, [["better", "lost"], ["unjudged", "altered"]])

    def test_a_new_spelling_is_listed_but_is_no_worse(self) -> None:
        old, new = cart("owner, size: Optional[int], note"), cart("owner, size: int | None, note")
        [line] = self.lines(self.typed(), run(old), run(new))
        self.assertRegex(line, r"^unjudged altered .* Optional\[int\] -> int \| None")

    def test_judges_an_attribute_wherever_its_author_declared_it(self) -> None:
        lines = self.lines(self.typed(), run(cart()), run(cart(items=": list[str]")))
        self.assertEqual(lines, ["better gained cart.py Cart attribute items: list[str] (authors: list[str])"])

    def test_lists_variables_of_modules_and_functions(self) -> None:
        old, new = "a = []\ndef f():\n    b: int = 0\n    b = 1\n", "a: list = []\ndef f():\n    b = 0\n    b = 1\n"
        expected = ["unjudged gained cart.py variable a: list", "unjudged lost cart.py f variable b: int"]
        self.assertEqual(self.lines(self.typed(), run(old), run(new)), expected)

    def test_judges_by_traced_values(self) -> None:
        old, new = cart("owner: str, size, note"), cart("owner: int, size: int, note: str")
        expected = [
            "worse altered cart.py Cart.__init__ owner: str -> int (traced: str)",
            "better gained cart.py Cart.__init__ note: str (traced: str)",
            "unjudged gained cart.py Cart.__init__ size: int",
        ]
        self.assertEqual(self.lines(self.traced(), run(old), run(new)), expected)

    def test_typeshed_decides_between_two_true_types(self) -> None:
        subject = self.traced(stub=cart("owner: str | None, size, note"))
        [line] = self.lines(subject, run(cart("owner: str | None, size, note")), run(cart("owner: str, size, note")))
        self.assertRegex(line, r"^worse .*\(typeshed: None \| str; traced: str\)$")

    def test_shows_a_difference_that_is_no_annotation(self) -> None:
        lines = self.lines(self.typed(), run(cart()), run("import typing\n" + cart()))
        self.assertEqual(lines, ["text cart.py: +import typing"])

    def test_tells_a_new_finding_from_a_reworded_one(self) -> None:
        old = [Finding("cart.py", 1, "bad-index", "was"), Finding("cart.py", 2, "bad-index", "gone")]
        new = [Finding("cart.py", 1, "bad-index", "is"), Finding("cart.py", 3, "not-callable", "come")]
        expected = [
            "finding gained cart.py:3: come [not-callable]",
            "finding lost cart.py:2: gone [bad-index]",
            "finding reworded cart.py:1: is [bad-index]",
        ]
        self.assertEqual(self.lines(self.typed(), run(cart(), old), run(cart(), new)), expected)

    def test_cuts_a_long_list(self) -> None:
        lines = self.lines(self.typed(), run(cart("owner: str, size: int | None, note", " -> None")), run(cart()), 1)
        self.assertEqual(lines[1:], ["and 2 more; `--all` lists them"])

    def test_reports_scores_and_marks_a_cached_time(self) -> None:
        old, new = run(cart("owner: str, size, note"), cached=True), run(cart("owner: int, size, note"), seconds=3)
        text = " ".join(report.render([against_run(self.typed(), old, new)], "abc1234", None).split())
        self.assertIn("| total | 33.3% -> 0.0% | 100.0% -> 0.0% | - | - | 0 | 2.0* -> 3.0 s, x1.50 |", text)
        self.assertIn("`--rerun`", text)
        self.assertIn("Annotations: 0 gained, 0 lost, 1 altered; 1 worse, 0 better, 0 unjudged.", text)

    def test_equal_output_passes_however_slow(self) -> None:
        outcomes = [against_run(self.typed(), run(cart(), seconds=1), run(cart(), seconds=100))]
        self.assertIn("No difference in the annotated files or the findings", report.render(outcomes, "abc1234", None))
        self.assertEqual(margins.failures(outcomes) + margins.regressions(outcomes), [])

    def test_a_crash_of_the_new_build_fails(self) -> None:
        outcomes = [against_run(self.typed(), run(cart()), Run(failure="`check` fails"))]
        self.assertEqual(margins.failures(outcomes), ["shop: `check` fails"])
        self.assertNotIn("No difference", report.render(outcomes, "abc1234", None))

    def test_a_crash_of_the_old_build_is_only_shown(self) -> None:
        outcomes = [against_run(self.typed(), Run(failure="`check` fails"), run(cart()))]
        self.assertEqual(margins.failures(outcomes) + margins.regressions(outcomes), [])
        self.assertIn("no result from the old build: `check` fails", report.render(outcomes, "abc1234", None))


BEFORE = {"slots": 1000, "filled": 800, "exact": 600, "exercised": 1000, "tried": 800, "true": 760, "false": 40}


def moved(project: str = "shop", **changes: int) -> Outcome:
    new = Counter(BEFORE)
    new.update(changes)
    return Outcome(project, Counter(BEFORE), new, Run())


class MarginTest(unittest.TestCase):
    def test_each_score_may_move_by_its_margin_and_no_further(self) -> None:
        for allowed, too_far, message in [
            (moved(exact=-5, filled=-9), moved(exact=-6, filled=-9), "exact falls from 60.0% to 59.4%"),
            (moved(filled=5), moved(filled=6), "precision falls from 75.0% to 74.4%"),
            (moved(true=-5), moved(true=-6), "true falls from 76.0% to 75.4%"),
            (moved(false=4), moved(false=5), "false rises from 5.0% to 5.6%"),
            (moved(findings=1), moved(findings=2), "findings rise from 0 to 2"),
        ]:
            with self.subTest(message):
                self.assertEqual(margins.regressions([allowed]), [])
                [found] = margins.regressions([too_far])
                self.assertIn(f"total: {message}", found)

    def test_a_gain_passes(self) -> None:
        self.assertEqual(margins.regressions([moved(exact=100, true=30, false=-30)]), [])

    def test_a_gain_elsewhere_does_not_hide_a_large_fall(self) -> None:
        self.assertEqual(margins.regressions([moved("a", true=30), moved("b", true=-30)]), [])
        found = margins.regressions([moved("a", true=31), moved("b", true=-31)])
        self.assertEqual(found, ["b: true falls from 76.0% to 72.9%, by more than 3 points"])

    def test_writing_nothing_fails(self) -> None:
        found = margins.regressions([moved(filled=-800, exact=-600, tried=-800, true=-760, false=-40)])
        self.assertEqual([line.split()[1] for line in found if "total" in line], ["exact", "precision", "true"])

    def test_recording_replaces_the_counts_and_keeps_the_other_groups(self) -> None:
        groups = {"primer": {"command": "c", "commit": "old", "figures": {"gone": {}}}, "speed": {"commit": "old"}}
        recorded = with_outcomes(groups, [moved(written=9)], "new", "m")
        figures = {"shop": BEFORE | {"findings": 0}}
        self.assertEqual(recorded["primer"], {"command": "c", "commit": "new", "machine": "m", "figures": figures})
        self.assertEqual(recorded["speed"], groups["speed"])
