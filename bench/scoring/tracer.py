"""A pytest plugin that records the values that a package's functions take and return.

$TRACE_ROOT is the package's folder and $TRACE_OUT the JSON file to write. A call that raises is left out, and so is
a value whose class is a mock or belongs to the tests.
"""

import collections.abc
import dis
import functools
import inspect
import itertools
import json
import os
import sys
from collections import Counter, defaultdict
from types import CodeType, FrameType
from typing import Any

# The names that a value's class answers to, and the shapes of its items, keys and values, or tuple fields.
Shape = tuple[tuple[str, ...], tuple[tuple["Shape", ...], ...]]

ROOT = os.path.realpath(os.environ["TRACE_ROOT"]) + os.sep
RETURNS = {dis.opmap[name] for name in ("RETURN_VALUE", "RETURN_CONST") if name in dis.opmap}
SUSPENDS = inspect.CO_GENERATOR | inspect.CO_COROUTINE | inspect.CO_ASYNC_GENERATOR
ALWAYS_SAMPLED, THEN_ONE_IN = 200, 37

seen: defaultdict[tuple[str, int, str], set[Shape]] = defaultdict(set)
calls: Counter[CodeType] = Counter()
open_calls: dict[int, list[tuple[str, Shape]]] = {}


@functools.cache
def names_of(kind: type) -> tuple[str, ...]:
    module = str(getattr(kind, "__module__", ""))
    if any(part.startswith(("test", "conftest", "mock", "freezegun")) for part in module.split(".")):
        return ()
    abstract = [name for name in collections.abc.__all__ if issubclass(kind, getattr(collections.abc, name))]
    return (*(base.__name__ for base in kind.__mro__), *abstract)


def shape_of(value: Any, looks_inside: bool = True) -> Shape:
    kind: type = type(value)
    groups: list[list[object]] = []
    if looks_inside and kind is dict:
        groups = [list(itertools.islice(side, 4)) for side in (value.keys(), value.values())]
    elif looks_inside and kind in (list, set, frozenset, tuple):
        groups = [list(itertools.islice(value, 12 if kind is tuple else 4))]
    return names_of(kind), tuple(tuple(shape_of(item, False) for item in group) for group in groups)


def arguments_of(frame: FrameType) -> list[tuple[str, Shape]]:
    code, values = frame.f_code, frame.f_locals
    named = code.co_varnames[: code.co_argcount + code.co_kwonlyargcount]
    return [(name, shape_of(values[name])) for name in named if name in values and name not in ("self", "cls")]


def record(code: CodeType, shapes: list[tuple[str, Shape]]) -> None:
    for name, shape in shapes:
        known = seen[code.co_filename[len(ROOT) :], code.co_firstlineno, name]
        if shape[0] and len(known) < 60:
            known.add(shape)


def profile(frame: FrameType, event: str, result: object) -> None:
    code = frame.f_code
    if event == "call" and code.co_filename.startswith(ROOT) and not code.co_name.startswith("<"):
        calls[code] += 1
        if calls[code] > ALWAYS_SAMPLED and calls[code] % THEN_ONE_IN:
            return
        if not code.co_flags & SUSPENDS:
            open_calls[id(frame)] = arguments_of(frame)
        elif code.co_code[frame.f_lasti + 1] == 0:  # RESUME 0: the start, not a return from a yield
            record(code, arguments_of(frame))
    elif event == "return" and (arguments := open_calls.pop(id(frame), None)) is not None:
        raises = code.co_code[frame.f_lasti] not in RETURNS
        if not raises and result is not NotImplemented:
            record(code, [*arguments, ("return", shape_of(result))])


def pytest_runtestloop() -> None:
    sys.setprofile(profile)


def pytest_sessionfinish() -> None:
    sys.setprofile(None)
    with open(os.environ["TRACE_OUT"], "w") as out:
        json.dump([[*place, sorted(shapes)] for place, shapes in seen.items()], out)
