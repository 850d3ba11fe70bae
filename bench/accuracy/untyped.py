"""Has typesat and its peers annotate packages that never had types, and holds the result against two outside judges.

Truth: the values that the package's own tests really pass and get back. No annotator sees those tests. "False" is the
share of exercised annotations that some value contradicts, "true" the share of exercised slots with an annotation
that none does. Agreement: the stubs that typeshed's contributors wrote for the package, where it has some.

The table goes to standard output and progress to standard error. Exits 1 where typesat does not run,
changes more than annotations, or misses a threshold. A peer's failure is only reported.
"""

import argparse
import re
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import nullcontext
from pathlib import Path

from bench.accuracy import report, typed
from bench.accuracy.annotators import Annotator, Pyrefly, Typesat, Typeshed
from bench.accuracy.trial import Result, Subject
from bench.common import product
from bench.common.processes import DoesNotRun
from bench.scoring.conformance import describe, strays
from bench.scoring.metric import percent
from bench.scoring.signatures import ANY, Slot, Union, read_annotations, read_signatures, read_trees, show, slots_of
from bench.scoring.traces import Entry, Traced, obtain, read_entries

THIRD_PARTY_STUBS = product.REPOSITORY / "node_modules/pyright/dist/typeshed-fallback/stubs"
TRUTH = report.Layout({"Exercised": "exercised", "False": ("false", "tried"), "True": ("true", "exercised")})
TRUTH_AND_AGREEMENT = report.Layout(
    TRUTH.figures | {"Stubbed": "slots", "Exact": ("exact", "slots"), "Precision": ("exact", "filled")}
)


def is_telling(union: Union) -> bool:
    return "Any" not in union


def stubs_of(entry: Entry) -> Path | None:
    def normal(name: str) -> str:
        return re.sub(r"[-_.]+", "-", name).lower()

    project = normal(entry.requirement.partition("==")[0])
    return next(
        (path for path in THIRD_PARTY_STUBS.glob(f"*/{entry.name}/") if normal(path.parent.name) == project), None
    )


class NeverTyped(Subject):
    def __init__(self, traced: Traced, stubs: Path | None, workspace: Path, time_limit: float) -> None:
        super().__init__(traced.source.name, workspace, time_limit, traced.environment)
        shutil.copytree(traced.source, self.bare)
        self.classes = traced.classes
        self.exercised = traced.exercised()
        self.open_slots = [slot for slot, _, _, annotation in slots_of(read_trees(self.bare)) if annotation is None]
        stubbed = {slot: written.type for slot, written in read_annotations(stubs, ".pyi").items()} if stubs else {}
        # `-> None` is too easy to count.
        self.wanted = {slot: want for slot, want in stubbed.items() if is_telling(want) and want != {"None"}}

    def contradictions(self, slot: Slot, got: Union) -> list[str]:
        return sorted({describe(shape) for shape in strays(self.exercised[slot], got, self.classes)})

    def grade(self, slot: Slot, got: Union) -> Counter[str]:
        counts: Counter[str] = Counter(exercised=int(slot in self.exercised))
        if want := self.wanted.get(slot):
            counts.update(slots=1, filled=is_telling(got), exact=got == want)
        if slot in self.exercised and is_telling(got):
            counts.update(["tried", "false" if self.contradictions(slot, got) else "true"])
        return counts

    def evidence(self, slot: Slot) -> str:
        parts = [f"typeshed: {show(self.wanted[slot])}"] if slot in self.wanted else []
        if seen := sorted({describe(shape) for shape in self.exercised.get(slot, [])}):
            parts.append(f"traced: {', '.join(seen[:4])}{', ...' if seen[4:] else ''}")
        return "; ".join(parts)

    def score(self, annotated: Path) -> tuple[Counter[str], list[str]]:
        written = read_signatures(annotated)[0]
        tally: Counter[str] = Counter()
        misses = []
        for slot in self.open_slots:
            got = written.get(slot, ANY)
            counts = self.grade(slot, got)
            tally.update(counts, written=int(slot in written))
            if counts["slots"] and not counts["exact"]:
                misses.append(f"{' '.join(slot)}: differs: wanted {show(self.wanted[slot])}, got {show(got)}")
            if counts["false"]:
                seen = ", ".join(self.contradictions(slot, got)[:4])
                misses.append(f"{' '.join(slot)}: false: wrote {show(got)}, saw {seen}")
        return tally, misses

    def measure(self, annotator: Annotator, with_mypy: bool) -> Result:
        result = super().measure(annotator, with_mypy)
        if isinstance(annotator, Typeshed) and result.tally:
            # That the stubs agree with themselves says nothing.
            del result.tally["slots"], result.tally["filled"], result.tally["exact"]
        return result


def parse_options() -> argparse.Namespace:
    corpus_help = f"a JSON list of objects with {', '.join(Entry._fields)}"
    parser = typed.make_parser(__doc__, [Pyrefly.name, Typeshed.name], "untyped.json", corpus_help)
    parser.add_argument("--max-false", type=float, default=100, metavar="PERCENT")
    parser.add_argument("--min-true", type=float, default=0, metavar="PERCENT")
    return typed.parse_options(parser)


def shortfalls(results: Sequence[Result], options: argparse.Namespace) -> Iterator[str]:
    yield from typed.shortfalls(results, options)
    total = report.total(results)
    if percent(total, "false", "tried") > options.max_false:
        yield f"false is above {options.max_false:g}%"
    if percent(total, "true", "exercised") < options.min_true:
        yield f"true is below {options.min_true:g}%"


def main() -> None:
    options = parse_options()
    try:
        entries = read_entries(options.corpus, options.only)
        stubs = {entry.name: folder for entry in entries if (folder := stubs_of(entry))}
        if not stubs and (options.min_exact or options.min_precision or set(options.tools) == {Typeshed.name}):
            raise DoesNotRun("typeshed has stubs for none of these packages, or `npm ci` has not run")
        packages = [obtain(entry) for entry in entries]
    except (OSError, DoesNotRun) as error:
        sys.exit(str(error))
    everyone: list[Annotator] = [Typesat(options.typesat_flags), Pyrefly()]
    everyone += [Typeshed(stubs)] if stubs else []
    annotators = [annotator for annotator in everyone if annotator.name in options.tools]
    layout = TRUTH_AND_AGREEMENT if stubs else TRUTH
    with nullcontext(options.keep) if options.keep else tempfile.TemporaryDirectory() as workspace:
        folder = Path(workspace).resolve()
        subjects = [NeverTyped(p, stubs.get(p.source.name), folder, options.time_limit) for p in packages]
        results, versions = typed.run_trials(annotators, subjects, options, layout)
    typed.print_report(results, versions, options, layout)
    typed.exit_on(shortfalls([result for result in results if result.tool == Typesat.name], options))


if __name__ == "__main__":
    main()
