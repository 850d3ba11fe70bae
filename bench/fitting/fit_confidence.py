"""Fits the chance that each level of an answer is right, as boosted trees, and the scale of the whole answer.

The scale is fitted on traced packages, each scored by trees that never saw it, so that it holds for new code.
"""

import json
import math
import subprocess
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from bench.fitting.levels import judged_levels
from bench.fitting.samples import Sample
from bench.scoring.signatures import ANY
from bench.scoring.traces import environment_with

NEEDS = ["lightgbm==4.7.0"]
FOLDS = 4
# With this feature a level is right if its author wrote it. Without, if no traced value contradicts it.
AUTHORED = "authored"
# How much the first counts in the score, beside the second.
AUTHORED_SHARE = 0.3
STEPS = 200

Tree = int | tuple[str, "Tree", "Tree"]


class Fit(NamedTuple):
    trees: list[Tree]
    # They turn the log-odds of a score into those of being true.
    factor: float
    offset: float


def sigmoid(value: float) -> float:
    return 1 / (1 + math.exp(-value))


def chance_of(trees: Sequence[Tree], features: set[str]) -> float:
    total = 0
    for tree in trees:
        while not isinstance(tree, int):
            tree = tree[1] if tree[0] in features else tree[2]
        total += tree
    return sigmoid(total / 1000)


def log_odds_of(trees: Sequence[Tree], sample: Sample) -> float:
    """The same score as `Chances` gives in the product."""
    true, authored = (
        math.prod(chance_of(trees, {*level["features"], *extra}) for level in sample.levels)
        for extra in ([], [AUTHORED])
    )
    score = (1 - AUTHORED_SHARE) * true + AUTHORED_SHARE * authored
    return math.log(score / (1 - score))


def fit_line(points: Sequence[tuple[float, bool, float]]) -> tuple[float, float]:
    """A logistic regression of labels on one value, with weights: Newton's method for each coefficient in turn."""
    line = [1.0, 0.0]
    for step in range(STEPS):
        slope = curvature = 0.0
        for value, label, weight in points:
            chance, term = sigmoid(line[0] * value + line[1]), (value, 1.0)[step % 2]
            slope += weight * (label - chance) * term
            curvature += weight * chance * (1 - chance) * term**2
        line[step % 2] += slope / curvature
    return line[0], line[1]


def fit_confidence(samples: Sequence[Sample]) -> Fit:
    answers = [each for each in samples if each.levels and each.chosen != ANY]
    folds = {name: index % FOLDS for index, name in enumerate(sorted({each.package.name for each in answers}))}
    rows = [
        [level.features + [AUTHORED] * (not each.is_traced), level.is_right, each.weight, folds[each.package.name]]
        for each in answers
        for level in judged_levels(each)
    ]
    command: list[str | Path] = [environment_with(NEEDS) / "bin/python", "-P", Path(__file__).with_name("boost.py")]
    grown = subprocess.run(command, input=json.dumps(rows), stdout=subprocess.PIPE, text=True, check=True)
    trees, *blind = json.loads(grown.stdout)
    points = [
        (log_odds_of(blind[folds[each.package.name]], each), each.is_right(each.chosen), each.weight)
        for each in answers
        if each.is_traced and each.turn == 1
    ]
    return Fit(trees, *fit_line(points))
