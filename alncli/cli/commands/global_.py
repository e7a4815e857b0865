from typing import Any

from alncli.cli import options


@options.pairwise_command(
    "global",
    options.SCORING,
    options.AMBIGUOUS,
    options.FREE_ENDS,
    options.STRAND,
    options.MIN_SCORE,
    options.SEEING,
    epilog=options.SCORING_HELP,
)
def command(**given: Any) -> None:
    """Align all of A with all of B (Needleman-Wunsch).

    Gaps at the ends cost as much as any other, unless --free-ends says otherwise. Given two files, every
    record of A meets every record of B; given one, every pair of its records is aligned.
    """
    from alncli.cli.pairwise import align_by_score

    align_by_score("global", given)
