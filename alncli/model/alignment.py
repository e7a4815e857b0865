"""The result of aligning one pair, and blocks of such results."""

import re
from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from typing import Protocol

from alncli.model.sequence import Sequence

_CIGAR_RUN = re.compile(r"(\d+)([=XID])")


@dataclass(frozen=True, slots=True)
class Path:
    """Where an alignment lies, 0-based and half-open, and its columns.

    In the CIGAR, `I` is a letter of the query alone and `D` one of the target alone. It is "" for no columns.
    """

    query_start: int
    query_end: int
    target_start: int
    target_end: int
    cigar: str
    matches: int
    mismatches: int
    gaps: int
    gap_opens: int

    @property
    def length(self) -> int:
        return self.matches + self.mismatches + self.gaps

    def runs(self) -> Iterator[tuple[int, str]]:
        return ((int(run[1]), run[2]) for run in _CIGAR_RUN.finditer(self.cigar))


@dataclass(frozen=True, slots=True)
class Alignment:
    query: Sequence
    target: Sequence
    # An int when whole. For a distance, this is the distance itself.
    score: int | float
    # None when only the score was asked for.
    path: Path | None

    def traced_path(self) -> Path:
        if self.path is None:
            raise ValueError("only the score was computed, so there is no alignment to show")
        return self.path

    def aligned_letters(self) -> tuple[str, str]:
        """The letters of the query and of the target that take part."""
        path = self.traced_path()
        return (
            self.query.letters[path.query_start : path.query_end],
            self.target.letters[path.target_start : path.target_end],
        )

    def rows(self, gap: str = "-") -> tuple[str, str]:
        """The aligned letters of the query and of the target, with gaps."""
        a, b = self.aligned_letters()
        path = self.traced_path()
        return _with_gaps(a, path, "D", gap), _with_gaps(b, path, "I", gap)


def _with_gaps(letters: str, path: Path, gap_operation: str, gap: str) -> str:
    pieces: list[str] = []
    start = end = 0
    for length, operation in path.runs():
        if operation == gap_operation:
            pieces += letters[start:end], gap * length
            start = end
        else:
            end += length
    return "".join([*pieces, letters[start:]])


class AlignmentBlock(Protocol):
    """Consecutive results, which become objects only when they are iterated."""

    def __len__(self) -> int: ...

    def __iter__(self) -> Iterator[Alignment]: ...

    @property
    def queries(self) -> list[str]:
        """The names that this block's rows may refer to as queries."""

    @property
    def targets(self) -> list[str]:
        """Likewise for targets."""

    @property
    def methods(self) -> Mapping[str, int]:
        """How many pairs each method aligned, including pairs that were then dropped."""

    def delimited(self, columns: list[str], separator: str, queries: list[str], targets: list[str]) -> str:
        """One line a result, built natively, with the given spellings of the names.

        The columns are any of `DEFAULT_COLUMNS`. Positions are 1-based and inclusive, and 0 for an empty
        range; identity has two decimals, with halves rounded up; an empty CIGAR is `*`.
        """
