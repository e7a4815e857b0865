"""The inputs of a multiple alignment: sequences, which stream, and rows that are aligned already."""

import re
from collections.abc import Iterator, Sequence
from itertools import chain
from typing import NamedTuple

from alncli.errors import DataError
from alncli.inputs.guessing import choose_alphabet, may_be_peptides
from alncli.inputs.letters import DIGITS, GAPS, SPACES, without_end_labels
from alncli.inputs.pairing import _check_columns, _note_files_as_strings
from alncli.inputs.parsers import Batch
from alncli.inputs.reader import Reader
from alncli.inputs.sources import ReadOptions, Source
from alncli.inputs.streams import with_read_ahead
from alncli.model.alphabet import Alphabet
from alncli.model.multiple import in_case_of
from alncli.model.sequence import SequenceBlock


class FamilyInput(NamedTuple):
    """With `keep_case`, letters may be small."""

    sequences: Iterator[SequenceBlock]
    rows: SequenceBlock
    alphabet: Alphabet


def read_family(
    sequences: Sequence[Source], rows: Sequence[Source], options: ReadOptions, keep_case: bool
) -> FamilyInput:
    sources = with_read_ahead([*rows, *sequences])
    _note_files_as_strings(sources, options)
    kind = _CaseKeepingReader if keep_case else Reader
    readers = [
        kind(source, options._replace(keep_gaps=index < len(rows)), len(sources) == 1)
        for index, source in enumerate(sources)
    ]
    _check_columns(readers, options)
    alphabet = options.alphabet or _guessed_alphabet(readers, options)
    if len(readers) == 1 and len(readers[0].joined_lines) > 1:
        raise DataError(
            f"{readers[0].label} is plain text, whose lines make only one sequence; "
            "use --lines if each line is a sequence"
        )
    blocks = [reader.blocks(alphabet) for reader in readers]
    return FamilyInput(chain(*blocks[len(rows) :]), SequenceBlock.join(chain(*blocks[: len(rows)])), alphabet)


def with_written_case(cleaned: str, written: str, keep_gaps: bool) -> str:
    """The letters that cleaning has left of a record, each in the case in which it was written."""
    if written == cleaned or (len(written) == len(cleaned) and written.upper() == cleaned):
        return written
    kept = without_end_labels(written).translate(dict.fromkeys(map(ord, f"{SPACES}{DIGITS}\n")))
    if keep_gaps:
        # A row also keeps the marks that cleaning reads as unknown letters.
        return re.sub(f"[{re.escape(GAPS)}]", "-", kept)
    return in_case_of(cleaned, kept.translate(dict.fromkeys(map(ord, GAPS))))


class _CaseKeepingReader(Reader):
    def _clean_sequences(self, batch: Batch, alphabet: Alphabet) -> list[str]:
        both = zip(super()._clean_sequences(batch, alphabet), batch.letters, strict=True)
        return [with_written_case(cleaned, written, self._options.keep_gaps) for cleaned, written in both]


def _guessed_alphabet(readers: list[Reader], options: ReadOptions) -> Alphabet:
    inputs = [evidence for reader in readers for evidence in reader.evidence()]
    alphabet = choose_alphabet(inputs, options.likely_alphabet)
    if alphabet is Alphabet.DNA and options.likely_alphabet is None and may_be_peptides(inputs):
        options.note("the input was read as DNA with IUPAC codes; use --alphabet protein if it is protein")
    return alphabet
