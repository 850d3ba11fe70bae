"""Copies the return types in a stub from `pyright --createstub` into the source that it describes."""

import ast
import re
from collections import defaultdict, deque
from pathlib import Path

from bench.common.syntax import Function, parse
from bench.scoring.signatures import functions

INFERRED_RETURN = re.compile(r"# -> (.+):$")


def stated_return(function: Function, lines: list[str]) -> ast.expr | None:
    """pyright writes an annotation where it is sure, and a comment where it has inferred."""
    if function.returns:
        return function.returns
    comment = INFERRED_RETURN.search(lines[function.lineno - 1])
    if not comment:
        return None
    # `T@scope` and `Class*` are pyright's own notation.
    spelling = re.sub(r"(?<=\w)@\w+|(?<=[\w\]])\*", "", comment[1])
    try:
        return ast.parse(spelling, mode="eval").body
    except SyntaxError:
        return None


def merge_returns(source: Path, stub: Path) -> None:
    """Adds no imports: the result is for scoring, not for running."""
    lines = stub.read_text(encoding="utf-8").split("\n")
    returns: defaultdict[str, deque[ast.expr | None]] = defaultdict(deque)
    for name, _, function in functions(parse(stub)):
        returns[name].append(stated_return(function, lines))
    tree = parse(source)
    for name, _, function in functions(tree):
        if returns[name]:
            function.returns = returns[name].popleft()
    source.write_text(ast.unparse(tree) + "\n", encoding="utf-8")
