"""Two aligned rows and their markers, wrapped into blocks with names and positions."""

import re
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from alncli.formats.markers import GAP, MATCH, MISMATCH, SIMILAR
from alncli.formats.report import Report
from alncli.formats.terminal import glyph, padded, painter, shortened, width_of
from alncli.model.alignment import Alignment
from alncli.model.text import counted, visible

STYLE_OF = {MATCH: "green", SIMILAR: "yellow", MISMATCH: "bold red", GAP: "cyan"}
_SAME_MARKERS = re.compile(r"(.)\1*")
# Folding fewer columns than this would take more room than showing them.
_SHORTEST_FOLD = 10


class _Side(NamedTuple):
    name: str
    cells: Sequence[str]  # one a column
    gap_operation: str


def wrapped(alignment: Alignment, marker_line: str, report: Report) -> Iterator[str]:
    return _Blocks(alignment, marker_line, report).render()


class _Blocks:
    def __init__(self, alignment: Alignment, marker_line: str, report: Report) -> None:
        path = alignment.traced_path()
        self._markers, self._context, self._paint = marker_line, report.context, painter(report.color)
        self._operations = "".join(operation * length for length, operation in path.runs())
        self._positions = [path.query_start, path.target_start]
        names = [
            shortened(visible(side.name), max(4, report.width // 5))
            for side in (alignment.query, alignment.target)
        ]
        name_width = max(map(width_of, names))
        self._digits = len(str(max(path.query_end, path.target_end)))
        self._indent = name_width + self._digits + 2
        self._room = max(1, report.width - self._indent - self._digits - 1)
        top, bottom, self._marker_cells, self._widths = _cells(*alignment.rows(), marker_line)
        self._sides = (
            _Side(padded(names[0], name_width), top, "D"),
            _Side(padded(names[1], name_width), bottom, "I"),
        )

    def render(self) -> Iterator[str]:
        shown = 0
        for start, end in self._folds():
            yield from self._stretch(shown, start)
            self._positions = [position + end - start for position in self._positions]
            yield "\n" + self._paint(f"... {counted(end - start, 'identical column')} ...", "dim") + "\n"
            shown = end
        yield from self._stretch(shown, len(self._markers))

    def _folds(self) -> Iterator[tuple[int, int]]:
        if self._context is None:
            return
        for run in re.finditer(r"\|+", self._markers):
            start = run.start() + self._context if run.start() else 0
            end = run.end() - self._context if run.end() < len(self._markers) else run.end()
            if end - start >= _SHORTEST_FOLD:
                yield start, end

    def _stretch(self, start: int, end: int) -> Iterator[str]:
        while start < end:
            stop = self._block_end(start, end)
            markers = "".join(self._marker_cells[start:stop]).rstrip()
            middle = " " * self._indent + self._paint(markers, "dim") if markers else ""
            yield f"\n{self._row(0, start, stop)}\n{middle}\n{self._row(1, start, stop)}\n"
            start = stop

    def _block_end(self, start: int, end: int) -> int:
        if self._widths is None:
            return min(end, start + (self._room // 10 * 10 or self._room))
        stop, used = start + 1, self._widths[start]
        while stop < end and (used := used + self._widths[stop]) <= self._room:
            stop += 1
        return stop

    def _row(self, index: int, start: int, stop: int) -> str:
        side, before = self._sides[index], self._positions[index]
        last = self._positions[index] = (
            before + stop - start - self._operations.count(side.gap_operation, start, stop)
        )
        letters = "".join(
            self._paint("".join(side.cells[run.start() : run.end()]), STYLE_OF[run[1]])
            for run in _SAME_MARKERS.finditer(self._markers, start, stop)
        )
        first = str(min(before + 1, last)).rjust(self._digits)
        paint = self._paint
        return f"{paint(side.name, 'bold')} {paint(first, 'dim')} {letters} {paint(str(last), 'dim')}"


def _cells(
    top: str, bottom: str, markers: str
) -> tuple[Sequence[str], Sequence[str], Sequence[str], list[int] | None]:
    """The three lines column by column, padded to the same widths; no widths if every column is one wide."""
    if all(row.isascii() and row.isprintable() for row in (top, bottom)):
        return top, bottom, markers, None
    above, below = list(map(glyph, top)), list(map(glyph, bottom))
    widths = list(map(max, map(width_of, above), map(width_of, below)))
    return (
        list(map(padded, above, widths)),
        list(map(padded, below, widths)),
        list(map(padded, markers, widths)),
        widths,
    )
