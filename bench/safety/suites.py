"""The published projects of the safety benchmark, and how to run and compare their own tests."""

import os
import tempfile
from pathlib import Path
from typing import NamedTuple
from xml.etree import ElementTree

from bench.common.downloads import install_tool, unpack_sdist
from bench.common.processes import DoesNotRun, Runner, last_line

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
    dependencies: tuple[str, ...] = ()
    variables: tuple[str, ...] = ()

    @property
    def name(self) -> str:
        return self.requirement.partition("==")[0]

    def programs(self) -> Path:
        return install_tool(PYTEST, *self.dependencies)

    def unpack(self, folder: Path) -> None:
        unpack_sdist(self.requirement, folder)
        for stub in list(folder.rglob("*.pyi")):
            stub.unlink()


# These look up the host's name, or listen on a port.
BOLTONS_NETWORK = (
    "--ignore=tests/test_ecoutils.py",
    "--deselect=tests/test_socketutils.py::test_socketutils_netstring",
)
# One environment serves all the projects that are built on a framework.
FRAMEWORKS = (
    *("Django==4.2.16", "djangorestframework==3.15.2", "pytest-django==4.9.0"),
    *("Flask==2.3.3", "Werkzeug==2.3.8", "aniso8601==9.0.1", "pytz==2024.2", "six==1.16.0"),
    *("SQLAlchemy==2.0.36", "marshmallow==3.20.2", "click==8.1.7", "celery==5.4.0", "msgpack==1.1.0"),
    *("Faker==30.8.2", "mock==5.1.0", "pynose==1.5.3", "pytest-mock==3.14.0", "setuptools==75.3.0"),
)
# For a Django application that ships no settings of its own.
PLAIN_SETTINGS = 'DATABASES = {"default": {"ENGINE": "django.db.backends.sqlite3", "NAME": ":memory:"}}\n'
# These come before the Redis addresses that the tests configure.
CELERY_IN_MEMORY = ("CELERY_BROKER_URL=memory://", "CELERY_RESULT_BACKEND=cache+memory://")
PROJECTS = [
    Project("toolz==1.0.0", "toolz", "toolz/tests"),
    Project("sqlparse==0.5.3", "sqlparse"),
    Project("boltons==24.1.0", "boltons", pytest_options=BOLTONS_NETWORK),
    Project("more-itertools==10.5.0", "more_itertools"),
    Project("parse==1.20.2", "parse.py", pytest_options=("--override-ini=addopts=",)),
    Project("pycparser==2.22", "pycparser"),
    Project("pyflakes==3.2.0", "pyflakes", "pyflakes/test"),
    Project(
        "django-appconf==1.0.6",
        "appconf",
        "tests",
        ("--ds=tests.test_settings", "--override-ini=python_files=tests.py"),
        FRAMEWORKS,
    ),
    Project(
        "djangorestframework-csv==3.0.2",
        "rest_framework_csv",
        "rest_framework_csv/tests.py",
        ("--ds=plain_settings", "--override-ini=python_files=tests.py"),
        FRAMEWORKS,
    ),
    Project("Flask-RESTful==0.3.10", "flask_restful", dependencies=FRAMEWORKS),
    Project("marshmallow-jsonapi==0.24.0", "marshmallow_jsonapi", dependencies=FRAMEWORKS),
    Project("marshmallow-sqlalchemy==0.29.0", "src", "tests", ("--override-ini=pythonpath=src",), FRAMEWORKS),
    Project("click-plugins==1.1.1", "click_plugins", dependencies=FRAMEWORKS),
    Project(
        "Flask-CeleryExt==0.5.0", "flask_celeryext", "tests", ("--override-ini=addopts=",), FRAMEWORKS, CELERY_IN_MEMORY
    ),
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
    programs = project.programs()
    with tempfile.TemporaryDirectory() as scratch:
        junit = Path(scratch) / "junit.xml"
        Path(scratch, "plain_settings.py").write_text(PLAIN_SETTINGS, encoding="utf-8")
        environment = ["env", "PYTHONHASHSEED=0", "PYTHONDONTWRITEBYTECODE=1", *project.variables]
        environment += [f"PYTHONPATH={folder}{os.pathsep}{scratch}"]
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
