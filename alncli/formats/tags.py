"""What the formats for mappings share: clipped overhangs, pieces of rings, and the optional fields."""

import re

from alncli.model.alignment import CIGAR_RUN, Alignment, Path, advanced
from alncli.model.job import Ends
from alncli.model.text import plain_number

UNKNOWN_QUALITY = 255
_LARGEST = 2**31 - 1


def gain(alignment: Alignment) -> int | float:
    """The score, such that more is better."""
    return -alignment.score if alignment.is_distance else alignment.score


def without_overhangs(alignment: Alignment, free: Ends) -> Alignment:
    """Without a gap at either end that cost nothing."""
    if free is Ends.NONE:
        return alignment
    runs = list(alignment.traced_path().runs())
    (i, _), (j, _) = alignment.ranges_in_views()
    if runs and {"I": Ends.A_START, "D": Ends.B_START}.get(runs[0][1], Ends.NONE) & free:
        length, operation = runs.pop(0)
        i, j = advanced(i, j, operation, length)
    if runs and {"I": Ends.A_END, "D": Ends.B_END}.get(runs[-1][1], Ends.NONE) & free:
        runs.pop()
    return alignment.placed(Path.of_runs(runs, i, j))


def linear_pieces(alignment: Alignment) -> list[Alignment]:
    """Itself, or its two parts if it crosses the origin of a ring. Both keep the score of the whole."""
    if not alignment.crosses_origin:
        return [alignment]
    (i, _), (j, _) = alignment.ranges_in_views()
    before: list[tuple[int, str]] = []
    after: list[tuple[int, str]] = []
    room = len(alignment.target) - j
    for length, operation, _, passed in alignment.traced_path().placed_runs():
        taken = max(0, min(length, room - passed))
        if operation == "I" and taken > 0:
            taken = length
        if taken > 0:
            before.append((taken, operation))
        if taken < length:
            after.append((length - taken, operation))
    first = Path.of_runs(before, i, j)
    return [alignment.placed(first), alignment.placed(Path.of_runs(after, first.query_end, 0))]


def strand_tag(alignment: Alignment) -> str:
    """As minimap2 has it: + if the query reads as its gene does, - if it is the reverse complement."""
    if alignment.gene_strand is None:
        return ""
    return "\tts:A:+" if alignment.gene_strand == alignment.strand else "\tts:A:-"


def score_tags(alignment: Alignment) -> str:
    """AS must be a 32-bit whole number. Any other score is also given exactly."""
    score = gain(alignment)
    stored = max(-_LARGEST, min(_LARGEST, round(score)))
    return f"AS:i:{stored}" if stored == score else f"AS:i:{stored}\tas:Z:{plain_number(score)}"


def difference_tags(cigar: str, query: str, target: str) -> str:
    """NM and MD, for the letters that the CIGAR covers."""
    if not re.fullmatch("[ACGT]*", query + target):
        cigar = _as_samtools_compares(cigar, query, target)
    pieces, equal, edits, j = "", 0, 0, 0
    for digits, operation in CIGAR_RUN.findall(cigar):
        length = int(digits)
        if operation == "=":
            equal += length
            j += length
            continue
        if operation == "N":
            j += length
            continue
        edits += length
        if operation != "I":
            letters = target[j : j + length]
            pieces += f"{equal}^{letters}" if operation == "D" else f"{equal}{'0'.join(letters)}"
            equal, j = 0, j + length
    return f"NM:i:{edits}\tMD:Z:{pieces}{equal}"


def _as_samtools_compares(cigar: str, query: str, target: str) -> str:
    """An N never matches, and neither does a code that merely allows the other base."""
    columns, i, j = [], 0, 0
    for digits, operation in CIGAR_RUN.findall(cigar):
        length = int(digits)
        ours, theirs = query[i : i + length], target[j : j + length]
        if operation == "=" and (ours != theirs or "N" in ours):
            same = "".join("=" if x == y != "N" else "X" for x, y in zip(ours, theirs, strict=True))
            columns.append(Path.of_columns(same).cigar)
        else:
            columns.append(digits + operation)
        i, j = advanced(i, j, operation, length)
    return "".join(columns)
