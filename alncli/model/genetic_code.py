"""NCBI's genetic codes, from Biopython, and the translation of DNA.

A codon with IUPAC codes gives the amino acid that all of its readings give, or else X. A stop gives *.
"""

import re
from functools import cache
from itertools import product

from alncli.errors import UsageError
from alncli.model.alphabet import BASES_OF, STANDARD_CODE, as_dna

# A codon is looked up as one byte, with three digits in base 6. The last digit stands for any other letter.
_DIGITS = "ACGTN?"
_DIGIT_OF = bytes(_DIGITS.find(as_dna(chr(byte))) % len(_DIGITS) for byte in range(256))


class GeneticCode:
    def __init__(self, number: int) -> None:
        from Bio.Data.CodonTable import unambiguous_dna_by_id as tables

        if number not in tables:
            raise UsageError(f"there is no genetic code {number}; NCBI's are {', '.join(map(str, tables))}")
        table = tables[number]
        self.number = number
        self.start_codons = frozenset(table.start_codons)
        # In a few codes a codon is a stop only at a gene's end, so the amino acid wins.
        self._amino_acids: dict[str, str] = dict.fromkeys(table.stop_codons, "*") | table.forward_table
        codons = map("".join, product(_DIGITS, repeat=3))
        letters = "".join("?" if "?" in codon else self.amino_acid(codon) for codon in codons)
        self._by_byte = letters.encode().ljust(256)

    def amino_acid(self, codon: str) -> str:
        if codon not in self._amino_acids:
            readings = product(*(BASES_OF.get(letter, "ACGT") for letter in as_dna(codon)))
            found = {self._amino_acids["".join(reading)] for reading in readings}
            self._amino_acids[codon] = found.pop() if len(found) == 1 else "X"
        return self._amino_acids[codon]

    def translate(self, bases: str) -> str:
        """Of the whole codons, from the first base on. The bases are upper case."""
        count = len(bases) // 3
        digits = bases[: 3 * count].encode("ascii").translate(_DIGIT_OF)
        # Each byte of a large integer is a codon, so that no loop runs in Python.
        first, second, third = (int.from_bytes(digits[place::3], "big") for place in range(3))
        codons = (36 * first + 6 * second + third).to_bytes(count, "big")
        protein = codons.translate(self._by_byte).decode()
        if "?" not in protein:
            return protein
        return re.sub(r"\?", lambda mark: self.amino_acid(bases[3 * mark.start() : 3 * mark.end()]), protein)


@cache
def genetic_code(number: int = STANDARD_CODE) -> GeneticCode:
    return GeneticCode(number)
