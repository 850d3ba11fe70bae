"""Times typesat and its peers side by side on the same stripped code.

The runs of the tools alternate, so that a busy spell of the machine hits them alike. Each starts from a fresh copy
and has no cache; runs with one follow. The table goes to standard output. Exits 1 where typesat misses one
of its targets.
"""

import argparse
import re
import resource
import shutil
import statistics
import sys
import tempfile
from collections.abc import Callable, Iterator
from concurrent.futures import ProcessPoolExecutor
from pathlib import Path
from typing import NamedTuple

from bench.accuracy.annotators import Pyrefly, Pytype
from bench.common import product
from bench.common.corpora import CORPORA, read_corpus
from bench.common.downloads import bare_interpreter, install_tool, obtain_package
from bench.common.processes import DoesNotRun, Runner
from bench.common.strip import strip_package
from bench.common.tables import table
from bench.scoring.metric import MYPY_VERSION
from bench.speed.generated import write_program, write_small_file
from bench.speed.warm import Shares, differences, time_edits

TOOLS = ["typesat", "typesat-once", "pyright", "mypy", "pyrefly", "pytype"]
LARGE = {"django": "django==5.1.4", "sympy": "sympy==1.13.3"}
DEFAULT_SUBJECTS = ["small", "click", "jinja2", "rich"]
# The most that typesat's time may be, as a share of a peer's.
TIME_TARGETS = {
    **{name: {"pyright": 1.0, "pytype": 0.1} for name in ("click", "jinja2", "rich")},
    "small": {"pyright": 1.0},
    "django": {"pyright": 1.5},
}
# After an edit inside one function, as a share of a cold run.
EDIT_TARGETS = {"rich": 0.25, "django": 0.1}
GIGABYTE_TARGETS = {"django": 3, "sympy": 6, "1000000": 8}
# For ten times the lines.
MAX_TIME_GROWTH, MAX_MEMORY_GROWTH = 13, 10


class Cost(NamedTuple):
    seconds: float
    megabytes: float
    # Of typesat's first pass over the files, which reads and parses them; 0 for other tools.
    parsing_seconds: float


def prepare(subject: str, folder: Path) -> Path:
    """A subject is `small`, a number of generated lines, or a package."""
    if subject == "small":
        write_small_file(folder / subject)
        return folder / subject
    if subject.isdigit():
        write_program(folder / "generated", int(subject))
        return folder / "generated"
    corpus = CORPORA / "corpus.txt"
    release = obtain_package(LARGE[subject], subject) if subject in LARGE else read_corpus(corpus, [subject])[0]
    strip_package(release, folder / subject)
    return folder / subject


def starter(tool: str) -> Callable[[str, Runner], object]:
    """Installs the tool, which must not be timed."""
    if tool.startswith("typesat"):
        flags = ["--write", "--stats", *(["--once"] if tool == "typesat-once" else [])]
        return lambda package, runner: runner.run([*product.command(), "annotate", package, *flags]).stderr
    if tool in ("pyrefly", "pytype"):
        peer = Pyrefly() if tool == "pyrefly" else Pytype()
        peer.install()
        return peer.annotate
    command: list[str | Path] = [product.REPOSITORY / "node_modules/.bin/pyright", "--pythonpath", bare_interpreter()]
    if tool == "mypy":
        command = [install_tool(f"mypy=={MYPY_VERSION}") / "mypy", "--config-file=", "--check-untyped-defs"]
        command += ["--cache-dir=/dev/null", "--ignore-missing-imports", "--no-site-packages"]
    return lambda package, runner: runner.run([*command, package], accepted=(0, 1))


def run_once(tool: str, package: Path, time_limit: float) -> Cost:
    """Needs a process of its own, as the system gives one peak for all the children that a process has had."""
    start = starter(tool)
    with tempfile.TemporaryDirectory() as folder:
        shutil.copytree(package, Path(folder, package.name))
        runner = Runner(Path(folder), time_limit)
        output = start(package.name, runner)
        seconds = runner.elapsed()
    loading = re.search(r"loading +(\d+) ms", output) if tool == "typesat-once" and isinstance(output, str) else None
    peak = resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / (2**20 if sys.platform == "darwin" else 2**10)
    return Cost(seconds, peak, int(loading[1]) / 1000 if loading else 0)


