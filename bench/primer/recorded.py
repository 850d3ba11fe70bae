"""Reads and writes the primer's group in bench/scores.json."""

import json
import os
import platform
import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path
from typing import Any, NamedTuple

from bench.common.processes import DoesNotRun, Runner
from bench.common.product import REPOSITORY
from bench.primer.builds import git
from bench.primer.margins import SCORES
from bench.primer.outcomes import Outcome

SCORES_FILE = REPOSITORY / "bench/scores.json"
COUNTS = [*dict.fromkeys(count for score in SCORES for count in (score.whole, score.part)), "findings"]


class Recorded(NamedTuple):
    commit: str
    projects: dict[str, Counter[str]]


def read_recorded(path: Path = SCORES_FILE) -> Recorded:
    try:
        group = json.loads(path.read_text(encoding="utf-8"))["primer"]
        return Recorded(group["commit"], {name: Counter(counts) for name, counts in group["figures"].items()})
    except (ValueError, KeyError) as error:
        raise DoesNotRun(f"{path} has no readable group `primer`: {error}") from error


def with_outcomes(groups: dict[str, Any], outcomes: Sequence[Outcome], commit: str, machine: str) -> dict[str, Any]:
    figures = {
        outcome.project: {count: outcome.new[count] for count in COUNTS if outcome.new[count] or count == "findings"}
        for outcome in outcomes
        if outcome.new is not None
    }
    return groups | {"primer": groups["primer"] | {"commit": commit, "machine": machine, "figures": figures}}


def work_tree_commit() -> str:
    commit = git("rev-parse", "--short=7", "HEAD").stdout.decode().strip() or "unknown"
    edits = git("status", "--porcelain", "--", ".", f":!{SCORES_FILE.relative_to(REPOSITORY)}").stdout
    return f"{commit}, with uncommitted edits" if edits else commit


def this_machine(node_version: str) -> str:
    details = Path("/proc/cpuinfo")
    model = re.search(r"model name\s*: (.*)", details.read_text()) if details.exists() else None
    processor = model[1] if model else platform.machine()
    return f"{os.cpu_count()} cores of {processor}, Node {node_version}, Python {platform.python_version()}"


def record(outcomes: Sequence[Outcome], commit: str, node_version: str) -> None:
    groups = json.loads(SCORES_FILE.read_text(encoding="utf-8"))
    text = json.dumps(with_outcomes(groups, outcomes, commit, this_machine(node_version)), indent=2)
    # Prettier joins an object into one line only if its first key is beside the brace. That gives a line to a row.
    SCORES_FILE.write_text(re.sub(r"\{\s+(?=[^{}]*\})", "{ ", text), encoding="utf-8")
    Runner(REPOSITORY, 60).run([REPOSITORY / "node_modules/.bin/prettier", "--write", SCORES_FILE])
