"""How long a pair can take."""

from alncli.model.alphabet import Alphabet, Unit
from alncli.model.job import Mode, Problem

# Cells a second on one core of an ordinary server, for long sequences that have nothing in common.
_BIT_PARALLEL, _AFFINE, _LOCAL = 1e11, 1.5e10, 4e9


def most_hours(cells: int, problem: Problem) -> float:
    """For a table of this many characters by characters. Words and lines make a far smaller one."""
    scoring = problem.scoring
    if problem.mode is Mode.UNGAPPED or scoring.unit is not Unit.CHAR:
        return 0
    if problem.mode is Mode.LOCAL:
        rate = _LOCAL
    else:
        rate = _BIT_PARALLEL if scoring.counts_edits or scoring.counts_matches else _AFFINE
    return cells / rate / 3600 * (1 if scoring.alphabet is Alphabet.DNA else 2)
