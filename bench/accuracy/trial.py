"""Runs one annotator on one package and scores what it wrote."""

import shutil
from abc import ABC, abstractmethod
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from bench.accuracy.annotators import Annotator, summarize
from bench.common.harm import harm_done
from bench.common.processes import DoesNotRun, Runner
from bench.common.strip import strip_package
from bench.common.syntax import parse
from bench.scoring.metric import agreement, compare, mypy_errors
from bench.scoring.signatures import Slot, Union, Written, read_annotations, show


@dataclass
class Result:
    tool: str
    package: str
    # None where the tool does not run. The remarks then give the cause.
    tally: Counter[str] | None = None
    remarks: list[str] = field(default_factory=list)
    misses: list[str] = field(default_factory=list)
    harmed: bool = False


class Subject(ABC):
    """A package without annotations, of which each annotator gets a copy. A subclass puts it in `bare`."""

    def __init__(self, name: str, workspace: Path, time_limit: float, environment: Path | None = None) -> None:
        self.name = name
        self.folder = workspace / name
        self.bare = self.folder / "stripped" / name
        self.time_limit = time_limit
        self.environment = environment

    @abstractmethod
    def score(self, annotated: Path) -> tuple[Counter[str], list[str]]:
        """Gives the counts, `written` among them, and a line for each miss."""

    def grade(self, slot: Slot, got: Union) -> Counter[str]:
        """What one slot would add to the counts with that type, which is `ANY` for none."""
        return Counter()

    def evidence(self, slot: Slot) -> str:
        """What the slot is judged by, in words."""
        return ""

    @cached_property
    def errors_before(self) -> Counter[tuple[str, str]]:
        return mypy_errors(self.bare, self.time_limit)

    def measure(self, annotator: Annotator, with_mypy: bool) -> Result:
        annotated = self.folder / annotator.name / self.name
        shutil.copytree(self.bare, annotated)
        result = Result(annotator.name, self.name)
        runner = Runner(annotated.parent, self.time_limit, self.environment)
        try:
            result.remarks += annotator.annotate(self.name, runner)
        except DoesNotRun as cause:
            result.remarks.append(f"does not run: {cause}")
            return result
        milliseconds = round(1000 * runner.elapsed())
        if annotator.writes_source and (harm := harm_done(self.bare.parent, annotated.parent)):
            result.harmed = True
            result.remarks.append(f"harm in {len(harm)} files, first {harm[0]}")
        result.remarks += summarize("the output is not Python and scores nothing", self.restore_broken(annotated))
        result.tally, result.misses = self.score(annotated)
        result.tally["ms"] = milliseconds
        if with_mypy and annotator.writes_source:
            try:
                result.tally["mypy"] = (mypy_errors(annotated, self.time_limit) - self.errors_before).total()
                result.tally["checked"] = result.tally["written"]
            except DoesNotRun as cause:
                result.remarks.append(f"mypy does not run: {cause}")
        return result

    def restore_broken(self, annotated: Path) -> list[Path]:
        """One broken file should not cost a tool the whole package."""
        broken = []
        for original in sorted(self.bare.rglob("*.py")):
            output = annotated / original.relative_to(self.bare)
            try:
                parse(output)
            except (OSError, SyntaxError):
                shutil.copy(original, output)
                broken.append(output)
        return broken


class Stripped(Subject):
    """A typed package, scored against the annotations that were taken out of it."""

    def __init__(self, truth: Path, workspace: Path, time_limit: float) -> None:
        super().__init__(truth.name, workspace, time_limit)
        self.truth = truth
        strip_package(truth, self.bare)

    def score(self, annotated: Path) -> tuple[Counter[str], list[str]]:
        return compare(self.truth, annotated)

    @cached_property
    def authored(self) -> dict[Slot, Written]:
        return read_annotations(self.truth)

    def grade(self, slot: Slot, got: Union) -> Counter[str]:
        return agreement(slot, self.authored[slot].type, got) if slot in self.authored else Counter()

    def evidence(self, slot: Slot) -> str:
        return f"authors: {show(self.authored[slot].type)}" if slot in self.authored else ""
