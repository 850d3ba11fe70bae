"""Fits the weights or the confidence on the fitting corpora, and writes that table in src/inference/evidence/fitted.

The confidence describes the answers that the weights give, so fit it last, after a new build.
"""

import argparse
import re
import tempfile
from pathlib import Path

from bench.common import product
from bench.common.corpora import CORPORA, read_corpus
from bench.fitting.fit_confidence import AUTHORED_SHARE, Tree, fit_confidence
from bench.fitting.fit_weights import fit_weights
from bench.fitting.samples import Sample, infer, samples_of, stripped, traced
from bench.scoring.traces import obtain, read_entries

TABLES = product.REPOSITORY / "src/inference/evidence/fitted"


def write_weights(samples: list[Sample]) -> None:
    table = TABLES / "weights.ts"
    weights = {reason: int(weight) for reason, weight in re.findall(r"^  (\w+): (\d+),$", table.read_text(), re.M)}
    rows = "".join(f"  {reason}: {weight},\n" for reason, weight in fit_weights(samples, weights).items())
    table.write_text(
        "// Written by bench/fitting/fit.py. "
        "The weight of each kind of soft constraint; ../weights.ts says what they are.\n\n"
        f"export const WEIGHTS = {{\n{rows}}} as const;\n"
    )


def line_of(tree: Tree) -> str:
    return str(tree) if isinstance(tree, int) else " ".join([tree[0], line_of(tree[1]), line_of(tree[2])])


def write_confidence(samples: list[Sample]) -> None:
    trees, factor, offset = fit_confidence(samples)
    rows = "".join(line_of(tree) + "\n" for tree in trees)
    (TABLES / "confidence.ts").write_text(
        "// Written by bench/fitting/fit.py. "
        "Each line is a tree, whose leaf adds thousandths to the log-odds of a level.\n"
        "// A feature is followed by the tree for its presence, and then by that for its absence.\n\n"
        f"export const AUTHORED_SHARE = {AUTHORED_SHARE};\n"
        f"export const SCALE = {{ factor: {round(factor, 3)}, offset: {round(offset, 3)} }};\n\n"
        f"export const TREES = `\n{rows}`;\n"
    )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("table", choices=["weights", "confidence"])
    # What one pass withholds, the next sees beside annotations, and the confidence has to hold there too.
    write, passes = (write_weights, 1) if parser.parse_args().table == "weights" else (write_confidence, 2)
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name).resolve()
        packages = [stripped(truth, folder) for truth in read_corpus(CORPORA / "fitting-typed.txt", None)]
        packages += [traced(obtain(entry)) for entry in read_entries(CORPORA / "fitting-untyped.json")]
        infer(packages, folder, passes)
        write([sample for package in packages for sample in samples_of(package, folder)])


if __name__ == "__main__":
    main()
