"""Packages that never had types: their source, their dependencies, and the values that their own tests pass.

Each is fetched, installed or traced once, into the cache.
"""

import ast
import hashlib
import json
import os
import shlex
import shutil
import sys
import tarfile
import tempfile
from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

from bench.common.cache import CACHE
from bench.common.downloads import run_python
from bench.common.processes import DoesNotRun, Runner, last_line
from bench.scoring.conformance import Shape
from bench.scoring.signatures import Slot, read_trees, slots_of

# It and its dependencies are on the path of the tests only, so that no annotator sees them.
PYTEST = "pytest==8.3.4"
TIME_LIMIT = 1200
TEST_FOLDERS = ("test", "tests")

Values = dict[Slot, list[Shape]]


class Entry(NamedTuple):
    # A pinned release, or a folder that holds an unpacked one.
    requirement: str
    # Of the package, inside the release.
    folder: str
    # pytest's arguments.
    tests: str
    needs: list[str]

    @property
    def name(self) -> str:
        return Path(self.folder).name


class Traced(NamedTuple):
    # The package without its tests and stubs. It is in the cache, so annotate a copy.
    source: Path
    # A virtual environment with the package's dependencies, but not the package.
    environment: Path
    values: Values
    # The names that `conformance.belongs` may take for nominal classes.
    classes: set[str]

    def exercised(self) -> Values:
        """The slots on which truth is scored. A result that is always `None` is too easy to count."""
        return {
            slot: self.values[slot]
            for slot, _, _, annotation in slots_of(read_trees(self.source))
            if annotation is None and slot in self.values
            if slot[2] != "return" or any(names[0] != "NoneType" for names, _ in self.values[slot])
        }


def read_entries(corpus: Path, only: Sequence[str] | None = None) -> list[Entry]:
    try:
        entries = {entry.name: entry for entry in (Entry(**fields) for fields in json.loads(corpus.read_text()))}
    except (ValueError, TypeError) as error:
        raise DoesNotRun(f"{corpus}: expected a JSON list of objects with {', '.join(Entry._fields)}") from error
    if unknown := set(only or []) - entries.keys():
        raise DoesNotRun(f"not in the corpus: {', '.join(sorted(unknown))}")
    if not entries:
        raise DoesNotRun(f"{corpus} is empty")
    return [entries[name] for name in dict.fromkeys(only or entries)]


def obtain(entry: Entry) -> Traced:
    source = source_of(entry)
    trees = read_trees(source)
    recorded = {(file, line, name): shapes for file, line, name, shapes in json.loads(trace_of(entry).read_text())}
    values = {}
    for slot, _, function, _ in slots_of(trees):
        first_line = min(node.lineno for node in [function, *function.decorator_list])
        if shapes := recorded.get((slot[0], first_line, slot[2])):
            values[slot] = shapes
    classes = {node.name for tree in trees.values() for node in ast.walk(tree) if isinstance(node, ast.ClassDef)}
    classes |= {name for shapes in values.values() for names, _ in shapes for name in names}
    return Traced(source, environment_of(entry), values, classes)


def digest(*parts: str) -> str:
    return hashlib.sha256("\0".join(parts).encode()).hexdigest()[:12]


def home_of(entry: Entry) -> Path:
    local = Path(entry.requirement)
    return CACHE / "untyped" / (digest(str(local.resolve())) if local.is_dir() else entry.requirement)


def release_of(entry: Entry) -> Path:
    if Path(entry.requirement).is_dir():
        return Path(entry.requirement).resolve()
    unpacked = home_of(entry) / "source"
    if not unpacked.is_dir():
        unpacked.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=unpacked.parent) as scratch:
            pip = ["-m", "pip", "download", "--quiet", "--no-deps", "--no-binary", entry.requirement.partition("==")[0]]
            run_python(sys.executable, *pip, "--dest", scratch, entry.requirement)
            archive = next(Path(scratch).iterdir())
            if tarfile.is_tarfile(archive):
                shutil.unpack_archive(archive, Path(scratch, "source"), filter="data")
            else:
                shutil.unpack_archive(archive, Path(scratch, "source"))
            Path(scratch, "source").rename(unpacked)
    return next(path for path in unpacked.iterdir() if path.is_dir())


def source_of(entry: Entry) -> Path:
    source = home_of(entry) / "package" / entry.name
    if not source.is_dir():
        original = release_of(entry) / entry.folder
        if not original.is_dir():
            raise DoesNotRun(f"{entry.requirement} holds no folder {entry.folder}")
        source.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=source.parent) as scratch:
            hidden = shutil.ignore_patterns(*TEST_FOLDERS, "*.pyi", "__pycache__")
            shutil.copytree(original, Path(scratch, entry.name), ignore=hidden).rename(source)
    return source


def environment_with(needs: Sequence[str]) -> Path:
    environment = CACHE / "environments" / digest(*sorted(needs))
    finished = environment / "installed"
    if not finished.exists():
        run_python(sys.executable, "-m", "venv", "--clear", "--without-pip", environment)
        if needs:
            pip = ["-m", "pip", "--python", str(environment / "bin/python"), "install", "--quiet", "--no-compile"]
            run_python(sys.executable, *pip, *needs)
        finished.touch()
    return environment


def environment_of(entry: Entry) -> Path:
    return environment_with(entry.needs)


def trace_of(entry: Entry) -> Path:
    """The file that tracer.py wrote. Tests that fail still show values, so their outcomes do not matter."""
    trace = home_of(entry) / f"trace-{digest(entry.folder, entry.tests, *sorted(entry.needs))}.json"
    if trace.exists():
        return trace
    pytest = next(environment_with([PYTEST]).glob("lib/*/site-packages"))
    with tempfile.TemporaryDirectory() as folder:
        # Suites leave files behind. The tracer is copied since a module beside it could hide one of the tests'.
        scratch = Path(folder).resolve()
        release = shutil.copytree(release_of(entry), scratch / "release")
        shutil.copy(Path(__file__).with_name("tracer.py"), scratch)
        package, output = release / entry.folder, scratch / "trace.json"
        path = os.pathsep.join(map(str, [package.parent, release, scratch, pytest]))
        settings = [f"PYTHONPATH={path}", "PYTHONHASHSEED=0", f"TRACE_ROOT={package}", f"TRACE_OUT={output}"]
        options = ["-p", "tracer", "-p", "no:cacheprovider", "-c", os.devnull, "--rootdir", "."]
        options += ["--continue-on-collection-errors", "--tb=no", *shlex.split(entry.tests)]
        command: list[str | Path] = ["env", *settings, environment_of(entry) / "bin/python", "-m", "pytest", *options]
        run = Runner(release, TIME_LIMIT).run(command, accepted=range(6))
        if run.returncode > 1 or not output.exists() or not json.loads(output.read_text()):
            raise DoesNotRun(f"the tests of {entry.requirement} did not run: {last_line(run.stderr or run.stdout)}")
        trace.parent.mkdir(parents=True, exist_ok=True)
        Path(shutil.move(output, trace.with_suffix(".part"))).rename(trace)
    return trace
