"""An input's format, told from its start, and the parser that goes with it."""

import re
from collections.abc import Iterator
from importlib import import_module
from typing import NamedTuple

from alncli.errors import DataError
from alncli.inputs.decoding import Chunk, decoded_chunks, whole_lines
from alncli.inputs.detection import detect_binary_format, detect_format, refuse_unsupported_text, skip_title
from alncli.inputs.parsers import Batch, Context
from alncli.inputs.sources import ReadOptions, Source
from alncli.inputs.streams import ByteChunk, byte_chunks, put_back
from alncli.model.alphabet import Alphabet
from alncli.model.input_formats import FASTA, FORMAT_BY_NAME, PLAIN_TEXT, TABLE, UNIPROT_XML, InputFormat

# A header and a few rows tell a table, however long they are.
_TELLING_LINES = 4
# Two headers in a row, as in a table whose names have kept their ">".
_HEADERS_AS_CELLS = r">.*[\t,;].*\n>"


class Opened(NamedTuple):
    input_format: InputFormat
    batches: Iterator[Batch]
    # For plain text: what else it looks like, and how to have it read as that.
    resemblance: str | None = None


def open_input(source: Source, options: ReadOptions, is_alone: bool) -> Opened:
    forced = FORMAT_BY_NAME.get(options.input_format or "")
    context = Context(source, forced or PLAIN_TEXT, options, is_alone)
    packed = byte_chunks(source)
    start = [next(packed)]
    binary = forced or detect_binary_format(start[0].data)
    if binary and binary.magic and start[0].data:
        return _parse(put_back(start, packed), context._replace(input_format=binary), binary.parser)
    decoded = decoded_chunks(put_back(start, packed), source.label, options.note)
    first = [next(decoded)]
    if first[0].is_last and not first[0].text.strip():
        if not options.allow_empty:
            raise DataError(f"{source.label} is empty; check the step that made it, or add --allow-empty")
        return Opened(PLAIN_TEXT, iter(()))
    if source.selection and context.may_cut and (forced or _detect(first[0].text, context)) is FASTA:
        first[0] = first[0]._replace(text=skip_title(first[0].text, FASTA, source.label))
        return _parse(put_back(first, decoded), context._replace(input_format=FASTA), "fasta_part")
    return _open_text(whole_lines(put_back(first, decoded), source.label), context)


def _open_text(chunks: Iterator[Chunk], context: Context) -> Opened:
    text, progress, is_last = next(chunks)
    is_forced = context.options.input_format is not None
    input_format = _detect(text, context)
    while input_format in (PLAIN_TEXT, TABLE) and not is_last and text.count("\n") < _TELLING_LINES:
        more, progress, is_last = next(chunks)
        text += more
    resemblance = None
    if (input_format in (PLAIN_TEXT, UNIPROT_XML) or input_format.is_alignment) and not is_forced:
        input_format, resemblance = _look_closer(text, input_format, context)
    text = skip_title(text, input_format, context.label)
    chunks = put_back([Chunk(text, progress, is_last)], chunks)
    opened = _parse(chunks, context._replace(input_format=input_format), input_format.parser)
    return opened._replace(resemblance=resemblance)


def _detect(start: str, context: Context) -> InputFormat:
    """The format that was asked for, or else the one whose mark the text has."""
    options = context.options
    input_format = FORMAT_BY_NAME.get(options.input_format or "") or detect_format(start)
    is_text_wanted = options.input_format == PLAIN_TEXT.name or options.alphabet is Alphabet.TEXT
    if not is_text_wanted and input_format is not UNIPROT_XML:
        refuse_unsupported_text(start, context.label)
    if options.input_format is not None:
        return input_format
    if input_format is FASTA and re.match(_HEADERS_AS_CELLS, start) and not re.search(r"\n[^>\n]", start):
        from alncli.inputs.tables import holds_table

        return TABLE if holds_table(start, options) else FASTA
    return input_format


def _look_closer(start: str, input_format: InputFormat, context: Context) -> tuple[InputFormat, str | None]:
    from alncli.inputs.lookalikes import detect_lookalike, refuse_unsupported_lookalike
    from alncli.inputs.tables import is_grid

    options = context.options
    is_text_wanted = options.alphabet is Alphabet.TEXT
    if input_format is PLAIN_TEXT:
        if not is_text_wanted:
            refuse_unsupported_lookalike(start, context.label)
        input_format = detect_lookalike(start, options)
    if input_format is PLAIN_TEXT:
        if not is_text_wanted and is_grid(start):
            return PLAIN_TEXT, "a table without a column of sequences; --sequence-column names one"
        return PLAIN_TEXT, None
    has_columns = options.name_column is not None or options.sequence_column is not None
    if is_text_wanted and not (input_format is TABLE and has_columns):
        kind = "a table" if input_format is TABLE else input_format.title
        return PLAIN_TEXT, f"{kind}; --input-format {input_format.name} reads its records"
    return input_format, None


def _parse(chunks: Iterator[Chunk] | Iterator[ByteChunk], context: Context, parser: str) -> Opened:
    module = import_module(f"alncli.inputs.parsers.{parser}")
    return Opened(context.input_format, module.read(chunks, context))
