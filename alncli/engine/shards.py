"""Where a job is cut so that its parts, in order, are the whole and take about equally long."""

from bisect import bisect_left
from itertools import accumulate

# Every pair costs something, however short it is.
_OVERHEAD = 30

# The pair of this query and this target, in a job's order.
Place = tuple[int, int]


def diagonal_range(queries: list[int], targets: list[int], shard: tuple[int, int]) -> tuple[int, int]:
    """The first pair of the shard, and the first after it, given the sequences' lengths."""
    work = [0, *accumulate((a + _OVERHEAD) * (b + _OVERHEAD) for a, b in zip(queries, targets, strict=True))]
    part, parts = shard
    return bisect_left(work, work[-1] * (part - 1) // parts), bisect_left(work, work[-1] * part // parts)


def rows_range(
    queries: list[int], targets: list[int], triangle: bool, whole_queries: bool, shard: tuple[int, int]
) -> tuple[Place, Place]:
    before = [0, *accumulate(length + _OVERHEAD for length in targets)]

    def first_target(query: int) -> int:
        return query + 1 if triangle else 0

    rows = (
        (length + _OVERHEAD) * (before[-1] - before[first_target(query)])
        for query, length in enumerate(queries)
    )
    work = [0, *accumulate(rows)]

    def place_after(done: int) -> Place:
        query = bisect_left(work, done)
        if whole_queries or work[query] == done:
            return query, 0
        query -= 1
        letters = (done - work[query]) // (queries[query] + _OVERHEAD)
        return query, bisect_left(before, before[first_target(query)] + letters)

    part, parts = shard
    return place_after(work[-1] * (part - 1) // parts), place_after(work[-1] * part // parts)
