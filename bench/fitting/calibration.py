"""Holds the confidence of each answer against the values that the package's own tests pass.

An answer counts once, as `explain` gives it: from the pass of `annotate` that writes it, or else from the last.
"""

import argparse
import sys
import tempfile
from collections.abc import Sequence
from itertools import pairwise
from pathlib import Path

from bench.common.corpora import CORPORA
from bench.common.processes import DoesNotRun
from bench.fitting.samples import Sample, infer, samples_of, traced
from bench.scoring.signatures import ANY
from bench.scoring.traces import obtain, read_entries

EDGES = [0, 0.5, 0.7, 0.8, 0.9, 1.01]
MINIMA = [0, 0.5, 0.6, 0.7, 0.8, 0.9]
PASSES = 20
TOLERANCE, ENOUGH = 10, 100


def share_true(samples: Sequence[Sample]) -> float:
    return 100 * sum(each.is_right(each.shown) for each in samples) / max(1, len(samples))


def print_bands(answers: Sequence[Sample]) -> bool:
    """Gives whether each band with enough answers is near its share."""
    print("| Confidence | Answers | Mean confidence | True |\n| --- | --- | --- | --- |")
    holds = True
    for low, high in pairwise(EDGES):
        if band := [each for each in answers if low <= each.confidence < high]:
            mean = 100 * sum(each.confidence for each in band) / len(band)
            print(f"| {low:g} to {min(high, 1):g} | {len(band)} | {mean:.0f}% | {share_true(band):.0f}% |")
            holds &= len(band) < ENOUGH or abs(mean - share_true(band)) <= TOLERANCE
    return holds


def print_trade(answers: Sequence[Sample], exercised: int) -> None:
    print("\n| Minimum | False | True |\n| --- | --- | --- |")
    for minimum in MINIMA:
        kept = [each for each in answers if each.confidence >= minimum]
        print(f"| {minimum:g} | {100 - share_true(kept):.1f}% | {share_true(kept) * len(kept) / exercised:.1f}% |")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", type=Path, default=CORPORA / "unseen.json")
    try:
        packages = [traced(obtain(entry)) for entry in read_entries(parser.parse_args().corpus)]
    except (OSError, DoesNotRun) as error:
        sys.exit(str(error))
    with tempfile.TemporaryDirectory() as folder:
        infer(packages, Path(folder), PASSES)
        last = {(p.source, each.slot): each for p in packages for each in samples_of(p, Path(folder))}
    answers = [each for each in last.values() if each.chosen != ANY]
    holds = print_bands(answers)
    print_trade(answers, sum(len(package.values) for package in packages))
    if not holds:
        sys.exit(f"a band of {ENOUGH} answers or more is over {TOLERANCE} points from its share")


if __name__ == "__main__":
    main()
