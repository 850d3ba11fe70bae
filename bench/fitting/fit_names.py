"""Counts which types published packages give to which names, and writes src/inference/evidence/fitted/names.ts.

Each package has one vote on each name, shared out among the types that it uses there.
"""

import ast
import hashlib
import re
import sys
from collections import Counter, defaultdict
from collections.abc import Iterator
from importlib.metadata import Distribution, distributions
from pathlib import Path

from bench.common import product
from bench.common.cache import CACHE
from bench.common.corpora import CORPORA
from bench.common.downloads import run_python
from bench.common.syntax import parameters, parse
from bench.scoring.signatures import Speller, Union, functions

RELEASES = CORPORA / "fitting-names.txt"
TABLE = product.REPOSITORY / "src/inference/evidence/fitted/names.ts"
MAX_FILES = 200
MIN_PACKAGES = 7
MIN_PERCENT = 12
# What every module can name. The table has outer types only, and leaves `None` out.
COUNTED = {
    *("str", "bytes", "int", "float", "bool", "list", "dict", "set", "tuple", "type"),
    *("Callable", "Iterable", "Iterator", "Sequence", "Mapping", "Exception", "BaseException"),
    *("datetime", "date", "timedelta", "tzinfo", "Path"),
    # For `Any`, `object` and type variables: the name is given to values of any type.
    "Any",
}


def installed() -> list[Distribution]:
    site = CACHE / "names" / hashlib.sha256(RELEASES.read_bytes()).hexdigest()[:12]
    if not site.is_dir():
        pip = ["-m", "pip", "install", "--quiet", "--no-deps", "--no-compile"]
        run_python(sys.executable, *pip, "--target", site, "--requirement", RELEASES)
    return list(distributions(path=[str(site)]))


def trees_of(package: Distribution) -> Iterator[ast.Module]:
    files = [f for f in package.files or [] if f.suffix == ".py" and not re.search(r"test|vendor|extern", str(f))]
    for file in sorted(files, key=lambda each: hashlib.sha256(str(each).encode()).digest())[:MAX_FILES]:
        try:
            yield parse(Path(str(file.locate())))
        except (SyntaxError, OSError):
            continue


def keys_of(name: str, ending: str = "") -> list[str]:
    """The same keys as `usualTypes` looks up."""
    words = [word for word in re.sub(r"([a-z\d])([A-Z])", r"\1_\2", name).lower().split("_") if word]
    affixes = [f"*_{words[-1]}", f"{words[0]}_*"] if len(words) > 1 else []
    return [key + ending for key in ["_".join(words), *affixes] if key]


def outer_type(union: Union) -> str:
    heads = {member.split("[")[0] for member in union} - {"None"}
    return "Any" if heads & {"Any", "object", "T"} else heads.pop() if len(heads) == 1 else ""


def uses_in(package: Distribution) -> dict[str, Counter[str]]:
    trees = list(trees_of(package))
    speller = Speller(trees)
    uses: dict[str, Counter[str]] = defaultdict(Counter)
    for _, owner, function in (each for tree in trees for each in functions(tree)):
        starred = (function.args.vararg, function.args.kwarg)
        slots = [(keys_of(p.arg), p.annotation) for p in parameters(function) if p not in starred]
        if not function.name.startswith("__"):
            slots.append((keys_of(function.name, "()"), function.returns))
        for keys, annotation in slots:
            if annotation and (union := speller.spell(annotation, owner)) != {"None"}:
                for key in keys:
                    uses[key][outer_type(union)] += 1
    return uses


def main() -> None:
    votes: dict[str, dict[str, float]] = defaultdict(lambda: defaultdict(float))
    for package in installed():
        for key, types in uses_in(package).items():
            for name, count in types.items():
                votes[key][name] += count / types.total()
    rows = []
    for key, cast in sorted(votes.items()):
        if (packages := round(sum(cast.values()))) >= MIN_PACKAGES:
            # One more vote for no type keeps a few packages from looking unanimous.
            shares = sorted((-round(100 * share / (packages + 1)), name) for name, share in cast.items())
            listed = [f" {name} {-share}" for share, name in shares if name in COUNTED and -share >= MIN_PERCENT]
            rows.append(key + "".join(listed))
    TABLE.parent.mkdir(exist_ok=True)
    TABLE.write_text(
        "// Written by bench/fitting/fit_names.py. "
        "Each line has a name, and the percent of packages that give it each type.\n"
        "// `*` stands for any words, and `()` marks the result of a function.\n\n"
        "export const NAME_COUNTS = `\n" + "\n".join(rows) + "\n`;\n"
    )
    print(f"{len(rows)} names")


if __name__ == "__main__":
    main()
