from typing import Any

from alncli.cli import options


@options.pairwise_command("hamming", options.AMBIGUOUS, options.STRAND, options.MAX_DISTANCE)
def command(**given: Any) -> None:
    """Count the positions at which A and B differ.

    They must be equally long. Strings given with -s are compared as text.
    """
    from alncli.cli.pairwise import align_by_edits

    align_by_edits("hamming", given)
