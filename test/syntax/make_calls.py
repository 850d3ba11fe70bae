"""Reads pairs of a parameter list and an argument list, and prints where CPython puts each argument.

The argument at index N has the value N. A starred one is tried with several contents, all of that value.
For each pair it prints one entry for each try that raises no TypeError: the values that each parameter got.
"""

import itertools
import json
import sys


def contents(argument, index, names):
    if argument["form"] == "*":
        return [f"*{[index] * length}" for length in range(len(names) + 1)]
    if argument["form"] == "**":
        keys = [keys for length in range(len(names) + 1) for keys in itertools.combinations(names, length)]
        return [f"**{dict.fromkeys(each, index)}" for each in keys]
    return [f"{argument['name']}={index}" if argument["form"] == "keyword" else str(index)]


def values(held):
    if isinstance(held, dict):
        return list(held.values())
    return list(held) if isinstance(held, tuple) else [] if held is None else [held]


def outcomes(parameters, args, names):
    scope = {}
    exec(f"def f({parameters}): return locals()", scope)
    for written in itertools.product(*(contents(each, index, names) for index, each in enumerate(args))):
        try:
            bound = eval(f"f({', '.join(written)})", scope)
        except TypeError:
            continue
        yield {name: values(held) for name, held in bound.items()}


job = json.load(sys.stdin)
json.dump([list(outcomes(parameters, args, job["names"])) for parameters, args in job["calls"]], sys.stdout)
