"""Tests how the primer finds the old commit, runs a build and caches it, with scripts in the place of typesat."""

import json
import os
import subprocess
import sys
import tempfile
import unittest
from pathlib import Path
from unittest import mock

from bench.bugs.checkers import Finding
from bench.common.processes import DoesNotRun
from bench.primer import builds, runs
from bench.primer.projects import Unjudged

SOURCE = "def twice(n):\n    return n + n\n"
DIAGNOSTIC = {"file": "shop/a.py", "line": 2, "rule": "bad-index", "message": "no"}


class InFolder(unittest.TestCase):
    def setUp(self) -> None:
        self.folder = Path(self.enterContext(tempfile.TemporaryDirectory()))


class RunTest(InFolder):
    def setUp(self) -> None:
        super().setUp()
        self.enterContext(mock.patch("bench.common.cache.CACHE", self.folder / "cache"))
        runs.write_sources({"a.py": SOURCE}, self.folder / "source/shop")
        self.subject = Unjudged(self.folder / "source/shop", self.folder, self.folder / "environment")

    def run_with(self, annotate: str, output: str = json.dumps({"diagnostics": [DIAGNOSTIC]})) -> runs.Run:
        script = f"import sys\nassert '--no-cache' in sys.argv\nif 'check' in sys.argv: print({output!r})\n"
        return runs.run_build([sys.executable, "-c", f"{script}else: {annotate}"], self.subject, "new")

    def test_keeps_the_text_and_the_findings(self) -> None:
        annotated = SOURCE.replace("(n)", "(n: int)")
        entry = runs.cache_entry("abc", self.subject, "20")
        runs.save(self.run_with(f"open('shop/a.py', 'w').write({annotated!r})"), entry)
        run = runs.load(entry) or runs.Run()
        findings = [Finding("shop/a.py", 2, "bad-index", "no")]
        self.assertEqual((run.sources, run.findings, run.cached), ({"a.py": annotated}, findings, True))

    def test_a_crash_is_a_failure_and_is_not_kept(self) -> None:
        run, entry = self.run_with("sys.exit('boom')"), runs.cache_entry("abc", self.subject, "20")
        runs.save(run, entry)
        self.assertEqual((run.failure, runs.load(entry)), ("`annotate` fails: exit code 1: boom", None))

    def test_harm_is_a_failure(self) -> None:
        run = self.run_with("open('shop/a.py', 'a').write('twice(1)')")
        self.assertEqual(run.failure, "`annotate` harms a.py: code other than annotations differs")

    def test_output_that_is_no_json_is_a_failure(self) -> None:
        self.assertEqual(self.run_with("pass", "oops").failure, "`check` fails: unreadable output: oops")

    def test_each_input_gives_another_entry(self) -> None:
        entries = [runs.cache_entry(commit, self.subject, node) for commit, node in ["a1", "a1", "b1", "a2"]]
        (self.subject.bare / "a.py").write_text("")
        entries.append(runs.cache_entry("a", self.subject, "1"))
        (self.folder / "environment/lib/python3.11/site-packages/six-1.0.dist-info").mkdir(parents=True)
        entries.append(runs.cache_entry("a", self.subject, "1"))
        self.assertEqual((entries[0], len(set(entries))), (entries[1], 5))


class BuildTest(InFolder):
    def git(self, *arguments: str) -> str:
        command = ["git", "-c", "user.name=test", "-c", "user.email=test@example.com", *arguments]
        return subprocess.run(command, cwd=self.folder, check=True, capture_output=True, text=True).stdout.strip()

    def commit(self, message: str) -> str:
        self.git("commit", "--allow-empty", "--no-gpg-sign", "--message", message)
        return self.git("rev-parse", "HEAD")

    def test_takes_the_merge_base_and_prefers_origin(self) -> None:
        self.git("init", "--initial-branch=main")
        first, fork, _ = self.commit("first"), self.commit("fork"), self.commit("later")
        self.git("checkout", "-b", "topic", fork)
        self.commit("mine")
        self.assertEqual(builds.merge_base(None, self.folder), fork)
        self.git("update-ref", "refs/remotes/origin/main", first)
        self.assertEqual([builds.merge_base(name, self.folder) for name in (None, "main")], [first, fork])

    def test_says_why_there_is_nothing_to_compare_with(self) -> None:
        self.git("init", "--initial-branch=main")
        self.assertRaisesRegex(DoesNotRun, "no git history", builds.merge_base, None, self.folder)
        self.commit("first")
        self.assertRaisesRegex(DoesNotRun, "`mian` names no commit", builds.merge_base, "mian", self.folder)
        self.git("checkout", "--orphan", "apart")
        self.commit("unrelated")
        self.assertRaisesRegex(DoesNotRun, "share no commit", builds.merge_base, None, self.folder)
        with mock.patch.dict(os.environ, PATH=str(self.folder)):
            self.assertRaisesRegex(DoesNotRun, "git is not on PATH", builds.merge_base, None, self.folder)

    def test_reuses_only_dependencies_that_match_the_lock_file(self) -> None:
        lock = self.folder / "package-lock.json"
        wanted = {"": {}, "a": {"version": "1"}, "for-windows": {"version": "1", "optional": True}}
        lock.write_text(json.dumps({"packages": wanted}))
        answers = [builds.is_installed(lock, self.folder)]
        for installed in [{}, {"a": {"version": "2"}}, {"a": {"version": "1"}}]:
            (self.folder / ".package-lock.json").write_text(json.dumps({"packages": installed}))
            answers.append(builds.is_installed(lock, self.folder))
        self.assertEqual(answers, [False, False, False, True])
