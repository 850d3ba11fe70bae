"""Measures what frameworks cost: the findings of `check` on working applications, and the time of importing one.

Exits 1 where either is over its limit.
"""

import argparse
import json
import statistics
import sys
import tempfile
import time
from collections.abc import Sequence
from pathlib import Path

from bench.common import product
from bench.common.corpora import CORPORA
from bench.scoring.traces import Entry, environment_with, read_entries, source_of
from bench.speed.generated import write_program

APPLICATIONS = [CORPORA / name for name in ("applications.json", "unseen-applications.json")]
STUBS = {"django": "django-stubs", "djangorestframework": "djangorestframework-stubs", "pandas": "pandas-stubs"}
MAX_FINDINGS, MAX_RATIO = 0.3, 1.5
LINES, RUNS = 2000, 3
# By the package's pinned release, a module that uses its larger classes.
USERS = {
    "pandas==3.1.2": """
import pandas as pd
def load(path):
    table = pd.read_csv(path).dropna()
    return table.groupby("day").mean().merge(pd.DataFrame({"a": pd.Series([1])}))
""",
    "Django==5.2.20": """
from django import forms
from django.contrib import admin
from django.db import models
from django.shortcuts import render
from django.views.generic import ListView
class Book(models.Model):
    title = models.CharField(max_length=9)
class BookForm(forms.ModelForm): pass
class BookAdmin(admin.ModelAdmin): pass
class Books(ListView): pass
def index(request):
    return render(request, "index.html", {"books": Book.objects.filter(title="a")})
""",
    "scikit-learn==1.7.2": """
from sklearn.ensemble import RandomForestClassifier
from sklearn.model_selection import train_test_split
from sklearn.pipeline import Pipeline
from sklearn.preprocessing import StandardScaler
def train(rows, labels):
    rows, _, labels, _ = train_test_split(rows, labels)
    return Pipeline([("a", StandardScaler().fit(rows)), ("b", RandomForestClassifier())]).fit(rows, labels)
""",
}


def findings_in(entry: Entry, needs: Sequence[str]) -> int:
    source, python = source_of(entry), str(environment_with(needs))
    run = product.typesat("check", source.name, "--python", python, "--format", "json", cwd=source.parent)
    diagnostics = json.loads(run.stdout)["diagnostics"]
    for each in diagnostics:
        print(f"  {each['file']}:{each['line']}: {each['message']}")
    return len(diagnostics)


def measure_findings() -> bool:
    entries = [entry for corpus in APPLICATIONS for entry in read_entries(corpus)]
    lines = sum(path.read_bytes().count(b"\n") for entry in entries for path in source_of(entry).rglob("*.py"))
    holds = True
    for has_stubs in (False, True):
        count = 0
        for entry in entries:
            names = {need.partition("=")[0].lower() for need in entry.needs}
            count += findings_in(
                entry, entry.needs + [STUBS[name] for name in sorted(names & STUBS.keys())] * has_stubs
            )
        rate = 1000 * count / lines
        print(f"{'with' if has_stubs else 'without'} stubs: {count} findings in {lines} lines, {rate:.2f} per 1,000")
        holds &= rate <= MAX_FINDINGS
    return holds


def seconds_for(folder: Path, user: str, environment: Path) -> float:
    (folder / "generated/user.py").write_text(user)
    start = time.perf_counter()
    product.typesat("annotate", "generated", "--python", str(environment), cwd=folder).check_returncode()
    return time.perf_counter() - start


def measure_time() -> bool:
    ratios = []
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        write_program(folder / "generated", LINES)
        for release, user in USERS.items():
            environment = environment_with([release])
            pairs = [
                (seconds_for(folder, user, environment), seconds_for(folder, "", environment)) for _ in range(RUNS)
            ]
            ratios.append(statistics.median(used / unused for used, unused in pairs))
            print(f"{release}: {ratios[-1]:.2f} times the time without it")
    return max(ratios) <= MAX_RATIO


def main() -> None:
    measures = {"findings": measure_findings, "time": measure_time}
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("measure", choices=measures)
    if not measures[parser.parse_args().measure]():
        sys.exit("over the limit")


if __name__ == "__main__":
    main()
