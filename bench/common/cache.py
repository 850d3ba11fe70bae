"""The cache of the benchmarks, which is outside the repository."""

import fcntl
import hashlib
import json
import os
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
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


@contextmanager
def locked(name: str) -> Iterator[None]:
    """Waits for any other process that is filling the same part of the cache."""
    (CACHE / "locks").mkdir(parents=True, exist_ok=True)
    with open(CACHE / "locks" / name, "w") as lock:
        fcntl.flock(lock, fcntl.LOCK_EX)
        yield
