"""Times `annotate` with a cache that an earlier run has filled, and compares its results with those without one."""

import json
import random
import shutil
import statistics
import tempfile
from pathlib import Path
from typing import NamedTuple

from bench.common import product
from bench.common.edits import WRONG_LITERAL, seeded_edit
from bench.common.processes import Runner

SEED = 17


class Shares(NamedTuple):
    """Of the time of a cold run."""

    unchanged: float
    median: float
    worst: float


def time_edits(package: Path, count: int, time_limit: float) -> Shares:
    """Each edit gives one constant inside one function another type, and stays for the next."""
    chance = random.Random(SEED)
    with tempfile.TemporaryDirectory() as folder:
        copy = shutil.copytree(package, Path(folder, package.name))

        def seconds() -> float:
            runner = Runner(Path(folder), time_limit)
            runner.run([*product.command(), "annotate", package.name])
            return runner.elapsed()

        cold = seconds()
        unchanged = seconds() / cold
        shares: list[float] = []
        for _ in range(count):
            file, text = seeded_edit(copy, chance, [WRONG_LITERAL])
            file.write_text(text)
            shares.append(seconds() / cold)
    return Shares(unchanged, statistics.median(shares), max(shares))


def differences(count: int, time_limit: float) -> list[str]:
    """The seeded edits after which the cache changed the result."""
    script = Path(__file__).with_name("cache_edits.mjs")
    differing: list[str] = json.loads(Runner(script.parent, time_limit).run(["node", script, str(count)]).stdout)[
        "differing"
    ]
    return differing
