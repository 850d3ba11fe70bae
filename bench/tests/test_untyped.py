"""Runs the benchmark of never-typed code on a small package, with scripts in the place of typesat and pytest."""

import json
import os
import shlex
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path

from bench.accuracy.annotators import Typeshed
from bench.accuracy.untyped import NeverTyped, stubs_of
from bench.common.corpora import CORPORA
from bench.scoring.conformance import belongs, describe
from bench.scoring.traces import PYTEST, Traced, digest, read_entries

SOURCE = """\
import functools
def pad(text, width, fill):
    return [text.ljust(int(width))]
@functools.cache
def log(message):
    pass
"""
TESTS = """\
from shop import log, pad
class Fake: pass
pad("a", 1, Fake())
pad("b", "2", Fake())
log("c")
try:
    pad(3, 1, None)
except AttributeError:
    pass
"""
FAKE_PYTEST = """\
import runpy, sys, tracer
tracer.pytest_runtestloop()
runpy.run_path(sys.argv[-1], run_name="tests")
tracer.pytest_sessionfinish()
"""


def shape(name, *groups):
    return [[name, "object"] if name != "object" else [name], groups]


class ConformanceTest(unittest.TestCase):
    def test_decides_whether_a_value_belongs(self):
        text, number = shape("str"), shape("int")
        for value, annotation, expected in [
            (number, "float", True),
            (shape("float"), "int", False),
            (shape("NoneType"), "str", False),
            (shape("NoneType"), "None | str", True),
            (shape("list", [text, number]), "list[str]", False),
            (shape("dict", [text], [number]), "dict[str, int]", True),
            (shape("tuple", [text, number]), "tuple[str, int]", True),
            (shape("tuple", [text]), "tuple[str, int]", False),
            (shape("tuple", [text, number]), "tuple[str, ...]", False),
            (text, "Token", False),
            (text, "SomeProtocol", True),
            (shape("object"), "int", True),
        ]:
            with self.subTest(value=describe(value), annotation=annotation):
                self.assertEqual(belongs(value, frozenset({annotation}), {"Token"}), expected)


class UntypedTest(unittest.TestCase):
    def setUp(self):
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))
        self.write("release/shop/__init__.py", SOURCE)
        self.write("release/shop/tests/all.py", TESTS)
        pytest = f"typesat-bench/environments/{digest(PYTEST)}"
        self.write(f"{pytest}/lib/python/site-packages/pytest.py", FAKE_PYTEST)
        self.write(f"{pytest}/installed", "")
        entry = {"requirement": str(self.folder / "release"), "folder": "shop", "tests": "shop/tests/all.py"}
        self.write("corpus.json", json.dumps([entry | {"needs": []}]))

    def write(self, name, text):
        (self.folder / name).parent.mkdir(parents=True, exist_ok=True)
        (self.folder / name).write_text(text)

    def bench(self, script, *flags):
        settings = {"TYPESAT": shlex.join([sys.executable, "-c", script]), "XDG_CACHE_HOME": str(self.folder)}
        command = [sys.executable, "-m", "bench.accuracy.untyped", "--corpus", self.folder / "corpus.json"]
        command += ["--tools", "typesat"]
        return subprocess.run([*command, *flags], env=os.environ | settings, capture_output=True, text=True)

    def bench_writing(self, signature, *flags):
        source = SOURCE.replace("(text, width, fill)", signature)
        return self.bench(f"open('shop/__init__.py', 'w').write({source!r})", *flags)

    def test_scores_against_the_values_of_calls_that_return(self):
        run = self.bench_writing("(text: str, width: int, fill: bytes) -> list[str]", "--verbose")
        self.assertEqual(run.returncode, 0, run.stderr)
        self.assertRegex(run.stdout, r"\| total +\| typesat +\| 4 +\| 33.3% +\| 50.0% ")
        self.assertIn("pad width: false: wrote int, saw str", run.stdout)
        self.assertNotIn("Exact", run.stdout)

    def test_fails_beyond_a_threshold(self):
        run = self.bench_writing("(text: str, width: int, fill)", "--max-false", "49", "--min-true", "26")
        self.assertEqual(run.returncode, 1)
        self.assertIn("false is above 49%", run.stderr)
        self.assertIn("true is below 26%", run.stderr)

    def test_shows_a_tool_the_environment_but_not_the_tests(self):
        run = self.bench("import os, sys; sys.exit(f\"{os.listdir('shop')} {os.listdir(os.environ['VIRTUAL_ENV'])}\")")
        self.assertRegex(run.stdout, r"\['__init__.py'\] .*pyvenv.cfg")

    def test_reports_tests_that_do_not_run(self):
        self.write("release/shop/tests/all.py", "import absent")
        self.assertIn("did not run: ModuleNotFoundError", self.bench("").stderr)

    def test_rejects_what_it_cannot_score(self):
        self.assertIn("not in the corpus: other", self.bench("", "--only", "other").stderr)
        self.assertIn("stubs for none of these", self.bench("", "--min-exact", "1").stderr)
        self.write("corpus.json", '[{"folder": "shop"}]')
        self.assertIn("expected a JSON list", self.bench("").stderr)

    def test_scores_against_stubs_and_scores_the_stubs(self):
        self.write("stubs/__init__.pyi", "def pad(text: str, width: int, fill: Incomplete) -> None: ...")
        self.write("written/__init__.py", "def pad(text: str, width, fill: str) -> None: ...")
        values = {("__init__.py", "pad", "width"): [shape("str")]}
        traced = Traced(self.folder / "release/shop", self.folder, values, set())
        subject = NeverTyped(traced, self.folder / "stubs", self.folder / "work", 10)
        tally, misses = subject.score(self.folder / "written")
        self.assertEqual([tally[key] for key in ("slots", "filled", "exact", "tried")], [2, 1, 1, 0])
        self.assertEqual(misses, ["__init__.py pad width: differs: wanted int, got Any"])
        tally = subject.measure(Typeshed({"shop": self.folder / "stubs"}), with_mypy=False).tally
        self.assertEqual([tally[key] for key in ("slots", "tried", "false")], [0, 1, 1])


def projects(*corpora):
    requirements = []
    for corpus in map(CORPORA.joinpath, corpora):
        if corpus.suffix == ".json":
            requirements += [entry.requirement for entry in read_entries(corpus)]
        else:
            requirements += [line.split()[0] for line in corpus.read_text().splitlines() if line]
    return [requirement.partition("==")[0].lower().replace("_", "-") for requirement in requirements]


class CorpusTest(unittest.TestCase):
    def test_fits_on_nothing_that_is_scored_or_stubbed(self):
        fitted = projects("fitting-typed.txt", "fitting-untyped.json")
        scored = set(projects("corpus.txt", "second-corpus.txt", "held-out.txt", "untyped.json", "unseen.json"))
        scored |= set(projects("applications.json", "unseen-applications.json"))
        self.assertEqual(len(fitted), len(set(fitted)))
        self.assertEqual(set(fitted) & scored, set())
        self.assertEqual(set(projects("fitting-names.txt")) & scored, set())
        self.assertEqual([e.name for e in read_entries(CORPORA / "fitting-untyped.json") if stubs_of(e)], [])
