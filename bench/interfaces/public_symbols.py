"""Imports a package from the working folder, and writes its public symbols and its unimportable modules as JSON."""

import importlib
import inspect
import json
import sys
from collections.abc import Iterator
from pathlib import Path
from types import ModuleType


def members_of(prefix: str, owner: type) -> Iterator[str]:
    for name, member in vars(owner).items():
        is_special_method = name.startswith("__") and name.endswith("__") and inspect.isfunction(member)
        if is_special_method or not name.startswith("_"):
            yield f"{prefix}.{name}"


def symbols_of(module: ModuleType) -> Iterator[str]:
    yield module.__name__
    listed = getattr(module, "__all__", None)
    for name, value in vars(module).items():
        is_own = not inspect.ismodule(value) and getattr(value, "__module__", module.__name__) == module.__name__
        if name in listed if listed is not None else is_own and not name.startswith("_"):
            yield f"{module.__name__}.{name}"
            if is_own and inspect.isclass(value):
                yield from members_of(f"{module.__name__}.{name}", value)


def main(package: str, output: str) -> None:
    # In place of this script's folder, whose modules could hide those that the package imports.
    sys.path[0] = str(Path.cwd())
    symbols: set[str] = set()
    unimportable = []
    for path in sorted(Path(package).rglob("*.py")):
        name = ".".join(path.with_suffix("").parts).removesuffix(".__init__")
        if path.stem == "__main__":
            continue
        try:
            symbols.update(symbols_of(importlib.import_module(name)))
        except Exception:
            if name == package:
                raise
            unimportable.append(name)
    Path(output).write_text(json.dumps([sorted(symbols), unimportable]))


if __name__ == "__main__":
    main(*sys.argv[1:])
