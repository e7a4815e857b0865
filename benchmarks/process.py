"""Times whole aln processes: start-up, two threads against one, and large inputs."""

import os
import random
import subprocess
import sys
import time
from collections.abc import Callable, Iterator
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

import click

from benchmarks.inputs import read_fasta, write_inputs
from benchmarks.jobs import JOBS

ALN = str(Path(sys.executable).with_name("aln"))
SAMPLES = Path(__file__).parents[1] / "sample_data"


def measure(*command: object) -> tuple[float, float]:
    """Seconds, and peak megabytes."""
    started = time.perf_counter()
    timed = ["/usr/bin/time", "-f", "%M", *map(str, command)]
    ran = subprocess.run(timed, stdout=subprocess.DEVNULL, stderr=subprocess.PIPE, text=True, check=True)
    return time.perf_counter() - started, int(ran.stderr.split()[-1]) / 1000


def in_turns(repeats: int, *commands: list[object]) -> list[tuple[float, ...]]:
    """The times of each command."""
    rounds = [[measure(*command)[0] for command in commands] for _ in range(repeats)]
    return list(zip(*rounds, strict=True))


def start_up(_folder: Path, _data: Path | None) -> Iterator[str]:
    yield "| command | ms | beside `python -c` | ms | ratio |\n|---|--:|---|--:|--:|"
    for shown, arguments, imports in (
        (
            "global hba.fa hbb.fa",
            ["global", SAMPLES / "hba.fa", SAMPLES / "hbb.fa"],
            "import Bio.SeqIO, click",
        ),
        ("edit-distance -s kitten sitting", ["edit-distance", "-s", "kitten", "sitting"], "import click"),
        ("--help", ["--help"], "import click"),
    ):
        ours, theirs = map(min, in_turns(15, [ALN, *arguments], [sys.executable, "-c", imports]))
        yield (
            f"| `aln {shown}` | {1000 * ours:.0f} | `{imports}` | {1000 * theirs:.0f} | {ours / theirs:.2f} |"
        )


def threads(folder: Path, data: Path | None) -> Iterator[str]:
    yield "| job | of 15 runs | one thread, s | two, s | ratio |\n|---|---|--:|--:|--:|"
    for job in (JOBS["search"], JOBS["proteins"]):
        command = [ALN, *job.arguments(), "-f", "tsv"]
        files, tiny = write_inputs(job.inputs, data, folder), [SAMPLES / "hba.fa"] * 2
        times = in_turns(15, [*command, *files, "-t", 1], [*command, *files, "-t", 2], [*command, *tiny])
        for name, pick in (("median", median), ("best", min)):
            one, two = (pick(own) - pick(times[-1]) for own in times[:2])
            yield f"| {job.name} | {name} | {one:.2f} | {two:.2f} | {one / two:.2f} |"


def large(folder: Path, _data: Path | None) -> Iterator[str]:
    yield "| input | command | s | peak MB |\n|---|---|--:|--:|"
    pair, reads = write_inputs("1M-1", None, folder), write_inputs("reads", None, folder)
    genome, rng = read_fasta(pair[1])[0][1], random.Random(0)
    chromosome, old, new = folder / "chromosome.fa", folder / "old.txt", folder / "new.txt"
    bases = bytes(b"ACGT"[byte % 4] for byte in range(256))
    with chromosome.open("wb") as file:
        file.write(b">chromosome\n")
        file.writelines(rng.randbytes(1_000_000).translate(bases) + b"\n" for _ in range(249))
        file.write(genome.encode() + b"\n")
    old.write_text("".join(f"line {number}\n" for number in range(200_000)))
    new.write_text("".join(f"line {number * (rng.random() < 0.98)}\n" for number in range(200_000)))
    gene, primer = f"seq:{genome[5000:5250]}", f"seq:{genome[5000:5024]}"
    runs = [
        ("250 bp in 250 Mbp", "local", gene, chromosome),
        ("250 bp in 250 Mbp", "fitting", gene, chromosome),
        ("24 bp in 250 Mbp", "edit-distance --mode fitting --max-distance 3 --hits all", primer, chromosome),
        ("1 Mbp, twice", "hamming", pair[1], pair[1]),
        ("1 Mbp, 1% apart", "lcs", *pair),
        ("1 Mbp, 1% apart", "global --max-memory 300M", *pair),
        *(
            ("1 Mbp, 1% apart", f"edit-distance -f {name}", *pair)
            for name in ("pretty", "fasta", "emboss", "html")
        ),
        *(
            ("200,000 pairs of 150 bp", f"global --paired -f {name}", *reads)
            for name in ("csv", "json", "paf", "sam")
        ),
        ("200,000 lines, 2% apart", "edit-distance --unit line", old, new),
    ]
    for inputs, command, *files in runs:
        seconds, megabytes = measure(ALN, *command.split(), *files, "-t", 1)
        yield f"| {inputs} | `{command}` | {seconds:.1f} | {megabytes:.0f} |"


TABLES: dict[str, Callable[[Path, Path | None], Iterator[str]]] = {
    "start-up": start_up,
    "threads": threads,
    "large": large,
}


@click.command(help=__doc__)
@click.argument("tables", nargs=-1, type=click.Choice(list(TABLES)))
@click.option(
    "--data", type=click.Path(exists=True, path_type=Path), help="Public data, in place of generated."
)
def main(tables: tuple[str, ...], data: Path | None) -> None:
    os.environ.pop("PYTHONDONTWRITEBYTECODE", None)
    with TemporaryDirectory() as folder:
        for name in tables or TABLES:
            for line in (*TABLES[name](Path(folder), data), ""):
                click.echo(line)


if __name__ == "__main__":
    main()
