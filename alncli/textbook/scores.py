"""What the algorithms here are given, and what they answer. They all maximise: a cost is a negative score."""

from functools import cache
from typing import NamedTuple

from alncli.model.scoring import Scoring


class Scores:
    """A scoring in whole numbers. A gap scores `opening`, and each of its letters `a_alone` or `b_alone`."""

    def __init__(self, scoring: Scoring) -> None:
        self.scale = scale = scoring.scale
        self.opening = -int(scoring.opening * scale)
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
