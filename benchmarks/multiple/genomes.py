"""The sets of long, similar genomes, and how well an alignment of them agrees with itself."""

import lzma
from collections.abc import Collection
from math import comb
from pathlib import Path
from random import Random

from benchmarks.multiple.scorer import read_rows

# A file, and how many of its genomes are taken.
_VIRAL = {"sars-cov-2": ("sars_cov_2_genomes.fa.xz", 20), "hiv-1": ("hiv1.fa.xz", 50)}
GENOME_SETS = (*_VIRAL, "200-kbp")


def genomes(data: Path, name: str) -> dict[str, str]:
    if name in _VIRAL:
        file, count = _VIRAL[name]
        records = read_rows(lzma.decompress((data / "viral" / file).read_bytes()).decode())
        return {title: letters.replace("-", "").upper() for title, letters in list(records.items())[:count]}
    (chromosome,) = read_rows((data / "genomes" / "chr1M.fasta").read_text()).values()
    rng = Random(1)
    return {f"mutant{number}": _mutant(chromosome[300_000:500_000].upper(), rng) for number in range(5)}


def _mutant(genome: str, rng: Random) -> str:
    """With an edit in every 200 letters, a few runs of N, and ragged ends."""
    letters = list(genome)
    for _ in range(len(genome) // 200):
        at = rng.randrange(len(letters))
        size = 1 + int(rng.expovariate(0.2))
        kind = rng.random()
        if kind < 0.8:
            letters[at] = rng.choice("ACGT")
        elif kind < 0.9:
            del letters[at : at + size]
        else:
            letters[at:at] = rng.choices("ACGT", k=size)
    for _ in range(5):
        at = rng.randrange(len(letters) - 500)
        letters[at : at + 500] = "N" * 500
    return "".join(letters[rng.randrange(300) : -1 - rng.randrange(300)])


def agreeing_pairs(rows: Collection[str]) -> int:
    """The pairs of equal bases that share a column."""
    columns = ("".join(column).upper() for column in zip(*rows, strict=True))
    return sum(comb(column.count(base), 2) for column in columns for base in "ACGT")
