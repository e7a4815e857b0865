"""Sequences, singly and in blocks."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import NamedTuple

# What is aligned: letters, or the words or lines of a text.
Units = str | tuple[str, ...]


class Part(NamedTuple):
    """Where the letters that were read lie in their whole record."""

    start: int  # from 0
    whole_length: int


@dataclass(frozen=True, slots=True)
class Sequence:
    """DNA and protein letters are upper case, and RNA keeps its U."""

    name: str
    letters: str
    quality: str | None = None
    # The words or lines, where those are aligned in place of characters.
    tokens: tuple[str, ...] | None = None
    # None if the letters are the whole record.
    part: Part | None = field(default=None, repr=False)
    # A protein's final * is not among its letters, but E-values count it, as BLAST's do.
    has_final_stop: bool = field(default=False, repr=False, compare=False)

    @property
    def units(self) -> Units:
        return self.letters if self.tokens is None else self.tokens

    @property
    def start(self) -> int:
        return 0 if self.part is None else self.part.start

    @property
    def whole_length(self) -> int:
        return len(self) if self.part is None else self.part.whole_length

    def __len__(self) -> int:
        return len(self.units)


@dataclass(frozen=True, slots=True)
class SequenceBlock:
    """Consecutive records as parallel lists, so that a million reads cost no object each."""

    names: list[str]
    letters: list[str]
    qualities: list[str] | None = None
    # The fraction of its input that this block took up; None where the input's size is unknown.
    share: float | None = None
    # None if every record is whole.
    parts: list[Part] | None = None
    # None if no record has one.
    final_stops: list[bool] | None = None

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, index: int) -> Sequence:
        quality = None if self.qualities is None else self.qualities[index]
        part = None if self.parts is None else self.parts[index]
        has_final_stop = self.final_stops is not None and self.final_stops[index]
        return Sequence(self.names[index], self.letters[index], quality, None, part, has_final_stop)

    def part(self, start: int, stop: int, step: int = 1) -> "SequenceBlock":
        """These of the records."""
        chosen = slice(start, stop, step)
        names = self.names[chosen]
        qualities = None if self.qualities is None else self.qualities[chosen]
        parts = None if self.parts is None else self.parts[chosen]
        share = self.share and self.share * len(names) / len(self)
        final_stops = None if self.final_stops is None else self.final_stops[chosen]
        return SequenceBlock(names, self.letters[chosen], qualities, share, parts, final_stops)

    @staticmethod
    def join(blocks: Iterable["SequenceBlock"]) -> "SequenceBlock":
        names: list[str] = []
        letters: list[str] = []
        qualities: list[str] = []
        parts: dict[int, Part] = {}
        stops: dict[int, bool] = {}
        share: float | None = 0.0
        for block in blocks:
            parts.update(enumerate(block.parts or (), len(names)))
            stops.update(enumerate(block.final_stops or (), len(names)))
            names += block.names
            letters += block.letters
            qualities += block.qualities or ()
            share = None if share is None or block.share is None else share + block.share
        all_parts = None
        if parts:
            all_parts = [parts.get(index, Part(0, len(text))) for index, text in enumerate(letters)]
        all_qualities = qualities if len(qualities) == len(names) else None
        final_stops = [stops.get(index, False) for index in range(len(names))] if stops else None
        return SequenceBlock(names, letters, all_qualities, share, all_parts, final_stops)
