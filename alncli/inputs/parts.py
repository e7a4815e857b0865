"""FILE:NAME, FILE:NAME:START-END and FILE:START-END: the records that are wanted, and their spans."""

import re
from collections.abc import Iterable, Iterator

from alncli.errors import DataError
from alncli.inputs.parsers import Batch, Cut, first_word
from alncli.inputs.sources import Selection
from alncli.model.sequence import Part, SequenceBlock
from alncli.model.text import counted, visible

_SHOWN_NAMES = 3


def select(batches: Iterable[Batch], selection: Selection, label: str) -> Iterator[Batch]:
    if selection.name is None:
        return _every_record(batches, selection, label)
    return _named_records(batches, selection, selection.name, label)


def _every_record(batches: Iterable[Batch], selection: Selection, label: str) -> Iterator[Batch]:
    for batch in batches:
        if selection.text in map(first_word, batch.titles):
            raise DataError(
                f"{label}: {selection.text} is both a range and the name of a record; "
                f"write {label}:{selection.text}:1- for the record"
            )
        yield batch


def _named_records(batches: Iterable[Batch], selection: Selection, name: str, label: str) -> Iterator[Batch]:
    """The input is read to its end, where another record may have the name."""
    found: dict[str, list[Batch]] = {selection.text: [], name: []}
    first_names: list[str] = []
    similar_names: list[str] = []
    stem = _stem(name)
    count = 0
    for batch in batches:
        names = list(map(first_word, batch.titles))
        count += len(names)
        for wanted, chosen in found.items():
            if wanted in names:
                chosen.append(batch.only([index for index, own in enumerate(names) if own == wanted]))
        first_names += names[: _SHOWN_NAMES - len(first_names)]
        if not similar_names and stem in "\n".join(names).casefold():
            similar_names = [own for own in names if stem == _stem(own) or stem in own.casefold().split("|")]
    chosen = found[selection.text] or found[name]
    if count and not chosen:
        raise _not_found(name, similar_names[:_SHOWN_NAMES], first_names, count, label)
    for number, batch in enumerate(chosen, 1):
        yield batch._replace(progress=number / len(chosen))


def _stem(name: str) -> str:
    """Without what people tend to leave out: "chr", and an accession's version."""
    return re.sub(r"^chr|\.\d+$", "", name.casefold())


def _not_found(name: str, similar: list[str], first: list[str], count: int, label: str) -> DataError:
    if re.search(r"(?:^|:)[\d,.]*-[\d,]*$|:[\d,]+$", name):
        advice = "A range is START-END, counted from 1, with START no greater than END."
    elif similar:
        advice = f"Did you mean {visible(' or '.join(own[:60] for own in similar))}?"
    else:
        more = ", ..." if count > len(first) else ""
        advice = f"It has {counted(count, 'record')}: {visible(', '.join(own[:60] for own in first))}{more}"
    return DataError(f"{label} has no record named {visible(name)}.\n{advice}")


def cut_to_spans(
    block: SequenceBlock, cuts: list[Cut] | None, selection: Selection, keep_gaps: bool, label: str
) -> SequenceBlock:
    """Clean records, cut unless their parser has done so. Where gaps are kept, a span counts columns."""
    spans = [selection.span_of(name) for name in block.names]
    if not any(spans):
        return block
    if cuts is not None:
        for name, span, cut in zip(block.names, spans, cuts, strict=True):
            _check_span(span, cut.part.whole_length, "letter", name, label)
        return SequenceBlock(
            block.names, block.letters, None, block.share, [cut.part for cut in cuts], titles=block.titles
        )
    pieces, qualities, parts = [], [], []
    for index, (name, letters) in enumerate(zip(block.names, block.letters, strict=True)):
        span = spans[index] or slice(0, None)
        _check_span(spans[index], len(letters), "column" if keep_gaps else "letter", name, label)
        pieces.append(letters[span])
        if block.qualities is not None:
            qualities.append(block.qualities[index][span])
        if keep_gaps:
            parts.append(
                Part(span.start - letters.count("-", 0, span.start), len(letters) - letters.count("-"))
            )
        else:
            parts.append(Part(span.start, len(letters)))
    return SequenceBlock(
        block.names,
        pieces,
        qualities or None,
        block.share,
        parts,
        titles=block.titles,
        attachments=block.attachments,
    )


def _check_span(span: slice | None, length: int, unit: str, name: str, label: str) -> None:
    if span is not None and (span.stop or span.start + 1) > length:
        advice = f"; write {span.start + 1}- for all from there on" if span.start < length else ""
        raise DataError(
            f"{label}: the range {span.start + 1}-{span.stop or ''} runs past the end of "
            f"{visible(name)}, which has {counted(length, unit)}{advice}"
        )
