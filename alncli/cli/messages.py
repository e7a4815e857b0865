"""Notes and errors, on standard error."""

import sys
from contextlib import suppress

from alncli.model.text import visible


def note(message: str) -> None:
    _say("note", message)


def complain(message: str) -> None:
    _say("error", message)


def _say(kind: str, message: str) -> None:
    lines = "\n".join(map(visible, message.split("\n")))
    if sys.stderr is not None:
        with suppress(OSError):
            print(f"aln: {kind}: {lines}", file=sys.stderr, flush=True)
