"""Has typesat write stubs for each package of a corpus, and holds them against three checkers.

A typed package (corpus.txt) is stripped first, and stubtest imports the published one, as stripping breaks code that
reads its own annotations. Exits 1 unless, for each, mypy and pyright find no syntax, name or import error in the
stubs, and stubtest finds 98% of the public symbols present and of the right shape.

A package that never had types (a JSON corpus, such as untyped.json) is taken as it is, without its tests. It must
also have 98% of its public symbols without any fault. That a dependency of it has no types is no import error.

The public symbols are counted in the imported package, not in the stubs: each module; the names in its `__all__`,
or else those without a leading underscore that it defines; and what each such class defines in its own body,
special methods included. Every symbol that stubtest faults counts against these, public or not, unless the only
fault is a type or a missing `@final`; the column "No fault" counts those too. A missing class or module takes its
members with it, and an alias of the wrong class counts once. A module that cannot be imported on this platform
cannot be compared, and is listed.
"""

import argparse
import json
import re
import shutil
import sys
import tempfile
from collections.abc import Sequence
from contextlib import nullcontext
from pathlib import Path
from typing import NamedTuple

from bench.bugs.checkers import TIME_LIMIT, Finding, Mypy
from bench.common import product
from bench.common.corpora import CORPORA, read_corpus
from bench.common.downloads import install_tool
from bench.common.processes import DoesNotRun, Runner
from bench.common.strip import strip_package
from bench.common.tables import table
from bench.scoring.metric import MYPY_VERSION
from bench.scoring.traces import read_entries, source_of

MIN_PERCENT = 98
# What the corpus imports, which stubtest has to import as well, and the stubs of the one without types.
DEPENDENCIES: tuple[str, ...] = ("markupsafe==3.0.2", "markdown-it-py==3.0.0", "mdurl==0.1.2", "pygments==2.18.0")
DEPENDENCIES += ("types-Pygments==2.18.0.20240506",)
MYPY_RULES = {
    *("syntax", "name-defined", "used-before-def", "no-redef", "name-match", "valid-type"),
    *("import", "import-not-found", "import-untyped", "attr-defined"),
}
# Pyright gives a syntax error no rule.
PYRIGHT_RULES = {
    *("", "reportUndefinedVariable", "reportUnboundVariable", "reportRedeclaration", "reportInvalidTypeForm"),
    *("reportMissingImports", "reportAttributeAccessIssue", "reportPrivateImportUsage", "reportUnsupportedDunderAll"),
}
# Faults that are neither a missing symbol nor the shape of a signature.
OTHER_FAULT = re.compile(
    r"variable differs from runtime type|incompatible with stub (argument|parameter) type|cannot be subclassed at run"
)
COLUMNS = ["Package", "Stubs", "mypy", "pyright", "Public symbols", "Missing or misshapen", "Right", "No fault"]
COLUMNS += ["Other mypy", "Other pyright"]


class Subject(NamedTuple):
    published: Path
    needs: Sequence[str]
    is_typed: bool


class Outcome(NamedTuple):
    subject: Subject
    stubs: int
    mypy: list[Finding]
    pyright: list[Finding]
    symbols: set[str]
    unimportable: list[str]
    # The symbol and the message of each complaint of stubtest.
    faults: list[tuple[str, str]]

    def errors(self) -> tuple[int, int]:
        rules = MYPY_RULES if self.subject.is_typed else MYPY_RULES - {"import-untyped"}
        return sum(f.rule in rules for f in self.mypy), sum(f.rule in PYRIGHT_RULES for f in self.pyright)

    def blamed(self, symbol: str, message: str) -> str:
        """For an alias of the wrong class stubtest lists each member, though the package has only the one name."""
        owner = symbol.rpartition(".")[0]
        return owner if "not present at runtime" in message and owner not in self.symbols else symbol

    def wrong(self) -> set[str]:
        wrong = {self.blamed(symbol, message) for symbol, message in self.faults if not OTHER_FAULT.search(message)}
        missing = tuple(f"{s}." for s, message in self.faults if re.search("not present in stub|find stubs", message))
        return wrong | {symbol for symbol in self.symbols if symbol.startswith(missing)}

    def percent(self) -> float:
        return 100 * (1 - len(self.wrong()) / len(self.symbols))

    def faultless(self) -> float:
        faulted = {symbol for symbol, _ in self.faults} | (self.wrong() & self.symbols)
        return 100 * (1 - len(faulted) / len(self.symbols))

    def falls_short(self) -> bool:
        return any(self.errors()) or (self.percent() if self.subject.is_typed else self.faultless()) < MIN_PERCENT

    def row(self) -> list[str]:
        mypy, pyright = self.errors()
        cells = [self.stubs, mypy, pyright, len(self.symbols), len(self.wrong()), f"{self.percent():.1f}%"]
        cells += [f"{self.faultless():.1f}%", len(self.mypy) - mypy, len(self.pyright) - pyright]
        return [self.subject.published.name, *map(str, cells)]


