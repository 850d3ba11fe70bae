"""Reads functions and claims as JSON, and prints for each the inputs on which its claim is false."""

import json
import sys


def violations(source: str, claim: str, domain: range) -> list[list[int]]:
    names: dict[str, object] = {}
    exec(source, names)
    found = []
    for x in domain:
        for y in domain:
            try:
                result = eval("f(x, y)", {**names, "x": x, "y": y})
            except (ArithmeticError, ValueError):
                continue
            if not eval(claim, {"_": result, "x": x, "y": y}):
                found.append([x, y])
    return found


job = json.load(sys.stdin)
print(json.dumps([violations(source, claim, range(job["low"], job["high"] + 1)) for source, claim in job["functions"]]))
