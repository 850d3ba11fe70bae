"""Runs one build on one project, and keeps what the old build gave.

The cache holds the build's output and no score, so both sides are always judged by today's scorer.
"""

import json
import resource
import shutil
from collections.abc import Sequence
from dataclasses import dataclass, field
from pathlib import Path

from bench.accuracy.trial import Subject
from bench.bugs.checkers import Finding, Sources, Typesat
from bench.common.cache import cache_file, store
from bench.common.harm import harm_done
from bench.common.processes import DoesNotRun, Runner, last_line

# With the product's own cache, a time would say nothing.
FLAGS = ["--no-cache", "--no-settings"]


@dataclass
class Run:
    # The annotated text of each module, by its path inside the project.
    sources: Sources = field(default_factory=dict)
    findings: list[Finding] = field(default_factory=list)
    # Processor time, which other work on the machine disturbs less than it does wall time.
    seconds: float = 0
    # Why there is no result: a crash, or harm to a file.
    failure: str = ""
    cached: bool = False


def read_sources(package: Path) -> Sources:
    return {
        path.relative_to(package).as_posix(): path.read_bytes().decode(errors="surrogateescape")
        for path in sorted(package.rglob("*.py"))
    }


def write_sources(sources: Sources, package: Path) -> None:
    for file, text in sources.items():
        (package / file).parent.mkdir(parents=True, exist_ok=True)
        (package / file).write_bytes(text.encode(errors="surrogateescape"))


def seconds_of_children() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime


def check(command: Sequence[str], name: str, runner: Runner) -> list[Finding]:
    process = runner.run([*command, "check", name, "--format", "json", *FLAGS], accepted=(0, 1))
    try:
        return Typesat.read(process.stdout)
    except (ValueError, KeyError) as error:
        raise DoesNotRun(f"unreadable output: {last_line(process.stderr or process.stdout)}") from error


def run_build(command: Sequence[str], subject: Subject, side: str) -> Run:
    """A process can make only one run at a time, as it is timed by all of its children."""
    package = subject.folder / "running" / side / subject.name
    shutil.copytree(subject.bare, package)
    runner = Runner(package.parent, subject.time_limit, subject.environment)
    started = seconds_of_children()
    step = "check"
    try:
        findings = check(command, subject.name, runner)
        step = "annotate"
        runner.run([*command, "annotate", subject.name, "--write", *FLAGS])
    except DoesNotRun as cause:
        return Run(failure=f"`{step}` fails: {cause}")
    if harm := harm_done(subject.bare, package):
        return Run(failure=f"`annotate` harms {'; '.join(harm)}")
    return Run(read_sources(package), findings, seconds_of_children() - started)


def cache_entry(commit: str, subject: Subject, node_version: str) -> Path:
    """Named after all that decides a run: the build, the code, what it can import, and this module's commands."""
    installed = subject.environment.glob("lib/*/site-packages/*.dist-info") if subject.environment else []
    inputs = [subject.name, read_sources(subject.bare), sorted(path.name for path in installed)]
    return cache_file("primer/runs", [commit, node_version, inputs, Path(__file__).read_text(encoding="utf-8")])


def save(run: Run, entry: Path) -> None:
    """A failure is not kept, since the machine may have caused it."""
    if not run.failure:
        store(entry, [run.sources, run.findings, run.seconds])


def load(entry: Path) -> Run | None:
    try:
        sources, findings, seconds = json.loads(entry.read_text())
        return Run(sources, [Finding(*fields) for fields in findings], seconds, cached=True)
    except (OSError, ValueError, TypeError):
        return None
