"""Counts the real bugs of TypeBugs and BugsInPy that typesat, mypy and pyright find, and their alarms.

Takes a checkout of JohnnyPeng18/TypeFix, which has the type errors of both with their files before and after the fix.
The rules were developed on those. With `--others`, it takes the rest of BugsInPy instead.
A bug is found where a tool has a finding within three lines of the fix that it no longer has afterwards.
Every finding on the fixed files is an alarm. Exits 1 unless typesat finds more than pyright with under a fifth of
its alarms.
"""

import argparse
import difflib
import json
import random
import re
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any, NamedTuple

from bench.bugs.checkers import Cached, Checker, Finding, Mypy, Pyright, Sources, Typesat
from bench.common.processes import DoesNotRun

NEAR = 3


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


def text_at(clone: Path, commit: str, file: str) -> str | None:
    shown = subprocess.run(["git", "-C", clone, "show", f"{commit}:{file}"], capture_output=True)
    return shown.stdout.decode(errors="replace") if shown.returncode == 0 else None


def changed_lines(buggy: str, fixed: str) -> list[int]:
    """Where the fix only inserts, the line before counts."""
    changes = difflib.SequenceMatcher(None, buggy.split("\n"), fixed.split("\n"), autojunk=False).get_opcodes()
    spans = [(start, end) for kind, start, end, _, _ in changes if kind != "equal"]
    return [line for start, end in spans for line in range(min(start + 1, end), end + 1)]


def read_other(folder: Path, clone: Path) -> Bug:
    """It has no files where the clone, or one of the two commits, is missing."""
    commits = dict(re.findall(r'(buggy|fixed)_commit_id\s*=\s*"(\w+)"', (folder / "bug.info").read_text()))
    bug = Bug(f"{clone.name}-{folder.name}", {}, {}, {})
    for file in re.findall(r"^--- a/(\S+\.py)$", (folder / "bug_patch.txt").read_text(errors="replace"), re.M):
        buggy, fixed = (text_at(clone, commits.get(side, "none"), file) for side in ("buggy", "fixed"))
        if buggy and fixed and buggy != fixed:
            path = f"project/{file}"
            bug.buggy[path], bug.fixed[path], bug.lines[path] = buggy, fixed, changed_lines(buggy, fixed)
    return bug


def read_others(checkout: Path, clones: Path, known: list[Bug]) -> list[Bug]:
    names, texts = {bug.name for bug in known}, {text for bug in known for text in bug.buggy.values()}
    bugs = []
    for folder in sorted(info.parent for info in checkout.glob("projects/*/bugs/*/bug.info")):
        bug = read_other(folder, clones / folder.parent.parent.name)
        if bug.buggy and bug.name not in names and texts.isdisjoint(bug.buggy.values()):
            bugs.append(bug)
            texts.update(bug.buggy.values())
    return bugs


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
    parser.add_argument("--count", type=int, help="draw so many by the seed; by default all")
    parser.add_argument("--skip", type=int, default=0, help="leave out the first so many of the draw")
    parser.add_argument(
        "--others",
        nargs=2,
        type=Path,
        metavar=("BUGSINPY", "CLONES"),
        help="a checkout of soarsmu/BugsInPy, and a folder with a clone of each project under its name there",
    )
    options = parser.parse_args()

    every = read_bugs(options.checkout)
    if options.others:
        every = read_others(options.others[0], options.others[1], every)
    bugs = random.Random(options.seed).sample(every, options.count or len(every))[options.skip :]
    lines = sum(text.count("\n") for bug in bugs for text in bug.fixed.values())
    print(f"{len(bugs)} of {len(every)} bugs, in files of {lines:,} lines\n")
    print("| Tool | Found | Alarms | Which |\n| --- | --- | --- | --- |")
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
