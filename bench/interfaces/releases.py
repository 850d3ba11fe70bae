"""Compares consecutive releases of real packages with `typesat diff` and with griffe, symbol by symbol.

typesat flags a symbol that it calls breaking, or of which it cannot tell. releases.json has the pairs, and the reasons
why only one tool flags a symbol: each has patterns for the symbol and for what that tool says, and the first to match
counts. The reasons are model-labelled. Exits 1 where a difference has none.
"""

import argparse
import json
import re
import sys
import tempfile
from collections import Counter
from pathlib import Path
from typing import NamedTuple

from bench.bugs.checkers import TIME_LIMIT
from bench.common import product
from bench.common.corpora import CORPORA
from bench.common.downloads import bare_interpreter, install_tool, obtain_package
from bench.common.processes import DoesNotRun, Runner
from bench.common.tables import table

GRIFFE = "griffe==2.4.1"
UNEXPLAINED = "Unexplained"


class Reason(NamedTuple):
    # The tool that flags the symbol.
    only: str
    why: str
    says: str = ""
    symbols: str = ""


def flagged_by_typesat(runner: Runner, old: Path, new: Path) -> dict[str, str]:
    flags = ["--format", "json", "--fail-on", "never", "--python", str(bare_interpreter())]
    changes = json.loads(runner.run([*product.command(), "diff", old, new, *flags]).stdout)["changes"]
    flagged = {
        change["symbol"]: [f["text"] for f in change["findings"] if f["impact"] == "breaking" or f.get("undecided")]
        for change in changes
    }
    return {symbol: "; ".join(texts) for symbol, texts in flagged.items() if texts}


def flagged_by_griffe(runner: Runner, old: Path, new: Path) -> dict[str, str]:
    script = Path(__file__).resolve().with_name("griffe_breakages.py")
    run = runner.run([install_tool(GRIFFE) / "python", "-B", script, new.name, old.parent, new.parent])
    kinds: dict[str, set[str]] = {}
    for symbol, kind in json.loads(run.stdout):
        kinds.setdefault(symbol, set()).add(kind)
    return {symbol: "; ".join(sorted(found)) for symbol, found in kinds.items()}


def explain(reasons: list[Reason], tool: str, symbol: str, says: str) -> str:
    fitting = (r for r in reasons if r.only == tool and re.search(r.symbols, symbol) and re.search(r.says, says))
    return next((reason.why for reason in fitting), UNEXPLAINED)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--verbose", action="store_true", help="list every difference")
    options = parser.parse_args()
    corpus = json.loads((CORPORA / "releases.json").read_text())
    reasons = [Reason(**fields) for fields in corpus["reasons"]]

    rows = []
    tally: Counter[tuple[str, str]] = Counter()
    for earlier, later, package in corpus["pairs"]:
        old, new = obtain_package(earlier, package), obtain_package(later, package)
        with tempfile.TemporaryDirectory() as folder:
            runner = Runner(Path(folder), TIME_LIMIT)
            flagged = {"typesat": flagged_by_typesat(runner, old, new), "griffe": flagged_by_griffe(runner, old, new)}
        both = flagged["typesat"].keys() & flagged["griffe"].keys()
        counts = [len(both), *(len(symbols) - len(both) for symbols in flagged.values())]
        rows.append([f"{earlier.replace('==', ' ')} to {later.partition('==')[2]}", *map(str, counts)])
        for tool, symbols in flagged.items():
            for symbol in sorted(symbols.keys() - both):
                why = explain(reasons, tool, symbol, symbols[symbol])
                tally[tool, why] += 1
                if options.verbose or why == UNEXPLAINED:
                    print(f"{tool}: {symbol}: {symbols[symbol]} [{why}]", file=sys.stderr, flush=True)

    print(*table(rows, ["Releases", "Both", "typesat alone", "griffe alone"]), "", sep="\n")
    ranked = sorted(tally.items(), key=lambda item: (item[0][0], -item[1], item[0][1]))
    print(*table([[*key, str(count)] for key, count in ranked], ["Flagged by", "Why", "Symbols"]), sep="\n")
    return 1 if any(why == UNEXPLAINED for _, why in tally) else 0


if __name__ == "__main__":
    try:
        sys.exit(main())
    except DoesNotRun as cause:
        sys.exit(f"error: {cause}")
