"""Scores `types --format json` on a folder of TypeEvalPy, by that benchmark's outer-type rule."""

import argparse
import ast
import json
import random
import sys
from collections import Counter
from pathlib import Path
from typing import NotRequired, TypedDict

from bench.common.product import typesat
from bench.scoring.signatures import Speller

GENERATORS = {"iterator", "generator"}


class Fact(TypedDict):
    function: NotRequired[str]
    parameter: NotRequired[str]
    variable: NotRequired[str]


def outer(name: str) -> str:
    name = name.split("[")[0].split(".")[-1].lower()
    return "none" if name == "nonetype" else "generator" if name in GENERATORS else name


def kind_and_name(fact: Fact) -> tuple[str, str]:
    if "variable" in fact:
        return "variable", fact["variable"].split(".")[-1]
    return ("parameter", fact["parameter"]) if "parameter" in fact else ("return", fact["function"].split(".")[-1])


def answers(folder: Path) -> dict[tuple[str, int, str, str], set[str]]:
    run = typesat("types", ".", "--format", "json", cwd=folder)
    found = {}
    for slot in json.loads(run.stdout)["slots"] if run.returncode < 2 else []:
        name = slot["name"]
        kind = "variable" if slot["kind"] == "attribute" else slot["kind"]
        union = Speller([]).spell(ast.Constant(slot["type"]), slot["scope"].split(".")[0])
        types = {"dict"} if name[:2] == "**" else {"tuple"} if name[0] == "*" else set(map(outer, union))
        found[slot["file"], slot["line"], kind, name.lstrip("*")] = types
    return found


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    parser.add_argument("--sample", type=int, help="score this many snippets, chosen by a fixed seed")
    parser.add_argument("--verbose", action="store_true", help="list every miss")
    parser.add_argument("--min-percent", type=float, default=0, help="of the facts that have a name")
    options = parser.parse_args()

    folders = sorted(path.parent for path in options.folder.rglob("main_gt.json"))
    if options.sample:
        folders = random.Random(1).sample(folders, min(options.sample, len(folders)))
    tally: Counter[str] = Counter()
    for folder in folders:
        found = answers(folder)
        for fact in (f for truth in folder.rglob("*_gt.json") for f in json.loads(truth.read_text())):
            tally["all"] += 1
            if "[" in fact.get("variable", ""):  # one item of a container: nothing can annotate it
                continue
            tally["named"] += 1
            got = found.get((fact["file"], fact["line_number"], *kind_and_name(fact)))
            if got == set(map(outer, fact["type"])):
                tally["exact"] += 1
            elif options.verbose:
                print(f"{folder.parent.name}/{folder.name}: {fact}, got {got}")
    share = 100 * tally["exact"] / max(tally["named"], 1)
    print(f"{tally['exact']} exact of {tally['all']} facts; {share:.1f}% of the {tally['named']} that have a name")
    sys.exit(not tally["named"] or share < options.min_percent)


if __name__ == "__main__":
    main()
