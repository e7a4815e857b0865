"""The alphabet of a run, told from the first letters of each input."""

import re
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from alncli.errors import DataError
from alncli.inputs.letters import ALPHABET_NAMES, DIGITS, GAPS, NUCLEOTIDES, SPACES, without_comments
from alncli.model.alphabet import Alphabet

DNA, PROTEIN, TEXT = Alphabet.DNA, Alphabet.PROTEIN, Alphabet.TEXT

SAMPLE_SIZE = 1 << 16
# Up to this many bases may as well be a peptide.
_SHORT = 20
# From this length on, nine bases in ten mean DNA, and any other letter among them is a fault to report.
_LONG = 50
_BASES = "ACGTUN"
_NOT_LETTERS = dict.fromkeys(map(ord, SPACES + DIGITS + GAPS + "\n"))


class Evidence(NamedTuple):
    label: str
    # What the input is when taken alone; None if it has no letters.
    best: Alphabet | None
    # What it can be read as when another input says so.
    possible: frozenset[Alphabet]
    # How many letters speak for `best`.
    weight: int


def guess_alphabet(strings: Iterable[str]) -> Alphabet:
    """The alphabet of strings, by the rules for `-s`."""
    return choose_alphabet(
        [weigh_text([text], f"sequence {number}") for number, text in enumerate(strings, 1)]
    )


def choose_alphabet(inputs: Sequence[Evidence]) -> Alphabet:
    ranked = sorted((side for side in inputs if side.best), key=lambda side: -side.weight)
    if not ranked:
        return DNA
    # The first alphabet that every input allows wins, in this order: those of long sequences, longest first;
    # text, if any input is no sequence; those of short sequences; protein.
    candidates = [side.best for side in ranked if side.best is not TEXT and side.weight > _SHORT]
    candidates += [TEXT for side in ranked if side.best is TEXT]
    for alphabet in (*candidates, *(side.best for side in ranked), PROTEIN):
        if alphabet and all(alphabet in side.possible for side in inputs):
            return alphabet
    raise _conflict(ranked)


def weigh_records(records: list[str], label: str) -> Evidence:
    """For a sequence file, which is never text."""
    letters = _sample(records).translate(_NOT_LETTERS).replace("*", "").upper()
    if not letters:
        return Evidence(label, None, frozenset({DNA, PROTEIN}), 0)
    bases = _count(letters, _BASES)
    if _count(letters, NUCLEOTIDES) == len(letters) or _is_surely_dna(bases, len(letters)):
        return Evidence(label, DNA, _readings_of_dna(bases, len(letters)), bases)
    return Evidence(label, PROTEIN, frozenset({PROTEIN}), len(letters))


def weigh_text(records: list[str], label: str) -> Evidence:
    """For plain text and strings, which can always be text."""
    written = _sample(records)
    text = without_comments(written)
    letters = text.translate(_NOT_LETTERS).replace("*", "")
    if not written.strip(GAPS + "\n"):
        return Evidence(label, None, frozenset(Alphabet), 0)
    bases = _count(letters.upper(), _BASES)
    is_iupac = letters.isascii() and _count(letters.upper(), NUCLEOTIDES) == len(letters)
    is_laid_out = _is_laid_out_as_sequence(text)
    is_spaced_dna = is_iupac and bases == len(letters) > 5
    if _is_surely_dna(bases, len(letters)) or is_spaced_dna:
        return Evidence(label, DNA, _readings_of_dna(bases, len(letters)) | {TEXT}, bases)
    if not (is_laid_out and letters.isascii() and letters.isalpha()):
        return Evidence(label, TEXT, frozenset({TEXT}), len(letters))
    if is_iupac and 2 * bases > len(letters):
        return Evidence(label, DNA, _readings_of_dna(bases, len(letters)) | {TEXT}, bases)
    possible = {TEXT, DNA} if is_iupac else {TEXT}
    if letters.isupper() or letters.islower() or len(letters) > _SHORT:  # unlike "Forbidden"
        possible.add(PROTEIN)
    return Evidence(label, PROTEIN if letters.isupper() else TEXT, frozenset(possible), len(letters))


def find_dna_record(proteins: list[str]) -> int | None:
    """The index of a record that is too long a run of all four bases to be a protein."""
    joined = "\n".join(["", *proteins, ""])
    for run in re.finditer(rf"\n[{_BASES}]{{{_LONG},}}(?=\n)", joined):
        if len(set(run[0]) - set("N\n")) >= 4:
            return joined.count("\n", 0, run.start())
    return None


def _sample(records: list[str]) -> str:
    return "\n".join(record[:SAMPLE_SIZE] for record in records)[:SAMPLE_SIZE]


def _count(letters: str, among: str) -> int:
    data = letters.encode("ascii", "replace")
    return len(data) - len(data.translate(None, among.encode()))


def _is_surely_dna(bases: int, length: int) -> bool:
    return length >= _LONG and bases >= 0.9 * length


def _readings_of_dna(bases: int, length: int) -> frozenset[Alphabet]:
    """Every DNA letter is an amino acid too, so short or very ambiguous DNA can be read as protein."""
    return frozenset({DNA} if length > _SHORT and bases >= 0.9 * length else {DNA, PROTEIN})


def _is_laid_out_as_sequence(text: str) -> bool:
    """Whether any spaces and digits are those of a listing, in numbered lines or even blocks."""
    lines = [line.split() for line in text.split("\n")]
    if any(digit in text for digit in DIGITS):
        lines = [[word for word in (word.strip(DIGITS) for word in line) if word] for line in lines]
        words = [word for line in lines for word in line]
        if not words or len(words[0]) < 10 or any(digit in "".join(words) for digit in DIGITS):
            return False
    widths = {len(word) for line in lines for word in line[:-1]}
    return not widths or (len(widths) == 1 and min(widths) >= 10)


def _conflict(ranked: list[Evidence]) -> DataError:
    text = next((side for side in ranked if side.best is TEXT), None)
    if text:
        return DataError(
            f"{text.label} is text, not DNA or protein, but the other input is a sequence file.\n"
            "Check what it holds, or use --alphabet to say how both are to be read."
        )
    first = next((side for side in ranked if not {DNA, PROTEIN} <= side.possible), ranked[0])
    second = next(side for side in ranked if first.best not in side.possible)
    kinds = [ALPHABET_NAMES[side.best or DNA] for side in (first, second)]
    return DataError(
        f"{first.label} is {kinds[0]} but {second.label} is {kinds[1]}.\n"
        "Translate the DNA first, or use --alphabet if both are of one kind."
    )
