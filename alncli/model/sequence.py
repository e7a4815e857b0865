"""Sequences, singly and in blocks."""

from collections.abc import Iterable
from dataclasses import dataclass

Units = str | tuple[str, ...]


@dataclass(frozen=True, slots=True)
class Sequence:
    """DNA and protein letters are upper case, and RNA keeps its U."""

    name: str
    letters: str
    quality: str | None = None
    # The words or lines, where those are aligned in place of characters.
    tokens: tuple[str, ...] | None = None

    @property
    def units(self) -> Units:
        return self.letters if self.tokens is None else self.tokens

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

    def __len__(self) -> int:
        return len(self.names)

    def __getitem__(self, index: int) -> Sequence:
        quality = None if self.qualities is None else self.qualities[index]
        return Sequence(self.names[index], self.letters[index], quality)

    def part(self, start: int, stop: int, step: int = 1) -> "SequenceBlock":
        chosen = slice(start, stop, step)
        names = self.names[chosen]
        qualities = None if self.qualities is None else self.qualities[chosen]
        share = self.share and self.share * len(names) / len(self)
        return SequenceBlock(names, self.letters[chosen], qualities, share)

    @staticmethod
    def join(blocks: Iterable["SequenceBlock"]) -> "SequenceBlock":
        names: list[str] = []
        letters: list[str] = []
        qualities: list[str] = []
        share: float | None = 0.0
        for block in blocks:
            names += block.names
            letters += block.letters
            qualities += block.qualities or ()
            share = None if share is None or block.share is None else share + block.share
        return SequenceBlock(names, letters, qualities if len(qualities) == len(names) else None, share)
