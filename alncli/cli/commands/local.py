from typing import Any

from alncli.cli import options


@options.pairwise_command(
    "local",
    options.SCORING,
    options.AMBIGUOUS,
    options.STRAND,
    options.HITS,
    options.MIN_SCORE,
    options.MAX_EVALUE,
    options.SEEING,
    epilog=options.SCORING_HELP,
)
def command(**given: Any) -> None:
    """Align the best-matching parts of A and B (Smith-Waterman).

    The score is never below zero; if no pair of letters scores above zero, the alignment is empty.
    """
    from alncli.cli.pairwise import align_by_score

    align_by_score("local", given)
