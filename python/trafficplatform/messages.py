"""What all messages have in common."""

import json
from typing import Any

VERSION = 1

Message = dict[str, Any]


def encode(message: Message) -> bytes:
    """One line of JSON. NumPy's numbers and arrays count as the plain ones that they hold."""
    return json.dumps({"version": VERSION, **message}, allow_nan=False, default=_plain).encode() + b"\n"


def decode(line: bytes) -> Message:
    message = json.loads(line)
    if not isinstance(message, dict) or message.get("version") != VERSION:
        raise ValueError(f"This package reads messages of version {VERSION}, and got: {line[:80]!r}")
    return message


def _plain(value: Any) -> Any:
    if not hasattr(value, "tolist"):
        raise TypeError(f"A {type(value).__name__} cannot be sent as JSON.")
    return value.tolist()
