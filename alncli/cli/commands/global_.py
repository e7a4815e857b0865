from typing import Any

from alncli.cli import options


@options.aln_command(
    "global",
    options.PAIR,
    options.READING,
    options.PAIRING,
    options.SCORING,
    options.FREE_ENDS,
    options.CHOOSING,
    options.MIN_SCORE,
    options.REPORTING,
    options.WRITING,
    options.RUNNING,
    epilog=options.SCORING_HELP,
)
def command(**given: Any) -> None:
    """Align all of A with all of B (Needleman-Wunsch).

    Gaps at the ends cost as much as any other, unless --free-ends says otherwise. Given two files, every
    record of A meets every record of B; given one, every pair of its records is aligned.
    """
    from alncli.cli.pairwise import align_by_score

    align_by_score("global", given)
