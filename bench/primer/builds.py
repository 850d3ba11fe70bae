"""Finds the commit to compare with, and builds it in the cache."""

import hashlib
import json
import shutil
import subprocess
import sys
import tarfile
from io import BytesIO
from pathlib import Path

from bench.common.cache import CACHE, locked
from bench.common.processes import DoesNotRun, Runner, last_line
from bench.common.product import REPOSITORY, command_in

TIME_LIMIT = 1200


def git(*arguments: str, repository: Path = REPOSITORY) -> subprocess.CompletedProcess[bytes]:
    try:
        return subprocess.run(["git", *arguments], cwd=repository, capture_output=True)
    except FileNotFoundError as error:
        raise DoesNotRun("git is not on PATH; `--small` works without it") from error


def commit_of(revision: str, repository: Path = REPOSITORY) -> str | None:
    run = git("rev-parse", "--verify", "--quiet", "--end-of-options", f"{revision}^{{commit}}", repository=repository)
    return None if run.returncode else run.stdout.decode().strip()


def merge_base(revision: str | None, repository: Path = REPOSITORY) -> str:
    if not commit_of("HEAD", repository):
        raise DoesNotRun(f"{repository} has no git history; `--small` works without it")
    if revision is None:
        revision = "origin/main" if commit_of("origin/main", repository) else "main"
    commit = commit_of(revision, repository)
    if not commit:
        raise DoesNotRun(f"`{revision}` names no commit; give the branch or commit to compare with")
    run = git("merge-base", "HEAD", commit, repository=repository)
    if run.returncode:
        raise DoesNotRun(f"HEAD and `{revision}` share no commit; a shallow clone needs `git fetch --unshallow`")
    return run.stdout.decode().strip()


def build(commit: str) -> list[str]:
    """Gives the command that starts typesat as of that commit. The commit's own `build` script knows its layout."""
    folder = CACHE / "primer/builds" / commit
    with locked(f"build-{commit}"):
        if not (folder / "built").exists():
            print(f"building {commit[:7]}", file=sys.stderr, flush=True)
            shutil.rmtree(folder, ignore_errors=True)
            export(commit, folder)
            try:
                (folder / "node_modules").symlink_to(dependencies_of(folder))
                Runner(folder, TIME_LIMIT).run(["npm", "run", "build"])
            except (DoesNotRun, OSError) as cause:
                raise DoesNotRun(f"{commit[:7]} does not build in {folder}: {cause}") from cause
            (folder / "built").touch()
    return command_in(folder)


def export(commit: str, folder: Path) -> None:
    run = git("archive", "--format=tar", commit)
    if run.returncode:
        raise DoesNotRun(f"git cannot export {commit[:7]}: {last_line(run.stderr.decode(errors='replace'))}")
    with tarfile.open(fileobj=BytesIO(run.stdout)) as archive:
        archive.extractall(folder, filter="data")


def dependencies_of(source: Path) -> Path:
    """A `node_modules` that all commits with this lock file share. A copy, as the work tree's may change or go."""
    lock = source / "package-lock.json"
    folder = CACHE / "primer/dependencies" / hashlib.sha256(lock.read_bytes()).hexdigest()[:16]
    with locked(f"dependencies-{folder.name}"):
        if not (folder / "installed").exists():
            shutil.rmtree(folder, ignore_errors=True)
            folder.mkdir(parents=True)
            if is_installed(lock, REPOSITORY / "node_modules"):
                shutil.copytree(REPOSITORY / "node_modules", folder / "node_modules", symlinks=True)
            else:
                shutil.copy(lock, folder)
                shutil.copy(source / "package.json", folder)
                Runner(folder, TIME_LIMIT).run(["npm", "ci", "--ignore-scripts", "--include=dev"])
            (folder / "installed").touch()
    return folder / "node_modules"


def is_installed(lock: Path, modules: Path) -> bool:
    """Reads npm's record of what it installed, since a `node_modules` may be older than the lock file beside it."""
    record = modules / ".package-lock.json"
    if not record.exists():
        return False
    wanted, installed = (json.loads(path.read_bytes())["packages"] for path in (lock, record))
    return all(
        installed[path].get("version") == package.get("version") if path in installed else package.get("optional")
        for path, package in wanted.items()
        if path
    )
