"""Runs the built product of this repository, or the command in $TYPESAT."""

import json
import os
import shlex
import subprocess
from pathlib import Path

REPOSITORY = Path(__file__).resolve().parents[2]


def command_in(checkout: Path) -> list[str]:
    entry = json.loads((checkout / "package.json").read_text())["bin"]["typesat"]
    return ["node", str(checkout / entry)]


def command() -> list[str]:
    override = os.environ.get("TYPESAT")
    return shlex.split(override) if override else command_in(REPOSITORY)


def typesat(*arguments: str, cwd: Path) -> subprocess.CompletedProcess[str]:
    return subprocess.run([*command(), *arguments], cwd=cwd, capture_output=True, text=True, timeout=1800)
