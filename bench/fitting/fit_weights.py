"""Moves the weights of the soft constraints so that the right candidate of a slot is more often the cheapest.

A candidate's chance falls exponentially with its cost. Which candidates there are depends on the weights too, so one
run takes one bounded step from the table as it stands.
"""

import math
from collections import defaultdict
from collections.abc import Iterable, Mapping

from bench.fitting.samples import Sample
from bench.scoring.signatures import ANY, Union

# The difference in cost that makes one candidate e times as likely as another.
TEMPERATURE = 10.0
# The share of slots whose right candidate no cost explains.
NOISE = 0.03
PENALTY = 150.0
STEPS, STEP_SIZE = 40, 0.04
# Where no candidate is right, the empty one is; but a wrong answer can still be withheld, and a lost one is lost.
EMPTY_WEIGHT = 0.3
# These say how readily a sample is written. One slot's label cannot show the harm that it does further along a flow.
HELD = {"seen", "emptyBesideUnknown", "sampleResult"}

Choice = tuple[tuple[bool, tuple[tuple[str, float], ...]], ...]


def outline(union: Union) -> set[str]:
    return {member.split("[")[0] for member in union}


def right_candidates(sample: Sample) -> list[Union]:
    """Type arguments are slots of their own. Of several true unions, people write the narrowest."""
    unions = [union for union, _ in sample.candidates if union != ANY]
    if not sample.is_traced:
        return [union for union in unions if outline(union) == outline(sample.package.wanted[sample.slot])]
    true = [union for union in unions if sample.is_right(frozenset(outline(union)))]
    # `object` is true of anything, so it is the right choice only where the values are of several classes.
    classes = {names[0] for names, _ in sample.package.values[sample.slot] if names} - {"NoneType"}
    true = [union for union in true if "object" not in union or len(classes) > 1]
    return [union for union in true if len(union - {"None"}) == min(len(each - {"None"}) for each in true)]


def choices_of(samples: Iterable[Sample]) -> dict[Choice, float]:
    choices: dict[Choice, float] = defaultdict(float)
    for sample in samples:
        right = right_candidates(sample)
        choice = tuple((union in (right or [ANY]), tuple(paid.items())) for union, paid in sample.candidates)
        if len({is_right for is_right, _ in choice}) == 2:
            choices[choice] += sample.weight * (1 if right else EMPTY_WEIGHT)
    return choices


def slopes_of(choices: Mapping[Choice, float], factors: Mapping[str, float]) -> dict[str, float]:
    """Of the log-likelihood, by the logarithm of each weight."""
    slopes: dict[str, float] = defaultdict(float)
    for choice, count in choices.items():
        costs = [sum(factors[reason] * amount for reason, amount in paid) for _, paid in choice]
        least = min(costs)
        odds = [math.exp((least - cost) / TEMPERATURE) for cost in costs]
        total = sum(odds)
        right = sum(each for each, (is_right, _) in zip(odds, choice, strict=True) if is_right) / total
        for each, (is_right, paid) in zip(odds, choice, strict=True):
            pull = count * each / total * (right - is_right) / (right + NOISE) / TEMPERATURE
            for reason, amount in paid:
                slopes[reason] += pull * factors[reason] * amount
    return slopes


def fit_weights(samples: Iterable[Sample], weights: Mapping[str, int]) -> dict[str, int]:
    choices = choices_of(samples)
    logarithms: dict[str, float] = defaultdict(float)
    for step in range(STEPS):
        factors = defaultdict(lambda: 1.0, {reason: math.exp(value) for reason, value in logarithms.items()})
        slopes = slopes_of(choices, factors)
        for reason in weights.keys() - HELD:
            slope = slopes[reason] - PENALTY * logarithms[reason]
            logarithms[reason] += math.copysign(STEP_SIZE * (1 - step / STEPS), slope) if slope else 0
    return {reason: max(1, round(weight * math.exp(logarithms[reason]))) for reason, weight in weights.items()}
