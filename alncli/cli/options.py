"""The options that commands share, declared once and grouped as the help shows them."""

from collections.abc import Callable

import click

from alncli.cli.declaring import aln_command, choice, count, files, flag, option, section
from alncli.cli.types import Exact, Shard, Size, WholeOrAll
from alncli.formats import FORMATS
from alncli.model.input_formats import INPUT_FORMATS

PAIR = files("A [B]")

READING = section(
    "Input",
    flag("-s --strings", "The arguments are the sequences themselves. seq:ACGT does this for one of them."),
    choice(
        "--alphabet",
        ("auto", "dna", "protein", "text"),
        "What the letters are.",
        default="auto",
        show_default=True,
    ),
    choice(
        "--input-format",
        INPUT_FORMATS,
        "Read the files as this, whatever they look like.",
    ),
    flag("--lines", "Each line of a plain-text file is a record."),
)

PAIRING = section(
    "Input",
    flag("--paired", "Align record i of A with record i of B; with one file, records 1+2, 3+4 and so on."),
    flag("-i --ignore-case", "In text, a capital equals its small letter."),
)

UNITS = section(
    "Input",
    choice(
        "--unit",
        ("char", "word", "line"),
        "Align a text's characters, words or lines.",
        default="char",
        show_default=True,
    ),
)

AMBIGUOUS = section("Scoring", flag("--ambiguous", "An IUPAC code matches each base that it stands for."))

SCORING = section(
    "Scoring",
    option("--match", "Score for two equal letters, in place of a matrix.", type=Exact(least=0)),
    option("--mismatch", "Penalty for two different letters, in place of a matrix.", type=Exact()),
    option(
        "--matrix",
        "A substitution matrix: one that 'aln info' lists, or a file in NCBI format.",
        metavar="NAME|FILE",
    ),
    option("--gap", "Penalty for each letter of a gap (linear gaps).", type=Exact()),
    option("--gap-open", "Penalty for the first letter of a gap.", type=Exact()),
    option("--gap-extend", "Penalty for each further letter of a gap.", type=Exact()),
    choice("--preset", ("emboss",), "The scoring of EMBOSS needle and water. Other options override it."),
)

SCORING_HELP = """A gap of k letters costs open + (k-1) * extend, so BLAST's 11/1 is 12/1 here. Penalties
take either sign, and decimals are exact. The defaults are BLAST's: for DNA, match 2, mismatch -3, gap
open 7, extend 2; for protein, BLOSUM62, gap open 12, extend 1. For text they are match 1, mismatch -1,
gap 1."""

FREE_ENDS = section(
    "Scoring",
    option(
        "--free-ends",
        "Ends that may hang over at no cost: all, none, or any of a-start,a-end,b-start,b-end.",
        metavar="ENDS",
    ),
)

CHOOSING = section(
    "Choosing results",
    flag("--score-only", "Give the result's number alone, without the alignment."),
    count("--top", "Keep the N best targets of each query, best first."),
    option(
        "--min-identity", "Drop alignments below this per cent identity.", type=Exact(0, 100), metavar="P"
    ),
)

STRAND = section(
    "Choosing results",
    choice(
        "--strand",
        ("forward", "reverse", "both"),
        "DNA: align A, its reverse complement, or the better. [default: forward]",
    ),
)

HITS = section(
    "Choosing results",
    option(
        "--hits",
        "The best N hits in each target that do not overlap there, best first. 'all' needs a threshold.",
        type=WholeOrAll(1),
        metavar="N|all",
    ),
)

MAX_EVALUE = section(
    "Choosing results",
    option(
        "--max-evalue",
        "Drop results that chance would give more often than this.",
        type=Exact(0),
        metavar="E",
    ),
)

MIN_SCORE = section(
    "Choosing results", option("--min-score", "Drop results that score less.", type=Exact(), metavar="X")
)

MAX_DISTANCE = section(
    "Choosing results",
    option("--max-distance", "Drop results that are further apart.", type=Exact(0), metavar="K"),
)

WRITING = section(
    "Output",
    option(
        "-o --output",
        "Write to this file, which appears only when it is complete.",
        metavar="FILE",
        type=click.Path(readable=False),
    ),
    choice(
        "--color",
        ("auto", "always", "never"),
        "Colour; auto means on a terminal, unless NO_COLOR is set.",
        default="auto",
    ),
    count("--width", "Width of the pretty format. [default: the terminal's, else 80]", least=20, most=10**9),
)

REPORTING = section(
    "Output",
    choice(
        "-f --format format_name", FORMATS, "Output format. [default: by the extension of -o, else pretty]"
    ),
    option("--columns", "The columns of tabular output, in order; 'aln info' lists them.", metavar="A,B,..."),
    flag("--no-header", "Leave out the header."),
    count(
        "--context", "In the pretty format, fold identical stretches down to N columns on each side.", least=0
    ),
)

RUNNING = section(
    "Running",
    count("-t --threads", "Threads to use. [default: the cores that this process may use]", most=1024),
    option(
        "--max-memory",
        "Bound on the working tables of all threads.",
        type=Size(),
        default="1G",
        show_default=True,
    ),
    flag("-v --verbose", "Say on standard error which methods ran, and for how long."),
)

SHARD = section(
    "Running",
    option(
        "--shard",
        "Do the K-th of N parts of the job. Joined in order, the parts are the whole.",
        type=Shard(),
        metavar="K/N",
    ),
)

SEEING = section(
    "Seeing how it works",
    flag("--table", "Show the table, with its pointers and the path; with -f tsv, its numbers alone."),
    flag("--script", "List the edits that turn A into B, each with the string after it."),
    option(
        "--optimal",
        "List up to N of the equally good alignments, the usual one first.",
        type=WholeOrAll(1),
        metavar="N|all",
    ),
    flag("--count", "Count the equally good alignments."),
    choice(
        "--method",
        ("auto", "table", "hirschberg", "banded", "four-russians"),
        "Use a textbook algorithm in plain Python, and report the cells that it computed.",
        default="auto",
    ),
    option(
        "--plot",
        "Draw a dot plot with the alignment's path.",
        metavar="FILE.svg",
        type=click.Path(readable=False),
    ),
)


def pairwise_command(
    name: str, *own: list[click.Parameter], epilog: str | None = None
) -> Callable[[Callable[..., None]], click.Command]:
    return aln_command(
        name, PAIR, READING, PAIRING, UNITS, *own, CHOOSING, REPORTING, WRITING, RUNNING, SHARD, epilog=epilog
    )
