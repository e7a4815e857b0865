"""Cuts a job into chunks: large enough to fill the vector lanes, small enough to share among threads."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from itertools import accumulate
from operator import mul

from alncli.engine.backend import native
from alncli.engine.encoding import Encoded, Encoder
from alncli.model.job import Grid, Pairing, Zipped

MOST_PAIRS = 1 << 15
ENOUGH_CELLS = 1 << 29
# One query's targets stay together for longer, since they pack into lanes best that way.
MOST_CELLS_OF_ONE_QUERY = 8 * ENOUGH_CELLS
MOST_LANES = 64
SHORT_QUERY = 512


@dataclass
class Chunk:
    queries: Encoded
    targets: Encoded
    results: native.Results
    cells: int = 0
    pairs: int = 0
    # Its fraction of the whole job, if that is known.
    share: float | None = None
    # Its one query has further targets in the next chunk.
    continues: bool = False


def chunks_of(pairing: Pairing, encode: Encoder) -> Iterator[Chunk]:
    if isinstance(pairing, Zipped):
        for queries, targets in pairing.blocks:
            yield from _shared_out(queries.share, _diagonal(encode(queries), encode(targets)))
    elif isinstance(pairing, Grid):
        rows = _Rows(encode(pairing.targets))
        for queries in pairing.queries:
            encoded = encode(queries)
            cells = sum(encoded.lengths) * rows.letters_from(0)
            yield from _with_shares(rows.chunks(encoded, triangle=False), queries.share, cells)
    else:
        records = encode(pairing.records)
        cells = (sum(records.lengths) ** 2 - sum(map(mul, records.lengths, records.lengths))) // 2
        yield from _with_shares(_Rows(records).chunks(records, triangle=True), 1.0, cells)


def _shared_out(share: float | None, chunks: list[Chunk]) -> Iterator[Chunk]:
    return _with_shares(chunks, share, sum(chunk.cells for chunk in chunks))


def _with_shares(chunks: Iterable[Chunk], share: float | None, cells: int) -> Iterator[Chunk]:
    for chunk in chunks:
        chunk.share = None if share is None else share * chunk.cells / max(1, cells)
        yield chunk


def _diagonal(queries: Encoded, targets: Encoded) -> list[Chunk]:
    cells = [0, *accumulate(map(mul, queries.lengths, targets.lengths))]
    chunks, first, count = [], 0, len(queries.lengths)
    while first < count:
        end = min(bisect_left(cells, cells[first] + ENOUGH_CELLS), first + MOST_PAIRS, count)
        chunks.append(Chunk(queries, targets, native.Results(), cells[end] - cells[first], end - first))
        chunks[-1].results.add_diagonal(first, end)
        first = end
    return chunks


class _Rows:
    """Chunks in which each query meets a range of the same targets."""

    def __init__(self, targets: Encoded) -> None:
        self._targets = targets
        self._count = len(targets.lengths)
        self._letters_before = [0, *accumulate(targets.lengths)]

    def letters_from(self, first: int) -> int:
        return self._letters_before[-1] - self._letters_before[first]

    def chunks(self, queries: Encoded, triangle: bool) -> Iterator[Chunk]:
        chunk = Chunk(queries, self._targets, native.Results())
        for query, length in enumerate(queries.lengths):
            first = query + 1 if triangle else 0
            pairs, cells = self._count - first, length * self.letters_from(first)
            is_huge = pairs > MOST_PAIRS or (cells > MOST_CELLS_OF_ONE_QUERY and pairs > 1)
            if chunk.pairs and (is_huge or _is_full(chunk, length)):
                yield chunk
                chunk = Chunk(queries, self._targets, native.Results())
            if is_huge:
                yield from self._slices(queries, query, first)
            else:
                chunk.results.add_row(query, first, self._count)
                chunk.pairs += pairs
                chunk.cells += cells
        if chunk.pairs:
            yield chunk

    def _slices(self, queries: Encoded, query: int, first: int) -> Iterator[Chunk]:
        before, length = self._letters_before, queries.lengths[query]
        letters = MOST_CELLS_OF_ONE_QUERY // max(1, length)
        while first < self._count:
            end = min(bisect_left(before, before[first] + letters), first + MOST_PAIRS, self._count)
            cells = length * (before[end] - before[first])
            chunk = Chunk(
                queries, self._targets, native.Results(), cells, end - first, continues=end < self._count
            )
            chunk.results.add_row(query, first, end)
            yield chunk
            first = end


def _is_full(chunk: Chunk, next_length: int) -> bool:
    fills_lanes = chunk.pairs % MOST_LANES == 0 or chunk.pairs > 8 * MOST_LANES or next_length > SHORT_QUERY
    return chunk.pairs >= MOST_PAIRS or (chunk.cells >= ENOUGH_CELLS and fills_lanes)
