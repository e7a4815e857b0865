from typing import Any

from alncli.cli import options
from alncli.cli.declaring import choice, option, section
from alncli.cli.types import Exact

EDITS = section(
    "Scoring",
    choice(
        "--mode",
        ("global", "fitting", "prefix"),
        "Turn A into all of B, into its closest substring, or into its closest prefix.",
        default="global",
        show_default=True,
    ),
    option("--insert-cost", "Cost of inserting a letter of B. [default: 1]", type=Exact()),
    option("--delete-cost", "Cost of deleting a letter of A. [default: 1]", type=Exact()),
    option("--substitute-cost", "Cost of replacing a letter. [default: 1]", type=Exact()),
    option(
        "--costs",
        "A matrix of costs, with a - row for insertions and a - column for deletions.",
        metavar="FILE",
    ),
)


@options.pairwise_command(
    "edit-distance",
    EDITS,
    options.AMBIGUOUS,
    options.STRAND,
    options.HITS,
    options.MAX_DISTANCE,
    options.SEEING,
)
def command(**given: Any) -> None:
    """Count the fewest edits that turn A into B (Levenshtein).

    An edit inserts, deletes or substitutes one letter. Strings given with -s are compared as text,
    exactly as typed, unless --alphabet says otherwise.
    """
    from alncli.cli.pairwise import align_by_edits

    align_by_edits("edit-distance", given)
