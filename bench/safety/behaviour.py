"""Annotates published untyped projects in place, and checks that nothing else about them has changed.

Each project's own tests and doctests must have the same outcomes before and after, its files must have gained
annotations and nothing else, and a second run must change nothing. Exits 1 otherwise.
"""

import argparse
import ast
import shutil
import sys
import sysconfig
import tempfile
from collections.abc import Callable
from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from bench.common import product
from bench.common.harm import harm_done
from bench.common.processes import DoesNotRun, Runner
from bench.common.syntax import Function, parameters, parse
from bench.common.tables import table
from bench.safety.suites import PROJECTS, Project, differences, run_suite

TIME_LIMIT = 3600
NOT_LIBRARY_CODE = ("test", "tests", "idle_test", "site-packages", "dist-packages", "__pycache__")
COLUMNS = ["Project", "Files edited", "Annotations", "Seconds", "Tests", "Passing", "Tests that differ"]
COLUMNS += ["Files harmed", "Lines in second run"]


@dataclass
class Result:
    name: str
    cells: dict[str, int] = field(default_factory=dict)
    faults: list[str] = field(default_factory=list)

    def record(self, column: str, faults: list[str]) -> None:
        self.cells[column] = len(faults)
        self.faults += faults

    def row(self) -> list[str]:
        return [self.name, *(f"{self.cells[c]:,}" if c in self.cells else "-" for c in COLUMNS[1:])]


def count_annotations(path: Path) -> int:
    count = 0
    for node in ast.walk(parse(path)):
        if isinstance(node, Function):
            count += bool(node.returns) + sum(bool(parameter.annotation) for parameter in parameters(node))
        count += isinstance(node, ast.AnnAssign)
    return count


def added_lines(diff: str) -> list[str]:
    found, file = [], ""
    for line in diff.split("\n"):
        if line.startswith("+++ "):
            file = line.removeprefix("+++ ").removeprefix("b/")
        elif line.startswith("+"):
            found.append(f"{file}: a second run writes `{line[1:].strip()}`")
    return found


def annotate(result: Result, original: Path, folder: Path, arguments: list[str]) -> None:
    """Leaves an annotated copy of `original` in `folder`."""
    shutil.copytree(original, folder)
    runner = Runner(folder, TIME_LIMIT)
    run = runner.run([*product.command(), "annotate", *arguments, "--write", "--no-cache"])
    result.cells["Seconds"] = round(runner.elapsed())
    print(run.stderr, end="", file=sys.stderr, flush=True)
    # The product carries on after these, and exits with 0.
    result.faults += [line for line in run.stderr.splitlines() if "internal failure" in line]
    harm = harm_done(original, folder)
    result.record("Files harmed", harm)
    if harm:
        return
    pairs = [(path, folder / path.relative_to(original)) for path in original.rglob("*.py")]
    edited = [(old, new) for old, new in pairs if old.read_bytes() != new.read_bytes()]
    result.cells["Files edited"] = len(edited)
    result.cells["Annotations"] = sum(count_annotations(new) - count_annotations(old) for old, new in edited)
    if not edited:
        result.faults.append("nothing was annotated, so nothing was shown")


def check_project(project: Project, result: Result, folder: Path, scratch: Path) -> None:
    original, tested = scratch / "original", scratch / "tested"

    def outcomes(source: Path) -> dict[str, str]:
        # Suites leave files behind, and the name of a test may hold its path.
        shutil.rmtree(tested, ignore_errors=True)
        return run_suite(project, shutil.copytree(source, tested))

    project.unpack(original)
    before = outcomes(original)
    result.cells |= {"Tests": len(before), "Passing": list(before.values()).count("passed")}
    if not result.cells["Passing"]:
        raise DoesNotRun("no test passes before annotation")
    arguments = [project.source, "--context", project.tests]
    if project.dependencies:
        arguments += ["--python", str(project.programs().parent)]
    annotate(result, original, folder, arguments)
    result.record("Tests that differ", differences(before, outcomes(folder)))
    second = Runner(folder, TIME_LIMIT).run([*product.command(), "annotate", *arguments, "--no-cache"])
    result.record("Lines in second run", added_lines(second.stdout))


def check_library(library: Path, result: Result, folder: Path, scratch: Path) -> None:
    def ignored(parent: str, names: list[str]) -> list[str]:
        return [n for n in names if n in NOT_LIBRARY_CODE or not (n.endswith(".py") or Path(parent, n).is_dir())]

    if not library.is_dir():
        raise DoesNotRun(f"{library} is not a folder")
    original = scratch / "original"
    shutil.copytree(
        library, original / library.name if (library / "__init__.py").exists() else original, ignore=ignored
    )
    annotate(result, original, folder, [".", "--python-version", sysconfig.get_python_version()])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument(
        "--only", nargs="+", choices=[p.name for p in PROJECTS], metavar="PROJECT", help="check these projects"
    )
    parser.add_argument(
        "--stdlib",
        nargs="?",
        const=".",
        metavar="PACKAGE",
        help="check a copy of the standard library, or of one package of it, for crashes and harm; "
        "projects are then checked only if --only names them",
    )
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the annotated copies in this folder")
    options = parser.parse_args()

    names = options.only or ([] if options.stdlib else [p.name for p in PROJECTS])
    checks: dict[str, Callable[[Result, Path, Path], None]] = {
        p.name: partial(check_project, p) for p in PROJECTS if p.name in names
    }
    if options.stdlib:
        checks["stdlib"] = partial(check_library, Path(sysconfig.get_path("stdlib"), options.stdlib))
    for name in checks:
        if options.keep and (options.keep / name).exists():
            parser.error(f"{options.keep / name} exists already")

    results = [Result(name) for name in checks]
    with nullcontext(options.keep) if options.keep else tempfile.TemporaryDirectory() as workspace:
        for result in results:
            with tempfile.TemporaryDirectory() as scratch:
                try:
                    checks[result.name](result, Path(workspace).resolve() / result.name, Path(scratch).resolve())
                except DoesNotRun as cause:
                    result.faults.append(f"does not run: {cause}")
            print(" ".join(result.row()), file=sys.stderr, flush=True)
    print("\n".join(table([result.row() for result in results], COLUMNS)))
    faults = [f"- {result.name}: {fault}" for result in results for fault in result.faults]
    if faults:
        print("", *faults, sep="\n")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
