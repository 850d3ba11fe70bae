"""Gives `typesat lsp` many seeded edits, and compares its answers with those of cold runs, and its memory with itself.

Exits 1 where an answer differs, or the memory grows past its limit.
"""

import argparse
import json
import random
import shutil
import sys
import tempfile
from pathlib import Path

from bench.common import product
from bench.common.edits import KINDS, seeded_edit
from bench.speed.language_server import EVERYWHERE, Server, serving

SEED = 21
WARM_UP = 10
MAX_GROWTH = 1.5
COMPARED_EVERY = 100
# Without these the faults would pile up, until there was little left to infer.
RESTORED_SHARE = 0.25
HALF_TYPED_SHARE = 0.2
# So large a program gets sketches too, and their thread is part of the memory.
PADDING = f"# {'-' * 40_000}\n"


def annotated_by(server: Server, file: Path) -> str:
    lines = file.read_text().splitlines(keepends=True)
    context = {"diagnostics": [], "only": ["source"]}
    document = {"uri": file.as_uri()}
    for action in server.ask("textDocument/codeAction", textDocument=document, range=EVERYWHERE, context=context):
        for edit in reversed(action["edit"]["changes"][file.as_uri()]):
            row, column = edit["range"]["start"]["line"], edit["range"]["start"]["character"]
            lines[row] = lines[row][:column] + edit["newText"] + lines[row][column:]
    return "".join(lines)


def answers_of(server: Server, files: list[Path]) -> dict[str, object]:
    answers: dict[str, object] = {}
    for file in files:
        hints = answers[f"hints in {file.name}"] = server.hints(file)
        answers[f"hovers in {file.name}"] = [
            server.ask(
                "textDocument/hover", textDocument={"uri": file.as_uri()}, position={"line": line, "character": end - 1}
            )
            for line, end, _ in hints
        ]
        answers[f"diagnostics in {file.name}"] = server.diagnostics.get(file.as_uri(), [])
    return answers


def differences(server: Server, folder: Path, files: list[Path]) -> list[str]:
    """Against a new server, `annotate` and `check`."""
    with serving(folder) as fresh:
        for file in files:
            fresh.show(file, file.read_text())
        fresh.settle()
        cold = answers_of(fresh, files)
    found = [name for name, answer in answers_of(server, files).items() if answer != cold[name]]
    with tempfile.TemporaryDirectory() as copy:
        product.typesat("annotate", "--no-cache", "--out", copy, cwd=folder).check_returncode()
        for file in files:
            if annotated_by(server, file) != Path(copy, file.relative_to(folder)).read_text():
                found.append(f"annotations in {file.name}")
    checked = json.loads(product.typesat("check", "--no-cache", "--format", "json", cwd=folder).stdout)["diagnostics"]
    reported = [((folder / each["file"]).as_uri(), each["line"] - 1, each["rule"]) for each in checked]
    shown = [
        (uri, each["range"]["start"]["line"], each["code"]) for uri, all in server.diagnostics.items() for each in all
    ]
    print(f"compared, with {len(reported)} conflicts", file=sys.stderr, flush=True)
    return found + ([] if sorted(reported) == sorted(shown) else ["the conflicts of check"])


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("package", nargs="?", type=Path, default=product.REPOSITORY / "examples/depot")
    parser.add_argument("--edits", type=int, default=500)
    options = parser.parse_args()
    if options.edits < WARM_UP:
        parser.error(f"--edits must be at least {WARM_UP}")
    chance = random.Random(SEED)
    differing: list[str] = []
    megabytes: list[float] = []
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch).resolve()
        package = shutil.copytree(options.package, folder / options.package.name)
        originals = {file: file.read_text() for file in sorted(package.rglob("*.py"))}
        (folder / "padding.py").write_text(PADDING)
        with serving(folder) as server:
            for file, text in originals.items():
                server.show(file, text)
            server.settle()
            for number in range(1, options.edits + 1):
                file, after = seeded_edit(package, chance, KINDS)
                if chance.random() < HALF_TYPED_SHARE:
                    server.show(file, f"{after}def half(")
                    server.settle()
                text = originals[file] if chance.random() < RESTORED_SHARE else after
                server.show(file, text)
                server.settle()
                file.write_text(text)
                megabytes.append(server.megabytes())
                if number % WARM_UP == 0:
                    print(f"{number} edits: {megabytes[-1]:.0f} MB", file=sys.stderr, flush=True)
                if number % COMPARED_EVERY == 0 or number == options.edits:
                    differing += [
                        f"{each} after {number} edits" for each in differences(server, folder, list(originals))
                    ]
    early, last, peak = megabytes[WARM_UP - 1], megabytes[-1], max(megabytes)
    print(f"Answers that differ from those of a cold run: {', '.join(differing) or 'none'}.")
    print(
        f"Memory: {early:.0f} MB after {WARM_UP} edits, {last:.0f} MB after {options.edits} ({last / early:.2f} times),"
    )
    print(f"and at most {peak:.0f} MB after any ({peak / early:.2f} times).")
    return int(bool(differing) or last > MAX_GROWTH * early)


if __name__ == "__main__":
    sys.exit(main())
