"""Fits the chance that an answer is right: a logistic model of single features, and of the pairs that add most.

Authors' annotations and traced values both shape the weights. The traced ones alone then set the scale, so that the
result is the chance of being true of every real value.
"""

import math
from collections import defaultdict
from collections.abc import Sequence
from itertools import combinations

from samples import Sample
from signatures import ANY

Term = tuple[str, ...]

PENALTY = 6.0
PAIR_ROUNDS, PAIRS_A_ROUND, MIN_PACKAGES = 14, 30, 10
SWEEPS = 8
# Matching an author is harder than being true. This feature takes up the difference, and is left out of the table.
TYPED = "typed"


def sigmoid(value: float) -> float:
    return 1 / (1 + math.exp(-max(-30.0, min(30.0, value))))


class Model:
    def __init__(self, samples: Sequence[Sample]) -> None:
        self.samples = [each for each in samples if each.features and each.chosen != ANY]
        self.labels = [each.is_right(each.chosen) for each in self.samples]
        self.shares = [each.weight for each in self.samples]
        self.scores = [0.0] * len(self.samples)
        self.rows: dict[Term, list[int]] = defaultdict(list)
        for index, sample in enumerate(self.samples):
            for term in [(), *((name,) for name in sample.features), *([] if sample.is_traced else [(TYPED,)])]:
                self.rows[term].append(index)
        self.weights: dict[Term, float] = defaultdict(float)

    def sweep(self) -> None:
        """One step of Newton's method for each weight in turn."""
        scores, labels, shares = self.scores, self.labels, self.shares
        for term, rows in self.rows.items():
            penalty = PENALTY * len(term) ** 2
            slope, curvature = -penalty * self.weights[term], penalty + 1
            for row in rows:
                chance = sigmoid(scores[row])
                slope += shares[row] * (labels[row] - chance)
                curvature += shares[row] * chance * (1 - chance)
            step = max(-1.0, min(1.0, slope / curvature))
            self.weights[term] += step
            for row in rows:
                scores[row] += step

    def add_pairs(self) -> None:
        """Takes the pairs on which the model errs alike in many packages, since one package repeats its errors."""
        errors: dict[Term, dict[int, float]] = defaultdict(lambda: defaultdict(float))
        for sample, label, share, score in zip(self.samples, self.labels, self.shares, self.scores, strict=True):
            error, package = share * (label - sigmoid(score)), id(sample.package)
            for pair in combinations(sorted(sample.features), 2):
                errors[pair][package] += error
        gains = {
            pair: sum(each.values()) ** 2 / (sum(error**2 for error in each.values()) + PENALTY)
            for pair, each in errors.items()
            if len(each) >= MIN_PACKAGES and pair not in self.rows
        }
        for term in sorted(gains, key=lambda each: -gains[each])[:PAIRS_A_ROUND]:
            self.rows[term] = sorted(set(self.rows[term[:1]]) & set(self.rows[term[1:]]))

    def calibration(self) -> tuple[float, float]:
        """The factor and the offset that turn a score into the log-odds of being true."""
        rows = [row for row, sample in enumerate(self.samples) if sample.is_traced]
        mean = sum(self.scores[row] for row in rows) / len(rows)
        line = [1.0, mean]
        for sweep in range(4 * SWEEPS):
            slope = curvature = 0.0
            for row in rows:
                centred = self.scores[row] - mean
                chance, value = sigmoid(line[0] * centred + line[1]), (centred, 1.0)[sweep % 2]
                slope += self.shares[row] * (self.labels[row] - chance) * value
                curvature += self.shares[row] * chance * (1 - chance) * value**2
            line[sweep % 2] += slope / curvature
        return line[0], line[1] - line[0] * mean


def fit_confidence(samples: Sequence[Sample]) -> dict[Term, int]:
    """Gives hundredths of a log-odds for each term."""
    model = Model(samples)
    for turn in range(PAIR_ROUNDS + 2):
        if 1 < turn <= PAIR_ROUNDS + 1:
            model.add_pairs()
        for _ in range(SWEEPS):
            model.sweep()
    factor, offset = model.calibration()
    weights = {term: round(100 * (factor * weight + (0 if term else offset))) for term, weight in model.weights.items()}
    return {term: weight for term, weight in sorted(weights.items()) if weight and term != (TYPED,)}
