"""Whether two sequences that aligned poorly are plainly on opposite strands."""

from alncli.engine.pairwise import align_all
from alncli.model.alignment import Alignment
from alncli.model.alphabet import Alphabet
from alncli.model.events import Progress
from alncli.model.job import Grid, Mode, Problem, Resources, Selection, Strand
from alncli.model.scoring import Identity, Scoring
from alncli.model.sequence import SequenceBlock

_SCORING = Scoring(Alphabet.DNA, Identity(2, -3), 7, 2)
_PROBES, _PROBE_LENGTH = 4, 120
_LONGEST_SEARCHED = 10_000_000
_CLEAR_LEAD = 12


def is_poor(alignment: Alignment) -> bool:
    path = alignment.path
    return (
        path is None
        or path.matches < 0.8 * min(len(alignment.query), len(alignment.target))
        or 10 * path.gap_opens > path.matches
    )


def on_opposite_strands(a: str, b: str) -> bool:
    """Looks for a few pieces of the shorter one in both strands of the longer."""
    short, long = sorted((a, b), key=len)
    if len(long) > _LONGEST_SEARCHED:
        return False
    step = max(_PROBE_LENGTH, len(short) // _PROBES)
    probes = [short[start : start + _PROBE_LENGTH] for start in range(0, len(short), step)][:_PROBES]
    pairing = Grid([SequenceBlock(probes, probes)], SequenceBlock([""], [long]))

    def total(strand: Strand) -> float:
        blocks = align_all(
            pairing, Problem(Mode.LOCAL, _SCORING, strand=strand), Selection(score_only=True), Resources()
        )
        return sum(
            alignment.score for block in blocks if not isinstance(block, Progress) for alignment in block
        )

    forward = total(Strand.FORWARD)
    return total(Strand.REVERSE) - forward >= max(_CLEAR_LEAD, forward / 2)
