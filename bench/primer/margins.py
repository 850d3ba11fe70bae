"""The primer's scores, and how far each may fall. Time is no score."""

from collections import Counter
from collections.abc import Iterator, Sequence
from fractions import Fraction
from typing import NamedTuple

from bench.primer.outcomes import Outcome

# In percentage points. The product is deterministic, so these allow for a trade, not for noise.
TOTAL_MARGIN = 0.5
# Wider, as one slot of a small project is most of a point. It keeps gains elsewhere from hiding a project's collapse.
PROJECT_MARGIN = 3
# The projects work, so a finding there is most likely a false alarm.
FINDINGS_MARGIN = 1


class Score(NamedTuple):
    name: str
    part: str
    whole: str
    higher_is_better: bool = True

    def of(self, tally: Counter[str]) -> Fraction | None:
        """In percent. A fraction, so that a fall of just the margin is never rounded over it."""
        return Fraction(100 * tally[self.part], tally[self.whole]) if tally[self.whole] else None


SCORES = [
    Score("exact", "exact", "slots"),
    Score("precision", "exact", "filled"),
    Score("true", "true", "exercised"),
    Score("false", "false", "tried", higher_is_better=False),
]


def totals(outcomes: Sequence[Outcome]) -> tuple[Counter[str], Counter[str]]:
    """Over the projects on which both sides have a result."""
    old: Counter[str] = Counter()
    new: Counter[str] = Counter()
    for outcome in outcomes:
        if outcome.old is not None and outcome.new is not None:
            old.update(outcome.old)
            new.update(outcome.new)
    return old, new


def falls(label: str, old: Counter[str], new: Counter[str], margin: float) -> Iterator[str]:
    for score in SCORES:
        before, after = score.of(old), score.of(new) or Fraction(0)
        if before is not None and (before - after if score.higher_is_better else after - before) > margin:
            moves = f"{'falls' if score.higher_is_better else 'rises'} from {float(before):.1f}% to {float(after):.1f}%"
            yield f"{label}: {score.name} {moves}, by more than {margin:g} points"


def failures(outcomes: Sequence[Outcome]) -> list[str]:
    return [f"{outcome.project}: {outcome.new_run.failure}" for outcome in outcomes if outcome.new_run.failure]


def regressions(outcomes: Sequence[Outcome]) -> list[str]:
    old, new = totals(outcomes)
    found = list(falls("total", old, new, TOTAL_MARGIN))
    if new["findings"] - old["findings"] > FINDINGS_MARGIN:
        found.append(
            f"total: findings rise from {old['findings']} to {new['findings']}, by more than {FINDINGS_MARGIN}"
        )
    for outcome in outcomes:
        found += falls(outcome.project, *totals([outcome]), PROJECT_MARGIN)
    return found
