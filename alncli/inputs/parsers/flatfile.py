"""GenBank, EMBL, IMGT and Swiss-Prot, through Biopython's parsers."""

import re
import warnings
from collections.abc import Iterable, Iterator
from typing import Any

from alncli.errors import DataError
from alncli.inputs.biopython import LineHandle, seqio_module
from alncli.inputs.decoding import Chunk, check_length
from alncli.inputs.detection import with_plain_spaces
from alncli.inputs.features import Cds, features_of
from alncli.inputs.parsers import Batch, Context, one_word, record_label
from alncli.model.features import Features
from alncli.model.input_formats import EMBL, GENBANK, IMGT, SWISS_PROT, InputFormat
from alncli.model.sequence import Attachment
from alncli.model.text import visible

_RECORD_END = r"(?m)^//[^\S\n]*$"
_FIRST_LINE = r"(?m)^(?:LOCUS|ID)\s+([^\s;]*).*"
_STATED_LENGTH = r"(?i)\s(\d{1,12}) (?:bp|aa)\b"
_LOCUS = r"(?i)LOCUS\s(.*?)(?<!\S)(\d{1,12})\s*(bp|aa)\b"
# It follows the length in GenBank, and stands between semicolons or before the molecule in EMBL.
_CIRCULAR = r"(?i)(?:\d *bp\b.*\s|;\s*)circular\b"
# What editors write where there is no accession.
_NO_ACCESSION = r"\.?(?:\.\d+)?|<unknown.*"


def read(chunks: Iterable[Chunk], context: Context) -> Iterator[Batch]:
    pieces: list[str] = []  # of the record that has not ended yet
    count = 0
    for chunk in chunks:
        circular: list[bool] = []
        attachments: list[Attachment] = []
        batch = Batch([], [], None, chunk.progress, circular=circular)
        parts = re.split(_RECORD_END, with_plain_spaces(chunk.text))
        for index, part in enumerate(parts, 1):
            if pieces:
                pieces.append(part)
            elif start := _from_first_line(part):
                pieces.append(start)
            is_closed = index < len(parts)
            if pieces and (is_closed or chunk.is_last):
                count += 1
                circular.append(re.search(_CIRCULAR, pieces[0].partition("\n")[0]) is not None)
                title, letters = _record(pieces, context.input_format, is_closed, context.label, count)
                batch.titles.append(title)
                batch.letters.append(letters)
                if context.options.keeps_attachments and context.input_format in (GENBANK, EMBL):
                    attachments.append(_features(pieces, context.input_format, len(letters), circular[-1]))
                pieces = []
        check_length(sum(map(len, pieces)), f"{context.label}, record {count + 1}")
        if batch.titles:
            yield batch._replace(attachments=attachments or None)


def _from_first_line(text: str) -> str:
    first = re.search(_FIRST_LINE, text)
    return text[first.start() :] if first else ""


def _record(
    pieces: list[str], input_format: InputFormat, is_closed: bool, label: str, number: int
) -> tuple[str, str]:
    """The title and the letters. A record that no // closes is whole only if it has its stated length."""
    first_line = pieces[0].partition("\n")[0]
    where = record_label(label, number, first_line.partition(" ")[2].replace(";", " "))
    if locus := re.match(_LOCUS, first_line):
        # Plasmid editors keep to no columns, and allow spaces in the name.
        name = one_word(locus[1]) or "."
        kind = "aa" if locus[3].lower() == "aa" else "bp    DNA"
        first_line = f"LOCUS       {name:<16} {locus[2]:>11} {kind:<9}     linear   UNK 01-JAN-1980"
        pieces[0] = first_line + "\n" + pieces[0].partition("\n")[2]
    cut_off = DataError(f"{where}: the file is cut off inside this record; download or copy it again")
    try:
        record = _parse(pieces, input_format)
    except MemoryError:
        raise
    except Exception as error:  # the parsers fail in many ways, assertions among them
        reason = " ".join(str(error).split())[:100] or "unexpected layout"
        damaged = DataError(f"{where} is not valid {input_format.title} ({reason}); export it as FASTA")
        raise (damaged if is_closed else cut_off) from None
    letters = str(record.seq) if record.seq is not None and record.seq.defined else ""
    stated = re.search(_STATED_LENGTH, first_line)
    if not is_closed and (not stated or int(stated[1]) != len(letters)):
        raise cut_off
    if not letters:
        raise DataError(f"{where} holds no sequence, only annotation; download the full record, or its FASTA")
    if stated and int(stated[1]) != len(letters):
        raise DataError(
            f"{where} has {len(letters):,} letters but its first line says {int(stated[1]):,}; "
            "correct that line, or download the record again"
        )
    names = (name for name in (record.id, record.name) if not re.fullmatch(_NO_ACCESSION, name))
    name = next(names, "")
    has_description = name and not re.fullmatch(_NO_ACCESSION, record.description)
    return (f"{name} {record.description}" if has_description else name), letters


def _handle(pieces: list[str]) -> LineHandle:
    lines = (line + "\n" for piece in pieces for line in piece.split("\n") if line.strip())
    return LineHandle(lines, ["//\n"])


def _scanner(input_format: InputFormat) -> Any:
    from Bio.GenBank.Scanner import EmblScanner, GenBankScanner

    return GenBankScanner() if input_format is GENBANK else EmblScanner()


def _parse(pieces: list[str], input_format: InputFormat) -> Any:
    handle = _handle(pieces)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        if input_format is SWISS_PROT:
            return next(seqio_module("SwissIO").SwissIterator(handle))
        if input_format is IMGT:
            header_and_letters = (line for line in handle if not line.startswith(("FH", "FT")))
            return next(seqio_module("InsdcIO").ImgtIterator(LineHandle(header_and_letters)))
        # Feature tables are the slowest and most often malformed part, and few runs need them.
        record = _scanner(input_format).parse(handle, do_features=False)
    if record is None:
        raise ValueError("its first line is malformed")
    return record


def _features(pieces: list[str], input_format: InputFormat, length: int, is_circular: bool) -> Features:
    """A fault in the feature table costs only the genes that it touches, or at worst all of them."""
    scanner = _scanner(input_format)
    with warnings.catch_warnings():
        warnings.simplefilter("ignore")
        try:
            scanner.set_handle(_handle(pieces))
            scanner.find_start()
            scanner.parse_header()
            table = scanner.parse_features()
        except (ValueError, AssertionError, IndexError) as error:
            reason = visible(" ".join(str(error).split())[:80]) or "unexpected layout"
            return Features(faults=(f"its feature table cannot be read ({reason}), so no gene is named",))
        listed = [
            Cds(
                _location(location, length, is_circular),
                {name: (value or "").strip('"') for name, value in reversed(qualifiers)},
            )
            for key, location, qualifiers in table
            if key == "CDS"
        ]
    return features_of(listed, length)


def _location(text: str, length: int, is_circular: bool) -> Any:
    from Bio.SeqFeature import Location

    try:
        return Location.fromstring("".join(text.split()), length, is_circular)
    except (ValueError, AssertionError, IndexError):
        return None
