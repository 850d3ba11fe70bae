"""Lists what differs between two runs on one project, and judges each annotation that changed."""

import difflib
from collections import Counter
from collections.abc import Iterator, Sequence
from pathlib import Path
from typing import Literal, NamedTuple

from bench.accuracy.trial import Subject
from bench.bugs.checkers import Finding, Sources, new_findings
from bench.scoring.signatures import ANY, Slot, Written, read_annotations

Verdict = Literal["worse", "better", "unjudged"]


BLANK = Written("", ANY)


class Change(NamedTuple):
    slot: Slot
    # Empty where the slot has no annotation.
    old: str
    new: str
    verdict: Verdict
    # What the authors wrote, and what the tests pass.
    evidence: str

    @property
    def kind(self) -> str:
        return "gained" if not self.old else "lost" if not self.new else "altered"


class FindingChange(NamedTuple):
    kind: Literal["gained", "lost", "reworded"]
    finding: Finding


def merit(grade: Counter[str], beside_blank: bool) -> tuple[int, int, int]:
    """Matching the authors counts first, then the traced values. Last, a blank beats a type that misses."""
    return grade["exact"], grade["true"] - grade["false"], grade["exact"] - grade["filled"] if beside_blank else 0


def annotation_changes(old: Path, new: Path, judge: Subject) -> list[Change]:
    before, after = read_annotations(old), read_annotations(new)
    changes = []
    for slot in sorted(before.keys() | after.keys()):
        was, now = before.get(slot, BLANK), after.get(slot, BLANK)
        if was.text != now.text:
            old_merit, new_merit = (merit(judge.grade(slot, side.type), BLANK in (was, now)) for side in (was, now))
            verdict: Verdict = "better" if new_merit > old_merit else "worse" if new_merit < old_merit else "unjudged"
            changes.append(Change(slot, was.text, now.text, verdict, judge.evidence(slot)))
    return changes


def other_changes(old: Sources, new: Sources, annotations: Sequence[Change]) -> Iterator[str]:
    """The changed lines of files whose annotations stayed the same, such as an import or a line break."""
    for file in sorted((old.keys() | new.keys()) - {change.slot[0] for change in annotations}):
        before, after = (sources.get(file, "").split("\n") for sources in (old, new))
        for line in list(difflib.unified_diff(before, after, n=0))[2:]:
            if not line.startswith("@@"):
                yield f"{file}: {line}"


def finding_changes(old: Sequence[Finding], new: Sequence[Finding]) -> list[FindingChange]:
    gained, lost = new_findings(old, new), new_findings(new, old)
    return [
        *(FindingChange("gained", finding) for finding in gained),
        *(FindingChange("lost", finding) for finding in lost),
        *(FindingChange("reworded", finding) for finding in new if finding not in old and finding not in gained),
    ]
