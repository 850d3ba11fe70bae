"""Annotates a copy of each notebook in a folder, and checks what became of it.

Exits 1 unless each notebook is as valid for `nbformat` as it was, differs only by insertions in the sources of its
code cells, still parses wherever it did for IPython, and is left as it is by a second run. Further arguments go to
`typesat annotate`.
"""

import argparse
import json
import re
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path
from typing import NamedTuple

from bench.common import product
from bench.scoring.traces import environment_with

NEEDS = ["nbformat==5.10.4", "ipython==8.37.0"]
# Prints whether the notebook is valid, and which of its code cells are Python once IPython has translated them.
JUDGE = """
import ast, json, sys, nbformat
from IPython.core.inputtransformer2 import TransformerManager

def parses(source):
    try:
        ast.parse(TransformerManager().transform_cell("".join(source)))
    except SyntaxError:
        return False
    return True

notebook = json.load(open(sys.argv[1], encoding="utf-8-sig"))
cells = [parses(cell["source"]) for cell in notebook.get("cells", []) if cell["cell_type"] == "code"]
print(json.dumps([nbformat.validator.isvalid(notebook), cells]))
"""


class Verdict(NamedTuple):
    is_valid: bool
    cells_parse: list[bool]


class Outcome(NamedTuple):
    cells: int
    skipped_cells: int
    annotations: int
    faults: list[str]


def judge(notebook: Path) -> Verdict:
    python = environment_with(NEEDS) / "bin/python"
    return Verdict(*json.loads(subprocess.check_output([python, "-W", "ignore", "-c", JUDGE, notebook])))


def only_inserts(before: str, after: str) -> bool:
    remaining = iter(after)
    return all(character in remaining for character in before)


def take_apart(content: bytes) -> tuple[list[str], str]:
    """The sources of the code cells, and all else."""
    notebook = json.loads(content)
    sources = ["".join(cell.pop("source")) for cell in notebook["cells"] if cell["cell_type"] == "code"]
    return sources, json.dumps(notebook)


def outside_sources(content: bytes) -> bytes:
    """The bytes, layout included, but for the value of each `source`."""
    string = rb'"(?:[^"\\]++|\\.)*+"'
    return re.sub(rb'("source"\s*:\s*)(?:%b|\[(?:[\s,]|%b)*+\])' % (string, string), rb"\1", content)


def try_notebook(original: Path, flags: list[str]) -> Outcome:
    with tempfile.TemporaryDirectory() as folder:
        copy = Path(shutil.copyfile(original, Path(folder, original.name)))
        arguments = ["annotate", f"./{copy.name}", "--write", *flags]
        summary = product.typesat(*arguments, cwd=copy.parent).stderr
        skipped = re.findall(r"^skipped .*", summary, re.MULTILINE)
        refusals = [line for line in skipped if not re.search(r":cell \d+:", line)]
        added = re.search(r"^Added (\d+) annotation", summary, re.MULTILINE)
        if refusals or not added:
            return Outcome(0, 0, 0, refusals or [summary.strip()])
        before, after = original.read_bytes(), copy.read_bytes()
        old, new = judge(original), judge(copy)
        product.typesat(*arguments, cwd=copy.parent)
        again = copy.read_bytes()
    (old_sources, old_rest), (new_sources, new_rest) = take_apart(before), take_apart(after)
    demands = {
        "no longer valid": new.is_valid or not old.is_valid,
        "a cell no longer parses": new.cells_parse == old.cells_parse,
        "more than sources changed": old_rest == new_rest and outside_sources(before) == outside_sources(after),
        "a source lost text": all(map(only_inserts, old_sources, new_sources)),
        "the file lost bytes": only_inserts(before.decode(), after.decode()),
        "a second run changes it": again == after,
        "a sound cell is skipped": len(skipped) <= old.cells_parse.count(False),
    }
    if not old.is_valid:
        print(f"{original.name} is not valid to begin with", file=sys.stderr)
    return Outcome(len(old_sources), len(skipped), int(added[1]), [name for name, met in demands.items() if not met])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("folder", type=Path)
    options, flags = parser.parse_known_args()
    paths = sorted(path for path in options.folder.rglob("*.ipynb") if ".ipynb_checkpoints" not in path.parts)
    if not paths:
        parser.error(f"there are no notebooks in {options.folder}")
    print("| Notebook | Code cells | Skipped cells | Annotations | Faults |\n| --- | --: | --: | --: | --- |")
    outcomes = []
    for path in paths:
        outcomes.append(outcome := try_notebook(path, flags))
        row = [path.relative_to(options.folder), *outcome[:-1], "; ".join(outcome.faults) or "none"]
        print(f"| {' | '.join(map(str, row))} |", flush=True)
    sound = sum(not outcome.faults for outcome in outcomes)
    annotations = sum(outcome.annotations for outcome in outcomes)
    print(f"\n{sound} of {len(paths)} notebooks have no fault, with {annotations} annotations in all.")
    return int(sound < len(paths))


if __name__ == "__main__":
    sys.exit(main())
