"""The value of each column for one alignment."""

from collections.abc import Callable

from alncli.formats.markers import markers, similar_columns
from alncli.formats.report import Report
from alncli.model.alignment import Alignment, Path
from alncli.model.text import percent, plain_number


class Figure(str):
    """A number, already written out."""


Value = str | int


def span(start: int, end: int) -> tuple[int, int]:
    """A half-open range as first and last position from 1, or zeros if it is empty."""
    return (start + 1, end) if end > start else (0, 0)


def _percent(part: int, whole: int) -> Figure:
    return Figure(percent(part, whole))


def evalue_text(evalue: float) -> str:
    return f"{evalue:.2e}" if 0 < evalue < 0.001 else plain_number(float(f"{evalue:.3g}"))


def subsequence(alignment: Alignment) -> str:
    columns = zip(alignment.gapped_units()[0], alignment.traced_path().operations(), strict=True)
    return alignment.unit.separator.join(unit for unit, operation in columns if operation == "=")


_OF_ALIGNMENT: dict[str, Callable[[Alignment, Report], Value]] = {
    "query": lambda found, _: found.query.name,
    "target": lambda found, _: found.target.name,
    "score": lambda found, _: Figure(plain_number(found.score)),
    "query_length": lambda found, _: len(found.query),
    "target_length": lambda found, _: len(found.target),
    "strand": lambda found, _: found.strand,
    "similarity": lambda found, report: _percent(
        similar_columns(markers(found, report.problem.scoring)), found.traced_path().length
    ),
    "query_aligned": lambda found, _: found.rows()[0],
    "target_aligned": lambda found, _: found.rows()[1],
    "query_coverage": lambda found, _: _percent(found.query_end - found.query_start, len(found.query)),
    "target_coverage": lambda found, _: _percent(found.target_end - found.target_start, len(found.target)),
    "evalue": lambda found, _: Figure(evalue_text(found.evalue or 0)),
    "bit_score": lambda found, _: Figure(f"{found.bit_score:.1f}"),
    "count": lambda found, _: Figure(plain_number(found.count or 0)),
    "optimum": lambda found, _: Figure(plain_number(found.optimum or 0)),
    "subsequence": lambda found, _: subsequence(found),
    "cells": lambda found, _: found.cells or 0,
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
