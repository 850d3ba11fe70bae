"""Judges a type one level at a time: its outer shapes, and each type argument given those around it."""

import ast
import re
from collections.abc import Iterator
from typing import NamedTuple

from bench.fitting.samples import Sample, spelled
from bench.scoring.signatures import Union, show

MARK = re.compile(r"\b_(\d+)\b")
# It stands for a level that is not being judged. No value strays from a name that is no known class.
UNJUDGED = "Unjudged"


class Level(NamedTuple):
    features: list[str]
    is_right: bool


def members_of(node: ast.expr) -> list[ast.expr]:
    return members_of(node.left) + members_of(node.right) if isinstance(node, ast.BinOp) else [node]


def split(node: ast.expr) -> tuple[str, list[ast.expr]]:
    if isinstance(node, ast.List):
        return "[]", node.elts
    if not isinstance(node, ast.Subscript):
        return ast.unparse(node), []
    return ast.unparse(node.value), node.slice.elts if isinstance(node.slice, ast.Tuple) else [node.slice]


def matches(pattern: ast.expr, wanted: ast.expr) -> bool:
    if ast.unparse(pattern) == UNJUDGED:
        return True
    ours, theirs = members_of(pattern), members_of(wanted)
    if len(ours) > 1 or len(theirs) > 1:
        table = [[matches(one, other) for other in theirs] for one in ours]
        return all(map(any, table)) and all(map(any, zip(*table, strict=True)))
    (head, arguments), (wanted_head, wanted_arguments) = split(pattern), split(wanted)
    if head != wanted_head:
        return False
    if not wanted_arguments:
        return all(ast.unparse(each) in (UNJUDGED, "Any", "...") for each in arguments)
    return len(arguments) == len(wanted_arguments) and all(map(matches, arguments, wanted_arguments))


def is_right(sample: Sample, pattern: Union) -> bool:
    if sample.is_traced:
        return sample.is_right(pattern)
    try:
        ours, theirs = (
            ast.parse(show(each), mode="eval").body for each in (pattern, sample.package.wanted[sample.slot])
        )
    except SyntaxError:
        return False
    return sample.is_right(sample.chosen) or matches(ours, theirs)


def judged_levels(sample: Sample, path: tuple[int, ...] = (0,)) -> Iterator[Level]:
    """What is inside a wrong level says nothing, and is left out."""

    def text_of(index: int) -> str:
        shape = sample.levels[index]["shape"]
        return MARK.sub(lambda mark: text_of(int(mark[1])) if int(mark[1]) in path else UNJUDGED, shape)

    level = sample.levels[path[-1]]
    holds = is_right(sample, spelled(text_of(0), sample.owner))
    yield Level(level["features"], holds)
    for inner in dict.fromkeys(MARK.findall(level["shape"])) if holds else []:
        yield from judged_levels(sample, (*path, int(inner)))
