"""Listing and counting optimal alignments, against trying every alignment."""

import re
from itertools import groupby, islice, product
from math import comb

import pytest
from support import generate, oracle
from support.engine import free_names, oracle_answer

from alncli.model.alphabet import Alphabet
from alncli.model.job import Ends, Mode, Problem
from alncli.model.scoring import GapPiece, Identity, Scoring
from alncli.textbook.full_table import Table
from alncli.textbook.optimal import count_optimal, optimal_alignments
from alncli.textbook.scores import Scores


def every_alignment(n, m):
    if n == m == 0:
        yield ""
    for column, (i, j) in {"M": (1, 1), "I": (1, 0), "D": (0, 1)}.items():
        if n >= i and m >= j:
            yield from (columns + column for columns in every_alignment(n - i, m - j))


def score_of(a, b, columns, problem):
    letters, scoring = (iter(a), iter(b)), problem.scoring
    taken = [
        (next(letters[0]) if column != "D" else "", next(letters[1]) if column != "I" else "")
        for column in columns
    ]
    operations = ["D" if not x else "I" if not y else "X="[x == y] for x, y in taken]
    runs = [(len(list(run)), operation) for operation, run in groupby(operations)]
    a, b = ("".join(pair[side] for pair in taken) for side in (0, 1))
    return oracle.rescore(
        a, b, runs, scoring.pair, scoring.gap_open, scoring.gap_extend, free_names(problem), scoring.long_gap
    )


def ranges(length, moves_start, moves_end):
    return [
        (start, end)
        for start in range(length + 1 if moves_start else 1)
        for end in (range(start, length + 1) if moves_end else [length])
    ]


def brute_force(a, b, problem):
    mode, scored = problem.mode, {}
    is_local = mode is Mode.LOCAL
    b_ranges = ranges(len(b), mode in (Mode.LOCAL, Mode.FITTING), mode is not Mode.GLOBAL)
    for (i, a_end), (j, b_end) in product(ranges(len(a), is_local, is_local), b_ranges):
        for columns in every_alignment(a_end - i, b_end - j):
            score = score_of(a[i:], b[j:], columns, problem)
            if is_local and not all(
                0 < score_of(a[i:], b[j:], columns[:k], problem) < score for k in range(1, len(columns))
            ):
                continue
            if (mode is not Mode.GLOBAL and columns.endswith("D")) or (
                mode is Mode.FITTING and columns.startswith("D")
            ):
                continue
            scored[i, j * (b_end > j), columns] = score
    best = max(scored.values())
    return {(0, 0, "")} if is_local and best == 0 else {key for key, score in scored.items() if score == best}


@pytest.mark.parametrize("seed", range(300))
def test_against_brute_force(seed):
    rng = generate.rng_for("optimal", seed)
    extend = rng.randint(0, 2)
    scoring = Scoring(
        Alphabet.DNA, Identity(rng.randint(0, 3), -rng.randint(0, 2)), extend + rng.randint(0, 2), extend
    )
    if seed % 3 == 2 and extend > 0:
        scoring = scoring.with_second_piece(
            GapPiece(scoring.gap_open + rng.randint(1, 3), rng.randrange(extend))
        )
    mode = rng.choice([*generate.MODES, Mode.GLOBAL])
    problem = Problem(mode, scoring, Ends(rng.randrange(16)) if mode is Mode.GLOBAL else Ends.NONE)
    a, b = (generate.letters(rng, "AAC", rng.choice((0, 1, 2, 3, 4, 4, 5))) for _ in range(2))
    table = Table(a, b, Scores(scoring), mode, problem.free_ends)
    listed = [(found.a_start, found.b_start, found.columns) for found in optimal_alignments(table)]
    assert sorted(listed) == sorted(brute_force(a, b, problem))
    assert count_optimal(table) == len(listed)
    _, a_start, _, b_start, _, cigar = oracle_answer(a, b, problem)
    usual = (
        "".join(piece[-1] * int(piece[:-1]) for piece in re.findall(r"\d+\D", cigar))
        .replace("=", "M")
        .replace("X", "M")
    )
    assert listed[0] == (a_start, b_start, usual)


def test_with_no_costs_the_count_is_the_delannoy_number_and_listing_is_lazy():
    table = Table("A" * 60, "C" * 50, Scores(Scoring(Alphabet.DNA, Identity(0, 0), 0, 0)), Mode.GLOBAL)
    assert count_optimal(table) == sum(comb(60, k) * comb(50, k) * 2**k for k in range(51))
    assert len(set(islice(optimal_alignments(table), 500))) == 500
