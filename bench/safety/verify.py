"""Runs `annotate --verify mypy` on packages that never had types, and counts what that costs.

mypy's runs are counted by a wrapper around it, and the errors that remain by a run of this script's own.
Exits 1 where a package takes too many runs, loses too many annotations or gains an error.
"""

import argparse
import re
import shlex
import shutil
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import NamedTuple

from bench.accuracy import typed
from bench.common import product
from bench.common.corpora import CORPORA
from bench.common.downloads import install_tool
from bench.common.processes import DoesNotRun, Runner
from bench.common.tables import table
from bench.scoring.metric import MYPY_VERSION
from bench.scoring.traces import read_entries, source_of

TIME_LIMIT = 1800
COLUMNS = ["Package", "Proposed", "Withdrawn", "Runs", "New errors", "Possible bugs", "Added by a second run"]


class Outcome(NamedTuple):
    package: str
    added: int
    withdrawn: int
    runs: int
    new_errors: int
    bugs: int
    added_again: int | None

    @property
    def share(self) -> float:
        return 100 * self.withdrawn / max(self.added + self.withdrawn, 1)

    def row(self) -> list[str]:
        again = "-" if self.added_again is None else self.added_again
        cells = [self.added + self.withdrawn, f"{self.share:.1f}%", self.runs, self.new_errors, self.bugs, again]
        return [self.package, *map(str, cells)]


def number_before(words: str, summary: str) -> int:
    found = re.search(rf"(\d+) {words}", summary)
    return int(found[1]) if found else 0


def measure(source: Path, mypy: Path, folder: Path, options: argparse.Namespace) -> Outcome:
    project, wrapper, log = folder / "project", folder / "bin/mypy", folder / "runs"
    shutil.copytree(source, project / source.name)
    wrapper.parent.mkdir()
    wrapper.write_text(f'#!/bin/sh\necho >> {shlex.quote(str(log))}\nexec {shlex.quote(str(mypy))} "$@"\n')
    wrapper.chmod(0o755)
    runner = Runner(project, TIME_LIMIT)

    def errors() -> Counter[tuple[str, str]]:
        output = runner.run([mypy, "--cache-dir", folder / "cache", source.name], accepted=(0, 1)).stdout
        return Counter(re.findall(r"^(.+?):\d+: error: .*\[([\w-]+)\]$", output, re.M))

    def annotate() -> str:
        command = [*product.command(), "annotate", source.name, "--write", "--verify", "mypy"]
        return runner.run([*command, *shlex.split(options.typesat_flags)], programs=wrapper.parent).stderr

    before, summary = errors(), annotate()
    return Outcome(
        source.name,
        # The lines that verifying adds itself would flatter the share.
        added=number_before("annotations? to", summary) - number_before("names? declared", summary),
        withdrawn=number_before("annotations? withdrawn", summary),
        runs=log.read_text().count("\n"),
        new_errors=(errors() - before).total(),
        bugs=number_before("possible bug", summary),
        added_again=number_before("annotations? to", annotate()) if options.twice else None,
    )


def shortfalls(outcome: Outcome, options: argparse.Namespace) -> Iterator[str]:
    if outcome.runs > options.max_runs:
        yield f"{outcome.package} takes more than {options.max_runs} runs"
    if outcome.share > options.max_withdrawn:
        yield f"{outcome.package} loses more than {options.max_withdrawn:g}%"
    if outcome.new_errors:
        yield f"{outcome.package} has new errors"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--corpus", type=Path, default=CORPORA / "untyped.json")
    parser.add_argument("--only", nargs="+", metavar="PACKAGE")
    parser.add_argument("--typesat-flags", default="", metavar="FLAGS")
    parser.add_argument("--twice", action="store_true", help="also count what a second run adds")
    parser.add_argument("--max-runs", type=int, default=8, metavar="N")
    parser.add_argument("--max-withdrawn", type=float, default=10, metavar="PERCENT")
    options = parser.parse_args()
    outcomes = []
    try:
        mypy = install_tool(f"mypy=={MYPY_VERSION}") / "mypy"
        for entry in read_entries(options.corpus, options.only):
            with tempfile.TemporaryDirectory() as folder:
                outcomes.append(measure(source_of(entry), mypy, Path(folder).resolve(), options))
            print(" ".join(outcomes[-1].row()), file=sys.stderr)
    except (OSError, DoesNotRun) as error:
        sys.exit(str(error))
    print("\n".join(table([outcome.row() for outcome in outcomes], COLUMNS)))
    typed.exit_on(failure for outcome in outcomes for failure in shortfalls(outcome, options))


if __name__ == "__main__":
    main()
