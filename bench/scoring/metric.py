"""The metric: how an annotated package compares with its authors' version, and what mypy says of it."""

import re
from collections import Counter
from pathlib import Path

from bench.common.downloads import install_tool
from bench.common.processes import Runner
from bench.scoring.signatures import ANY, Union, read_signatures, show

MYPY_VERSION = "2.4.1"


def outline(union: Union) -> set[str]:
    return {member.split("[")[0] for member in union} - {"None"}


def compare(truth: Path, annotated: Path) -> tuple[Counter[str], list[str]]:
    """Gives the counts, and a line for each miss."""
    expected, actual = read_signatures(truth)[0], read_signatures(annotated)[0]
    tally = Counter(written=len(actual))
    misses = []
    for slot, want in expected.items():
        if want == ANY:
            continue
        got = actual.get(slot, ANY)
        kind = "param" if slot[2] != "return" else "none" if want == {"None"} else "return"
        tally.update(["slots", kind])
        tally["filled"] += got != ANY
        tally["outline"] += outline(got) == outline(want)
        if got == want:
            tally.update(["exact", f"{kind} exact"])
        else:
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
