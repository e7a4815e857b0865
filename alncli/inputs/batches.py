"""What the reader of each format hands on."""

from typing import NamedTuple


class Batch(NamedTuple):
    """The records that end in one chunk of a file, as they were written."""

    titles: list[str]
    letters: list[str]
    qualities: list[str] | None
    progress: float | None


def record_label(label: str, number: int, title: str) -> str:
    """How messages point to a record, which is counted from 1."""
    words = title[:60].split()
    if not words:
        return f"{label}, record {number}"
    return f"{label}, record {number} ({words[0] if words[0].isprintable() else ascii(words[0])})"
