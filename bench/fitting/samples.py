"""The slots of a corpus: what typesat makes of each, and a judge of any type for it."""

import ast
import json
import os
import subprocess
from collections import defaultdict
from collections.abc import Iterator, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, field
from functools import cache
from pathlib import Path
from typing import TypedDict

from bench.common.strip import strip_package
from bench.scoring.conformance import strays
from bench.scoring.signatures import ANY, Slot, Speller, Union, read_signatures, read_trees, slots_of
from bench.scoring.traces import Traced, Values

# A large package counts as this many slots, or its habits would pass for everyone's.
MAX_SLOTS = 400
NODE_FLAGS = ["--max-semi-space-size=128", "--no-turbo-inlining", "--wasm-tiering-budget=100000000"]


@dataclass
class Package:
    source: Path
    environment: Path | None = None
    # A typed package has the first, and a traced one the others.
    wanted: dict[Slot, Union] = field(default_factory=dict)
    values: Values = field(default_factory=dict)
    classes: set[str] = field(default_factory=set)

    @property
    def name(self) -> str:
        return self.source.name


def stripped(truth: Path, workspace: Path) -> Package:
    source = workspace / truth.name / truth.name
    strip_package(truth, source)
    return Package(source, wanted=read_signatures(truth)[0])


def traced(package: Traced) -> Package:
    return Package(package.source, package.environment, values=package.exercised(), classes=package.classes)


@cache
def spelled(printed: str, owner: str) -> Union:
    speller = Speller([])
    speller.variables |= {"T", "P", "R", *(f"T{number}" for number in range(2, 10))}
    return speller.spell(ast.Constant(printed), owner)


class LevelSample(TypedDict):
    """The outer shapes of a type, or one of its arguments. In `shape`, `_2` stands for the level at index 2."""

    shape: str
    features: list[str]


@dataclass
class Sample:
    package: Package
    slot: Slot
    # The pass of `annotate`, from 1.
    turn: int
    weight: float
    chosen: Union
    # The form that the default minimum leaves of it, which `confidence` is about.
    shown: Union
    confidence: float
    # The class of a method, for which `Self` stands.
    owner: str
    levels: list[LevelSample]
    # Each valid candidate, with what it pays for each kind of soft constraint.
    candidates: list[tuple[Union, dict[str, float]]]

    @property
    def is_traced(self) -> bool:
        return self.slot in self.package.values

    def is_right(self, union: Union) -> bool:
        """True of every traced value, or else exactly what the author wrote."""
        if self.is_traced:
            return union != ANY and not strays(self.package.values[self.slot], union, self.package.classes)
        return union == self.package.wanted[self.slot]


def infer(packages: Sequence[Package], folder: Path, passes: int) -> None:
    jobs = [
        {
            "name": each.name,
            "cwd": str(each.source.parent),
            "python": each.environment and str(each.environment),
            "passes": passes,
            "output": str(folder / f"{each.name}.json"),
        }
        for each in packages
    ]
    command = ["node", *NODE_FLAGS, str(Path(__file__).with_name("sample_slots.mjs"))]
    cores = os.cpu_count() or 1
    with ThreadPoolExecutor(cores) as pool:
        shares = [json.dumps(jobs[core::cores]) for core in range(cores)]
        list(pool.map(lambda share: subprocess.run(command, input=share, text=True, check=True), shares))


def samples_of(package: Package, folder: Path) -> Iterator[Sample]:
    """Reads what `infer` left in the folder."""
    rows = json.loads((folder / f"{package.name}.json").read_text())
    by_place = defaultdict(list)
    for row in rows:
        by_place[row["file"], row["line"], row["name"]].append(row)
    judged = package.values or package.wanted
    weight = min(1, MAX_SLOTS / len(judged))
    for slot, owner, function, _ in slots_of(read_trees(package.source)):
        for row in by_place[slot[0], function.lineno, slot[2]] if slot in judged else []:
            sample = row["sample"]
            candidates = [(spelled(each["type"], owner), each["breaks"]) for each in sample["candidates"]]
            forms = spelled(row["type"], owner), spelled(row["shown"], owner)
            yield Sample(
                package, slot, row["pass"], weight, *forms, row["confidence"], owner, sample["levels"], candidates
            )
