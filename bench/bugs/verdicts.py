"""Scores what checkers say of planted faults, and lays the scores out as Markdown."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass

from bench.bugs.checkers import Finding, Typesat
from bench.bugs.planting import Fault, Package
from bench.common.edits import KINDS
from bench.scoring.metric import percent

MIN_FOUND = 70
MIN_BLAMED = 80


@dataclass(frozen=True)
class Verdict:
    fault: Fault
    # What the tool reports with the fault and not without it.
    new: Sequence[Finding] = ()
    # Why the tool gave no result, which counts as a miss.
    failure: str = ""

    @property
    def blamed(self) -> bool:
        return any(f.file == self.fault.file and self.fault.line <= f.line <= self.fault.end_line for f in self.new)


@dataclass(frozen=True)
class Score:
    tool: str
    version: str
    # The findings on each package without a fault.
    clean: Mapping[str, Sequence[Finding]]
    verdicts: Sequence[Verdict]

    def tally(self, kinds: Sequence[str] = KINDS) -> Counter[str]:
        verdicts = [verdict for verdict in self.verdicts if verdict.fault.kind in kinds]
        found = sum(bool(verdict.new) for verdict in verdicts)
        return Counter(faults=len(verdicts), found=found, blamed=sum(verdict.blamed for verdict in verdicts))


def shortfalls(scores: Sequence[Score]) -> Iterator[str]:
    for score in scores:
        if failures := [verdict.failure for verdict in score.verdicts if verdict.failure]:
            yield f"{score.tool} gave no result on {len(failures)} faults, first: {failures[0]}"
    tallies = {score.tool: score.tally() for score in scores}
    ours = tallies.pop(Typesat.name, None)
    if ours is None:
        return
    if percent(ours, "found", "faults") < MIN_FOUND:
        yield f"typesat finds less than {MIN_FOUND}% of the faults"
    if percent(ours, "blamed", "found") < MIN_BLAMED:
        yield f"typesat blames the planted statement for less than {MIN_BLAMED}% of those it finds"
    for peer, theirs in tallies.items():
        if theirs["found"] >= ours["found"]:
            yield f"{peer} finds {theirs['found']} faults, and typesat {ours['found']}"


def describe(tool: str, verdict: Verdict, package: Package) -> str:
    fault = verdict.fault
    lines = [f"{tool} {'misblames' if verdict.new else 'misses'} {fault.kind} at {fault.file}:{fault.line}"]
    for before, after in zip(package.stripped[fault.file].split("\n"), fault.text.split("\n"), strict=True):
        if before != after:
            lines += [f"- {before.strip()}", f"+ {after.strip()}"]
    lines += [f"{f.file}:{f.line}: {' '.join(f.message.split())} [{f.rule}]" for f in verdict.new]
    return "\n  ".join([*lines, verdict.failure] if verdict.failure else lines)


def table(header: Sequence[str], rows: Iterable[Sequence[str]]) -> str:
    body = list(rows)
    widths = [max(map(len, column)) for column in zip(header, *body, strict=True)]
    lines = [header, ["-" * width for width in widths], *body]
    return "\n".join(f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines)


def share(tally: Counter[str], part: str, whole: str) -> str:
    return f"{tally[part]} ({percent(tally, part, whole):.1f}%)" if tally[whole] else "-"


def fault_rows(scores: Sequence[Score]) -> Iterator[list[str]]:
    for label, kinds in [*((kind, [kind]) for kind in KINDS), ("total", KINDS)]:
        for score in scores:
            tally = score.tally(kinds)
            if tally["faults"]:
                shares = [share(tally, "found", "faults"), share(tally, "blamed", "found")]
                yield [label, score.tool, str(tally["faults"]), *shares]


def clean_rows(scores: Sequence[Score], packages: Sequence[Package]) -> Iterator[list[str]]:
    for label, group in [*((package.name, [package]) for package in packages), ("total", packages)]:
        lines = sum(package.lines for package in group)
        counts = [sum(len(score.clean[package.name]) for package in group) for score in scores]
        yield [label, str(lines), *(f"{1000 * count / lines:.2f} ({count})" for count in counts)]


def markdown(scores: Sequence[Score], packages: Sequence[Package]) -> str:
    sections = [
        table(["Kind", "Tool", "Faults", "Found", "Well blamed, of those"], fault_rows(scores)),
        "Findings per 1,000 lines without a fault, and their number:",
        table(["Package", "Lines", *(score.tool for score in scores)], clean_rows(scores, packages)),
        f"Versions: {', '.join(f'{score.tool} {score.version}' for score in scores)}.",
    ]
    return "\n\n".join(sections)
