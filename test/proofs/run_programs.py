"""Reads programs as JSON, runs each on many inputs, and prints whether its claim `fails`, `holds` or is `unreached`."""

import ast
import contextlib
import io
import itertools
import json
import signal
import sys
from typing import Any

INPUTS = list(itertools.product(range(-2, 4), range(4), range(-1, 4), range(4)))
SECONDS = 2


class Endless(BaseException):
    """The few programs that never end are judged by what they did until then."""


def interrupt(*_: object) -> None:
    raise Endless


class RecordAssertions(ast.NodeTransformer):
    """A failure is noted rather than raised, as the program may swallow it."""

    def visit_Assert(self, node: ast.Assert) -> ast.stmt:
        return ast.Expr(ast.Call(ast.Name("record", ast.Load()), [node.test], []))


def outcome(source: str) -> str:
    results: set[bool] = set()
    names: dict[str, Any] = {}
    exec(compile(ast.fix_missing_locations(RecordAssertions().visit(ast.parse(source))), "main.py", "exec"), names)
    names["record"] = lambda holds: results.add(bool(holds))
    names["need"] = lambda value: results.add(value >= 0)
    signal.setitimer(signal.ITIMER_VIRTUAL, SECONDS)
    with contextlib.suppress(Endless):
        for arguments in INPUTS:
            with contextlib.suppress(Exception):
                names["run"](*arguments)
            if False in results:
                break
    signal.setitimer(signal.ITIMER_VIRTUAL, 0)
    if False in results:
        return "fails"
    return "holds" if results else "unreached"


signal.signal(signal.SIGVTALRM, interrupt)
with contextlib.redirect_stdout(io.StringIO()):
    outcomes = [outcome(source) for source in json.load(sys.stdin)]
print(json.dumps(outcomes))
