"""Holds the README and the manual against bench/scores.json."""

import json
import re
import unittest

from bench.common.product import REPOSITORY
from bench.primer.projects import PROJECTS
from bench.primer.recorded import SCORES_FILE, read_recorded

GROUPS = json.loads(SCORES_FILE.read_text(encoding="utf-8"))
WORDS = ["no", "one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten"]


def prose(file: str) -> str:
    return " ".join((REPOSITORY / file).read_text(encoding="utf-8").split())


def row(group: str, name: str) -> dict[str, float]:
    """A peer's row is found without its version."""
    rows = GROUPS[group]["figures"]
    [found] = [name] if name in rows else [key for key in rows if re.fullmatch(rf"{name} [\d.]+", key)]
    return dict(rows[found])


def packages(group: str) -> list[dict[str, float]]:
    return [figures for name, figures in GROUPS[group]["figures"].items() if name != "total"]


class ReadmeTest(unittest.TestCase):
    def says(self, *phrases: str) -> None:
        readme = prose("README.md")
        self.assertEqual([phrase for phrase in phrases if phrase not in readme], [], "the README should say these")

    def test_code_that_never_had_types(self) -> None:
        ours, typeshed = row("never typed", "typesat"), row("never typed", "typeshed's stubs")
        unseen, applications = row("unseen libraries", "total"), row("unseen applications", "total")
        each = [figures["false %"] for figures in packages("unseen applications")]
        self.says(
            f"contradict {ours['false %']}% of typesat's annotations and {typeshed['false %']}% of typeshed's",
            f"{ours['true %']:.0f}% of the exercised slots",
            f"On {WORDS[len(packages('unseen libraries'))]} that it had never seen, {unseen['false %']}% are false",
            f"and {unseen['true %']:.0f}% of the slots get a true one",
            f"On {WORDS[len(each)]} unseen projects",
            f"{applications['false %']}% are false, from {min(each)}% to {max(each)}% each",
            f"and {applications['true %']:.0f}% get a true one",
        )

    def test_stripped_packages(self) -> None:
        count = WORDS[len(packages("stripped, by package"))]
        self.says(f"{count} typed packages get back {row('stripped', 'typesat')['exact %']:.0f}%")
        for tool in ("typesat", "pyrefly", "pytype"):
            cell = re.search(rf"\| `?{tool}[^|]*\|[^|]*\| No \| (\S+) \|", prose("README.md"))
            self.assertEqual(cell and cell[1], f"{row('stripped', tool)['exact %']:.0f}%", tool)

    def test_bugs(self) -> None:
        ours, strict, pyright = (row("real bugs", tool) for tool in ("typesat", "typesat --strict", "pyright"))
        faults = row("planted faults", "sample")["faults"]
        self.says(
            f"Of {row('real bugs', 'sample')['bugs']} real bugs",
            f"finds {ours['found']} with {ours['alarms']:,} alarms, and {strict['found']} with {strict['alarms']:,}",
            f"pyright finds {pyright['found']} with {pyright['alarms']:,}",
            f"finds {row('planted faults', 'typesat')['found %']:.0f}% of {faults} planted faults",
        )

    def test_speed(self) -> None:
        ratios = [round(row("speed", name)["typesat over pyright"]) for name in ("click", "jinja2", "rich")]
        django = round(row("speed", "Django 5.1.4, one run")["typesat over pyright"])
        self.says(
            f"{WORDS[min(ratios)]} to {WORDS[max(ratios)]} times as long as pyright",
            f"and {WORDS[django] if django < len(WORDS) else django} times on Django",
        )


class ScoresFileTest(unittest.TestCase):
    def test_each_group_says_how_it_was_measured(self) -> None:
        manual = prose("docs/benchmarks.md")
        for name, group in GROUPS.items():
            with self.subTest(name):
                self.assertTrue(group["command"] and group["machine"] and group["figures"])
                self.assertRegex(group["commit"], r"^[0-9a-f]{7}")
                self.assertTrue(f"`{name}`" in manual, "docs/benchmarks.md should name this group")

    def test_has_every_project_of_the_primer(self) -> None:
        self.assertEqual(list(read_recorded().projects), [project.name for project in PROJECTS])
