"""Lays results out as Markdown."""

from collections import Counter
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from bench.accuracy.trial import Result
from bench.common.tables import table
from bench.scoring.metric import percent


class Layout(NamedTuple):
    # By heading: the key of a count in a tally, or the keys of a part and its whole.
    figures: dict[str, str | tuple[str, str]]

    @property
    def columns(self) -> list[str]:
        return ["Package", "Tool", *self.figures, "New mypy errors per 100", "Seconds"]


ACCURACY = Layout(
    {
        "Slots": "slots",
        "Exact": ("exact", "slots"),
        "Precision": ("exact", "filled"),
        "Filled": ("filled", "slots"),
        "Outline": ("outline", "slots"),
        "Parameters": ("param exact", "param"),
        "Non-None returns": ("return exact", "return"),
    }
)


def total(results: Iterable[Result]) -> Counter[str]:
    tally: Counter[str] = Counter()
    for result in results:
        tally.update(result.tally)
    return tally


def figure(tally: Counter[str], keys: str | tuple[str, str]) -> str:
    if isinstance(keys, str):
        return str(tally[keys]) if tally[keys] else "-"
    part, whole = keys
    return f"{percent(tally, part, whole):.1f}%" if tally[whole] else "-"


def row(label: str, tool: str, tally: Counter[str] | None, layout: Layout) -> list[str]:
    if not tally:
        return [label, tool, "", "does not run", *[""] * (len(layout.columns) - 4)]
    figures = [figure(tally, keys) for keys in layout.figures.values()]
    mypy = f"{percent(tally, 'mypy', 'checked'):.1f}" if tally["checked"] else "-"
    return [label, tool, *figures, mypy, f"{tally['ms'] / 1000:.1f}"]


def total_rows(results: Sequence[Result], layout: Layout = ACCURACY) -> list[list[str]]:
    """Totals over different packages do not compare, so those on which every tool runs get totals too."""
    packages = {result.package for result in results}
    common = packages - {result.package for result in results if result.tally is None}
    totals, common_totals = [], []
    for tool in dict.fromkeys(result.tool for result in results):
        scored = [result for result in results if result.tool == tool and result.tally is not None]
        label = "total" if len(scored) == len(packages) else f"total ({len(scored)} of {len(packages)})"
        totals.append(row(label, tool, total(scored), layout))
        shared = total(result for result in scored if result.package in common)
        common_totals.append(row(f"common ({len(common)})", tool, shared, layout))
    return totals + (common_totals if len(totals) > 1 and common and common != packages else [])


def progress(result: Result, layout: Layout) -> str:
    cells = zip(layout.columns[2:], row(result.package, result.tool, result.tally, layout)[2:], strict=True)
    figures = [", ".join(f"{column.lower()} {cell}" for column, cell in cells if cell != "-")] if result.tally else []
    return f"{result.tool} on {result.package}: {'; '.join(figures + result.remarks)}"


def markdown(results: Sequence[Result], versions: Sequence[str], layout: Layout) -> str:
    by_package = sorted(results, key=lambda result: result.package)
    rows = [row(r.package, r.tool, r.tally, layout) for r in by_package] + total_rows(results, layout)
    lines = table(rows, layout.columns)
    lines += ["", f"Versions: {', '.join(versions)}."]
    if remarks := [f"- {r.tool} on {r.package}: {remark}" for r in results for remark in r.remarks]:
        lines += ["", *remarks]
    return "\n".join(lines)
