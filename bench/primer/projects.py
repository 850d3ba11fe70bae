"""The primer's projects. Their releases are pinned in bench/corpora."""

import shutil
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple

from bench.accuracy.trial import Stripped, Subject
from bench.accuracy.untyped import NeverTyped, stubs_of
from bench.common.corpora import CORPORA, read_corpus
from bench.common.product import REPOSITORY
from bench.scoring.traces import environment_with, obtain, read_entries

# For one command on one project. Only a build that hangs comes near it.
TIME_LIMIT = 900

# Puts a project, without annotations, into a workspace.
Prepare = Callable[[str, Path], Subject]


class Project(NamedTuple):
    name: str
    prepare: Prepare
    # Whether `--small` takes it too.
    small: bool = False


class Unjudged(Subject):
    """Code with neither annotations nor tests. Its changes are shown, and only its findings are scored."""

    def __init__(self, source: Path, workspace: Path, environment: Path | None) -> None:
        super().__init__(source.name, workspace, TIME_LIMIT, environment)
        shutil.copytree(source, self.bare, ignore=shutil.ignore_patterns("__pycache__", ".*"))

    def score(self, annotated: Path) -> tuple[Counter[str], list[str]]:
        return Counter(), []


def stripped(name: str, workspace: Path) -> Subject:
    [truth] = read_corpus(CORPORA / "corpus.txt", [name])
    return Stripped(truth, workspace, TIME_LIMIT)


def traced(corpus: str) -> Prepare:
    def prepare(name: str, workspace: Path) -> Subject:
        [entry] = read_entries(CORPORA / corpus, [name])
        return NeverTyped(obtain(entry), stubs_of(entry), workspace, TIME_LIMIT)

    return prepare


def example(needs: Sequence[str] = ()) -> Prepare:
    def prepare(name: str, workspace: Path) -> Subject:
        return Unjudged(REPOSITORY / "examples" / name, workspace, environment_with(needs) if needs else None)

    return prepare


# The slowest come first, so that the cores finish together.
PROJECTS = [
    Project("click", stripped),
    Project("alphalens", traced("applications.json")),
    Project("django_filters", traced("applications.json")),
    Project("markdown_it", stripped),
    Project("wtforms", traced("untyped.json")),
    Project("parsimonious", traced("untyped.json")),
    Project("jose", traced("untyped.json")),
    Project("h11", stripped, small=True),
    Project("jmespath", traced("untyped.json"), small=True),
    Project("flask_login", traced("applications.json")),
    Project("weather", example(["pandas==3.1.2", "numpy==2.4.6"])),
    Project("library", example(["Django==5.2.20"])),
    Project("depot", example()),
]
