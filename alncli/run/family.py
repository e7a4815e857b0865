"""The run of `aln multiple`."""

import time
from collections.abc import Iterator
from dataclasses import replace

from alncli.engine.backend import backends
from alncli.engine.strands import to_turn
from alncli.errors import DataError
from alncli.formats.multiple import MultipleFormat
from alncli.formats.multiple.names import leaf_labels, row_labels
from alncli.inputs import read_records
from alncli.model.alphabet import Alphabet, reverse_complement
from alncli.model.events import Note, Progress, TakeNote
from alncli.model.job import Strand
from alncli.model.multiple import MultipleAlignment
from alncli.model.sequence import Part, SequenceBlock
from alncli.model.text import counted
from alncli.multiple.align import align_multiple
from alncli.request.checks import check_strand
from alncli.request.request import Request
from alncli.run import with_notes
from alncli.run.reading import read_options, sources_of
from alncli.run.strands import family_note


def align_family(request: Request) -> Iterator[MultipleAlignment | Progress | Note]:
    return with_notes(lambda note: _events(request, note))


def _events(request: Request, note: TakeNote) -> Iterator[MultipleAlignment | Progress]:
    started = time.perf_counter()
    backend = backends().chosen
    records, alphabet = read_records(sources_of(request), read_options(request, note))
    check_strand(request.strand, alphabet)
    if request.strand is Strand.BOTH:
        records = _on_one_strand(records, request, note)
    elif (
        request.family.family_strand is None
        and alphabet is Alphabet.DNA
        and (text := family_note(records.letters))
    ):
        note(text)
    alignment = yield from align_multiple(records, alphabet, request.resources, request.family.route)
    if request.writing.tree is not None:
        # A program that reads both files finds each leaf's row by its name.
        labels = leaf_labels(alignment.names)
        _note_changes(alignment.names, labels, "the tree", note)
        alignment = replace(alignment, names=tuple(labels))
    if request.multiple_format.is_labelled:
        _check_labels(alignment, request.multiple_format, note)
    yield alignment
    if request.running.verbose:
        note(
            f"{counted(len(records), 'sequence')} in {time.perf_counter() - started:.3f} s on {backend}, "
            f"by the {alignment.route.value} method"
        )


def _on_one_strand(records: SequenceBlock, request: Request, note: TakeNote) -> SequenceBlock:
    turned = to_turn(records.letters, request.resources) if records else []
    letters = list(records.letters)
    parts = records.parts and list(records.parts)
    for index in turned:
        letters[index] = reverse_complement(letters[index])
        if parts:
            # A row that is turned is numbered along the other strand of its record.
            start, whole_length = parts[index]
            parts[index] = Part(whole_length - start - len(letters[index]), whole_length)
    if turned:
        names = ", ".join(records.names[index] for index in turned)
        note(f"{counted(len(turned), 'sequence')} turned to the strand of the first: {names}")
    return SequenceBlock(records.names, letters, parts=parts)


def _check_labels(alignment: MultipleAlignment, format: MultipleFormat, note: TakeNote) -> None:
    if alignment.rows and alignment.width == 0:
        raise DataError(f"every sequence is empty, which the {format.name} format cannot hold; use -f fasta")
    _note_changes(alignment.names, row_labels(alignment.names), format.name, note)


def _note_changes(names: tuple[str, ...], labels: list[str], suited: str, note: TakeNote) -> None:
    if changed := [(name, label) for name, label in zip(names, labels, strict=True) if name != label]:
        name, label = changed[0]
        note(f"{counted(len(changed), 'name')} changed to suit {suited}, such as {name} to {label}")
