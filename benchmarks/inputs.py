"""The sequences of each job: cut from a folder of public data, or generated from a seed to resemble it."""

import random
from collections.abc import Callable
from pathlib import Path

Sides = tuple[list[str], list[str]]

_AMINO_ACIDS = "ARNDCQEGHILKMFPSTWYV"
_AMINO_WEIGHTS = (83, 55, 41, 55, 14, 39, 67, 71, 23, 59, 97, 58, 24, 39, 47, 66, 53, 11, 29, 69)
# Short jobs are repeated until they outlast the noise.
_REPEATS = {"mito": 5, "near-identical": 20}


def read_fasta(path: Path) -> list[tuple[str, str]]:
    records = (record.partition("\n") for record in ("\n" + path.read_text()).split("\n>")[1:])
    return [(title.split()[0], letters.replace("\n", "").upper()) for title, _, letters in records]


def write_inputs(name: str, data: Path | None, folder: Path) -> tuple[Path, Path]:
    paths = folder / f"{name}.a.fa", folder / f"{name}.b.fa"
    if not paths[1].exists():
        for path, prefix, sequences in zip(paths, "qt", _Sets(data, name).sides(), strict=True):
            records = enumerate(sequences * _REPEATS.get(name, 1))
            path.write_text("".join(f">{prefix}{index}\n{letters}\n" for index, letters in records))
    return paths


class _Sets:
    def __init__(self, data: Path | None, name: str) -> None:
        self._data, self._name, self._random = data, name, random.Random(name)

    def sides(self) -> Sides:
        makers: dict[str, Callable[[], Sides]] = {
            "search": lambda: self._proteins(None),
            "proteins": lambda: self._proteins(300),
            "reads": self._reads,
            "mito": lambda: self._pair("MT-human.fa", "MT-orang.fa", 16_500, 0.17),
            "pylori": lambda: self._pair(
                "H_pylori26695_Bslice.fasta", "H_pyloriJ99_Bslice.fasta", 70_000, 0.13
            ),
            "near-identical": self._near_identical,
            "1M-1": lambda: self._pair("chr1M_99.fasta", "chr1M.fasta", 1_000_000, 0.01),
            "1M-10": lambda: self._pair("chr1M_90.fasta", "chr1M.fasta", 1_000_000, 0.1),
            "ont": lambda: self._pair("ont_a.fasta", "ont_b.fasta", 500_000, 0.08),
            "primers": lambda: self._pieces(2000, 24, 0.05),
            "genes": lambda: self._pieces(20, 1000, 0.1),
        }
        return makers[self._name]()

    def _genome(self, file: str = "chr1M.fasta", length: int = 1_000_000) -> str:
        if self._data:
            return read_fasta(self._data / "genomes" / file)[0][1]
        return "".join(self._random.choices("ACGT", k=length))

    def _mutated(self, letters: str, rate: float) -> str:
        """Substitutions, insertions and deletions of one letter, in equal parts."""
        pieces, start = [], 0
        while (at := start + int(self._random.expovariate(rate))) < len(letters):
            other = self._random.choice("ACGT".replace(letters[at], ""))
            pieces += letters[start:at], self._random.choice((other, letters[at] + other, ""))
            start = at + 1
        return "".join([*pieces, letters[start:]])

    def _pair(self, a_file: str, b_file: str, length: int, rate: float) -> Sides:
        b = self._genome(b_file, length)
        return [self._genome(a_file) if self._data else self._mutated(b, rate)], [b]

    def _windows(self, genome: str, count: int, length: int) -> list[str]:
        starts = (self._random.randrange(len(genome) - length) for _ in range(count))
        return [genome[start : start + length] for start in starts]

    def _reads(self) -> Sides:
        windows = self._windows(self._genome(), 200_000, 150)
        return [self._mutated(window, 0.04) for window in windows], windows

    def _near_identical(self) -> Sides:
        b = self._genome()[:185_000]
        return [self._mutated(b, 300 / len(b))], [b]

    def _pieces(self, count: int, length: int, rate: float) -> Sides:
        genome = self._genome()
        return [self._mutated(window, rate) for window in self._windows(genome, count, length)], [genome]

    def _proteins(self, most_targets: int | None) -> Sides:
        queries = self._protein_file("mmseqs_query500.fasta", 100, 360)[:100]
        return queries, self._protein_file("proteome_938293.faa", 2100, 260)[:most_targets]

    def _protein_file(self, file: str, count: int, median_length: int) -> list[str]:
        if self._data:
            # pyopal takes no stop codons.
            return [letters.rstrip("*") for _, letters in read_fasta(self._data / "proteins" / file)]
        lengths = (20 + int(median_length * self._random.lognormvariate(0, 0.65)) for _ in range(count))
        return ["".join(self._random.choices(_AMINO_ACIDS, _AMINO_WEIGHTS, k=length)) for length in lengths]
