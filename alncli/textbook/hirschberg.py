"""Hirschberg's algorithm (1975): a global alignment in linear space, for about twice the cells.

A row of the table needs only the row before it, so a score takes little memory. To get the alignment too,
find where the best path crosses the middle row, and solve the two smaller problems on either side.
"""

from alncli.model.job import Mode
from alncli.model.sequence import Units
from alncli.textbook.full_table import Table
from alncli.textbook.scores import Found, Scores


def align(a: Units, b: Units, scores: Scores) -> Found:
    if len(a) < 2 or not b:
        return Table(a, b, scores, Mode.GLOBAL).usual_alignment()
    middle = len(a) // 2
    from_start = last_row(a[:middle], b, scores)
    from_end = last_row(a[middle:][::-1], b[::-1], scores)[::-1]
    crossing = max(range(len(b) + 1), key=lambda j: from_start[j] + from_end[j])
    first, second = align(a[:middle], b[:crossing], scores), align(a[middle:], b[crossing:], scores)
    cells = len(a) * len(b) + first.cells + second.cells
    return Found(first.score + second.score, first.columns + second.columns, cells)


def last_row(a: Units, b: Units, scores: Scores) -> list[int]:
    """The best score of all of `a` against each prefix of `b`."""
    row = [0]
    for y in b:
        row.append(row[-1] + scores.b_alone(y))
    for x in a:
        above, x_alone = row, scores.a_alone(x)
        row = [above[0] + x_alone]
        for j, y in enumerate(b):
            row.append(max(above[j] + scores.pair(x, y), above[j + 1] + x_alone, row[j] + scores.b_alone(y)))
    return row
