"""The commands and their help. Each imports what it runs only when it runs, which keeps the help quick."""

import click

from alncli.cli.parameters import RequestCommand, SectionedCommand
from alncli.model.commands import Command

SCORING_HELP = """A gap of k letters costs open + (k-1) * extend, so BLAST's 11/1 is 12/1 here. Penalties
take either sign, and decimals are exact. The defaults are: for DNA, match 2, mismatch -3, gap open 7,
extend 2; for protein, BLOSUM62, gap open 12, extend 1; for text, match 1, mismatch -1, gap 1. They are
BLAST's, but blastp scores X, B and Z otherwise; --preset blast follows it there too."""

_TAKING_REQUESTS = (
    RequestCommand(
        Command.GLOBAL,
        """Align all of A with all of B (Needleman-Wunsch).

        Gaps at the ends cost as much as any other, unless --free-ends says otherwise. Given two files,
        every record of A meets every record of B; given one, every pair of its records is aligned.
        """,
        examples=("a.fa b.fa", "a.fa b.fa --strand both --circular", "family.fa -f matrix"),
        epilog=SCORING_HELP,
    ),
    RequestCommand(
        Command.LOCAL,
        """Align the best-matching parts of A and B (Smith-Waterman).

        The score is never below zero; if no pair of letters scores above zero, the alignment is empty.
        """,
        examples=(
            "a.fa b.fa",
            "protein.fa family.fa --top 5 -f blast",
            "protein.fa genome.fa --translate --hits 3",
        ),
        epilog=SCORING_HELP,
    ),
    RequestCommand(
        Command.FITTING,
        """Align all of A with the part of B where it fits best.

        Use it to place a gene, a read or a primer in a longer sequence. What lies outside that part of B is
        free.
        """,
        examples=(
            "a.fa genome.fa --strand both",
            "seq:ATGGTGCATCTGACTCCTGA genome.fa --hits all --min-score 30 -f bed",
        ),
        epilog=SCORING_HELP,
    ),
    RequestCommand(
        Command.SPLICED,
        """Align transcripts with genomic DNA, across introns.

        It finds the best local alignment under a model of splice signals, with either strand of the
        transcript and of the gene. A poly-A tail is left out. Give the gene's region, as in
        genome.fa:chr11:5200000-5300000, since the time grows with the target's length.
        """,
        examples=("cdna.fa genome.fa", "cdna.fa genome.fa:19001-22000 -o gene.gff3"),
        inputs="TRANSCRIPTS GENOME",
    ),
    RequestCommand(
        Command.MUTATIONS,
        """List how each sample differs from a reference.

        It takes consensus genomes, plasmids, amplicons and Sanger traces, on either strand. Runs of N and
        uncovered ends count as missing. A GenBank, EMBL or SnapGene reference, or --annotation, adds genes
        and amino-acid changes.
        """,
        examples=(
            "samples.fa reference.gb",
            "samples.fa reference.gb --per-sample -f tsv",
            "samples.fa reference.gb -o changes.vcf",
        ),
        inputs="SAMPLES REFERENCE",
    ),
    RequestCommand(
        Command.EDIT_DISTANCE,
        """Count the fewest edits that turn A into B (Levenshtein).

        An edit inserts, deletes or substitutes one letter. Strings given with -s are compared as text,
        exactly as typed, unless --alphabet says otherwise.
        """,
        examples=(
            "-s kitten sitting",
            "primers.fa genome.fa --mode fitting --max-distance 2 --strand both -f tsv",
        ),
    ),
    RequestCommand(
        Command.LCS,
        """Find a longest common subsequence of A and B.

        Its letters are in both sequences in the same order, though not always side by side. The score is
        its length. Strings given with -s are compared as text.
        """,
        examples=("-s ATGTTATA ATCGTCC", "old.txt new.txt --unit line"),
    ),
    RequestCommand(
        Command.HAMMING,
        """Count the positions at which A and B differ.

        They must be equally long. Strings given with -s are compared as text.
        """,
        examples=("-s karolin kathrin", "primers.fa --max-distance 5 -f tsv"),
    ),
    RequestCommand(
        Command.SCORE,
        """Score an alignment that you wrote, beside the optimum.

        Give its two rows with -s, or a file of an alignment. Gaps are -, _ or a full stop; put -- before
        rows that start with -. For more than two rows, the result is the sum over all pairs of rows.
        """,
        examples=("-s GA-TTACA GATTTACA", "aligned.fa --gap-open 10 --gap-extend 1"),
        epilog=SCORING_HELP,
    ),
    RequestCommand(
        Command.MULTIPLE,
        """Align a family of DNA or protein sequences.

        Every record of every file becomes a row, in input order. Unlike the pairwise commands, this is a
        heuristic: it seeks the columns most likely to be right, and promises no optimal score.
        """,
        examples=(
            "family.fa",
            "family.fa -o family.aln --tree family.nwk",
            "b.fa --add a.fa --keep-length -f fasta",
        ),
        inputs="FILE...",
    ),
    RequestCommand(
        Command.VIEW,
        """Show a multiple alignment, or convert it to another format.

        It reads aligned FASTA, Clustal, Stockholm, PHYLIP, NEXUS and MSF, and changes no column and no
        letter's case.
        """,
        examples=("aligned.fa --range 2-6", "aligned.fa -o aligned.phy", "aligned.fa -o aligned.html"),
        inputs="ALIGNMENT",
    ),
)


@click.command(cls=SectionedCommand)
def info() -> None:
    """Show the version, vector back ends, matrices and limits.

    The fastest back end that the processor can run is chosen, unless ALN_BACKEND names another.
    """
    from textwrap import fill

    from alncli.cli.output import write
    from alncli.run.info import facts

    labelled = facts()
    indent = max(map(len, labelled)) + 2
    write(
        fill(value, 100, initial_indent=label.ljust(indent), subsequent_indent=" " * indent) + "\n"
        for label, value in labelled.items()
    )


@click.command(cls=SectionedCommand)
@click.argument("shell", type=click.Choice(("bash", "zsh", "fish")))
def completion(shell: str) -> None:
    """Print the script that completes aln's commands and options.

    Load it from your shell's start-up file:

    \b
    eval "$(aln completion bash)"
    eval "$(aln completion zsh)"
    aln completion fish | source
    """
    from click.shell_completion import BashComplete, FishComplete, ZshComplete

    from alncli.cli.output import write

    completer = {"bash": BashComplete, "zsh": ZshComplete, "fish": FishComplete}[shell]
    write([completer(click.get_current_context().find_root().command, {}, "aln", "_ALN_COMPLETE").source()])


@click.command(cls=SectionedCommand)
@click.argument("command", required=False)
def man(command: str | None) -> None:
    """Show the manual, or one command's page of it.

    \b
    aln man
    aln man local

    Plain 'man aln' finds the pages only while the environment that holds aln is active.
    """
    from alncli.cli.manual import show_page

    names = [str(each.name) for each in COMMANDS]
    if command is not None and command not in names:
        raise click.BadParameter(f"choose from {', '.join(names)}", param_hint="COMMAND")
    show_page("aln" if command is None else f"aln-{command}")


COMMANDS = (*_TAKING_REQUESTS, info, man, completion)
