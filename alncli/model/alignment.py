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

        The columns are any of `NATIVE_COLUMNS`. Positions are 1-based and inclusive, and 0 for an empty
        range; identity has two decimals, with halves rounded up; an empty CIGAR is `*`.
        """


NATIVE_COLUMNS = (
    "query",
    "target",
    "score",
    "identity",
    "length",
    "matches",
    "mismatches",
    "gaps",
    "gap_opens",
    "query_start",
    "query_end",
    "query_length",
    "target_start",
    "target_end",
    "target_length",
    "strand",
    "cigar",
)
