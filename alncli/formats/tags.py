"""The optional fields that SAM and PAF share."""

from alncli.model.alignment import Alignment
from alncli.model.text import plain_number

_LARGEST = 2**31 - 1


def score_tags(alignment: Alignment) -> list[str]:
    """AS must be a 32-bit whole number for which more is better. Any other score is also given exactly."""
    score = -alignment.score if alignment.is_distance else alignment.score
    stored = max(-_LARGEST, min(_LARGEST, round(score)))
    return [f"AS:i:{stored}"] + [f"as:Z:{plain_number(score)}"] * (stored != score)


def primary_of(alignments: list[Alignment]) -> Alignment | None:
    """The first of the best."""
    return max(alignments, key=lambda found: -found.score if found.is_distance else found.score, default=None)
