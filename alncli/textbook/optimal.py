"""Every optimal alignment: each is one path along a table's pointers, from an end back to a start.

Some paths are left out, since they only repeat an alignment or pad it with columns that add nothing.
"""

from collections import Counter, defaultdict
from collections.abc import Iterator

from alncli.model.job import Ends, Mode
from alncli.textbook.full_table import A_ALONE, B_ALONE, BEST, Cell, Table
from alncli.textbook.scores import Found

Steps = Iterator[tuple[str, Cell]]


def count_optimal(table: Table) -> int:
    """Pushes the number of ways to reach each cell along its pointers, a row at a time."""
    if _has_one_answer(table):
        return 1
    ways: defaultdict[int, Counter[Cell]] = defaultdict(Counter)  # by row
    total = 0
    for end in table.ends():
        for _, cell in _last_steps(table, end):
            ways[cell[1]][cell] += 1
    for i in reversed(range(len(table.a) + 1)):
        row = ways[i]
        for j in reversed(range(len(table.b) + 1 if row else 0)):
            for cell in filter(row.__contains__, ((BEST, i, j), (A_ALONE, i, j), (B_ALONE, i, j))):
                if table.is_start(cell):
                    total += row[cell]
                for _, source in _steps(table, cell):
                    ways[source[1]][source] += row[cell]
        del ways[i]
    return total - max(0, _placings_of_one_gap(table) - 1)


def optimal_alignments(table: Table) -> Iterator[Found]:
    """The usual one first, then the others, each found only when it is asked for."""
    usual = table.usual_alignment()
    yield usual
    dead_ends: set[Cell] = set()
    for end in () if _has_one_answer(table) else table.ends():
        for found in _paths_to(table, end, dead_ends):
            is_same_gap_elsewhere = table.mode is Mode.FITTING and set(found.columns) == {"I"}
            if found != usual and not is_same_gap_elsewhere:
                yield found


def _paths_to(table: Table, end: Cell, dead_ends: set[Cell]) -> Iterator[Found]:
    """Depth first. Each entry of the stack has the number of paths that were found before it was entered."""
    stack, paths = [("", end, _last_steps(table, end), 0)], 0
    while stack:
        step = next(stack[-1][2], None)
        if step is None:
            _, cell, _, paths_before = stack.pop()
            if paths == paths_before and stack:
                dead_ends.add(cell)
        elif table.is_start(step[1]):
            paths += 1
            yield table.alignment(step[1], step[0] + "".join(entry[0] for entry in reversed(stack)), end)
        elif step[1] not in dead_ends:
            stack.append((*step, _steps(table, step[1]), paths))


def _has_one_answer(table: Table) -> bool:
    return not table.a or not table.b or (table.mode is Mode.LOCAL and table.score == 0)


def _steps(table: Table, cell: Cell) -> Steps:
    """A local alignment does not go on once it has reached the best score."""
    for column, source in () if table.is_start(cell) else table.pointers(cell):
        if not (table.mode is Mode.LOCAL and table[source] == table.score):
            yield column, source


def _last_steps(table: Table, end: Cell) -> Steps:
    """A gap at a free end belongs to the overhang, so its alignment is found from an earlier end."""
    _, i, j = end
    if table.is_start(end):
        yield "", end
    for column, source in _steps(table, end):
        ends_in_a = (column == "I" or source[0] == A_ALONE) and j == len(table.b) and Ends.A_END in table.free
        ends_in_b = (column == "D" or source[0] == B_ALONE) and i == len(table.a) and Ends.B_END in table.free
        if not (ends_in_a or ends_in_b):
            yield column, source


def _placings_of_one_gap(table: Table) -> int:
    """If fitting A as one gap is optimal, that is so anywhere in B, but it is a single alignment."""
    is_optimal = table.mode is Mode.FITTING and table[BEST, len(table.a), 0] == table.score
    return len(table.b) + 1 if is_optimal else 0
