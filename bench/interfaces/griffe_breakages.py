"""Prints as JSON what `griffe check` reports between two folders, with the dotted name that its own output shortens."""

import importlib
import json
import sys


def main(package: str, *folders: str) -> None:
    # In place of this script's folder, whose modules could hide those that griffe imports.
    del sys.path[0]
    griffe = importlib.import_module("griffe")
    old, new = (
        griffe.load(package, search_paths=[folder], try_relative_path=False, resolve_aliases=True) for folder in folders
    )
    print(json.dumps([(each.obj.path, each.kind.value) for each in griffe.find_breaking_changes(old, new)]))


if __name__ == "__main__":
    main(*sys.argv[1:])
