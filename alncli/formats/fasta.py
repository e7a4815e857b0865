"""Aligned FASTA: two records an alignment."""

import re
from collections.abc import Iterable, Iterator

from alncli.errors import DataError
from alncli.formats.report import Report, each_alignment
from alncli.formats.values import span
from alncli.model.alignment import Alignment, AlignmentBlock
from alncli.model.text import visible

_LINE = 60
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
    lines = "".join(row[at : at + _LINE] + "\n" for at in range(0, len(row), _LINE))
    return ">{} {}-{}{}\n{}".format(visible(name), *span(start, end), remark, lines)
