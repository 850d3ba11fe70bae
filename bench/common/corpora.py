"""Reads the lists of typed packages in bench/corpora."""

from collections.abc import Sequence
from pathlib import Path

from bench.common.downloads import obtain_package
from bench.common.processes import DoesNotRun
from bench.common.product import REPOSITORY

CORPORA = REPOSITORY / "bench/corpora"


def read_corpus(corpus: Path, only: Sequence[str] | None) -> list[Path]:
    requirements = {}
    for line in filter(str.strip, corpus.read_text().splitlines()):
        *requirement, package = line.strip().rsplit(maxsplit=1)
        if not requirement:
            raise DoesNotRun(f"{corpus}: expected a release or folder and then a package, found {line!r}")
        requirements[package] = requirement[0]
    if unknown := set(only or []) - requirements.keys():
        raise DoesNotRun(f"not in the corpus: {', '.join(sorted(unknown))}")
    if not requirements:
        raise DoesNotRun(f"{corpus} is empty")
    return [obtain_package(requirements[package], package) for package in dict.fromkeys(only or requirements)]
