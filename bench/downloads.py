"""Installs the corpus and the tools with pip, into a cache outside the repository."""

import os
import subprocess
import sys
from pathlib import Path

from processes import DoesNotRun, last_line

CACHE = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").resolve() / "typesat-bench"


def obtain_package(requirement: str, package: str) -> Path:
    """A corpus line names either a pinned release or a folder that holds the package."""
    site = Path(requirement)
    if not site.is_dir():
        site = CACHE / "corpus" / requirement
        if not (site / package).is_dir():
            pip = ["-m", "pip", "install", "--quiet", "--no-deps", "--no-compile"]
            run_python(sys.executable, *pip, "--target", site, requirement)
    if not (site / package).is_dir():
        raise DoesNotRun(f"{requirement} holds no package {package}")
    return site / package


def install_tool(requirement: str) -> Path:
    """Gives the folder of programs of an environment that holds this tool alone."""
    environment = CACHE / "tools" / requirement
    finished = environment / "installed"
    if not finished.exists():
        run_python(sys.executable, "-m", "venv", environment)
        run_python(environment / "bin/python", "-m", "pip", "install", "--quiet", requirement)
        finished.touch()
    return environment / "bin"


def bare_interpreter() -> Path:
    """A Python without packages, for a tool that would otherwise search the user's."""
    interpreter = CACHE / "tools/bare/bin/python"
    if not interpreter.exists():
        run_python(sys.executable, "-m", "venv", "--without-pip", interpreter.parent.parent)
    return interpreter


def run_python(*command: str | Path) -> None:
    environment = {**os.environ, "PIP_DISABLE_PIP_VERSION_CHECK": "1"}
    run = subprocess.run(command, env=environment, capture_output=True, text=True)
    if run.returncode:
        raise DoesNotRun(f"installation failed: {last_line(run.stderr or run.stdout)}")
