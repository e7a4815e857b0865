"""Cuts a job into chunks: large enough to fill the vector lanes, small enough to share among threads."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from itertools import accumulate
from operator import mul

from alncli.engine.backend import native
from alncli.engine.encoding import Encoded, Encoder
from alncli.engine.shards import Place, diagonal_range, rows_range
from alncli.model.job import Grid, Pairing, Selection, Zipped, in_memory
from alncli.model.significance import Database

MOST_PAIRS = 1 << 15
ENOUGH_CELLS = 1 << 27
# Enough even if the last group of lanes is left half empty.
PLENTY_OF_CELLS = 1 << 29
# One query's targets stay together for longer, since they pack into lanes best that way.
MOST_CELLS_OF_ONE_QUERY = 8 * PLENTY_OF_CELLS
MOST_LANES = 64
SHORT_QUERY = 512


@dataclass
class Chunk:
    queries: Encoded
    targets: Encoded
    # None where each query meets only its own target.
    database: Database | None
    first_query: int
    end_query: int
    cells: int = 0
    pairs: int = 0
    # Its fraction of the whole job, if that is known.
    share: float | None = None
    # Its one query has further targets in the next chunk.
    continues: bool = False
    results: native.Results = field(default_factory=native.Results)


def chunks_of(pairing: Pairing, encoder: Encoder, selection: Selection) -> Iterator[Chunk]:
    if selection.shard != (1, 1):
        pairing = in_memory(pairing)
    if isinstance(pairing, Zipped):
        for queries, targets in pairing.blocks:
            chunks = _diagonal(encoder.queries(queries), encoder.targets(targets), selection)
            yield from _with_shares(chunks, queries.share, sum(chunk.cells for chunk in chunks))
    elif isinstance(pairing, Grid):
        rows = _Rows(encoder.targets(pairing.targets), selection, triangle=False)
        for queries in pairing.queries:
            yield from rows.chunks(encoder.queries(queries), queries.share)
    else:
        records = encoder.queries(pairing.records)
        yield from _Rows(records, selection, triangle=True).chunks(records, 1.0)


def _with_shares(chunks: Iterable[Chunk], share: float | None, cells: int) -> Iterator[Chunk]:
    for chunk in chunks:
        chunk.share = None if share is None else share * chunk.cells / max(1, cells)
        yield chunk


def _diagonal(queries: Encoded, targets: Encoded, selection: Selection) -> list[Chunk]:
    cells = [0, *accumulate(map(mul, queries.lengths, targets.lengths))]
    first, last = 0, len(queries.lengths)
    if selection.shard != (1, 1):
        first, last = diagonal_range(queries.lengths, targets.lengths, selection.shard)
    chunks = []
    while first < last:
        end = min(bisect_left(cells, cells[first] + PLENTY_OF_CELLS), first + MOST_PAIRS, last)
        chunks.append(Chunk(queries, targets, None, first, end, cells[end] - cells[first], end - first))
        chunks[-1].results.add_diagonal(first, end)
        first = end
    return chunks


class _Rows:
    """Chunks in which each query meets a range of the same targets."""

    def __init__(self, targets: Encoded, selection: Selection, triangle: bool) -> None:
        self._targets, self._selection, self._triangle = targets, selection, triangle
        self._count = len(targets.lengths)
        self._before = [0, *accumulate(targets.lengths)]
        self._database = Database(self._before[-1], self._count)

    def chunks(self, queries: Encoded, share: float | None) -> Iterator[Chunk]:
        selection, lengths = self._selection, queries.lengths
        start, end = (0, 0), (len(lengths), 0)
        if selection.shard != (1, 1):
            keeps_queries = selection.whole_queries or selection.top is not None
            start, end = rows_range(
                lengths, self._targets.lengths, self._triangle, keeps_queries, selection.shard
            )
        rows = list(self._rows(lengths, start, end))
        return _with_shares(self._pack(queries, rows), share, sum(row[-1] for row in rows))

    def _rows(self, lengths: list[int], start: Place, end: Place) -> Iterator[tuple[int, int, int, int]]:
        """Each query with its first target, the one after its last, and their cells."""
        for query in range(start[0], min(end[0] + 1, len(lengths))):
            first = max(query + 1 if self._triangle else 0, start[1] if query == start[0] else 0)
            last = end[1] if query == end[0] else self._count
            if first < last:
                yield query, first, last, lengths[query] * (self._before[last] - self._before[first])

    def _pack(self, queries: Encoded, rows: list[tuple[int, int, int, int]]) -> Iterator[Chunk]:
        chunk = None
        for query, first, last, cells in rows:
            pairs = last - first
            is_huge = pairs > MOST_PAIRS or (cells > MOST_CELLS_OF_ONE_QUERY and pairs > 1)
            if chunk and (is_huge or _is_full(chunk, queries.lengths[query])):
                yield chunk
                chunk = None
            if is_huge:
                yield from self._slices(queries, query, first, last)
                continue
            chunk = chunk or Chunk(queries, self._targets, self._database, query, query)
            chunk.results.add_row(query, first, last)
            chunk.end_query = query + 1
            chunk.pairs += pairs
            chunk.cells += cells
        if chunk:
            yield chunk

    def _slices(self, queries: Encoded, query: int, first: int, last: int) -> Iterator[Chunk]:
        before, length = self._before, queries.lengths[query]
        letters = MOST_CELLS_OF_ONE_QUERY // max(1, length)
        while first < last:
            end = min(bisect_left(before, before[first] + letters), first + MOST_PAIRS, last)
            cells = length * (before[end] - before[first])
            chunk = Chunk(
                queries,
                self._targets,
                self._database,
                query,
                query + 1,
                cells,
                end - first,
                continues=end < last,
            )
            chunk.results.add_row(query, first, end)
            yield chunk
            first = end


def _is_full(chunk: Chunk, next_length: int) -> bool:
    fills_lanes = chunk.pairs % MOST_LANES == 0 or chunk.pairs > 4 * MOST_LANES
    if chunk.pairs >= MOST_PAIRS or (chunk.cells >= ENOUGH_CELLS and fills_lanes):
        return True
    return chunk.cells >= PLENTY_OF_CELLS and next_length > SHORT_QUERY
