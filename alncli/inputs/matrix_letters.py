"""The letters of a matrix, fitted to the alphabet of the run."""

from decimal import ROUND_FLOOR, Decimal

from alncli.errors import DataError
from alncli.inputs.matrix_text import Scores, exact
from alncli.model.alphabet import AMINO_ACIDS_OF, DNA_LETTERS, PROTEIN_LETTERS, Alphabet
from alncli.model.scoring import Number

_PROTEIN_ONLY = set("EFLPQ")


def check_kind(scores: Scores, alphabet: Alphabet, label: str) -> None:
    is_protein = bool(_PROTEIN_ONLY & scores.keys())
    is_dna = not is_protein and set("ACG") <= scores.keys() and ("T" in scores or "U" in scores)
    if alphabet is Alphabet.DNA and is_protein:
        raise DataError(
            f"{label} is a protein matrix but the sequences are DNA.\n"
            "Choose a DNA matrix, or use --alphabet protein if they are proteins."
        )
    if alphabet is Alphabet.PROTEIN and is_dna:
        raise DataError(
            f"{label} is a DNA matrix but the sequences are protein.\n"
            "Choose a protein matrix, or use --alphabet dna if they are DNA."
        )


def own_letters(scores: Scores, alphabet: Alphabet) -> dict[str, str]:
    """The letters of the alphabet that the matrix has, in order, each with the matrix's name for it."""
    if alphabet is Alphabet.TEXT:
        return {letter: letter for letter in scores}
    if alphabet is Alphabet.PROTEIN:
        return {letter: letter for letter in PROTEIN_LETTERS if letter in scores}
    names = {letter: "U" if letter == "T" and "T" not in scores else letter for letter in DNA_LETTERS}
    return {letter: name for letter, name in names.items() if name in scores}


def with_rare_amino_acids(scores: Scores) -> Scores:
    """Add each missing letter as the mean of those that it stands for, or else as X."""
    stand_ins = {letter: others for letter in PROTEIN_LETTERS if (others := _stand_ins(letter, scores))}
    step = _precision(scores)
    return {
        a: {b: _mean([scores[x][y] for x in xs for y in ys], step) for b, ys in stand_ins.items()}
        for a, xs in stand_ins.items()
    }


def _stand_ins(letter: str, scores: Scores) -> str:
    choices = (letter, AMINO_ACIDS_OF.get(letter, letter), "X")
    return next((choice for choice in choices if set(choice) <= scores.keys()), "")


def _precision(scores: Scores) -> Decimal:
    values = {value for row in scores.values() for value in row.values()}
    return Decimal(10) ** min(int(Decimal(value).as_tuple().exponent) for value in values)


def _mean(values: list[Number], step: Decimal) -> Number:
    """Rounded, halves up, to the precision of the matrix: a finer value would scale up every score."""
    if len(values) == 1:
        return values[0]
    return exact((Decimal(sum(values)) / len(values) + step / 2).quantize(step, ROUND_FLOOR))
