"""Counts the real bugs of TypeBugs and BugsInPy that typesat, mypy and pyright find, and their alarms.

Takes a checkout of JohnnyPeng18/TypeFix, which has each bug's files before and after the fix, but not the rest of its
project. A bug is found where a tool has a finding within three lines of the fix that it no longer has afterwards.
Every finding on the fixed files is an alarm. Exits 1 unless typesat finds more than pyright with under a fifth of
its alarms.
"""

import argparse
import json
import random
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from checkers import Cached, Checker, Finding, Mypy, Pyright, Sources, Typesat
from processes import DoesNotRun

NEAR = 3
# So many were read while the rules were written, and are never drawn.
DEVELOPMENT = 60


class Bug(NamedTuple):
    name: str
    buggy: Sources
    fixed: Sources
    lines: dict[str, list[int]]


def entries(benchmarks: Path) -> Iterator[tuple[Path, dict[str, Any]]]:
    for name, entry in json.loads((benchmarks / "all_bug_info_typebugs.json").read_text()).items():
        yield benchmarks / "typebugs" / name, entry
    for project, numbered in json.loads((benchmarks / "all_bug_info_bugsinpy.json").read_text()).items():
        for number, entry in numbered.items():
            yield benchmarks / "bugsinpy" / project / f"{project}-{number}", entry


def read_bugs(checkout: Path) -> list[Bug]:
    bugs = []
    for folder, entry in entries(checkout / "benchmarks"):
        files = [f for f in entry["code_files"] if f.endswith(".py") and (folder / "correct" / f).exists()]
        buggy, fixed = ({f"project/{f}": (top / f).read_text() for f in files} for top in (folder, folder / "correct"))
        if files:
            bugs.append(Bug(folder.name, buggy, fixed, {f"project/{f}": entry["buglines"].get(f, []) for f in files}))
    return sorted(bugs)


def reveals(bug: Bug, before: list[Finding], after: list[Finding]) -> bool:
    gone = Counter((f.file, f.rule, f.message) for f in before) - Counter((f.file, f.rule, f.message) for f in after)
    return any(
        (f.file, f.rule, f.message) in gone and any(abs(f.line - line) <= NEAR for line in bug.lines.get(f.file, []))
        for f in before
    )


def score(checker: Checker, bugs: list[Bug]) -> tuple[list[str], int]:
    found, alarms = [], 0
    for bug in bugs:
        try:
            before, after = checker.check(bug.buggy), checker.check(bug.fixed)
        except DoesNotRun as cause:
            print(f"{checker.name} on {bug.name}: {cause}", file=sys.stderr)
            continue
        found += [bug.name] if reveals(bug, before, after) else []
        alarms += len(after)
    return found, alarms


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("checkout", type=Path)
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--count", type=int, help="draw so many by the seed; by default all that were not read")
    parser.add_argument("--development", action="store_true", help="take the bugs that the rules were developed on")
    options = parser.parse_args()

    every = read_bugs(options.checkout)
    random.Random(0).shuffle(every)
    unread = every[DEVELOPMENT:]
    count = options.count or len(unread)
    bugs = every[:DEVELOPMENT] if options.development else random.Random(options.seed).sample(unread, count)
    lines = sum(text.count("\n") for bug in bugs for text in bug.fixed.values())
    print(
        f"{len(bugs)} bugs, in files of {lines:,} lines\n\n| Tool | Found | Alarms | Which |\n| --- | --- | --- | --- |"
    )
    results = {}
    with tempfile.TemporaryDirectory() as caches:
        peers = [Cached(Pyright()), Cached(Mypy(Path(caches), "--check-untyped-defs"))]
        checkers: list[Checker] = [Typesat(), Typesat("--strict"), *peers]
        for checker in checkers:
            found, alarms = results[checker.name] = score(checker, bugs)
            print(f"| {checker.name} {checker.version} | {len(found)} | {alarms} | {', '.join(found)} |", flush=True)
    (ours, our_alarms), (theirs, their_alarms) = results[Typesat.name], results[Pyright.name]
    sys.exit(len(ours) <= len(theirs) or 5 * our_alarms >= their_alarms)


if __name__ == "__main__":
    main()
