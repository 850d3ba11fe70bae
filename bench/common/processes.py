"""Runs a tool's commands within one time limit."""

import os
import re
import signal
import subprocess
import time
from collections.abc import Container, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

# Through these, a tool would see whatever packages the user has installed.
ENVIRONMENT_POINTERS = {"VIRTUAL_ENV", "CONDA_PREFIX", "PYTHONPATH", "MYPYPATH"}


class DoesNotRun(Exception):
    """A tool gave no result. The message is the cause, on one line."""


def last_line(output: str) -> str:
    lines = re.sub(r"\x1b\[[\d;]*m", "", output).strip().splitlines()
    return lines[-1].strip()[:200] if lines else "no output"


@dataclass
class Runner:
    folder: Path
    time_limit: float
    # A virtual environment, which the commands find activated.
    environment: Path | None = None
    started: float = field(default_factory=time.perf_counter)

    def elapsed(self) -> float:
        return time.perf_counter() - self.started

    def run(
        self, command: Sequence[str | Path], accepted: Container[int] = (0,), programs: Path | None = None
    ) -> subprocess.CompletedProcess[str]:
        """Raises `DoesNotRun` on an exit code that is not accepted. `programs` goes first on the PATH."""
        environment = {name: value for name, value in os.environ.items() if name not in ENVIRONMENT_POINTERS}
        if self.environment:
            environment["VIRTUAL_ENV"] = str(self.environment)
            programs = programs or self.environment / "bin"
        if programs:
            environment["PATH"] = os.pathsep.join([str(programs), *os.get_exec_path()])
        try:
            process = subprocess.Popen(
                command,
                cwd=self.folder,
                env=environment,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                text=True,
                errors="replace",
                process_group=0,
            )
        except OSError as error:
            raise DoesNotRun(f"cannot start {Path(command[0]).name}: {error.strerror}") from error
        with process:
            try:
                output, errors = process.communicate(timeout=max(self.time_limit - self.elapsed(), 0))
            except subprocess.TimeoutExpired as error:
                raise DoesNotRun(f"over the time limit of {self.time_limit:g} s") from error
            finally:
                if process.returncode is None:
                    stop_group(process)
        if process.returncode not in accepted:
            raise DoesNotRun(f"exit code {process.returncode}: {last_line(errors.strip() or output)}")
        return subprocess.CompletedProcess(command, process.returncode, output, errors)


def stop_group(process: subprocess.Popen[str]) -> None:
    """Asks before it kills, as a build tool has to pass the signal on to jobs in groups of their own."""
    with suppress(ProcessLookupError, subprocess.TimeoutExpired):
        os.killpg(process.pid, signal.SIGTERM)
        process.wait(timeout=5)
    with suppress(ProcessLookupError):
        os.killpg(process.pid, signal.SIGKILL)
