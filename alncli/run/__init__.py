"""Carrying a request out: read, align, select, explain. A run prints nothing; it yields events.

A run of pairs yields its `Report` before any result. Notes and progress may come at any time.
"""

from collections.abc import Callable, Iterator
from typing import TypeVar

from alncli.errors import AlnError
from alncli.model.events import Note, TakeNote

_Event = TypeVar("_Event")


def with_notes(start: Callable[[TakeNote], Iterator[_Event]]) -> Iterator[_Event | Note]:
    """The events of a run, and between them the notes that it takes, each once; also before an error."""
    taken: set[str] = set()
    waiting: list[Note] = []

    def take(text: str) -> None:
        if text not in taken:
            taken.add(text)
            waiting.append(Note(text))

    def due() -> Iterator[Note]:
        while waiting:
            yield waiting.pop(0)

    try:
        for event in start(take):
            yield from due()
            yield event
    except AlnError:
        yield from due()
        raise
    yield from due()
