"""The line that says how alike each column is, in Clustal's notation."""

from collections.abc import Iterable

from alncli.model.alphabet import Alphabet, as_dna
from alncli.model.multiple import MultipleAlignment

IDENTICAL, STRONG, WEAK, VARIED = "*:. "

# Clustal's groups of amino acids that replace each other readily, and less readily.
_STRONG_GROUPS = "STA NEQK NHQK NDEQ QHRK MILV MILF HY FYW"
_WEAK_GROUPS = "CSA ATV SAG STNK STPA SGND SNDEQK NDEQHK NEQHRK FVLIM HFY"
_PROTEIN_MARKS = [
    *((frozenset(group), STRONG) for group in _STRONG_GROUPS.split()),
    *((frozenset(group), WEAK) for group in _WEAK_GROUPS.split()),
]


def conservation(alignment: MultipleAlignment) -> str:
    if alignment.alphabet is Alphabet.DNA:
        columns = zip(*map(as_dna, alignment.rows), strict=True)
        return "".join(_mark(set(column), ()) for column in columns)
    return "".join(_mark(set(column), _PROTEIN_MARKS) for column in zip(*alignment.rows, strict=True))


def _mark(letters: set[str], marks: Iterable[tuple[frozenset[str], str]]) -> str:
    if len(letters) == 1:
        return IDENTICAL
    return next((mark for group, mark in marks if letters <= group), VARIED)
