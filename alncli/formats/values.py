"""The value of each column for one alignment."""

from collections.abc import Callable
from decimal import Decimal

from alncli.formats.markers import markers, similar_columns
from alncli.formats.report import Report
from alncli.model.alignment import Alignment, Path
from alncli.model.text import percent, plain_number

Value = str | int | Decimal


def span(start: int, end: int) -> tuple[int, int]:
    """A half-open range as first and last position from 1, or zeros if it is empty."""
    return (start + 1, end) if end > start else (0, 0)


def _percent(part: int, whole: int) -> Decimal:
    return Decimal(percent(part, whole))


_OF_ALIGNMENT: dict[str, Callable[[Alignment, Report], Value]] = {
    "query": lambda found, _: found.query.name,
    "target": lambda found, _: found.target.name,
    "score": lambda found, _: Decimal(plain_number(found.score)),
    "query_length": lambda found, _: len(found.query),
    "target_length": lambda found, _: len(found.target),
    "strand": lambda found, _: "+",
    "similarity": lambda found, report: _percent(
        similar_columns(markers(found, report.problem.scoring)), found.traced_path().length
    ),
    "query_aligned": lambda found, _: found.rows()[0],
    "target_aligned": lambda found, _: found.rows()[1],
    "query_coverage": lambda found, _: _percent(len(found.aligned_letters()[0]), len(found.query)),
    "target_coverage": lambda found, _: _percent(len(found.aligned_letters()[1]), len(found.target)),
}

_OF_PATH: dict[str, Callable[[Path], Value]] = {
    "identity": lambda path: _percent(path.matches, path.length),
    "length": lambda path: path.length,
    "matches": lambda path: path.matches,
    "mismatches": lambda path: path.mismatches,
    "gaps": lambda path: path.gaps,
    "gap_opens": lambda path: path.gap_opens,
    "query_start": lambda path: span(path.query_start, path.query_end)[0],
    "query_end": lambda path: span(path.query_start, path.query_end)[1],
    "target_start": lambda path: span(path.target_start, path.target_end)[0],
    "target_end": lambda path: span(path.target_start, path.target_end)[1],
    "cigar": lambda path: path.cigar or "*",
}


def value_of(column: str, alignment: Alignment, report: Report) -> Value:
    if column in _OF_PATH:
        return _OF_PATH[column](alignment.traced_path())
    return _OF_ALIGNMENT[column](alignment, report)