def read_subjects(corpus: Path, only: Sequence[str] | None) -> list[Subject]:
    if corpus.suffix == ".json":
        return [Subject(source_of(entry), entry.needs, is_typed=False) for entry in read_entries(corpus, only)]
    return [Subject(package, DEPENDENCIES, is_typed=True) for package in read_corpus(corpus, only)]


def run_pyright(runner: Runner, python: Path, package: str) -> list[Finding]:
    program = product.REPOSITORY / "node_modules/.bin/pyright"
    report = json.loads(runner.run([program, "--pythonpath", python, "--outputjson", package], (0, 1)).stdout)
    if report["summary"]["filesAnalyzed"] == 0:
        raise DoesNotRun(f"pyright read no stub of {package}")
    return [
        Finding(d["file"], d["range"]["start"]["line"] + 1, d.get("rule", ""), d["message"])
        for d in report["generalDiagnostics"]
        # The stubs are checked apart from their source.
        if d["severity"] in ("error", "warning") and d.get("rule") != "reportMissingModuleSource"
    ]


def run_stubtest(runner: Runner, python: Path, source: Path, package: str) -> list[tuple[str, str]]:
    # stubtest refuses stubs in which mypy finds anything, such as an override; those are counted apart.
    settings = runner.folder / "stubtest.ini"
    settings.write_text("[mypy]\nignore_errors = True\n")
    environment = ["env", f"PYTHONPATH={source}", f"MYPYPATH={runner.folder / 'stubs'}"]
    command: list[str | Path] = ["python", "-B", "-m", "mypy.stubtest", "--concise", "--mypy-config-file", settings]
    run = runner.run([*environment, *command, package], (0, 1), python.parent)
    lines = [line for line in run.stdout.splitlines() if re.match(rf"{package}[. ]", line)]
    if "not checking stubs" in run.stdout or (run.returncode and not lines):
        raise DoesNotRun(f"stubtest does not check {package}: {(run.stdout + run.stderr).strip()[-300:]}")
    return [(symbol, message) for symbol, _, message in (line.partition(" ") for line in lines)]


def measure(subject: Subject, folder: Path) -> Outcome:
    truth, programs = subject.published, install_tool(f"mypy=={MYPY_VERSION}", *subject.needs)
    package, python = truth.name, programs / "python"
    source, stubs = folder / "source", folder / "stubs"
    (strip_package if subject.is_typed else shutil.copytree)(truth, source / package)
    Runner(source, TIME_LIMIT).run([*product.command(), "stubs", package, "--python", python, "--out", stubs])
    checker = Runner(stubs, TIME_LIMIT)
    mypy = checker.run([programs / "mypy", "--config-file=", "--output=json", package], (0, 1, 2))
    findings = Mypy.read(mypy.stdout)
    if mypy.returncode and not findings:
        raise DoesNotRun(f"mypy does not check {package}: {mypy.stderr.strip()[-300:]}")
    listing = folder / "symbols.json"
    Runner(truth.parent, TIME_LIMIT).run(
        [python, "-B", Path(__file__).with_name("public_symbols.py"), package, listing]
    )
    symbols, unimportable = json.loads(listing.read_text())
    faults = run_stubtest(Runner(folder, TIME_LIMIT), python, truth.parent.resolve(), package)
    return Outcome(
        subject,
        len(list(stubs.rglob("*.pyi"))),
        findings,
        run_pyright(checker, python, package),
        set(symbols),
        unimportable,
        [(symbol, message) for symbol, message in faults if symbol not in unimportable],
    )


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--only", nargs="+", metavar="PACKAGE", help="check these packages of the corpus")
    parser.add_argument("--corpus", type=Path, default=CORPORA / "corpus.txt")
    parser.add_argument("--verbose", action="store_true", help="list every finding")
    parser.add_argument("--keep", type=Path, metavar="DIR", help="leave the stubs in this new folder")
    options = parser.parse_args()
    if options.keep and options.keep.exists():
        parser.error(f"{options.keep} exists already")

    outcomes = []
    with nullcontext(options.keep) if options.keep else tempfile.TemporaryDirectory() as workspace:
        for subject in read_subjects(options.corpus, options.only):
            outcome = measure(subject, Path(workspace).resolve() / subject.published.name)
            outcomes.append(outcome)
            print(" ".join(outcome.row()), file=sys.stderr, flush=True)
            if options.verbose:
                for finding in [*outcome.mypy, *outcome.pyright, *outcome.faults]:
                    print(" ", *(str(part).partition("\n")[0] for part in finding), file=sys.stderr)
    print("\n".join(table([outcome.row() for outcome in outcomes], COLUMNS)))
    if unimportable := [module for outcome in outcomes for module in outcome.unimportable]:
        print(f"\nNot importable here, and so not compared: {', '.join(unimportable)}.")
    short = [outcome.subject.published.name for outcome in outcomes if outcome.falls_short()]
    if short:
        print(f"\nFalls short: {', '.join(short)}.")
    return 1 if short else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except DoesNotRun as cause:
        sys.exit(f"error: {cause}")
