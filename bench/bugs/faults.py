"""Plants single faults in the stripped corpus, and counts those that typesat, mypy and pyright find.

A fixed seed picks edits from the syntax alone. The one filter is that the authors' annotations expose the edit:
mypy has to report a new error there in the annotated release. A fault is found where a tool reports something
that it does not report on the clean package, and well blamed where such a finding lies in the planted statement.

The tables go to standard output and progress to standard error. Exits 1 where typesat finds less than 70%,
blames less than 80% of those well or finds no more than a peer, and where a tool gives no result.
"""

import argparse
import json
import random
import sys
import tempfile
from collections.abc import Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import asdict
from pathlib import Path

from bench.bugs.checkers import Cached, Checker, Mypy, Pyright, Typesat, new_findings
from bench.bugs.planting import SEED, Fault, Package, load_package, planted_faults
from bench.bugs.verdicts import Score, Verdict, describe, markdown, shortfalls
from bench.common.corpora import CORPORA, read_corpus
from bench.common.edits import KINDS
from bench.common.processes import DoesNotRun

TOOLS = [Typesat.name, Mypy.name, Pyright.name]


def positive(text: str) -> int:
    if int(text) < 1:
        raise argparse.ArgumentTypeError("has to be at least 1")
    return int(text)


def parse_options() -> argparse.Namespace:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("--tools", nargs="+", choices=TOOLS, default=TOOLS, help="by default all; the peers' findings are cached")
    add("--only", nargs="+", metavar="PACKAGE", help="keep the faults in these packages")
    add("--kinds", nargs="+", choices=KINDS, default=KINDS, help="keep the faults of these kinds")
    add("--sample", type=positive, metavar="N", help="keep N of the faults, the same ones each time")
    add("--jobs", type=positive, default=1, metavar="N", help="checks to run at once (%(default)s)")
    add("--verbose", action="store_true", help="list every missed or misblamed fault")
    add("--dump", type=Path, metavar="FILE", help="write the faults as JSON, each with its edited file, and stop")
    return parser.parse_args()


def select(faults: Sequence[Fault], options: argparse.Namespace) -> list[Fault]:
    if unknown := set(options.only or []) - {fault.package for fault in faults}:
        raise DoesNotRun(f"no faults are planted in: {', '.join(sorted(unknown))}")
    kept = [f for f in faults if f.kind in options.kinds and (not options.only or f.package in options.only)]
    if options.sample and options.sample < len(kept):
        return [kept[index] for index in sorted(random.Random(SEED).sample(range(len(kept)), options.sample))]
    return kept


def make_checker(tool: str, warm_caches: Path) -> Checker:
    if tool == Typesat.name:
        return Typesat()
    return Cached(Mypy(warm_caches, "--check-untyped-defs") if tool == Mypy.name else Pyright())


def measure(checker: Checker, packages: Sequence[Package], faults: Sequence[Fault], jobs: int) -> Score:
    sources = {package.name: package.stripped for package in packages}

    def try_fault(fault: Fault) -> Verdict:
        try:
            findings = checker.check({**sources[fault.package], fault.file: fault.text})
        except DoesNotRun as cause:
            return Verdict(fault, failure=str(cause))
        return Verdict(fault, new_findings(clean[fault.package], findings))

    verdicts = []
    with ThreadPoolExecutor(jobs) as pool:
        try:
            clean = dict(zip(sources, pool.map(checker.check, sources.values()), strict=True))
        except DoesNotRun as cause:
            raise DoesNotRun(f"{checker.name} does not run on the clean corpus: {cause}") from cause
        for verdict in pool.map(try_fault, faults):
            verdicts.append(verdict)
            if len(verdicts) % 10 == 0:
                print(f"{checker.name}: {len(verdicts)} of {len(faults)}", file=sys.stderr, flush=True)
    return Score(checker.name, checker.version, clean, verdicts)


def run(options: argparse.Namespace) -> list[str]:
    """Gives the shortfalls."""
    # The whole corpus is planted, so that a fault is the same whichever options select it.
    corpus = [load_package(release) for release in read_corpus(CORPORA / "corpus.txt", None)]
    faults = select(planted_faults(corpus), options)
    if options.dump:
        options.dump.write_text(json.dumps([asdict(fault) for fault in faults]))
        return []
    packages = {package.name: package for package in corpus if any(f.package == package.name for f in faults)}
    with tempfile.TemporaryDirectory() as warm_caches:
        checkers = [make_checker(tool, Path(warm_caches)) for tool in TOOLS if tool in options.tools]
        scores = [measure(checker, list(packages.values()), faults, options.jobs) for checker in checkers]
    for score in scores if options.verbose else []:
        for verdict in score.verdicts:
            if not verdict.blamed:
                print(describe(score.tool, verdict, packages[verdict.fault.package]), end="\n\n")
    print(markdown(scores, list(packages.values())), flush=True)
    return list(shortfalls(scores))


def main() -> None:
    try:
        failures = run(parse_options())
    except (OSError, DoesNotRun) as error:
        sys.exit(str(error))
    if failures:
        sys.exit("\n".join(failures))


if __name__ == "__main__":
    main()
