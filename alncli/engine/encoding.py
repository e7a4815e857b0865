"""Letters as the codes that the kernels work on."""

from collections import defaultdict
from dataclasses import dataclass, replace
from itertools import count

from alncli.engine.backend import native
from alncli.engine.native_scoring import NativeScoring
from alncli.errors import DataError
from alncli.model.alphabet import DNA_LETTERS, PROTEIN_LETTERS, Alphabet, Unit, reverse_complement
from alncli.model.job import Problem, Strand
from alncli.model.limits import MAX_SEQUENCE_LENGTH
from alncli.model.scoring import Matrix
from alncli.model.sequence import Sequence, SequenceBlock

_FOREIGN = 255


@dataclass(frozen=True)
class Encoded:
    block: SequenceBlock
    codes: native.Sequences
    lengths: list[int]
    tokens: list[tuple[str, ...]] | None = None

    def __getitem__(self, index: int) -> Sequence:
        return (
            self.block[index]
            if self.tokens is None
            else replace(self.block[index], tokens=self.tokens[index])
        )


class Encoder:
    def __init__(self, problem: Problem) -> None:
        scoring = self._scoring = problem.scoring
        self._has_strands = problem.strand is not Strand.FORWARD
        self.native_scoring = NativeScoring(scoring)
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
        self._token_codes: defaultdict[str, int] = defaultdict(count().__next__)

    def queries(self, block: SequenceBlock) -> Encoded:
        """With the reverse complements after the forward sequences, if they are needed."""
        return self._encode(block, list(map(reverse_complement, block.letters)) if self._has_strands else [])

    def targets(self, block: SequenceBlock) -> Encoded:
        return self._encode(block, [])

    def _encode(self, block: SequenceBlock, extra: list[str]) -> Encoded:
        if self._scoring.unit is not Unit.CHAR:
            return self._encode_tokens(block)
        lengths, texts = list(map(len, block.letters)), block.letters + extra
        if max(lengths, default=0) > MAX_SEQUENCE_LENGTH:
            name = block.names[lengths.index(max(lengths))]
            raise DataError(
                f"{name} is longer than the limit of {MAX_SEQUENCE_LENGTH:,} letters; split it first"
            )
        if self._scoring.ignore_case:
            texts = list(map(self._scoring.comparable, texts))
        try:
            codes = native.Sequences(texts, self._table)
        except KeyError:
            raise self._first_foreign_letter(block.names * 2, texts) from None
        self.native_scoring.add_bonuses(codes, texts)
        return Encoded(block, codes, lengths)

    def _encode_tokens(self, block: SequenceBlock) -> Encoded:
        scoring = self._scoring
        tokens = [scoring.unit.tokens(text) or () for text in block.letters]
        numbered = [[self._token_codes[scoring.comparable(token)] for token in text] for text in tokens]
        codes = native.Sequences(numbered, b"")
        self.native_scoring.add_bonuses(codes, tokens)
        return Encoded(block, codes, list(map(len, tokens)), tokens)

    def _first_foreign_letter(self, names: list[str], texts: list[str]) -> DataError:
        name, position, letter = next(
            (name, position, letter)
            for name, letters in zip(names, texts, strict=False)
            for position, letter in enumerate(self._scoring.comparable(letters), 1)
            if letter not in self._letters
        )
        table = self._scoring.substitution
        owner = f"the matrix {table.name}" if isinstance(table, Matrix) else self._scoring.alphabet.value
        return DataError(f"record {name}, position {position}: {letter!r} is not a letter of {owner}")
