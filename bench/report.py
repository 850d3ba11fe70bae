"""Lays results out as Markdown."""

from collections import Counter
from collections.abc import Iterable, Sequence

from scoring import percent
from trial import Result

SHARES = {
    "Exact": ("exact", "slots"),
    "Precision": ("exact", "filled"),
    "Filled": ("filled", "slots"),
    "Outline": ("outline", "slots"),
    "Parameters": ("param exact", "param"),
    "Non-None returns": ("return exact", "return"),
}
COLUMNS = ["Package", "Tool", "Slots", *SHARES, "New mypy errors per 100", "Seconds"]


def total(results: Iterable[Result]) -> Counter[str]:
    tally: Counter[str] = Counter()
    for result in results:
        tally.update(result.tally)
    return tally


def row(label: str, tool: str, tally: Counter[str] | None) -> list[str]:
    if not tally:
        return [label, tool, "", "does not run", *[""] * (len(COLUMNS) - 4)]
    shares = [f"{percent(tally, part, whole):.1f}%" if tally[whole] else "-" for part, whole in SHARES.values()]
    mypy = f"{percent(tally, 'mypy', 'checked'):.1f}" if tally["checked"] else "-"
    return [label, tool, str(tally["slots"]), *shares, mypy, f"{tally['ms'] / 1000:.1f}"]


def total_rows(results: Sequence[Result]) -> list[list[str]]:
    """Totals over different packages do not compare, so those on which every tool runs get totals too."""
    packages = {result.package for result in results}
    common = packages - {result.package for result in results if result.tally is None}
    totals, common_totals = [], []
    for tool in dict.fromkeys(result.tool for result in results):
        scored = [result for result in results if result.tool == tool and result.tally is not None]
        label = "total" if len(scored) == len(packages) else f"total ({len(scored)} of {len(packages)})"
        totals.append(row(label, tool, total(scored)))
        common_totals.append(row(f"common ({len(common)})", tool, total(r for r in scored if r.package in common)))
    return totals + (common_totals if len(totals) > 1 and common and common != packages else [])


def table(rows: Sequence[Sequence[str]], columns: Sequence[str] = COLUMNS) -> list[str]:
    widths = [max(map(len, column)) for column in zip(columns, *rows, strict=True)]
    lines = [columns, ["-" * width for width in widths], *rows]
    return [f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines]


def progress(result: Result) -> str:
    cells = zip(COLUMNS[2:], row(result.package, result.tool, result.tally)[2:], strict=True)
    figures = [", ".join(f"{column.lower()} {cell}" for column, cell in cells if cell != "-")] if result.tally else []
    return f"{result.tool} on {result.package}: {'; '.join(figures + result.remarks)}"


def markdown(results: Sequence[Result], versions: Sequence[str]) -> str:
    by_package = sorted(results, key=lambda result: result.package)
    lines = table([row(r.package, r.tool, r.tally) for r in by_package] + total_rows(results))
    lines += ["", f"Versions: {', '.join(versions)}."]
    if remarks := [f"- {r.tool} on {r.package}: {remark}" for r in results for remark in r.remarks]:
        lines += ["", *remarks]
    return "\n".join(lines)
