"""Scores the runs on one project, and gathers all that the report says of it."""

from collections import Counter
from dataclasses import dataclass, field
from pathlib import Path

from bench.accuracy.trial import Subject
from bench.primer.changes import Change, FindingChange, annotation_changes, finding_changes, other_changes
from bench.primer.runs import Run, write_sources


@dataclass
class Outcome:
    project: str
    # The counts behind the scores. None where that side has no result.
    old: Counter[str] | None
    new: Counter[str] | None
    new_run: Run
    # None where the old counts come from the scores file.
    old_run: Run | None = None
    annotations: list[Change] = field(default_factory=list)
    findings: list[FindingChange] = field(default_factory=list)
    other_lines: list[str] = field(default_factory=list)


def output_of(subject: Subject, side: str) -> Path:
    return subject.folder / side / subject.name


def count(run: Run, subject: Subject, side: str) -> Counter[str] | None:
    if run.failure:
        return None
    write_sources(run.sources, output_of(subject, side))
    tally = subject.score(output_of(subject, side))[0]
    tally["findings"] = len(run.findings)
    return tally


def against_counts(subject: Subject, old: Counter[str], new: Run) -> Outcome:
    return Outcome(subject.name, old, count(new, subject, "new"), new)


def against_run(subject: Subject, old: Run, new: Run) -> Outcome:
    outcome = Outcome(subject.name, count(old, subject, "old"), count(new, subject, "new"), new, old)
    if not old.failure and not new.failure:
        outcome.annotations = annotation_changes(output_of(subject, "old"), output_of(subject, "new"), subject)
        outcome.findings = finding_changes(old.findings, new.findings)
        outcome.other_lines = list(other_changes(old.sources, new.sources, outcome.annotations))
    return outcome
