"""Runs multiple aligners on BAliBASE, one process and one thread a family, and prints a Markdown table.

aln's parameters were fitted on the first, third, fifth, ... family in name order; the others are held out.
"""

import shlex
import subprocess
import sys
import time
from pathlib import Path
from statistics import fmean
from typing import NamedTuple

import click

from benchmarks.multiple.scorer import Accuracy, accuracy

_ALN = f"{shlex.quote(sys.executable)} -m alncli multiple --threads 1 --format fasta"
COMMANDS = {
    "aln": _ALN,
    "aln-fast": f"{_ALN} --method fast",
    "clustalo": "clustalo --threads 1 --infile",
    "kalign": "kalign --nthreads 1 --format fasta --input",
    "mafft": "mafft --quiet --anysymbol",
    "linsi": "mafft --quiet --anysymbol --localpair --maxiterate 1000",
}
# L-INS-i takes ten times as long as any other.
DEFAULT_ALIGNERS = ("aln", "aln-fast", "clustalo", "kalign", "mafft")


class Run(NamedTuple):
    accuracy: Accuracy
    seconds: float


def read_rows(text: str) -> dict[str, str]:
    records = (record.partition("\n") for record in ("\n" + text).split("\n>")[1:])
    return {title.split()[0]: "".join(lines.split()) for title, _, lines in records}


def run(aligner: str, family: Path) -> Run:
    command = [*shlex.split(COMMANDS[aligner]), str(family)]
    started = time.perf_counter()
    try:
        ran = subprocess.run(command, stdin=subprocess.DEVNULL, capture_output=True, text=True, check=True)
    except (OSError, subprocess.CalledProcessError) as error:
        raise click.ClickException(f"{aligner} failed on {family.name}: {error}") from None
    seconds = time.perf_counter() - started
    reference = read_rows((family.parents[1] / "ref" / family.name).read_text())
    return Run(accuracy(read_rows(ran.stdout), reference), seconds)


def table_row(aligner: str, runs: list[Run]) -> str:
    means = [
        f"{fmean(values):.3f}"
        for part in (runs, runs[0::2], runs[1::2])
        for values in zip(*(run.accuracy for run in part), strict=True)
    ]
    return f"| {aligner} | {' | '.join(means)} | {sum(run.seconds for run in runs):.0f} |"


def print_table(runs: dict[str, list[Run]]) -> None:
    click.echo("| aligner | SP | TC | SP, fitted | TC, fitted | SP, held out | TC, held out | seconds |")
    click.echo("|---" + "|--:" * 7 + "|")
    for aligner, own in runs.items():
        click.echo(table_row(aligner, own))


@click.command(help=__doc__)
@click.argument("aligners", nargs=-1, type=click.Choice(list(COMMANDS)))
@click.option(
    "--data",
    required=True,
    type=click.Path(exists=True, file_okay=False, path_type=Path),
    help="A folder with balibase/in/*.fa, and their references under the same names in balibase/ref.",
)
def main(aligners: tuple[str, ...], data: Path) -> None:
    families = sorted((data / "balibase" / "in").glob("*.fa"))
    if not families:
        raise click.ClickException(f"{data} has no balibase/in/*.fa")
    runs: dict[str, list[Run]] = {aligner: [] for aligner in aligners or DEFAULT_ALIGNERS}
    # Taking turns spreads a machine's moods evenly over the aligners.
    for family in families:
        for aligner, own in runs.items():
            own.append(run(aligner, family))
    print_table(runs)


if __name__ == "__main__":
    main()
