"""Times `typesat lsp` after edits inside one function, beside a cold `annotate` and pyright's server.

The two servers get each edit in turn, so neither runs while the other is timed. Exits 1 where the final hints take
longer than their target.
"""

import argparse
import random
import shutil
import statistics
import sys
import tempfile
import time
from pathlib import Path
from typing import NamedTuple

from bench.common import product
from bench.common.edits import DROPPED_RETURN, WRONG_LITERAL, seeded_edit
from bench.common.processes import Runner
from bench.common.tables import table
from bench.speed.language_server import DIAGNOSTICS, Server, serving
from bench.speed.timing import prepare

SEED = 21
# As a share of a cold run.
TARGET = 1 / 20
TIME_LIMIT = 3600
STEPS = {
    "moved": "The last hints, moved into place",
    "refreshed": "First refreshed hints (provisional)",
    "final": "Final hints",
    "pyright": "pyright's diagnostics for the file",
}


class Trial(NamedTuple):
    seconds: dict[str, float]
    # Whether the edited file's hints at that step were the final ones already.
    is_moved_right: bool
    is_refreshed_right: bool


def time_pyright(server: Server, file: Path, text: str) -> float:
    start = time.perf_counter()
    server.show(file, text)
    wanted = {"uri": file.as_uri(), "version": server.versions[file]}
    server.wait_for(
        lambda message: message.get("method") == DIAGNOSTICS and wanted.items() <= message["params"].items()
    )
    return time.perf_counter() - start


def try_edit(typesat: Server, pyright: Server, file: Path, after: str) -> Trial:
    before = file.read_text()
    typesat.show(file, before)
    typesat.settle()
    # A reply comes after all that was sent before it, so no earlier refresh is counted.
    typesat.hints(file)
    seconds: dict[str, float] = {}
    refreshes, start = typesat.refreshes, time.perf_counter()

    def hints_at(step: str) -> object:
        hints = typesat.hints(file)
        seconds[step] = time.perf_counter() - start
        return hints

    typesat.show(file, after)
    moved = hints_at("moved")
    while typesat.refreshes == refreshes:
        typesat.receive()
    refreshed = hints_at("refreshed")
    typesat.settle()
    final = hints_at("final")

    time_pyright(pyright, file, before)
    seconds["pyright"] = time_pyright(pyright, file, after)
    file.write_text(after)
    for server in (typesat, pyright):
        server.close(file)
    return Trial(seconds, moved == final, refreshed == final)


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("subject", nargs="?", default="rich", help="as for speed.py, or the folder of a package")
    parser.add_argument("--edits", type=int, default=20)
    options = parser.parse_args()
    chance = random.Random(SEED)
    trials: list[Trial] = []
    with tempfile.TemporaryDirectory() as scratch:
        folder, given = Path(scratch).resolve(), Path(options.subject)
        package = shutil.copytree(given, folder / given.name) if given.is_dir() else prepare(options.subject, folder)

        def time_cold() -> float:
            runner = Runner(folder, TIME_LIMIT)
            runner.run([*product.command(), "annotate", package.name, "--no-cache"])
            return runner.elapsed()

        colds = [time_cold()]
        peer = [str(product.REPOSITORY / "node_modules/.bin/pyright-langserver"), "--stdio"]
        with serving(folder) as typesat, serving(folder, peer) as pyright:
            for number in range(options.edits):
                file, after = seeded_edit(package, chance, [WRONG_LITERAL, DROPPED_RETURN])
                trials.append(try_edit(typesat, pyright, file, after))
                print(file.name, trials[-1], file=sys.stderr, flush=True)
                if number in (options.edits // 2, options.edits - 1):
                    typesat.settle()
                    colds.append(time_cold())
            megabytes = typesat.megabytes(), pyright.megabytes()

    cold = statistics.median(colds)
    times = {step: [trial.seconds[step] for trial in trials] for step in STEPS}
    rows = [
        [STEPS[step], *(f"{each:.3f} s ({each / cold:.1%})" for each in (statistics.median(all), max(all)))]
        for step, all in times.items()
    ]
    print(*table(rows, ["After an edit", "Median (of a cold run)", "Worst"]), sep="\n")
    print(f"A cold annotate takes {cold:.1f} s, the median of {', '.join(f'{each:.1f}' for each in colds)}.")
    print("At the end typesat holds {:.0f} MB, and pyright {:.0f} MB.".format(*megabytes))
    changing = [trial for trial in trials if not trial.is_moved_right]
    print(
        f"{len(changing)} of {len(trials)} edits change the file's final hints. The provisional hints equal the final",
        f"ones after {sum(trial.is_refreshed_right for trial in changing)} of those,",
        f"and after {sum(trial.is_refreshed_right and trial.is_moved_right for trial in trials)} of the others.",
    )
    is_met = statistics.median(times["final"]) <= TARGET * cold
    print(f"Final hints in {TARGET:.0%} of a cold run: {'met' if is_met else 'not met'}.")
    return int(not is_met)


if __name__ == "__main__":
    sys.exit(main())
