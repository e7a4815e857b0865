"""Which records of the inputs are aligned with which."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import cache
from itertools import islice
from typing import TypeVar

from alncli.errors import DataError, UsageError
from alncli.inputs.guessing import TRANSLATED_WITH, alphabet_of_first, choose_alphabet, may_be_peptides
from alncli.inputs.reader import Reader
from alncli.inputs.sources import ReadOptions, Source, names_a_file
from alncli.inputs.streams import put_back, with_read_ahead
from alncli.model.alphabet import Alphabet
from alncli.model.input_formats import PLAIN_TEXT, TABLE
from alncli.model.job import Grid, Pairing, Triangle, Zipped
from alncli.model.sequence import SequenceBlock
from alncli.model.text import visible

_Item = TypeVar("_Item")
_BlockPairs = Iterator[tuple[SequenceBlock, SequenceBlock]]


def read_pairing(sources: Sequence[Source], options: ReadOptions) -> tuple[Pairing, Alphabet]:
    """The pairs of one or two inputs, and the alphabet of the first.

    What streams can be iterated once, and may raise `DataError` then.
    """
    if len(sources) not in (1, 2):
        raise UsageError(f"give one or two inputs, not {len(sources)}")
    if len(sources) == 1 and sources[0].is_string:
        raise UsageError("one sequence is not a pair; give a second one")
    if len(sources) == 1 and options.translate:
        raise UsageError("--translate needs two inputs: one of protein and one of DNA")
    readers, alphabet = _open(sources, options)
    if len(readers) == 1:
        return _pair_within(readers[0], alphabet, options), alphabet
    first, second = readers
    second_alphabet = TRANSLATED_WITH[alphabet] if options.translate else alphabet
    if options.paired:
        return Zipped(_prefetched(_side_by_side(first, second, alphabet, second_alphabet))), alphabet
    return Grid(
        _prefetched(first.blocks(alphabet)), SequenceBlock.join(second.blocks(second_alphabet))
    ), alphabet


def read_records(sources: Sequence[Source], options: ReadOptions) -> tuple[SequenceBlock, Alphabet]:
    """Every record of the inputs, in order."""
    if not sources:
        raise UsageError("give at least one input")
    readers, alphabet = _open(sources, options)
    if len(readers) == 1 and len(readers[0].joined_lines) > 1:
        raise DataError(
            f"{readers[0].label} is plain text, whose lines make only one sequence; "
            "use --lines if each line is a sequence"
        )
    return _joined(readers, alphabet), alphabet


def read_file(source: Source, options: ReadOptions) -> tuple[SequenceBlock, Alphabet]:
    """The records that an input has when it is given beside another, with their genes and traces."""
    readers, alphabet = _open([source], options._replace(keeps_attachments=True), is_alone=False)
    return _joined(readers, alphabet), alphabet


def _joined(readers: list[Reader], alphabet: Alphabet) -> SequenceBlock:
    records = SequenceBlock.join(block for reader in readers for block in reader.blocks(alphabet))
    return replace(records, share=1.0)


def _open(
    sources: Sequence[Source], options: ReadOptions, is_alone: bool = True
) -> tuple[list[Reader], Alphabet]:
    note = options.note
    options = options._replace(note=cache(lambda message: note(message)))  # each note once a run
    _note_files_as_strings(sources, options)
    readers = [Reader(source, options, is_alone and len(sources) == 1) for source in with_read_ahead(sources)]
    _check_columns(readers, options)
    if options.alphabet:
        return readers, options.alphabet
    if options.translate:
        return readers, alphabet_of_first(readers[0].evidence(), readers[1].evidence())
    if options.strings_as_text and all(source.is_string for source in sources):
        return readers, Alphabet.TEXT
    inputs = [evidence for reader in readers for evidence in reader.evidence()]
    alphabet = choose_alphabet(inputs, options.likely_alphabet)
    if alphabet is Alphabet.DNA and options.likely_alphabet is None and may_be_peptides(inputs):
        options.note("the input was read as DNA with IUPAC codes; use --alphabet protein if it is protein")
    return readers, alphabet


def _note_files_as_strings(sources: Sequence[Source], options: ReadOptions) -> None:
    for source in sources:
        if source.is_string and source.suits_strings_flag and names_a_file(source.argument):
            options.note(
                f"{visible(source.argument)} is a file, but -s aligns the word itself. "
                "To read the file, drop -s and put seq: before any sequence that is typed"
            )


def _check_columns(readers: list[Reader], options: ReadOptions) -> None:
    if options.allow_empty or any(reader.input_format is TABLE for reader in readers):
        return
    for flag, column in (
        ("--sequence-column", options.sequence_column),
        ("--name-column", options.name_column),
    ):
        if column is not None:
            raise UsageError(
                f"{flag} is for tables, but no input is a table of sequences with a column {visible(column)}"
            )


def _prefetched(items: Iterator[_Item]) -> Iterator[_Item]:
    """Read past the first item now, so that any fault in a small input comes before the first result."""
    return put_back(list(islice(items, 2)), items)


def _pair_within(reader: Reader, alphabet: Alphabet, options: ReadOptions) -> Pairing:
    if options.paired:
        return Zipped(_prefetched(_interleaved(reader, alphabet)))
    records = SequenceBlock.join(reader.blocks(alphabet))
    if len(records) == 1:
        raise _lone_record(reader)
    return Triangle(records)


def _lone_record(reader: Reader) -> DataError:
    advice = ", or use --lines if each line is a sequence" if reader.input_format is PLAIN_TEXT else ""
    return DataError(f"{reader.label} holds only one sequence; give a second input to align it with{advice}")


def _interleaved(reader: Reader, alphabet: Alphabet) -> _BlockPairs:
    count = 0
    left_over: list[SequenceBlock] = []
    for block in reader.blocks(alphabet):
        count += len(block)
        block = SequenceBlock.join([*left_over, block])
        even = len(block) - len(block) % 2
        left_over = [block.part(even, len(block))] if even < len(block) else []
        if even:
            yield _with_joint_share(block.part(0, even, 2), block.part(1, even, 2))
    if count == 1:
        raise _lone_record(reader)
    if left_over:
        raise DataError(f"--paired needs an even number of records, but {reader.label} has {count:,}")


def _with_joint_share(first: SequenceBlock, second: SequenceBlock) -> tuple[SequenceBlock, SequenceBlock]:
    """As with two files, the shares of either side add up to the whole."""
    share = None if first.share is None else 2 * first.share
    return replace(first, share=share), replace(second, share=share)


def _side_by_side(
    first: Reader, second: Reader, alphabet: Alphabet, second_alphabet: Alphabet
) -> _BlockPairs:
    queries = first.blocks(alphabet)
    targets = second.blocks(second_alphabet)
    query = next(queries, None)
    target = next(targets, None)
    count = 0
    while query and target:
        size = min(len(query), len(target))
        yield query.part(0, size), target.part(0, size)
        count += size
        query = query.part(size, len(query)) or next(queries, None)
        target = target.part(size, len(target)) or next(targets, None)
    if query or target:
        shorter, longer = (second, first) if query else (first, second)
        raise DataError(
            f"--paired needs equal numbers of records, but {shorter.label} has {count:,} "
            f"and {longer.label} has more.\nWithout --paired, every query is aligned with every target."
        )
