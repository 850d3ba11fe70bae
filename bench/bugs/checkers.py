"""The checkers under comparison. Each is given one package, and sees none of its dependencies."""

import json
import os
import tempfile
import threading
import zlib
from collections import Counter
from collections.abc import Callable, Sequence
from pathlib import Path
from typing import NamedTuple, Protocol

from bench.accuracy.annotators import version_of_npm_package
from bench.common import product
from bench.common.cache import cache_file, store
from bench.common.downloads import bare_interpreter, install_tool
from bench.common.processes import DoesNotRun, Runner, last_line
from bench.scoring.metric import MYPY_VERSION

# The text of each file of a package, by a path that starts with the package's name.
Sources = dict[str, str]

TIME_LIMIT = 1800


class Finding(NamedTuple):
    file: str
    line: int
    rule: str
    message: str


class Checker(Protocol):
    name: str
    version: str

    def check(self, sources: Sources) -> list[Finding]: ...


def new_findings(before: Sequence[Finding], after: Sequence[Finding]) -> list[Finding]:
    """Compares by place and rule, since an old finding is reworded when a type near it changes."""
    added = Counter((f.file, f.line, f.rule) for f in after) - Counter((f.file, f.line, f.rule) for f in before)
    return [finding for finding in after if (finding.file, finding.line, finding.rule) in added]


def run_on(sources: Sources, command: Sequence[str | Path], read: Callable[[str], list[Finding]]) -> list[Finding]:
    package = Path(next(iter(sources))).parts[0]
    with tempfile.TemporaryDirectory() as temporary:
        folder = Path(temporary).resolve()
        for file, text in sources.items():
            path = folder / file
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(text, encoding="utf-8")
            # mypy's cache trusts a file of the same size and second, and swapping arguments keeps the size.
            stamp = zlib.crc32(text.encode()) >> 2
            os.utime(path, (stamp, stamp))
        run = Runner(folder, TIME_LIMIT).run([*command, package], accepted=(0, 1))
    try:
        return read(run.stdout.replace(f"{folder}/", ""))
    except (ValueError, KeyError) as error:
        raise DoesNotRun(f"unreadable output: {last_line(run.stderr or run.stdout)}") from error


class Typesat:
    name = "typesat"

    def __init__(self, *flags: str) -> None:
        self.name = " ".join([self.name, *flags])
        self.version = version_of_npm_package(product.REPOSITORY)
        self.flags = flags

    def check(self, sources: Sources) -> list[Finding]:
        return run_on(sources, [*product.command(), "check", "--format", "json", *self.flags], self.read)

    @staticmethod
    def read(output: str) -> list[Finding]:
        return [Finding(d["file"], d["line"], d["rule"], d["message"]) for d in json.loads(output)["diagnostics"]]


class Mypy:
    name = "mypy"

    def __init__(self, warm_caches: Path, *flags: str) -> None:
        self.version = " ".join([MYPY_VERSION, *flags])
        self.warm_caches = warm_caches
        program = install_tool(f"mypy=={MYPY_VERSION}") / "mypy"
        imports = ["--ignore-missing-imports", "--no-site-packages"]
        self.command = [str(program), "--config-file=", "--output=json", *imports, *flags]

    def check(self, sources: Sources) -> list[Finding]:
        cache = self.warm_caches / str(threading.get_ident())
        return run_on(sources, [*self.command, "--cache-dir", cache], self.read)

    @staticmethod
    def read(output: str) -> list[Finding]:
        entries = [json.loads(line) for line in output.splitlines() if line]
        return [Finding(e["file"], e["line"], e["code"], e["message"]) for e in entries if e["severity"] == "error"]


class Pyright:
    name = "pyright"
    # The dependencies are withheld on purpose, so their absence is no finding.
    MISSING_IMPORT_RULES = ("reportMissingImports", "reportMissingModuleSource")

    def __init__(self) -> None:
        self.version = version_of_npm_package(product.REPOSITORY / "node_modules/pyright")
        self.interpreter = bare_interpreter()

    def check(self, sources: Sources) -> list[Finding]:
        program = product.REPOSITORY / "node_modules/.bin/pyright"
        return run_on(sources, [program, "--pythonpath", self.interpreter, "--outputjson"], self.read)

    @classmethod
    def read(cls, output: str) -> list[Finding]:
        return [
            Finding(d["file"], d["range"]["start"]["line"] + 1, d.get("rule", ""), d["message"])
            for d in json.loads(output)["generalDiagnostics"]
            if d["severity"] in ("error", "warning") and d.get("rule") not in cls.MISSING_IMPORT_RULES
        ]


class Cached:
    """For a released checker, whose findings follow from its version and the sources."""

    def __init__(self, checker: Checker) -> None:
        self.checker = checker
        self.name = checker.name
        self.version = checker.version

    def check(self, sources: Sources) -> list[Finding]:
        path = cache_file("findings", [self.name, self.version, sources])
        if not path.exists():
            store(path, self.checker.check(sources))
        return [Finding(*fields) for fields in json.loads(path.read_text())]
