"""Aligned FASTA: two records an alignment."""

import re
from collections.abc import Iterable, Iterator

from alncli.errors import DataError
from alncli.formats.columns import span
from alncli.formats.report import Report
from alncli.model.alignment import Alignment
from alncli.model.events import AlignmentBlock, each_alignment
from alncli.model.text import visible

_LINE = 60
_HARMLESS = re.compile(r"[A-Za-z*]*")


def render(blocks: Iterable[AlignmentBlock], report: Report) -> Iterator[str]:
    for alignment in each_alignment(blocks):
        top, bottom = letter_rows(alignment, report)
        strand = " reverse complement" if alignment.query_view.is_reversed else ""
        yield _record(alignment.query.name, alignment.query_start, alignment.query_end, top, strand)
        yield _record(alignment.target.name, alignment.target_start, alignment.target_end, bottom)


def fasta_record(title: str, row: str) -> str:
    return f">{visible(title)}\n" + "".join(row[at : at + _LINE] + "\n" for at in range(0, len(row), _LINE))


def letter_rows(alignment: Alignment, report: Report) -> tuple[str, str]:
    """The rows for a format in which spaces, digits and punctuation have meanings of their own."""
    if not all(isinstance(units, str) and _HARMLESS.fullmatch(units) for units in alignment.aligned_units()):
        raise DataError(
            f"the {report.format.name} format holds only the letters A to Z, not other text; use -f json"
        )
    return alignment.rows()


def _record(name: str, start: int, end: int, row: str, remark: str = "") -> str:
    return fasta_record("{} {}-{}{}".format(name, *span(start, end), remark), row)
