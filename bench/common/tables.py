"""Lays rows out as a Markdown table."""

from collections.abc import Sequence


def table(rows: Sequence[Sequence[str]], columns: Sequence[str]) -> list[str]:
    widths = [max(map(len, column)) for column in zip(columns, *rows, strict=True)]
    lines = [columns, ["-" * width for width in widths], *rows]
    return [f"| {' | '.join(map(str.ljust, line, widths))} |" for line in lines]
