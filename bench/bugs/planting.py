"""Plants single faults in stripped packages, in proportion to their size.

A seed orders the edits that the syntax allows. The only filter is that the authors' own annotations expose the
edit: made in the annotated release, it has to give a new mypy error in the edited statement or, for a dropped
`return`, at the function, whose declared type has to exclude `None`. What typesat finds plays no part.
"""

import ast
import json
import random
import sys
import tempfile
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import asdict, dataclass
from itertools import islice
from pathlib import Path
from typing import NamedTuple

from bench.bugs.checkers import Checker, Finding, Mypy, Sources, new_findings
from bench.common.cache import cache_file, store
from bench.common.edits import DROPPED_RETURN, KINDS, WRONG_ARITY, Edit, possible_edits
from bench.common.processes import DoesNotRun
from bench.common.strip import strip_package
from bench.common.syntax import parse
from bench.scoring.metric import MYPY_VERSION

SEED = 3
FAULTS_PER_KIND = 40
PLANTING_CODE = ["checkers.py", "../common/edits.py", "planting.py"]
# An extra argument that lands in an optional parameter of another type is no wrong arity.
ARITY_RULES = {"call-arg", "call-overload"}


@dataclass(frozen=True)
class Package:
    name: str
    annotated: Sources
    stripped: Sources

    @property
    def lines(self) -> int:
        return sum(text.count("\n") for text in self.stripped.values())


@dataclass(frozen=True)
class Fault:
    package: str
    file: str
    # The planted statement, or its header where it has a body.
    line: int
    end_line: int
    kind: str
    # The whole file after the edit.
    text: str


class Candidate(NamedTuple):
    """The same edit in both versions of a package."""

    stripped: Edit
    annotated: Edit


def load_package(release: Path) -> Package:
    """Lays the release out as stripping does, so that an edit has the same text in both."""
    with tempfile.TemporaryDirectory() as folder:
        strip_package(release, Path(folder, release.name))
        files = sorted(path.relative_to(folder).as_posix() for path in Path(folder).rglob("*.py"))
        stripped = {file: Path(folder, file).read_text(encoding="utf-8") for file in files}
    return Package(release.name, {file: ast.unparse(parse(release.parent / file)) + "\n" for file in files}, stripped)


def apportion(total: int, sizes: Mapping[str, int]) -> dict[str, int]:
    """By the largest remainder, so that the shares add up."""
    whole = sum(sizes.values())
    shares = {name: total * size // whole for name, size in sizes.items()}
    by_remainder = sorted(sizes, key=lambda name: -(total * sizes[name] % whole))
    for name in by_remainder[: total - sum(shares.values())]:
        shares[name] += 1
    return shares


def edits_by_content(sources: Sources) -> defaultdict[tuple[str, ...], list[Edit]]:
    groups = defaultdict[tuple[str, ...], list[Edit]](list)
    for file, source in sources.items():
        for edit in possible_edits(file, source):
            groups[file, edit.function, edit.kind, edit.old, edit.new].append(edit)
    return groups


def candidates(package: Package) -> Iterator[Candidate]:
    annotated = edits_by_content(package.annotated)
    for content, edits in edits_by_content(package.stripped).items():
        # Stripping a `cast` changes the text around it, and such an edit has no sure twin.
        if len(edits) == len(annotated[content]):
            yield from map(Candidate, edits, annotated[content])


def independent_batches(edits: Iterable[Edit]) -> list[list[Edit]]:
    """Within a batch, no edit can cause an error in the place of another."""
    alone = []
    by_function = defaultdict[tuple[str, str], list[Edit]](list)
    for edit in edits:
        # mypy carries an attribute's inferred type into other functions.
        if edit.assigns_attribute:
            alone.append([edit])
        else:
            by_function[edit.file, edit.function].append(edit)
    rounds = range(max(map(len, by_function.values()), default=0))
    return alone + [[group[index] for group in by_function.values() if index < len(group)] for index in rounds]


def exposes(error: Finding, edit: Edit) -> bool:
    if edit.kind == DROPPED_RETURN:
        return (error.file, error.line, error.rule) == (edit.file, edit.def_line, "return-value")
    in_statement = error.file == edit.file and error.line in edit.statement_lines
    return in_statement and (edit.kind != WRONG_ARITY or error.rule in ARITY_RULES)


def exposed_edits(edits: Iterable[Edit], sources: Sources, judge: Checker, clean: Sequence[Finding]) -> set[Edit]:
    exposed = set()
    for batch in independent_batches(edits):
        edited = dict(sources)
        for edit in batch:
            edited[edit.file] = edit.apply(edited[edit.file])
        errors = new_findings(clean, judge.check(edited))
        exposed |= {edit for edit in batch if any(exposes(error, edit) for error in errors)}
    return exposed


def plant_in(package: Package, per_kind: int, seed: int, judge: Checker) -> list[Fault]:
    """Takes the first exposed edits of each kind, in the seed's order."""
    shuffled = list(candidates(package))
    random.Random(f"{seed} {package.name}").shuffle(shuffled)
    queues = {kind: iter([c for c in shuffled if c.stripped.kind == kind]) for kind in KINDS}
    kept: dict[str, list[Edit]] = {kind: [] for kind in KINDS}
    clean = judge.check(package.annotated)
    while missing := {kind: per_kind - len(kept[kind]) for kind in KINDS if len(kept[kind]) < per_kind}:
        # About half of the edits pass, and a batch costs no more than one edit.
        drawn = [candidate for kind, count in missing.items() for candidate in islice(queues[kind], 2 * count)]
        if not drawn:
            raise DoesNotRun(f"{package.name} has too few places for: {', '.join(missing)}")
        exposed = exposed_edits((candidate.annotated for candidate in drawn), package.annotated, judge, clean)
        for edit in (candidate.stripped for candidate in drawn if candidate.annotated in exposed):
            kept[edit.kind].append(edit)
    return [fault_from(edit, package) for edits in kept.values() for edit in edits[:per_kind]]


def fault_from(edit: Edit, package: Package) -> Fault:
    lines = edit.statement_lines
    return Fault(package.name, edit.file, lines[0], lines[-1], edit.kind, edit.apply(package.stripped[edit.file]))


def planted_faults(corpus: Sequence[Package]) -> list[Fault]:
    code = [(Path(__file__).parent / name).read_text(encoding="utf-8") for name in PLANTING_CODE]
    path = cache_file("faults", [SEED, MYPY_VERSION, code, [asdict(package) for package in corpus]])
    if not path.exists():
        shares = apportion(FAULTS_PER_KIND, {package.name: package.lines for package in corpus})
        faults = []
        with tempfile.TemporaryDirectory() as warm_caches:
            # With this flag, falling off the end is an error only where the return type excludes `None`.
            judge = Mypy(Path(warm_caches), "--no-warn-no-return")
            for package in corpus:
                print(f"planting in {package.name}", file=sys.stderr, flush=True)
                faults += plant_in(package, shares[package.name], SEED, judge)
        store(path, [asdict(fault) for fault in faults])
    return [Fault(**fields) for fields in json.loads(path.read_text())]
