"""A caller's sequences as the engine's blocks."""

import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from functools import partial
from itertools import chain, islice
from typing import TYPE_CHECKING, Any, NamedTuple, TypeAlias

from alncli.errors import DataError, UsageError
from alncli.inputs import clean_strings, guess_alphabet
from alncli.model.alphabet import Alphabet
from alncli.model.events import TakeNote
from alncli.model.job import Grid, Pairing, Triangle, Zipped
from alncli.model.sequence import Part, Sequence, SequenceBlock

if TYPE_CHECKING:
    from Bio.Seq import MutableSeq, Seq
    from Bio.SeqRecord import SeqRecord

SequenceLike: TypeAlias = "str | Sequence | Seq | MutableSeq | SeqRecord"
Sequences: TypeAlias = "Iterable[SequenceLike] | Mapping[Any, SequenceLike]"

_BLOCK_RECORDS = 4096
_BLOCK_LETTERS = 1 << 20
_GUESS_FROM = 64  # records of each side


class Given(NamedTuple):
    """A sequence as the caller gave it."""

    name: str
    letters: str
    is_string: bool = False
    is_biopython: bool = False
    part: Part | None = None


def given(sequence: SequenceLike, default_name: str) -> Given:
    if isinstance(sequence, str):
        return Given(default_name, sequence, True)
    if isinstance(sequence, Sequence):
        return Given(sequence.name, sequence.letters, part=sequence.part)
    from Bio.Seq import MutableSeq, Seq, UndefinedSequenceError
    from Bio.SeqRecord import SeqRecord

    name, letters = (sequence.id, sequence.seq) if isinstance(sequence, SeqRecord) else (None, sequence)
    name = default_name if name in (None, "", "<unknown id>") else str(name)
    if not isinstance(letters, str | Seq | MutableSeq):
        raise TypeError(
            f"a sequence must be a str, Seq or SeqRecord with letters, not {type(letters).__name__}"
        )
    try:
        return Given(name, str(letters), is_biopython=True)
    except UndefinedSequenceError:
        raise DataError(f"the letters of {name} are not defined") from None


def numbered(sequences: Sequences, prefix: str) -> Iterator[Given]:
    """A mapping's keys are the names. Other sequences without a name get a number."""
    if isinstance(sequences, str | Sequence) or hasattr(sequences, "reverse_complement"):
        raise TypeError("expected several sequences; put a single one in a list")
    if isinstance(sequences, Mapping):
        return (given(sequence, str(key))._replace(name=str(key)) for key, sequence in sequences.items())
    return (given(sequence, f"{prefix}{number}") for number, sequence in enumerate(sequences, 1))


def alphabet_of(
    queries: list[Given], targets: list[Given], likely: Alphabet | None, strings_are_text: bool
) -> Alphabet:
    first = queries[:_GUESS_FROM] + targets[:_GUESS_FROM]
    if strings_are_text and all(each.is_string for each in first):
        return Alphabet.TEXT
    # Biopython's sequences count as those of a FASTA file do, in which case says nothing.
    texts = (
        each.letters.upper()
        if each.is_biopython and re.fullmatch(r"[A-Za-z*.?-]*", each.letters)
        else each.letters
        for each in first
    )
    return guess_alphabet(texts, likely)


def pairing_of(
    queries: Iterator[Given],
    targets: Iterator[Given] | None,
    paired: bool,
    choose_alphabet: Callable[[list[Given], list[Given]], Alphabet],
    note: TakeNote,
) -> tuple[Pairing, Alphabet]:
    first_queries = list(islice(queries, _GUESS_FROM))
    first_targets = list(islice(targets or (), _GUESS_FROM))
    alphabet = choose_alphabet(first_queries, first_targets)
    block = partial(_block, alphabet=alphabet, note=note)
    queries = chain(first_queries, queries)
    if targets is None:
        if paired:
            raise UsageError("paired needs targets")
        return Triangle(block(list(queries))), alphabet
    targets = chain(first_targets, targets)
    if not paired:
        return Grid(map(block, _batches(queries)), block(list(targets))), alphabet
    return Zipped(_side_by_side(queries, targets, block)), alphabet


def _block(records: list[Given], alphabet: Alphabet, note: TakeNote) -> SequenceBlock:
    names = [record.name for record in records]
    letters = clean_strings([record.letters for record in records], alphabet, names, note)
    parts = None
    if any(record.part for record in records):
        parts = [record.part or Part(0, len(own)) for record, own in zip(records, letters, strict=True)]
    return SequenceBlock(names, letters, parts=parts)


def _batches(records: Iterator[Given]) -> Iterator[list[Given]]:
    batch = []
    letters = 0
    for record in records:
        batch.append(record)
        letters += len(record.letters)
        if len(batch) == _BLOCK_RECORDS or letters >= _BLOCK_LETTERS:
            yield batch
            batch = []
            letters = 0
    if batch:
        yield batch


def _side_by_side(
    queries: Iterator[Given], targets: Iterator[Given], block: Callable[[list[Given]], SequenceBlock]
) -> Iterator[tuple[SequenceBlock, SequenceBlock]]:
    for batch in chain(_batches(queries), [[]]):
        # After the last query, one more target is asked for, and there must be none.
        partners = list(islice(targets, len(batch) or 1))
        if len(partners) != len(batch):
            raise DataError("paired needs as many targets as queries")
        if batch:
            yield block(batch), block(partners)
