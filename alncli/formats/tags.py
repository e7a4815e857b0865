"""What SAM and PAF share: clipped overhangs, and the optional fields."""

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
    return alignment.placed(Path.of_columns("".join(operation * length for length, operation in runs), i, j))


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
