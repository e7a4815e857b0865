"""The top-level command."""

import click

from alncli import __version__
from alncli.cli.commands import COMMANDS


class _Group(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return [str(command.name) for command in COMMANDS]

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        return next((command for command in COMMANDS if command.name == cmd_name), None)


@click.group(
    cls=_Group,
    context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100},
)
@click.version_option(__version__, "-V", "--version", message="aln %(version)s")
def aln() -> None:
    """Align DNA, protein or text, exactly.

    A is the query and B the target: files (FASTA, FASTQ, GenBank, EMBL, Swiss-Prot or plain text,
    compressed or not), - for standard input, or with -s the sequences themselves.

    \b
    aln global a.fa b.fa
    aln local query.fa proteome.fa --top 5 -f tsv
    aln edit-distance -s kitten sitting
    """
