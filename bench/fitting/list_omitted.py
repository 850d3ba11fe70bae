"""Lists the public names that this Python's standard library has and typeshed leaves out.

Writes src/inference/propagation/omitted-names.ts, so that `check` does not call them missing. Run it after a build,
whenever typeshed is updated. Constants are left out, as `check` allows for those by their spelling.
"""

import importlib
import re
import warnings
from pathlib import Path
from types import ModuleType

from bench.common import product

STUBS = product.REPOSITORY / "out/typeshed/stdlib"
TABLE = product.REPOSITORY / "src/inference/propagation/omitted-names.ts"
# Importing these does something, or they are no modules for programs to use.
SKIPPED = re.compile(r"^(antigravity|this)$|(^|\.)_")
HEADER = (
    "// Written by bench/fitting/list_omitted.py. "
    "Each line has a standard module, and names that its stub leaves out.\n"
)


def stub_of(module: str) -> Path:
    path = STUBS.joinpath(*module.split("."))
    return path / "__init__.pyi" if path.is_dir() else path.with_suffix(".pyi")


def names_in(module: str) -> set[str]:
    text = stub_of(module).read_text() if stub_of(module).exists() else ""
    starred = re.findall(r"^\s*from (\w[\w.]*) import \*", text, re.M)
    return set(re.findall(r"\w+", text)).union(*map(names_in, starred))


def omitted_from(module: str) -> list[str]:
    try:
        members = vars(importlib.import_module(module))
    except (ImportError, ValueError, AssertionError):
        return []
    known = names_in(module)
    return sorted(
        name
        for name, value in members.items()
        if not (name.startswith("_") or name == name.upper() or name in known)
        and not (isinstance(value, ModuleType) and value.__name__ in (name, f"{module}.{name}"))
    )


def main() -> None:
    warnings.simplefilter("ignore")
    paths = (path.relative_to(STUBS).with_suffix("") for path in STUBS.rglob("*.pyi"))
    modules = sorted(".".join(path.parts).removesuffix(".__init__") for path in paths)
    rows = [[module, *omitted_from(module)] for module in modules if not SKIPPED.search(module)]
    lines = "".join(f"{' '.join(row)}\n" for row in rows if len(row) > 1)
    TABLE.write_text(f"{HEADER}\nexport const OMITTED_NAMES = `\n{lines}`;\n")


if __name__ == "__main__":
    main()
