"""Exact alignment of the short stretches between anchors, and beyond them."""

import re
from math import exp
from typing import NamedTuple

from alncli.engine.one_pair import OnePair
from alncli.engine.scheduler import QUICK_CELLS
from alncli.model.alignment import Alignment
from alncli.model.alphabet import DNA_LETTERS, Alphabet, share_a_base
from alncli.model.job import Ends, Mode, Problem, Resources, Selection
from alncli.model.mutations import Segment
from alncli.model.scoring import GapPiece, Matrix, Scoring
from alncli.variants.anchors import mismatches

MATCH = 2
MISMATCH = -3
SHORT_GAP = GapPiece(11, 1)
# A long gap costs the same at any length, so that no chance match is worth splitting it for.
LONG_GAP = GapPiece(50, 0)
# Karlin and Altschul's constants for this match and mismatch.
_LAMBDA = 0.634
_K = 0.408

# Two gaps cost more than this many mismatches lose.
_MISMATCHES_BEFORE_GAPS = 4
# An extension may lose this much to reach the end of a sequence, so that a change in the last base counts.
_END_BONUS = 10
_NEAR_THE_END = 40
_FIRST_REACH = 128
_LONGEST_REACH = 8192
# Put before both sequences, it holds a local alignment to their starts.
_HANDLE = "ACGTTGCAAGCTTCGAGGATCCTAGTCATG"
# Beside a long gap, columns that lose this much are no alignment. After this gain, the flank has begun.
_RUBBLE_LOSS = 14
_FLANK_GAIN = 20
_LONG_RUN = re.compile("I{30,}|D{30,}")


def _pair_score(a: str, b: str) -> int:
    if "N" in (a, b):
        return 0
    if a == b:
        return MATCH
    return 1 if share_a_base(a, b) else MISMATCH


_MATRIX = Matrix(
    "DNA", DNA_LETTERS, tuple(tuple(_pair_score(a, b) for b in DNA_LETTERS) for a in DNA_LETTERS)
)
_SCORING = Scoring(Alphabet.DNA, _MATRIX, SHORT_GAP.open, SHORT_GAP.extend, long_gap=LONG_GAP)


class Hit(NamedTuple):
    score: int
    # How many as good would be expected by chance.
    evalue: float
    longest_match: Segment


class Windows:
    """Positions count from the starts of the strings that are given."""

    def __init__(self, resources: Resources) -> None:
        def aligner(mode: Mode, free_ends: Ends = Ends.NONE) -> OnePair:
            return OnePair(Problem(mode, _SCORING, free_ends), Selection(), resources, Alignment, None)

        self._global = aligner(Mode.GLOBAL)
        self._local = aligner(Mode.LOCAL)
        self._to_an_end = aligner(Mode.GLOBAL, Ends.A_END | Ends.B_END)

    @staticmethod
    def can_hold(sample_bases: int, reference_bases: int) -> bool:
        return sample_bases * reference_bases <= QUICK_CELLS

    def end_to_end(self, sample: str, reference: str) -> list[Segment]:
        if not sample or not reference:
            return []
        if (
            len(sample) == len(reference)
            and mismatches(sample, reference).count(1) <= _MISMATCHES_BEFORE_GAPS
        ):
            return [Segment(0, 0, len(sample))]
        path = _aligned(self._global, sample, reference).traced_path()
        columns = path.operations()
        if "N" not in sample:
            columns = _without_rubble(columns)
        segments = []
        i = j = 0
        for run in re.finditer("[=X]+|I+|D+", columns):
            length = run.end() - run.start()
            if run[0][0] in "=X":
                segments.append(Segment(i, j, length))
            if run[0][0] != "D":
                i += length
            if run[0][0] != "I":
                j += length
        return segments

    def extension(self, sample: str, reference: str, may_end_wrong: bool) -> tuple[int, int]:
        """How many letters of each still align, from their starts on."""
        common = min(len(sample), len(reference))
        if sample[:common] == reference[:common]:
            return common, common
        reach = _FIRST_REACH
        while True:
            a, b = _HANDLE + sample[:reach], _HANDLE + reference[: reach + reach // 2]
            best = _aligned(self._local, a, b)
            i, j = best.query_end - len(_HANDLE), best.target_end - len(_HANDLE)
            if reach >= min(len(sample), _LONGEST_REACH) or 2 * i < reach:
                break
            reach *= 4
        if may_end_wrong and 0 < min(len(sample) - i, len(reference) - j) <= _NEAR_THE_END:
            a, b = _HANDLE + sample[: i + 2 * _NEAR_THE_END], _HANDLE + reference[: j + 2 * _NEAR_THE_END]
            longer = _aligned(self._to_an_end, a, b)
            if longer.score + _END_BONUS >= best.score:
                columns = longer.traced_path().operations().rstrip("ID")[len(_HANDLE) :]
                return len(columns) - columns.count("D"), len(columns) - columns.count("I")
        return i, j

    def best_hit(self, sample: str, reference: str) -> Hit | None:
        found = _aligned(self._local, sample, reference)
        matches = [
            Segment(found.query_start + i, found.target_start + j, length)
            for length, operation, i, j in found.traced_path().placed_runs()
            if operation == "="
        ]
        if not matches:
            return None
        evalue = _K * len(sample) * len(reference) * exp(-_LAMBDA * found.score)
        return Hit(int(found.score), evalue, max(matches, key=lambda segment: segment.length))


def _aligned(aligner: OnePair, sample: str, reference: str) -> Alignment:
    found = aligner.align(sample, reference, "", "")
    assert isinstance(found, Alignment)
    return found


def _without_rubble(columns: str) -> str:
    """Where an insert has replaced a stretch, the optimum pairs that stretch with whatever suits it best.

    Such columns beside a long gap are joined to it, which leaves one deletion and one insertion.
    """
    position = 0
    while gap := _LONG_RUN.search(columns, position):
        start = gap.start() - _rubble(columns[position : gap.start()][::-1])
        end = gap.end() + _rubble(columns[gap.end() :])
        taken = columns[start:end]
        joined = "D" * (len(taken) - taken.count("I")) + "I" * (len(taken) - taken.count("D"))
        columns = columns[:start] + joined + columns[end:]
        position = start + len(joined)
    return columns


def _rubble(columns: str) -> int:
    """How many of the first columns are better left unpaired."""
    score = lowest = count = 0
    for run in re.finditer("=+|X+|I+|D+", columns):
        length = run.end() - run.start()
        if run[0][0] in "ID":
            score -= int(_SCORING.gap_cost(length))
        else:
            score += length * (MATCH if run[0][0] == "=" else MISMATCH)
        if score < lowest:
            lowest, count = score, run.end()
        if score >= lowest + _FLANK_GAIN:
            break
    return count if lowest <= -_RUBBLE_LOSS else 0
