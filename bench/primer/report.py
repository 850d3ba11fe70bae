"""Words the primer's outcomes: the changes project by project, then the scores and a summary."""

import textwrap
from collections import Counter
from collections.abc import Iterator, Sequence

from bench.common.tables import table
from bench.primer.changes import Change, FindingChange
from bench.primer.margins import SCORES, Score, totals
from bench.primer.outcomes import Outcome

# The worse changes come first, so that a cut list still shows them.
VERDICTS = ["worse", "better", "unjudged"]
EVIDENCE_WIDTH = 80


def change_line(change: Change) -> str:
    file, scope, name = change.slot
    types = " -> ".join(filter(None, [change.old, change.new]))
    evidence = f"  ({textwrap.shorten(change.evidence, EVIDENCE_WIDTH, placeholder=' ...')})" if change.evidence else ""
    return f"{change.verdict:<8} {change.kind:<7} {' '.join(filter(None, [file, scope, name]))}: {types}{evidence}"


def finding_line(change: FindingChange) -> str:
    file, line, rule, message = change.finding
    return f"finding  {change.kind:<7} {file}:{line}: {message} [{rule}]"


def capped(lines: Sequence[str], limit: int | None) -> list[str]:
    if limit is None or len(lines) <= limit:
        return list(lines)
    return [*lines[:limit], f"and {len(lines) - limit} more; `--all` lists them"]


def details(outcome: Outcome, limit: int | None) -> list[str]:
    lines = []
    for side, run in [("old", outcome.old_run), ("new", outcome.new_run)]:
        if run and run.failure:
            lines.append(f"no result from the {side} build: {run.failure}")
    for verdict in VERDICTS:
        lines += capped([change_line(change) for change in outcome.annotations if change.verdict == verdict], limit)
    lines += capped([finding_line(change) for change in outcome.findings], limit)
    lines += capped([f"text     {line}" for line in outcome.other_lines], limit)
    return [outcome.project, *(f"  {line}" for line in lines)] if lines else []


def share(score: Score, tally: Counter[str]) -> str:
    value = score.of(tally)
    return "-" if value is None else f"{float(value):.1f}%"


def cells(tally: Counter[str] | None) -> list[str]:
    if tally is None:
        return ["?"] * (len(SCORES) + 1)
    return [*(share(score, tally) for score in SCORES), str(tally["findings"])]


def time_cell(outcomes: Sequence[Outcome]) -> str:
    pairs = [(o.old_run, o.new_run) for o in outcomes if o.old_run and o.old_run.seconds and o.new_run.seconds]
    if not pairs:
        return f"{sum(outcome.new_run.seconds for outcome in outcomes):.1f} s"
    old, new = sum(run.seconds for run, _ in pairs), sum(run.seconds for _, run in pairs)
    return f"{old:.1f}{'*' if any(run.cached for run, _ in pairs) else ''} -> {new:.1f} s, x{new / old:.2f}"


def row(label: str, old: Counter[str] | None, new: Counter[str] | None, time: str) -> list[str]:
    pairs = zip(cells(old), cells(new), strict=True)
    return [label, *(before if before == after else f"{before} -> {after}" for before, after in pairs), time]


def scores(outcomes: Sequence[Outcome]) -> list[str]:
    rows = [row(outcome.project, outcome.old, outcome.new, time_cell([outcome])) for outcome in outcomes]
    rows.append(row("total", *totals(outcomes), time_cell(outcomes)))
    lines = table(rows, ["Project", *(score.name.title() for score in SCORES), "Findings", "Processor time"])
    if any(outcome.old_run and outcome.old_run.cached for outcome in outcomes):
        lines += ["", "* Cached from an earlier run, so the ratio is only a hint. `--rerun` times both builds now."]
    return lines


def tallied(words: Sequence[str], order: Sequence[str]) -> str:
    return ", ".join(f"{words.count(word)} {word}" for word in order)


def summary(outcomes: Sequence[Outcome]) -> Iterator[str]:
    compared = [o for o in outcomes if o.old_run and o.old is not None and o.new is not None]
    annotations = [change for outcome in compared for change in outcome.annotations]
    findings = [change.kind for outcome in compared for change in outcome.findings]
    other_lines = sum(len(outcome.other_lines) for outcome in compared)
    if annotations:
        kinds = tallied([change.kind for change in annotations], ["gained", "lost", "altered"])
        yield f"Annotations: {kinds}; {tallied([change.verdict for change in annotations], VERDICTS)}."
    if findings:
        yield f"Findings: {tallied(findings, ['gained', 'lost', 'reworded'])}."
    if other_lines:
        yield f"Other lines that differ: {other_lines}."
    if compared and not (annotations or findings or other_lines):
        yield f"No difference in the annotated files or the findings, on {len(compared)} of {len(outcomes)} projects."


def render(outcomes: Sequence[Outcome], baseline: str, limit: int | None) -> str:
    sections = [details(outcome, limit) for outcome in outcomes]
    sections += [[f"From {baseline} to the work tree:"], scores(outcomes), list(summary(outcomes))]
    return "".join("\n".join(lines) + "\n\n" for lines in sections if lines).removesuffix("\n")


def verdict(problems: Sequence[str]) -> str:
    return "\n".join(f"FAILED {problem}" for problem in problems) or "Passed: no score falls by more than its margin."
