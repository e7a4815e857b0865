"""Letters and scores as the whole numbers that the kernels work on."""

from dataclasses import dataclass

from alncli.engine.backend import native
from alncli.errors import DataError
from alncli.model.alphabet import DNA_LETTERS, PROTEIN_LETTERS, Alphabet
from alncli.model.limits import MAX_SEQUENCE_LENGTH
from alncli.model.scoring import Identity, Matrix, Scoring
from alncli.model.sequence import SequenceBlock

_FOREIGN = 255


@dataclass(frozen=True)
class Encoded:
    block: SequenceBlock
    codes: native.Sequences
    lengths: list[int]


def native_scoring(scoring: Scoring) -> native.Scoring:
    scale, table = scoring.scale, scoring.substitution
    gap_open, gap_extend = int(scoring.gap_open * scale), int(scoring.gap_extend * scale)
    if isinstance(table, Identity):
        return native.Scoring(int(table.match * scale), int(table.mismatch * scale), gap_open, gap_extend)
    rows = [[int(score * scale) for score in row] for row in table.rows]
    return native.Scoring(rows, gap_open, gap_extend, False)


class Encoder:
    def __init__(self, scoring: Scoring) -> None:
        self._scoring = scoring
        if isinstance(scoring.substitution, Matrix):
            self._letters = scoring.substitution.letters
        else:
            self._letters = {Alphabet.DNA: DNA_LETTERS, Alphabet.PROTEIN: PROTEIN_LETTERS}.get(
                scoring.alphabet, ""
            )
        codes = {ord(letter): code for code, letter in enumerate(self._letters)}
        if scoring.alphabet is Alphabet.DNA and ord("T") in codes:
            codes[ord("U")] = codes[ord("T")]
        self._table = bytes(codes.get(character, _FOREIGN) for character in range(max(codes, default=-1) + 1))

    def __call__(self, block: SequenceBlock) -> Encoded:
        lengths = list(map(len, block.letters))
        if max(lengths, default=0) > MAX_SEQUENCE_LENGTH:
            name = block.names[lengths.index(max(lengths))]
            raise DataError(
                f"{name} is longer than the limit of {MAX_SEQUENCE_LENGTH:,} letters; split it first"
            )
        letters = (
            list(map(self._scoring.comparable, block.letters)) if self._scoring.ignore_case else block.letters
        )
        try:
            return Encoded(block, native.Sequences(letters, self._table), lengths)
        except KeyError:
            raise self._first_foreign_letter(block) from None

    def _first_foreign_letter(self, block: SequenceBlock) -> DataError:
        name, position, letter = next(
            (name, position, letter)
            for name, letters in zip(block.names, block.letters, strict=True)
            for position, letter in enumerate(self._scoring.comparable(letters), 1)
            if letter not in self._letters
        )
        table = self._scoring.substitution
        owner = f"the matrix {table.name}" if isinstance(table, Matrix) else self._scoring.alphabet.value
        return DataError(f"record {name}, position {position}: {letter!r} is not a letter of {owner}")
