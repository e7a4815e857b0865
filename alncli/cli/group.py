"""The top-level command, which loads a subcommand only when it is used."""

from importlib import import_module

import click

from alncli import __version__

_MODULE_OF = {
    "global": "global_",
    "local": "local",
    "fitting": "fitting",
    "edit-distance": "edit_distance",
    "lcs": "lcs",
    "hamming": "hamming",
    "score": "score",
    "multiple": "multiple",
    "info": "info",
    "completion": "completion",
}


class _LazyGroup(click.Group):
    def list_commands(self, ctx: click.Context) -> list[str]:
        return list(_MODULE_OF)

    def get_command(self, ctx: click.Context, cmd_name: str) -> click.Command | None:
        if cmd_name not in _MODULE_OF:
            return None
        command: click.Command = import_module(f"alncli.cli.commands.{_MODULE_OF[cmd_name]}").command
        return command


@click.group(
    cls=_LazyGroup, context_settings={"help_option_names": ["-h", "--help"], "max_content_width": 100}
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
