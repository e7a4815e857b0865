from typing import Any

from alncli.cli import options


@options.pairwise_command("lcs", options.MIN_SCORE, options.SEEING)
def command(**given: Any) -> None:
    """Find a longest common subsequence of A and B.

    Its letters are in both sequences in the same order, though not always side by side. The score is its
    length. Strings given with -s are compared as text.
    """
    from alncli.cli.pairwise import align_by_matches

    align_by_matches(given)
