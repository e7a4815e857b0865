"""A parser for each format: a module whose `read(chunks, context)` yields batches of records."""

from typing import NamedTuple

from alncli.inputs.sources import ReadOptions, Source
from alncli.model.input_formats import InputFormat


class Context(NamedTuple):
    """What a parser knows besides the content."""

    source: Source
    input_format: InputFormat
    options: ReadOptions
    # Whether this input is the only one of the run.
    is_alone: bool

    @property
    def label(self) -> str:
        return self.source.label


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
