"""The metric: how an annotated package compares with its authors' version, and what mypy says of it."""

import re
from collections import Counter
from pathlib import Path

from bench.common.downloads import install_tool
from bench.common.processes import Runner
from bench.scoring.signatures import ANY, Slot, Union, read_signatures, show

MYPY_VERSION = "2.4.1"


def outline(union: Union) -> set[str]:
    return {member.split("[")[0] for member in union} - {"None"}


def agreement(slot: Slot, want: Union, got: Union) -> Counter[str]:
    """What one slot adds to the counts. Where the authors wrote `Any`, nothing."""
    if want == ANY:
        return Counter()
    kind = "param" if slot[2] != "return" else "none" if want == {"None"} else "return"
    counts = Counter(["slots", kind, *(["exact", f"{kind} exact"] if got == want else [])])
    counts.update(filled=got != ANY, outline=outline(got) == outline(want))
    return counts


def compare(truth: Path, annotated: Path) -> tuple[Counter[str], list[str]]:
    """Gives the counts, and a line for each miss."""
    expected, actual = read_signatures(truth)[0], read_signatures(annotated)[0]
    tally = Counter(written=len(actual))
    misses = []
    for slot, want in expected.items():
        got = actual.get(slot, ANY)
        tally.update(agreement(slot, want, got))
        if want not in (ANY, got):
            misses.append(f"{' '.join(slot)}: wanted {show(want)}, got {show(got)}")
    return tally, misses


def mypy_errors(package: Path, time_limit: float) -> Counter[tuple[str, str]]:
    """Errors by file and code, since their wording changes as types get names."""
    mypy = install_tool(f"mypy=={MYPY_VERSION}") / "mypy"
    flags = ["--check-untyped-defs", "--ignore-missing-imports", "--no-site-packages", "--show-error-codes"]
    run = Runner(package.parent, time_limit).run([mypy, *flags, package.name], accepted=(0, 1))
    return Counter(re.findall(r"^(\S+?):\d+: error: .*\[([\w-]+)\]$", run.stdout, re.M))


def percent(tally: Counter[str], part: str, whole: str) -> float:
    return 100 * tally[part] / max(tally[whole], 1)