def measure(package: Path, options: argparse.Namespace) -> dict[str, Cost]:
    runs: dict[str, list[Cost]] = {tool: [] for tool in options.tools}
    for _ in range(options.runs):
        for tool in list(runs):
            try:
                with ProcessPoolExecutor(1) as pool:
                    runs[tool].append(pool.submit(run_once, tool, package, options.time_limit).result())
                print(package.name, tool, runs[tool][-1], file=sys.stderr, flush=True)
            except DoesNotRun as cause:
                print(f"{tool} does not run on {package.name}: {cause}", flush=True)
                del runs[tool]
    return {tool: Cost(*map(statistics.median, zip(*costs, strict=True))) for tool, costs in runs.items()}


def shortfalls(results: dict[str, dict[str, Cost]]) -> Iterator[str]:
    for subject, costs in results.items():
        own = costs.get("typesat")
        if not own:
            yield f"{subject}: typesat gave no result"
            continue
        for peer, share in TIME_TARGETS.get(subject, {}).items():
            if peer in costs and own.seconds > share * costs[peer].seconds:
                yield f"{subject}: {own.seconds / costs[peer].seconds:.2f} of {peer}'s time, and the target is {share}"
        if own.megabytes > 1024 * GIGABYTE_TARGETS.get(subject, float("inf")):
            yield f"{subject}: more than {GIGABYTE_TARGETS[subject]} GB"
        tenfold = results.get(f"{subject}0", {}).get("typesat")
        if tenfold and tenfold.seconds > MAX_TIME_GROWTH * own.seconds:
            yield f"{subject}: ten times the lines take {tenfold.seconds / own.seconds:.1f} times as long"
        if tenfold and tenfold.megabytes > MAX_MEMORY_GROWTH * own.megabytes:
            yield f"{subject}: ten times the lines take {tenfold.megabytes / own.megabytes:.1f} times the memory"


def rows_of(subject: str, lines: int, costs: dict[str, Cost]) -> Iterator[list[str]]:
    def row(tool: str, seconds: float, megabytes: str) -> list[str]:
        ratio = f"{costs['typesat'].seconds / seconds:.2f}" if "typesat" in costs else "-"
        return [subject, f"{lines:,}", tool, f"{seconds:.2f}", megabytes, ratio]

    for tool, cost in costs.items():
        yield row(tool, cost.seconds, f"{cost.megabytes:,.0f}")
        if cost.parsing_seconds:
            yield row("parsing alone", cost.parsing_seconds, "-")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("subjects", nargs="*", default=DEFAULT_SUBJECTS, help="small, django, sympy, a corpus package or a line count")
    add("--tools", nargs="+", choices=TOOLS, default=TOOLS, help="by default all; pytype takes minutes for each run")
    add("--runs", type=int, default=3, metavar="N", help="the median of this many (%(default)s)")
    add("--time-limit", type=float, default=7200, metavar="SECONDS", help="for one run (%(default)s)")
    add("--edits", type=int, default=10, metavar="N", help="timed with the cache, on rich and Django (%(default)s)")
    add("--compared-edits", type=int, default=200, metavar="N", help="with and without the cache (%(default)s)")
    options = parser.parse_args()
    # Stripping recurses over the tree, and SymPy has polynomials of hundreds of terms.
    sys.setrecursionlimit(20_000)
    results = {}
    warm: dict[str, Shares] = {}
    rows: list[list[str]] = []
    try:
        for tool in options.tools:
            starter(tool)
        for subject in options.subjects:
            with tempfile.TemporaryDirectory() as folder:
                package = prepare(subject, Path(folder))
                lines = sum(path.read_bytes().count(b"\n") for path in package.rglob("*.py"))
                results[subject] = measure(package, options)
                if subject in EDIT_TARGETS and options.edits:
                    warm[subject] = time_edits(package, options.edits, options.time_limit)
            rows += rows_of(subject, lines, results[subject])
        differing = differences(options.compared_edits, options.time_limit) if options.compared_edits else []
    except (OSError, DoesNotRun) as error:
        sys.exit(str(error))
    print("\n".join(table(rows, ["Subject", "Lines", "Tool", "Seconds", "Peak MB", "typesat's time over it"])))
    failures = [*shortfalls(results), *(f"the cache changed the result of edit {edit}" for edit in differing)]
    for subject, (unchanged, median, worst) in warm.items():
        print(f"{subject}, of a cold run: {unchanged:.2f} unchanged; after an edit {median:.2f}, at worst {worst:.2f}")
        if median > EDIT_TARGETS[subject]:
            failures.append(
                f"{subject}: {median:.2f} of a cold run after an edit; the target is {EDIT_TARGETS[subject]}"
            )
    if options.compared_edits:
        print(f"The cache changed {len(differing)} results in {options.compared_edits} edits.")
    if failures:
        sys.exit("\n".join(failures))


if __name__ == "__main__":
    main()
