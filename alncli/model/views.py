"""Views of a sequence: the letters to align, and the way back to positions in the whole record.

Kernels see only a view's letters, and formats only ask it for positions. Positions here lie between letters,
from 0. native/batch/sequences.hpp has the same way back, for rows that are printed there.
"""

from alncli.model.alphabet import reverse_complement
from alncli.model.sequence import Sequence, Units


class View:
    """The sequence as it was read."""

    strand = "+"
    # How far along the record each letter of the view leads.
    step = 1

    def __init__(self, sequence: Sequence) -> None:
        self.sequence = sequence

    @staticmethod
    def letters_of(letters: str) -> str:
        return letters

    @property
    def units(self) -> Units:
        return self.sequence.units

    @property
    def quality(self) -> str | None:
        return self.sequence.quality

    @property
    def is_reversed(self) -> bool:
        return self.step < 0

    @property
    def origin(self) -> int:
        """Where in the record the view starts."""
        return self.sequence.start

    @property
    def unread(self) -> tuple[int, int]:
        """How many letters of the record lie before the view, and how many after it."""
        before = self.sequence.start
        after = self.sequence.whole_length - before - len(self.sequence)
        return (after, before) if self.is_reversed else (before, after)

    def place(self, position: int) -> int:
        """Where in the record this position of the view lies."""
        return self.origin + self.step * position

    def number(self, index: int) -> int:
        """The number that people give this letter of the view: from 1, along the record's forward strand."""
        return max(self.place(index), self.place(index + 1))

    def to_record(self, start: int, end: int) -> tuple[int, int]:
        """A range of the view as a range of the record's forward strand."""
        first, last = self.place(start), self.place(end)
        return (first, last) if first <= last else (last, first)

    def from_record(self, start: int, end: int) -> tuple[int, int]:
        """The inverse of `to_record`."""
        first, last = (start - self.origin) // self.step, (end - self.origin) // self.step
        return (first, last) if first <= last else (last, first)


class ReverseStrand(View):
    """The reverse complement of DNA."""

    strand = "-"
    step = -1

    @staticmethod
    def letters_of(letters: str) -> str:
        return reverse_complement(letters)

    @property
    def units(self) -> Units:
        return reverse_complement(self.sequence.letters)

    @property
    def quality(self) -> str | None:
        return self.sequence.quality and self.sequence.quality[::-1]

    @property
    def origin(self) -> int:
        return self.sequence.start + len(self.sequence)


VIEW_OF_STRAND = {view.strand: view for view in (View, ReverseStrand)}
