"""Annotates published projects in place, and checks that their own linter and formatter still accept them.

A project that does not pass as published is put through its tools first, and a typed one is stripped before that.
Exits 1 if a tool objects afterwards, a file is harmed, or a second run changes anything.
"""

import argparse
import shutil
import sys
import tempfile
from contextlib import nullcontext
from dataclasses import dataclass
from pathlib import Path

from bench.common import product
from bench.common.downloads import install_tool, unpack_sdist
from bench.common.harm import harm_done
from bench.common.processes import DoesNotRun, Runner
from bench.common.strip import strip_package
from bench.common.tables import table
from bench.safety.behaviour import count_annotations

TIME_LIMIT = 1800
COLUMNS = ["Project", "Tools", "Before", "Annotations", "Tools that object", "Files harmed", "Second run"]


@dataclass(frozen=True)
class Tools:
    name: str
    requirements: tuple[str, ...]
    checks: tuple[str, ...]
    fixes: tuple[str, ...]


def ruff(version: str, formats: bool = True) -> Tools:
    check, format_ = "ruff check --no-cache", "ruff format --no-cache"
    checks = (f"{check} --no-fix --output-format concise",)
    if not formats:
        return Tools(f"ruff {version}, check only", (f"ruff=={version}",), checks, (f"{check} --fix",))
    # Stripping joins adjacent strings, which no tool parts again.
    fixes = (format_, f"{check} --fix", format_, f"{check} --add-noqa")
    return Tools(f"ruff {version}", (f"ruff=={version}",), (*checks, f"{format_} --diff"), fixes)


BLACK = Tools(
    "black 25.1.0, isort 6.0.1",
    ("black==25.1.0", "isort==6.0.1"),
    ("isort --check --diff", "black --check --diff --workers 1"),
    ("isort", "black --workers 1"),
)


@dataclass(frozen=True)
class Project:
    requirement: str
    package: str
    tools: Tools
    is_typed: bool = False
    # Folders inside the package that are only tests.
    left_out: tuple[str, ...] = ()


PROJECTS = [
    Project("flask-wtf==1.2.2", "src/flask_wtf", ruff("0.8.4")),
    Project("portion==2.6.1", "portion", ruff("0.8.4")),
    Project("wtforms==3.2.1", "src/wtforms", ruff("0.7.0")),
    Project("tinycss2==1.4.0", "tinycss2", ruff("0.7.0", formats=False)),
    Project("itsdangerous==2.2.0", "src/itsdangerous", ruff("0.8.4"), is_typed=True),
    Project("humanize==4.11.0", "src/humanize", ruff("0.7.0"), is_typed=True),
    Project("django-taggit==6.1.0", "taggit", BLACK),
    Project("django-simple-history==3.7.0", "simple_history", BLACK, left_out=("tests", "registry_tests")),
]


def objections(runner: Runner, project: Project, programs: Path) -> list[str]:
    runs = [runner.run([*check.split(), project.package], (0, 1), programs) for check in project.tools.checks]
    return [run.stdout + run.stderr for run in runs if run.returncode]


def prepare(runner: Runner, project: Project, programs: Path) -> str:
    """Leaves a project without annotations that passes its tools, and says what that took."""
    package = runner.folder / project.package
    unpack_sdist(project.requirement, runner.folder)
    for folder in project.left_out:
        shutil.rmtree(package / folder)
    if project.is_typed:
        strip_package(package, package)
    elif not objections(runner, project, programs):
        return "as published"
    for fix in project.tools.fixes:
        runner.run([*fix.split(), project.package], (0, 1), programs)
    if remaining := objections(runner, project, programs):
        raise DoesNotRun(f"it does not pass its own tools:\n{remaining[0]}")
    return "stripped, formatted" if project.is_typed else "formatted"


def measure(project: Project, folder: Path) -> tuple[list[str], list[str]]:
    """Gives the row of the table, and the faults."""
    programs = install_tool(*project.tools.requirements)
    runner = Runner(folder / "annotated", TIME_LIMIT)
    # Settings are looked for no higher than the top of a repository.
    (runner.folder / ".git").mkdir(parents=True)
    before = prepare(runner, project, programs)
    original, package = folder / "original", runner.folder / project.package
    shutil.copytree(package, original)

    annotate = [*product.command(), "annotate", project.package, "--no-cache", "--jobs", "1"]
    runner.run([*annotate, "--write"])
    added = sum(map(count_annotations, package.rglob("*.py"))) - sum(map(count_annotations, original.rglob("*.py")))
    objected, harmed = objections(runner, project, programs), harm_done(original, package)
    again = runner.run(annotate).stdout
    cells = [project.requirement.replace("==", " "), project.tools.name, before, added, len(objected), len(harmed)]
    faults = objected + harmed + ([again] if again else []) + ([] if added else ["nothing was annotated"])
    return [*map(str, cells), "changes" if again else "the same"], faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("names", nargs="*", help="only these projects")
    parser.add_argument("--keep", type=Path, help="a new folder to work in, which is kept")
    options = parser.parse_args()
    by_name = {project.requirement.partition("==")[0]: project for project in PROJECTS}
    if unknown := [name for name in options.names if name not in by_name]:
        parser.error(f"no project {unknown[0]}: choose from {', '.join(by_name)}")
    rows, failed = [], False
    with nullcontext(options.keep) if options.keep else tempfile.TemporaryDirectory() as work:
        for name in options.names or by_name:
            try:
                row, faults = measure(by_name[name], Path(work, name).resolve())
                rows.append(row)
            except DoesNotRun as error:
                faults = [str(error)]
            for fault in faults:
                print(f"{name}: {fault}", file=sys.stderr)
            failed = failed or bool(faults)
    print("\n".join(table(rows, COLUMNS)))
    return int(failed)


if __name__ == "__main__":
    sys.exit(main())
