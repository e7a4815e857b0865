from typing import Any

from alncli.cli import options
from alncli.cli.declaring import aln_command


@aln_command(
    "score",
    options.PAIR,
    options.READING,
    options.SCORING,
    options.FREE_ENDS,
    options.REPORTING,
    options.WRITING,
    epilog=options.SCORING_HELP,
)
def command(**given: Any) -> None:
    """Score an alignment that you wrote, beside the optimum.

    Give its two rows with -s, or a file of aligned FASTA. Gaps are -, _ or a full stop; put -- before
    rows that start with -. For more than two rows, the result is the sum over all pairs of rows.
    """
    from alncli.cli.scoring import score_alignment

    score_alignment(given)
