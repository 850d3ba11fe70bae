"""Runs one annotator on one stripped package and scores what it wrote."""

import shutil
from collections import Counter
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from annotators import Annotator, summarize
from harm import harm_done
from processes import DoesNotRun, Runner
from scoring import compare, mypy_errors
from strip import strip_package
from syntax import parse


@dataclass
class Result:
    tool: str
    package: str
    # None where the tool does not run. The remarks then give the cause.
    tally: Counter[str] | None = None
    remarks: list[str] = field(default_factory=list)
    misses: list[str] = field(default_factory=list)
    harmed: bool = False


class Subject:
    """A package stripped once, of which each annotator gets a copy."""

    def __init__(self, truth: Path, workspace: Path, time_limit: float) -> None:
        self.name = truth.name
        self.truth = truth
        self.folder = workspace / self.name
        self.stripped = self.folder / "stripped" / self.name
        self.time_limit = time_limit
        strip_package(truth, self.stripped)

    @cached_property
    def errors_before(self) -> Counter[tuple[str, str]]:
        return mypy_errors(self.stripped, self.time_limit)

    def measure(self, annotator: Annotator, with_mypy: bool) -> Result:
        annotated = self.folder / annotator.name / self.name
        shutil.copytree(self.stripped, annotated)
        result = Result(annotator.name, self.name)
        runner = Runner(annotated.parent, self.time_limit)
        try:
            result.remarks += annotator.annotate(self.name, runner)
        except DoesNotRun as cause:
            result.remarks.append(f"does not run: {cause}")
            return result
        milliseconds = round(1000 * runner.elapsed())
        if annotator.writes_source and (harm := harm_done(self.stripped.parent, annotated.parent)):
            result.harmed = True
            result.remarks.append(f"harm in {len(harm)} files, first {harm[0]}")
        result.remarks += summarize("the output is not Python and scores nothing", self.restore_broken(annotated))
        result.tally, result.misses = compare(self.truth, annotated)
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
        for original in sorted(self.stripped.rglob("*.py")):
            output = annotated / original.relative_to(self.stripped)
            try:
                parse(output)
            except (OSError, SyntaxError):
                shutil.copy(original, output)
                broken.append(output)
        return broken
