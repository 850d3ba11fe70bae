"""The published projects of the safety benchmark, and how to run and compare their own tests."""

import tempfile
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from downloads import install_tool, unpack_sdist
from processes import DoesNotRun, Runner, last_line

PYTEST = "pytest==8.3.3"
TIME_LIMIT = 600
# pytest's other exit codes mean that it did not get to the tests.
PASSED_OR_FAILED = (0, 1)

Outcomes = dict[str, str]


class Project(NamedTuple):
    requirement: str
    source: str
    tests: str = "tests"
    pytest_options: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.requirement.partition("==")[0]

    def unpack(self, folder: Path) -> None:
        unpack_sdist(self.requirement, folder)
        for stub in list(folder.rglob("*.pyi")):
            stub.unlink()


# These look up the host's name, or listen on a port.
BOLTONS_NETWORK = (
    "--ignore=tests/test_ecoutils.py",
    "--deselect=tests/test_socketutils.py::test_socketutils_netstring",
)
PROJECTS = [
    Project("toolz==1.0.0", "toolz", "toolz/tests"),
    Project("sqlparse==0.5.3", "sqlparse"),
    Project("boltons==24.1.0", "boltons", pytest_options=BOLTONS_NETWORK),
    Project("more-itertools==10.5.0", "more_itertools"),
    Project("parse==1.20.2", "parse.py", pytest_options=("--override-ini=addopts=",)),
    Project("pycparser==2.22", "pycparser"),
    Project("pyflakes==3.2.0", "pyflakes", "pyflakes/test"),
]


def read_outcomes(junit: str) -> Outcomes:
    """A module that cannot be imported is a case of its own, with the outcome `error`."""
    return {
        f"{case.get('classname')}::{case.get('name')}": next(
            (child.tag for child in case if child.tag in ("failure", "error", "skipped")), "passed"
        )
        for case in ElementTree.fromstring(junit).iter("testcase")
    }


def run_suite(project: Project, folder: Path) -> Outcomes:
    """Collecting doctests also imports each module that no test does."""
    programs = install_tool(PYTEST)
    with tempfile.TemporaryDirectory() as scratch:
        junit = Path(scratch) / "junit.xml"
        environment = ["env", "PYTHONHASHSEED=0", "PYTHONDONTWRITEBYTECODE=1", f"PYTHONPATH={folder}"]
        options = ["-p", "no:cacheprovider", "--doctest-modules", "--continue-on-collection-errors"]
        options += [f"--junit-xml={junit}", f"--rootdir={folder}", *project.pytest_options]
        paths = [project.source] + ([] if Path(project.tests).is_relative_to(project.source) else [project.tests])
        command = [*environment, "python", "-m", "pytest", *options, *paths]
        run = Runner(folder, TIME_LIMIT).run(command, PASSED_OR_FAILED, programs)
        if not junit.exists():
            raise DoesNotRun(f"pytest wrote no report: {last_line(run.stderr or run.stdout)}")
        return read_outcomes(junit.read_text(encoding="utf-8"))


def differences(before: Outcomes, after: Outcomes) -> list[str]:
    return [
        f"{test}: {before.get(test, 'absent')} before, {after.get(test, 'absent')} after"
        for test in sorted(before.keys() | after.keys())
        if before.get(test) != after.get(test)
    ]
