from typing import Any

from alncli.cli import options

EDITS = options.section(
    "Scoring",
    options.choice(
        "--mode",
        ("global", "fitting", "prefix"),
        "Turn A into all of B, into its closest substring, or into its closest prefix.",
        default="global",
        show_default=True,
    ),
)


@options.aln_command(
    "edit-distance",
    options.PAIR,
    options.READING,
    options.PAIRING,
    EDITS,
    options.CHOOSING,
    options.MAX_DISTANCE,
    options.REPORTING,
    options.WRITING,
    options.RUNNING,
)
def command(**given: Any) -> None:
    """Count the fewest edits that turn A into B (Levenshtein).

    An edit inserts, deletes or substitutes one letter. Strings given with -s are compared as text,
    exactly as typed, unless --alphabet says otherwise.
    """
    from alncli.cli.pairwise import align_by_edits

    align_by_edits(given)
