"""A caller's sequences as the engine's blocks."""

from collections.abc import Iterable, Iterator
from itertools import chain, islice
from typing import TYPE_CHECKING, TypeAlias

from alncli.errors import DataError, UsageError
from alncli.inputs import clean_letters, guess_alphabet
from alncli.model.alphabet import Alphabet
from alncli.model.job import Grid, Pairing, Triangle, Zipped
from alncli.model.sequence import SequenceBlock

if TYPE_CHECKING:
    from Bio.Seq import MutableSeq, Seq
    from Bio.SeqRecord import SeqRecord

SequenceLike: TypeAlias = "str | Seq | MutableSeq | SeqRecord"
Named = tuple[str, str]

_BLOCK_RECORDS, _BLOCK_LETTERS = 4096, 1 << 20
_GUESS_FROM = 64  # records of each side


def named(sequence: SequenceLike, default_name: str) -> Named:
    if isinstance(sequence, str):
        return default_name, sequence
    from Bio.Seq import MutableSeq, Seq, UndefinedSequenceError
    from Bio.SeqRecord import SeqRecord

    name, letters = (sequence.id, sequence.seq) if isinstance(sequence, SeqRecord) else (None, sequence)
    name = default_name if name in (None, "", "<unknown id>") else str(name)
    if not isinstance(letters, str | Seq | MutableSeq):
        raise TypeError(
            f"a sequence must be a str, Seq or SeqRecord with letters, not {type(letters).__name__}"
        )
    try:
        return name, str(letters)
    except UndefinedSequenceError:
        raise DataError(f"the letters of {name} are not defined") from None


def numbered(sequences: Iterable[SequenceLike], prefix: str) -> Iterator[Named]:
    if isinstance(sequences, str) or hasattr(sequences, "reverse_complement"):
        raise TypeError("expected several sequences; put a single one in a list")
    return (named(sequence, f"{prefix}{number}") for number, sequence in enumerate(sequences, 1))


def pairing_of(
    queries: Iterator[Named], targets: Iterator[Named] | None, paired: bool, alphabet: Alphabet | None
) -> tuple[Pairing, Alphabet]:
    first_queries, first_targets = (
        list(islice(queries, _GUESS_FROM)),
        list(islice(targets or (), _GUESS_FROM)),
    )
    alphabet = alphabet or guess_alphabet(letters for _, letters in first_queries + first_targets)
    queries = chain(first_queries, queries)
    if targets is None:
        if paired:
            raise UsageError("paired needs targets")
        return Triangle(_block(list(queries), alphabet)), alphabet
    targets = chain(first_targets, targets)
    if not paired:
        return Grid(
            (_block(batch, alphabet) for batch in _batches(queries)), _block(list(targets), alphabet)
        ), alphabet
    return Zipped(_side_by_side(queries, targets, alphabet)), alphabet


def _block(records: list[Named], alphabet: Alphabet) -> SequenceBlock:
    return SequenceBlock(
        [name for name, _ in records], [clean_letters(letters, alphabet, name) for name, letters in records]
    )


def _batches(records: Iterator[Named]) -> Iterator[list[Named]]:
    batch, letters = [], 0
    for record in records:
        batch.append(record)
        letters += len(record[1])
        if len(batch) == _BLOCK_RECORDS or letters >= _BLOCK_LETTERS:
            yield batch
            batch, letters = [], 0
    if batch:
        yield batch


def _side_by_side(
    queries: Iterator[Named], targets: Iterator[Named], alphabet: Alphabet
) -> Iterator[tuple[SequenceBlock, SequenceBlock]]:
    for batch in chain(_batches(queries), [[]]):
        # After the last query, one more target is asked for, and there must be none.
        partners = list(islice(targets, len(batch) or 1))
        if len(partners) != len(batch):
            raise DataError("paired needs as many targets as queries")
        if batch:
            yield _block(batch, alphabet), _block(partners, alphabet)
