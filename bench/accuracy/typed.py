"""Strips published packages, has typesat and its peers annotate them, and compares with what the authors wrote.

The table goes to standard output and progress to standard error. Exits 1 where typesat does not run,
changes more than annotations, or misses a threshold. A peer's failure is only reported.
"""

import argparse
import platform
import shlex
import sys
import tempfile
from collections.abc import Iterable, Iterator, Sequence
from contextlib import nullcontext
from pathlib import Path

from bench.accuracy import report
from bench.accuracy.annotators import Annotator, Pyrefly, Pyright, Pytype, Typesat
from bench.accuracy.trial import Result, Stripped, Subject
from bench.common.corpora import CORPORA, read_corpus
from bench.common.processes import DoesNotRun
from bench.scoring.metric import MYPY_VERSION, percent

PEERS: list[Annotator] = [Pyrefly(), Pyright(), Pytype()]


def make_parser(
    description: str | None, peers: Sequence[str], corpus: str, corpus_help: str
) -> argparse.ArgumentParser:
    """The options that this benchmark shares with untyped.py."""
    tools = [Typesat.name, *peers]
    parser = argparse.ArgumentParser(description=description)
    add = parser.add_argument
    slow = "; pytype takes about an hour" if Pytype.name in peers else ""
    add("--tools", nargs="+", choices=tools, default=tools, help=f"by default all{slow}")
    add("--only", nargs="+", metavar="PACKAGE", help="score these packages of the corpus")
    add("--corpus", type=Path, default=CORPORA / corpus, help=corpus_help)
    add("--verbose", action="store_true", help="list every miss")
    add("--mypy", action="store_true", help="count new mypy errors per 100 annotations")
    add("--typesat-flags", type=shlex.split, default=[], metavar="FLAGS", help='as in --typesat-flags="--flag value"')
    add("--time-limit", type=float, default=1800, metavar="SECONDS", help="for one tool on one package (%(default)s)")
    add("--keep", type=Path, metavar="DIR", help="leave each tool's output in this new folder")
    add("--min-exact", type=float, default=0, metavar="PERCENT")
    add("--min-precision", type=float, default=0, metavar="PERCENT")
    add("--max-mypy", type=float, metavar="N", help="implies --mypy")
    return parser


def parse_options(parser: argparse.ArgumentParser) -> argparse.Namespace:
    options = parser.parse_args()
    options.mypy |= options.max_mypy is not None
    if options.keep and options.keep.exists():
        parser.error(f"{options.keep} exists already")
    thresholds = [name for name in vars(options) if name.startswith(("min_", "max_"))]
    if Typesat.name not in options.tools and any(getattr(options, t) != parser.get_default(t) for t in thresholds):
        parser.error("the thresholds apply to typesat, which --tools leaves out")
    return options


def run_trials(
    annotators: Sequence[Annotator], subjects: Sequence[Subject], options: argparse.Namespace, layout: report.Layout
) -> tuple[list[Result], list[str]]:
    """Gives the results and the versions of the tools."""
    results, versions = [], []
    for annotator in annotators:
        try:
            versions.append(f"{annotator.name} {annotator.install()}")
        except DoesNotRun as cause:
            results += [Result(annotator.name, s.name, remarks=[f"does not run: {cause}"]) for s in subjects]
            continue
        for subject in subjects:
            result = subject.measure(annotator, options.mypy)
            results.append(result)
            print(report.progress(result, layout), file=sys.stderr, flush=True)
            for miss in result.misses if options.verbose else []:
                print(f"  {annotator.name} {subject.name}/{miss}")
    return results, versions


def shortfalls(results: Sequence[Result], options: argparse.Namespace) -> Iterator[str]:
    for result in results:
        unchecked = options.mypy and "mypy" not in (result.tally or ())
        if result.tally is None or result.harmed or unchecked:
            yield f"{result.package}: {'; '.join(result.remarks)}"
    total = report.total(results)
    if results and not total["slots"] + total["exercised"]:
        yield "nothing was scored"
    if percent(total, "exact", "slots") < options.min_exact:
        yield f"exact is below {options.min_exact:g}%"
    if percent(total, "exact", "filled") < options.min_precision:
        yield f"precision is below {options.min_precision:g}%"
    if options.max_mypy is not None and percent(total, "mypy", "checked") > options.max_mypy:
        yield f"new mypy errors are above {options.max_mypy:g} per 100"


def print_report(
    results: Sequence[Result], versions: Sequence[str], options: argparse.Namespace, layout: report.Layout
) -> None:
    checker = [f"mypy {MYPY_VERSION}"] if options.mypy else []
    print(report.markdown(results, [*versions, *checker, f"Python {platform.python_version()}"], layout), flush=True)


def exit_on(failures: Iterable[str]) -> None:
    if lines := [f"typesat falls short: {failure}" for failure in failures]:
        sys.exit("\n".join(lines))


def main() -> None:
    peers = [peer.name for peer in PEERS]
    options = parse_options(make_parser(__doc__, peers, "corpus.txt", "lines of: release-or-folder package"))
    try:
        truths = read_corpus(options.corpus, options.only)
    except (OSError, DoesNotRun) as error:
        sys.exit(str(error))
    everyone: list[Annotator] = [Typesat(options.typesat_flags), *PEERS]
    annotators = [annotator for annotator in everyone if annotator.name in options.tools]
    with nullcontext(options.keep) if options.keep else tempfile.TemporaryDirectory() as workspace:
        subjects = [Stripped(truth, Path(workspace).resolve(), options.time_limit) for truth in truths]
        results, versions = run_trials(annotators, subjects, options, report.ACCURACY)
    print_report(results, versions, options, report.ACCURACY)
    exit_on(shortfalls([result for result in results if result.tool == Typesat.name], options))


if __name__ == "__main__":
    main()
