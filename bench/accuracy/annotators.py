"""The tools under comparison. Each annotates a package in place, once.

A package's dependencies are out of sight, except that typesat and pyrefly see those of the runner's environment.
"""

import json
import shutil
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Protocol

from bench.accuracy.pyright_stubs import merge_returns
from bench.common import product
from bench.common.downloads import bare_interpreter, install_tool
from bench.common.processes import DoesNotRun, Runner

PYREFLY_VERSION = "1.5.3"
PYTYPE_VERSION = "2024.10.11"


class Annotator(Protocol):
    name: str
    # Whether the tool itself writes the source. Otherwise neither harm nor mypy errors are its doing.
    writes_source: bool

    def install(self) -> str:
        """Gives the version."""

    def annotate(self, package: str, runner: Runner) -> list[str]:
        """Gives remarks on what went wrong short of failing."""


def version_of_npm_package(folder: Path) -> str:
    try:
        return str(json.loads((folder / "package.json").read_text())["version"])
    except OSError as error:
        raise DoesNotRun(f"{folder.name} is not installed: run `npm ci`") from error


def sources_and_stubs(runner: Runner, package: str, stubs: str) -> list[tuple[Path, Path]]:
    sources = sorted((runner.folder / package).rglob("*.py"))
    return [(path, runner.folder / stubs / path.relative_to(runner.folder).with_suffix(".pyi")) for path in sources]


def summarize(problem: str, sources: Sequence[Path]) -> list[str]:
    return [f"{problem} in {len(sources)} files, first {sources[0].name}"] if sources else []


@dataclass
class Typesat:
    flags: Sequence[str] = ()
    name: str = "typesat"
    writes_source: bool = True

    def install(self) -> str:
        return " ".join([version_of_npm_package(product.REPOSITORY), *self.flags])

    def annotate(self, package: str, runner: Runner) -> list[str]:
        runner.run([*product.command(), "annotate", package, "--write", *self.flags])
        return []


class Pyrefly:
    name = "pyrefly"
    writes_source = True

    def install(self) -> str:
        self.programs = install_tool(f"pyrefly=={PYREFLY_VERSION}")
        return PYREFLY_VERSION

    def annotate(self, package: str, runner: Runner) -> list[str]:
        interpreter = runner.environment and runner.environment / "bin/python"
        imports = [f"--python-interpreter-path={interpreter}" if interpreter else "--skip-interpreter-query"]
        imports += ["--search-path", "."]
        runner.run([self.programs / "pyrefly", "infer", *imports, "--infer-param-types-from-docstring=true", package])
        return []


class Pytype:
    name = "pytype"
    writes_source = True

    def install(self) -> str:
        self.programs = install_tool(f"pytype=={PYTYPE_VERSION}")
        return PYTYPE_VERSION

    def annotate(self, package: str, runner: Runner) -> list[str]:
        # A reported error would stop the analysis of every module that imports the faulty one.
        # `--protocols`, which would infer parameters, crashes this version.
        flags = ["--keep-going", "--no-report-errors", "--pythonpath", ".", "--output", "stubs"]
        runner.run([self.programs / "pytype", *flags, package], accepted=(0, 1), programs=self.programs)
        pairs = sources_and_stubs(runner, package, "stubs/pyi")
        crashed, unmerged = [], []
        for source, stub in pairs:
            if not stub.exists() or "# Caught error in pytype" in stub.read_text(encoding="utf-8"):
                crashed.append(source)
            elif runner.run([self.programs / "merge-pyi", "--in-place", source, stub], accepted=(0, 1)).returncode:
                unmerged.append(source)
        if len(crashed) == len(pairs):
            raise DoesNotRun("the analysis failed in every file")
        return summarize("the analysis failed", crashed) + summarize("merge-pyi failed", unmerged)


@dataclass
class Typeshed:
    """The people who wrote a package's stubs. Each module gives way to its stub, or to nothing."""

    stubs: Mapping[str, Path]
    name: str = "typeshed"
    writes_source: bool = False

    def install(self) -> str:
        return f"of pyright {version_of_npm_package(product.REPOSITORY / 'node_modules/pyright')}"

    def annotate(self, package: str, runner: Runner) -> list[str]:
        if package not in self.stubs:
            raise DoesNotRun("it has no stubs for this package")
        for source in (runner.folder / package).rglob("*.py"):
            source.write_bytes(b"")
        for stub in self.stubs[package].rglob("*.pyi"):
            module = runner.folder / package / stub.relative_to(self.stubs[package]).with_suffix(".py")
            module.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(stub, module)
        return []


class Pyright:
    name = "pyright"
    writes_source = False

    def install(self) -> str:
        self.interpreter = bare_interpreter()
        return version_of_npm_package(product.REPOSITORY / "node_modules/pyright")

    def annotate(self, package: str, runner: Runner) -> list[str]:
        pyright = product.REPOSITORY / "node_modules/.bin/pyright"
        runner.run([pyright, "--pythonpath", self.interpreter, "--createstub", package])
        unusable = []
        for source, stub in sources_and_stubs(runner, package, "typings"):
            try:
                merge_returns(source, stub)
            except (FileNotFoundError, SyntaxError):
                unusable.append(source)
        return summarize("the stub is missing or not Python", unusable)
