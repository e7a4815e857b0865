"""The result of aligning one pair."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from itertools import groupby
from typing import TYPE_CHECKING

from alncli.model.alphabet import Unit, reverse_complement
from alncli.model.sequence import Sequence, Units

if TYPE_CHECKING:
    import Bio.Align

CIGAR_RUN = re.compile(r"(\d+)([=XID])")


@dataclass(frozen=True, slots=True)
class Path:
    """Where an alignment lies, 0-based and half-open on the forward strands, and its columns.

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

    @staticmethod
    def of_columns(operations: str, query_start: int = 0, target_start: int = 0) -> "Path":
        """From one CIGAR letter for each column."""
        runs = [(len(list(run)), operation) for operation, run in groupby(operations)]
        matches, mismatches, a_alone, b_alone = map(operations.count, "=XID")
        return Path(
            query_start,
            query_start + len(operations) - b_alone,
            target_start,
            target_start + len(operations) - a_alone,
            "".join(f"{length}{operation}" for length, operation in runs),
            matches,
            mismatches,
            a_alone + b_alone,
            sum(operation in "ID" for _, operation in runs),
        )

    @property
    def length(self) -> int:
        return self.matches + self.mismatches + self.gaps

    def runs(self) -> Iterator[tuple[int, str]]:
        return ((int(run[1]), run[2]) for run in CIGAR_RUN.finditer(self.cigar))

    def operations(self) -> str:
        """One CIGAR letter for each column."""
        return "".join(operation * length for length, operation in self.runs())


@dataclass(frozen=True, slots=True)
class Alignment:
    query: Sequence = field(repr=False)
    target: Sequence = field(repr=False)
    # An int when whole. For a distance, this is the distance itself.
    score: int | float
    # None when only the score was asked for.
    path: Path | None
    # "-" if the query was reverse-complemented.
    strand: str = "+"
    is_distance: bool = field(default=False, repr=False)
    unit: Unit = field(default=Unit.CHAR, repr=False)
    # For local alignment, where constants are published for the scoring.
    evalue: float | None = None
    bit_score: float | None = None
    # The columns of the same names.
    count: int | None = field(default=None, repr=False)
    optimum: int | float | None = field(default=None, repr=False)
    cells: int | None = field(default=None, repr=False)

    @property
    def distance(self) -> int | float:
        if not self.is_distance:
            raise AttributeError("this alignment has a score, not a distance")
        return self.score

    @property
    def cigar(self) -> str:
        return self.traced_path().cigar

    @property
    def query_start(self) -> int:
        return self.traced_path().query_start

    @property
    def query_end(self) -> int:
        return self.traced_path().query_end

    @property
    def target_start(self) -> int:
        return self.traced_path().target_start

    @property
    def target_end(self) -> int:
        return self.traced_path().target_end

    @property
    def identity(self) -> float:
        """Per cent of the columns."""
        path = self.traced_path()
        return 100 * path.matches / max(1, path.length)

    def traced_path(self) -> Path:
        if self.path is None:
            raise ValueError("only the score was computed, so there is no alignment to show")
        return self.path

    def oriented_query(self) -> Units:
        """The whole query, as it was aligned."""
        return reverse_complement(self.query.letters) if self.strand == "-" else self.query.units

    def oriented_query_start(self) -> int:
        return len(self.query) - self.query_end if self.strand == "-" else self.query_start

    def aligned_units(self) -> tuple[Units, Units]:
        """The letters of the query and of the target that take part."""
        query = self.query.units[self.query_start : self.query_end]
        if self.strand == "-":
            query = self.oriented_query()[self.oriented_query_start() :][: len(query)]
        return query, self.target.units[self.target_start : self.target_end]

    def gapped_units(self) -> tuple[Units, Units]:
        """The two rows, one item a column."""
        a, b = self.aligned_units()
        path = self.traced_path()
        return _with_gaps(a, path, "D"), _with_gaps(b, path, "I")

    def rows(self) -> tuple[str, str]:
        """The aligned letters of the query and of the target, with - for gaps."""
        top, bottom = self.gapped_units()
        return self.unit.separator.join(top), self.unit.separator.join(bottom)

    def to_biopython(self) -> "Bio.Align.Alignment":
        """As Biopython has it: the target is the first row, and the query the second."""
        import numpy as np
        from Bio.Align import Alignment
        from Bio.Seq import Seq
        from Bio.SeqRecord import SeqRecord

        step = -1 if self.strand == "-" else 1
        corners = [(self.target_start, self.query_start if step == 1 else self.query_end)]
        for operation, runs in groupby(self.traced_path().runs(), lambda run: run[1].replace("X", "=")):
            length, (j, i) = sum(run[0] for run in runs), corners[-1]
            corners.append((j + length * (operation != "I"), i + step * length * (operation != "D")))
        rows = [
            SeqRecord(Seq(side.units), side.name, description="")
            if isinstance(side.units, str) and side.units.isascii()
            else side.units
            for side in (self.target, self.query)
        ]
        alignment = Alignment(rows, np.array(corners).transpose())
        vars(alignment)["score"] = self.score
        return alignment


def _with_gaps(units: Units, path: Path, gap_operation: str) -> Units:
    pieces: list[Units] = []
    start = end = 0
    for length, operation in path.runs():
        if operation == gap_operation:
            pieces += units[start:end], "-" * length
            start = end
        else:
            end += length
    pieces.append(units[start:])
    return (
        "".join(map(str, pieces))
        if isinstance(units, str)
        else tuple(unit for piece in pieces for unit in piece)
    )


def unscaled(score: int, scale: int) -> int | float:
    """A score as results give it. A negative scale turns it into a distance."""
    whole, rest = divmod(score, scale)
    return score / scale if rest else whole
