"""The cache of the benchmarks, which is outside the repository."""

import hashlib
import json
import os
import tempfile
from pathlib import Path

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").resolve() / "typesat-bench"


def cache_file(shelf: str, key: object) -> Path:
    return CACHE / shelf / f"{hashlib.sha256(json.dumps(key, sort_keys=True).encode()).hexdigest()}.json"


def store(path: Path, value: object) -> None:
    """An interrupted run leaves no half of a file."""
    path.parent.mkdir(parents=True, exist_ok=True)
    with tempfile.NamedTemporaryFile("w", dir=path.parent, delete=False) as draft:
        json.dump(value, draft)
    os.replace(draft.name, path)
