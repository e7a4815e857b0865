"""A caller's sequences as the engine's blocks."""

from collections.abc import Callable, Iterable, Iterator
from functools import cache, partial
from itertools import chain, islice
from typing import TYPE_CHECKING, TypeAlias

from alncli.errors import DataError, UsageError
from alncli.inputs import clean_letters, guess_alphabet
from alncli.model.alphabet import Alphabet
from alncli.model.events import TakeNote
from alncli.model.job import Grid, Pairing, Triangle, Zipped
from alncli.model.sequence import Part, Sequence, SequenceBlock

if TYPE_CHECKING:
    from Bio.Seq import MutableSeq, Seq
    from Bio.SeqRecord import SeqRecord

SequenceLike: TypeAlias = "str | Sequence | Seq | MutableSeq | SeqRecord"

_BLOCK_RECORDS, _BLOCK_LETTERS = 4096, 1 << 20
_GUESS_FROM = 64  # records of each side


def named(sequence: SequenceLike, default_name: str) -> Sequence:
    if isinstance(sequence, str):
        return Sequence(default_name, sequence)
    if isinstance(sequence, Sequence):
        return sequence
    from Bio.Seq import MutableSeq, Seq, UndefinedSequenceError
    from Bio.SeqRecord import SeqRecord

    name, letters = (sequence.id, sequence.seq) if isinstance(sequence, SeqRecord) else (None, sequence)
    name = default_name if name in (None, "", "<unknown id>") else str(name)
    if not isinstance(letters, str | Seq | MutableSeq):
        raise TypeError(
            f"a sequence must be a str, Seq or SeqRecord with letters, not {type(letters).__name__}"
        )
    try:
        return Sequence(name, str(letters))
    except UndefinedSequenceError:
        raise DataError(f"the letters of {name} are not defined") from None


def numbered(sequences: Iterable[SequenceLike], prefix: str) -> Iterator[Sequence]:
    if isinstance(sequences, str | Sequence) or hasattr(sequences, "reverse_complement"):
        raise TypeError("expected several sequences; put a single one in a list")
    return (named(sequence, f"{prefix}{number}") for number, sequence in enumerate(sequences, 1))


def pairing_of(
    queries: Iterator[Sequence],
    targets: Iterator[Sequence] | None,
    paired: bool,
    alphabet: Alphabet | None,
    likely: Alphabet | None,
    note: TakeNote,
) -> tuple[Pairing, Alphabet]:
    first_queries, first_targets = (
        list(islice(queries, _GUESS_FROM)),
        list(islice(targets or (), _GUESS_FROM)),
    )
    alphabet = alphabet or guess_alphabet((each.letters for each in first_queries + first_targets), likely)
    block = partial(_block, alphabet=alphabet, note=cache(lambda text: note(text)))
    queries = chain(first_queries, queries)
    if targets is None:
        if paired:
            raise UsageError("paired needs targets")
        return Triangle(block(list(queries))), alphabet
    targets = chain(first_targets, targets)
    if not paired:
        return Grid(map(block, _batches(queries)), block(list(targets))), alphabet
    return Zipped(_side_by_side(queries, targets, block)), alphabet


def _block(records: list[Sequence], alphabet: Alphabet, note: TakeNote) -> SequenceBlock:
    letters = [clean_letters(record.letters, alphabet, record.name, note) for record in records]
    parts = None
    if any(record.part for record in records):
        parts = [record.part or Part(0, len(own)) for record, own in zip(records, letters, strict=True)]
    return SequenceBlock([record.name for record in records], letters, parts=parts)


def _batches(records: Iterator[Sequence]) -> Iterator[list[Sequence]]:
    batch, letters = [], 0
    for record in records:
        batch.append(record)
        letters += len(record.letters)
        if len(batch) == _BLOCK_RECORDS or letters >= _BLOCK_LETTERS:
            yield batch
            batch, letters = [], 0
    if batch:
        yield batch


def _side_by_side(
    queries: Iterator[Sequence], targets: Iterator[Sequence], block: Callable[[list[Sequence]], SequenceBlock]
) -> Iterator[tuple[SequenceBlock, SequenceBlock]]:
    for batch in chain(_batches(queries), [[]]):
        # After the last query, one more target is asked for, and there must be none.
        partners = list(islice(targets, len(batch) or 1))
        if len(partners) != len(batch):
            raise DataError("paired needs as many targets as queries")
        if batch:
            yield block(batch), block(partners)
