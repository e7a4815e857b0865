"""Letters as the codes that the kernels work on."""

from collections import defaultdict
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import count

from alncli.engine.backend import native
from alncli.engine.native_scoring import NativeScoring
from alncli.errors import DataError
from alncli.model.alphabet import DNA_LETTERS, PROTEIN_LETTERS, Alphabet, Unit
from alncli.model.job import Problem
from alncli.model.limits import MAX_SEQUENCE_LENGTH
from alncli.model.scoring import Matrix
from alncli.model.sequence import Sequence, SequenceBlock
from alncli.model.views import View

_FOREIGN = 255
# Text has no list of letters: each character is its own code.
_LETTERS_OF = {Alphabet.DNA: DNA_LETTERS, Alphabet.PROTEIN: PROTEIN_LETTERS, Alphabet.TEXT: ""}


@dataclass(frozen=True)
class Encoded:
    block: SequenceBlock
    codes: native.Sequences
    scoring: native.Scoring  # of those codes
    lengths: list[int]
    # The codes hold every record in each of these. The first is the record as it is.
    views: tuple[type[View], ...]
    # The letters of every record in each view.
    texts: list[str]
    tokens: list[tuple[str, ...]] | None = None

    @cached_property
    def longest(self) -> int:
        return max(self.lengths, default=0)

    @cached_property
    def searched_lengths(self) -> list[int]:
        """For E-values, which count a final stop."""
        stops = self.block.final_stops
        if stops is None:
            return self.lengths
        return [length + 1 if stop else length for length, stop in zip(self.lengths, stops, strict=True)]

    @cached_property
    def is_a_to_z(self) -> bool:
        joined = "".join(self.block.letters)
        return self.tokens is None and joined.isascii() and joined.isalpha()

    def __getitem__(self, index: int) -> Sequence:
        if self.tokens is None:
            return self.block[index]
        return replace(self.block[index], tokens=self.tokens[index])


class Encoder:
    def __init__(self, problem: Problem) -> None:
        scoring = self._scoring = problem.scoring
        self.query_views: tuple[type[View], ...] = tuple(dict.fromkeys((View, *problem.query_views)))
        self.native_scoring = NativeScoring(scoring)
        if isinstance(scoring.substitution, Matrix):
            self._letters = scoring.substitution.letters
        else:
            self._letters = _LETTERS_OF[scoring.alphabet]
        codes = {ord(letter): code for code, letter in enumerate(self._letters)}
        if scoring.alphabet is Alphabet.DNA and ord("T") in codes:
            codes[ord("U")] = codes[ord("T")]
        self.table = bytes(codes.get(character, _FOREIGN) for character in range(max(codes, default=-1) + 1))
        self._token_codes: defaultdict[str, int] = defaultdict(count().__next__)

    def queries(self, block: SequenceBlock) -> Encoded:
        return self._encode(block, self.query_views)

    def targets(self, block: SequenceBlock) -> Encoded:
        return self._encode(block, (View,))

    def _encode(self, block: SequenceBlock, views: tuple[type[View], ...]) -> Encoded:
        if self._scoring.unit is not Unit.CHAR:
            return self._encode_tokens(block)
        lengths = list(map(len, block.letters))
        if max(lengths, default=0) > MAX_SEQUENCE_LENGTH:
            name = block.names[lengths.index(max(lengths))]
            raise DataError(
                f"{name} is longer than the limit of {MAX_SEQUENCE_LENGTH:,} letters; split it first"
            )
        texts = list(block.letters)
        for view in views[1:]:
            texts += map(view.letters_of, block.letters)
        compared = list(map(self._scoring.comparable, texts)) if self._scoring.ignore_case else texts
        try:
            codes = native.Sequences(compared, self.table)
        except KeyError:
            raise self._first_foreign_letter(block.names * len(views), compared) from None
        self.native_scoring.add_bonuses(codes, compared)
        codes.views = [native.View(view.step, view.strand) for view in views]
        codes.parts = [native.Part(*part) for part in block.parts or ()]
        return Encoded(block, codes, self.native_scoring.native, lengths, views, texts)

    def _encode_tokens(self, block: SequenceBlock) -> Encoded:
        scoring = self._scoring
        tokens = [scoring.unit.tokens(text) or () for text in block.letters]
        numbered = [[self._token_codes[scoring.comparable(token)] for token in text] for text in tokens]
        codes = native.Sequences(numbered, b"")
        self.native_scoring.add_bonuses(codes, tokens)
        return Encoded(
            block, codes, self.native_scoring.native, list(map(len, tokens)), (View,), block.letters, tokens
        )

    def _first_foreign_letter(self, names: list[str], texts: list[str]) -> DataError:
        name, position, letter = next(
            (name, position, letter)
            for name, letters in zip(names, texts, strict=True)
            for position, letter in enumerate(self._scoring.comparable(letters), 1)
            if letter not in self._letters
        )
        table = self._scoring.substitution
        owner = f"the matrix {table.name}" if isinstance(table, Matrix) else self._scoring.alphabet.value
        return DataError(f"record {name}, position {position}: {letter!r} is not a letter of {owner}")
