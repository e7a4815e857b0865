"""The score of an alignment that someone wrote down, with - for its gaps."""

from collections import Counter
from collections.abc import Iterator
from itertools import combinations, count

from alncli.errors import UsageError
from alncli.model.alignment import Alignment, Path
from alncli.model.job import Ends, Problem
from alncli.model.scoring import Number, Scoring
from alncli.model.text import counted
from alncli.model.workings import Term


def path_of(top: str, bottom: str, scoring: Scoring) -> Path:
    """A column of two gaps is no column."""
    operations = []
    for x, y in zip(top, bottom, strict=True):
        if x != "-" and y != "-":
            operations.append("=" if scoring.same(x, y) else "X")
        elif x != y:
            operations.append("D" if x == "-" else "I")
    return Path.of_columns("".join(operations))


def terms(alignment: Alignment, problem: Problem) -> Iterator[Term]:
    """What each pair of letters and each gap adds."""
    scoring, free = problem.scoring, problem.free_ends
    top, bottom = alignment.rows()
    at = 0
    for length, operation in alignment.traced_path().runs():
        start, end = (Ends.A_START, Ends.A_END) if operation == "I" else (Ends.B_START, Ends.B_END)
        if operation in "=X":
            for x, y in zip(top[at : at + length], bottom[at : at + length], strict=True):
                yield Term(f"{x}/{y}", scoring.pair(x, y))
        elif (at == 0 and start in free) or (at + length == len(top) and end in free):
            yield Term(f"free gap of {counted(length, 'letter')}", 0)
        else:
            label = f"gap of {counted(length, 'letter')}" if length > 1 else "gap"
            yield Term(label, -scoring.gap_cost(length))
        at += length


def sum_of_pairs(rows: list[str], problem: Problem) -> Number:
    """The total score of every two rows taken alone."""
    scoring, total = problem.scoring, 0 * problem.scoring.gap_open
    letters = set().union(*rows) - {"-"}
    if any(scoring.pair(x, y) != scoring.pair(y, x) for x, y in combinations(letters, 2)):
        raise UsageError("a sum of pairs needs a symmetric matrix")
    for column in zip(*rows, strict=True):
        counts = [(letter, times) for letter, times in Counter(column).items() if letter != "-"]
        total += sum(times * (times - 1) // 2 * scoring.pair(x, x) for x, times in counts)
        total += sum(
            x_times * y_times * scoring.pair(x, y) for (x, x_times), (y, y_times) in combinations(counts, 2)
        )
    for alone, in_both in _gaps_of_all_pairs(rows, problem.free_ends):
        total -= _cost_of_gaps(alone, in_both, scoring)
    return total


def _gaps_of_all_pairs(rows: list[str], free: Ends) -> Iterator[tuple[int, int]]:
    """For each row of each pair: the columns where it pays for a gap, and those where both rows have one.

    Rows become integers with a bit for each column, so that a pair takes a few operations in all.
    """
    masks = [
        (
            _gap_bits(row, False, False),
            _gap_bits(row, Ends.B_START in free, Ends.B_END in free),
            _gap_bits(row, Ends.A_START in free, Ends.A_END in free),
        )
        for row in rows
    ]
    for (in_a, charged_in_a, _), (in_b, _, charged_in_b) in combinations(masks, 2):
        yield charged_in_a & ~in_b, in_a & in_b
        yield charged_in_b & ~in_a, in_a & in_b


def _cost_of_gaps(alone: int, in_both: int, scoring: Scoring) -> Number:
    """Round k counts the gaps' k-th letters, until all later letters cost the same."""
    least = scoring.gap_extend if scoring.long_gap is None else scoring.long_gap.extend
    total: Number = 0
    paid: Number = 0
    for length in count(1):
        price = scoring.gap_cost(length) - paid
        if price == least or not alone:
            break
        # The carry runs through the columns that both rows skip, to the column that really comes next.
        later = ((alone << 1) + in_both) & alone
        total += price * (alone.bit_count() - later.bit_count())
        alone = later
        paid += price
    return total + least * alone.bit_count()


def _gap_bits(row: str, free_start: bool, free_end: bool) -> int:
    row = row.lstrip("-").rjust(len(row), "x") if free_start else row
    row = row.rstrip("-") if free_end else row
    return int("0" + "".join("1" if letter == "-" else "0" for letter in reversed(row)), 2)
