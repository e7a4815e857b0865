"""What the algorithms here are given, and what they answer. They all maximise: a cost is a negative score."""

from functools import cache
from typing import NamedTuple

from alncli.model.scoring import Scoring


class Scores:
    """A scoring in whole numbers. A gap scores `opening`, and each of its letters `a_alone` or `b_alone`."""

    def __init__(self, scoring: Scoring) -> None:
        self.scale = scale = scoring.scale
        self.opening = -int(scoring.opening * scale)
        self.is_linear = scoring.has_linear_gaps
        # Under two-piece gaps: the other piece's opening, and what it gives each letter.
        long_gap = scoring.long_gap
        self.long_gap = long_gap and (-int(long_gap.opening * scale), -int(long_gap.extend * scale))
        self.gap = cache(lambda length: -int(scoring.gap_cost(length) * scale))
        self.pair = cache(lambda x, y: int(scoring.pair(x, y) * scale))
        self.a_alone = cache(lambda x: -int(scoring.alone_in_a(x) * scale))
        self.b_alone = cache(lambda y: -int(scoring.alone_in_b(y) * scale))


class Found(NamedTuple):
    score: int
    # A letter for each column: M for a pair, I for a letter of A alone, D for a letter of B alone.
    columns: str
    cells: int
    a_start: int = 0
    b_start: int = 0
