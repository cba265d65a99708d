"""Runs `traffic env`, and talks to it."""

import contextlib
import os
import shlex
import shutil
import subprocess
import tempfile
import weakref
from collections.abc import Sequence
from typing import IO

from .messages import Message, decode, encode

FAREWELL_SECONDS = 10


class SimulatorError(RuntimeError):
    """The program `traffic` is missing or has failed. The message is its own."""


class Simulator:
    def __init__(self, scenario: str, options: Sequence[str]) -> None:
        self._errors = tempfile.TemporaryFile()  # noqa: SIM115
        command = [*_traffic(), "env", *options, "--", scenario]
        self._process = subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, stderr=self._errors)
        self.close = weakref.finalize(self, _end, self._process, self._errors)

    def ask(self, order: Message) -> Message:
        """Raises ValueError for an order that is refused, which changes nothing."""
        orders, answers = self._process.stdin, self._process.stdout
        if orders is None or answers is None or orders.closed:
            raise SimulatorError("The environment is closed.")
        with contextlib.suppress(BrokenPipeError):
            orders.write(encode(order))
            orders.flush()
        if not (line := answers.readline()):
            raise SimulatorError(self.close() or "The program 'traffic' has ended.")
        answer = decode(line)
        if "error" in answer:
            raise ValueError(answer["error"])
        return answer


def _traffic() -> list[str]:
    if command := os.environ.get("TRAFFIC_COMMAND"):
        return [command] if os.path.isfile(command) else shlex.split(command)
    if found := shutil.which("traffic"):
        return [found]
    raise SimulatorError("The program 'traffic' is not on the PATH. Install it, or set TRAFFIC_COMMAND to the command that starts it.")


def _end(process: "subprocess.Popen[bytes]", errors: IO[bytes]) -> str:
    """The end of its input makes it stop its own simulator. Returns what it wrote to standard error."""
    try:
        process.communicate(timeout=FAREWELL_SECONDS)
    except subprocess.TimeoutExpired:
        process.kill()
        process.wait()
    with errors:
        errors.seek(0)
        return errors.read().decode(errors="replace").strip()
