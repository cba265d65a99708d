"""Makes a function into a plugin for the command line, and into a service on the broker."""

import hashlib
import operator
import os
import sys
import traceback
from collections.abc import Callable
from pathlib import Path

from .messages import Message, decode, encode
from .observation import Junction, read_junctions

BUILD_DIGITS = 12


def serve_junctions(
    name: str, choose: Callable[[Junction], int | None], *, interval_seconds: int = 1, description: str = "", version: str = "0"
) -> None:
    """Serves a junction controller. `choose` returns the position of the phase that it wants, or None to keep the present one."""

    def wish(junction: Junction) -> int:
        phase = choose(junction)
        return junction.phase if phase is None else operator.index(phase)

    def answer(request: Message) -> Message:
        return {"phases": {junction.id: wish(junction) for junction in read_junctions(request)}, "holdSeconds": interval_seconds}

    _serve({"kind": "junction", "name": name, "release": version, "description": description}, answer)


def serve_solver(name: str, solve: Callable[[Message], Message], *, description: str = "", version: str = "0") -> None:
    """Serves a solver. `solve` gets a SolveCycle message and returns a plan, whose `warmStart` comes back with the next request."""

    def answer(request: Message) -> Message:
        plan = dict(solve(request))
        return {"warmStart": plan.pop("warmStart", None), "plan": plan}

    _serve({"kind": "solver", "name": name, "release": version, "description": description}, answer)


def _serve(greeting: Message, answer: Callable[[Message], Message]) -> None:
    greeting = {**greeting, "build": _build()}
    if os.environ.get("TRAFFIC_PLUGIN"):
        _serve_streams(greeting, _reporting_errors(answer))
    elif url := os.environ.get("ConnectionStrings__rabbitmq"):  # noqa: SIM112
        from . import broker  # Only this needs pika.

        broker.serve(url, greeting, _reporting_errors(answer))
    else:
        sys.exit(f'Run it as: traffic run SCENARIO --plugin "python3 {sys.argv[0]}"\nOr set ConnectionStrings__rabbitmq to a broker.')


def _serve_streams(greeting: Message, answer: Callable[[Message], Message]) -> None:
    # Whatever the user's code or a native library prints from here on goes to standard error, and stays out of the messages.
    sys.stdout.flush()
    with os.fdopen(os.dup(sys.stdout.fileno()), "wb") as output:
        os.dup2(sys.stderr.fileno(), sys.stdout.fileno())
        sys.stdout = sys.stderr
        output.write(b"\n" + encode(greeting))
        output.flush()
        for line in sys.stdin.buffer:
            output.write(encode(answer(decode(line))))
            output.flush()


def _reporting_errors(answer: Callable[[Message], Message]) -> Callable[[Message], Message]:
    """A failure is an answer too, so that the run need not wait for it. Each place that fails has its traceback printed once."""
    shown = set()

    def guarded(request: Message) -> Message:
        try:
            reply = answer(request)
            encode(reply)
        except Exception as error:
            frame = traceback.extract_tb(error.__traceback__)[-1]
            place = f"{Path(frame.filename).name}, line {frame.lineno}"
            if place not in shown:
                shown.add(place)
                traceback.print_exc()
            return {"error": f"{type(error).__name__}: {error} ({place})"}
        return reply

    return guarded


def _build() -> str | None:
    """Changes with every edit of the main file, so that an experiment does not resume from the results of older code."""
    main = Path(sys.argv[0])
    return hashlib.sha256(main.read_bytes()).hexdigest()[:BUILD_DIGITS] if main.is_file() else None
