from typing import Any

from alncli.cli import options


@options.pairwise_command(
    "fitting",
    options.SCORING,
    options.AMBIGUOUS,
    options.STRAND,
    options.HITS,
    options.MIN_SCORE,
    options.SEEING,
    epilog=options.SCORING_HELP,
)
def command(**given: Any) -> None:
    """Align all of A with the part of B where it fits best.

    Use it to place a gene, a read or a primer in a longer sequence. What lies outside that part of B is free.
    """
    from alncli.cli.pairwise import align_by_score

    align_by_score("fitting", given)
