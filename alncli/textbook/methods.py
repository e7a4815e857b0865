"""What each textbook method can take, and how its answer becomes an alignment."""

from dataclasses import replace

from alncli.errors import UsageError
from alncli.model.alignment import Alignment, Path, unscaled
from alncli.model.job import Mode, Problem
from alncli.model.limits import MAX_HIRSCHBERG_CELLS, MAX_TEXTBOOK_CELLS
from alncli.textbook import banded, four_russians, hirschberg
from alncli.textbook.scores import Found

# Besides "table", which takes every problem.
GLOBAL_METHODS = {
    "hirschberg": hirschberg.align,
    "banded": banded.align,
    "four-russians": four_russians.align,
}


def check_method(method: str, problem: Problem, n: int, m: int) -> None:
    scoring, advice = problem.scoring, "--method table takes any mode and scoring."
    if method in GLOBAL_METHODS and (problem.mode is not Mode.GLOBAL or problem.free_ends):
        raise UsageError(f"--method {method} is for global alignment without free ends.\n{advice}")
    if method == "four-russians" and not scoring.counts_edits:
        raise UsageError(
            f"--method four-russians is for edit distance in which every edit costs 1.\n{advice}"
        )
    if method in GLOBAL_METHODS and scoring.opening:
        raise UsageError(f"--method {method} needs linear gap costs, such as --gap 2.\n{advice}")
    if method != "banded":  # how many cells that needs depends on the sequences
        check_size(
            f"--method {method}", n, m, MAX_HIRSCHBERG_CELLS if method == "hirschberg" else MAX_TEXTBOOK_CELLS
        )


def check_size(what: str, n: int, m: int, most: int = MAX_TEXTBOOK_CELLS) -> None:
    if max(1, n) * max(1, m) > most:
        raise UsageError(
            f"{what} takes tables of up to {most:,} cells, and this one is {n:,} by {m:,}.\n"
            "Use shorter sequences, or do without it: plain alignment has no such limit."
        )


def with_path_of(found: Found, alignment: Alignment, problem: Problem) -> Alignment:
    scoring, query = problem.scoring, alignment.oriented_query()
    a, b = iter(query[found.a_start :]), iter(alignment.target.units[found.b_start :])
    operations = []
    for column in found.columns:
        x, y = next(a) if column != "D" else "", next(b) if column != "I" else ""
        operations.append(column if column != "M" else "=" if scoring.same(x, y) else "X")
    path = Path.of_columns("".join(operations), found.a_start, found.b_start)
    if alignment.strand == "-":
        path = replace(path, query_start=len(query) - path.query_end, query_end=len(query) - path.query_start)
    return replace(
        alignment,
        path=path,
        score=unscaled(found.score, -scoring.scale if problem.as_distance else scoring.scale),
    )
