"""Aligned FASTA: two records an alignment."""

import re
from collections.abc import Iterable, Iterator

from alncli.errors import DataError
from alncli.formats.fasta_record import fasta_record
from alncli.formats.report import Report, each_alignment
from alncli.formats.values import span
from alncli.model.alignment import Alignment
from alncli.model.blocks import AlignmentBlock

_HARMLESS = re.compile(r"[A-Za-z*]*")


def render(blocks: Iterable[AlignmentBlock], report: Report) -> Iterator[str]:
    for alignment in each_alignment(blocks):
        top, bottom = letter_rows(alignment, "fasta")
        strand = " reverse complement" if alignment.strand == "-" else ""
        yield _record(
            alignment.query.name, alignment.query_start, alignment.query_end, top, strand
        ) + _record(alignment.target.name, alignment.target_start, alignment.target_end, bottom)


def letter_rows(alignment: Alignment, format_name: str) -> tuple[str, str]:
    """The rows for a format in which spaces, digits and punctuation have meanings of their own."""
    if not all(isinstance(units, str) and _HARMLESS.fullmatch(units) for units in alignment.aligned_units()):
        raise DataError(
            f"the {format_name} format holds only the letters A to Z, not other text; use -f json"
        )
    return alignment.rows()


def _record(name: str, start: int, end: int, row: str, remark: str = "") -> str:
    return fasta_record("{} {}-{}{}".format(name, *span(start, end), remark), row)
