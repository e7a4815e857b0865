from typing import Any

import click

from alncli.cli import options
from alncli.cli.declaring import aln_command, choice, files, option, section
from alncli.formats.multiple import FORMATS

_METHOD = section(
    "Aligning",
    choice(
        "--method",
        ("auto", "accurate", "fast"),
        "accurate weighs every pair of sequences; fast joins profiles along a tree of shared words. "
        "auto takes fast for large families: beyond about 200 sequences of 300 letters.",
        default="auto",
        show_default=True,
    ),
)

_REPORTING = section(
    "Output",
    choice(
        "-f --format format_name", FORMATS, "Output format. [default: by the extension of -o, else pretty]"
    ),
    option(
        "--tree",
        "Write the guide tree to this file, as Newick.",
        metavar="FILE",
        type=click.Path(readable=False),
    ),
)


@aln_command(
    "multiple",
    files("FILE..."),
    options.READING,
    _METHOD,
    _REPORTING,
    options.WRITING,
    options.RUNNING,
)
def command(**given: Any) -> None:
    """Align a family of DNA or protein sequences.

    Every record of every file becomes a row, in input order. Unlike the pairwise commands, this is a
    heuristic: it seeks the columns most likely to be right, and promises no optimal score.
    """
    from alncli.cli.multiple import align_family

    align_family(given)
