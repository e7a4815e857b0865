"""Short ways for tests to call the engine and to check what it returns."""

import os
from collections import Counter
from unittest import mock

from alncli.engine.backend import backends
from alncli.engine.pairwise import align_all
from alncli.model.events import Progress
from alncli.model.job import Ends, Grid, Mode, Resources, Selection, Zipped
from alncli.model.sequence import SequenceBlock
from support import oracle

BACKENDS = backends().usable
END_NAMES = {Ends.A_START: "a-start", Ends.A_END: "a-end", Ends.B_START: "b-start", Ends.B_END: "b-end"}


def block(texts):
    return SequenceBlock([str(index) for index in range(len(texts))], list(texts))


def zipped(pairs):
    return Zipped([(block([a for a, _ in pairs]), block([b for _, b in pairs]))])


def grid(queries, targets):
    return Grid([block(queries)], block(targets))


def run(pairing, problem, backend="", kernel="", threads=1, memory=1 << 30, used=None, **selection):
    used = Counter() if used is None else used
    with mock.patch.dict(os.environ, ALN_BACKEND=backend, ALN_KERNEL=kernel):
        events = align_all(pairing, problem, Selection(**selection), Resources(threads, memory))
        blocks = [event for event in events if not isinstance(event, Progress)]
    for results in blocks:
        used.update(results.methods)
    return [alignment for results in blocks for alignment in results]


def full_table(pairing, problem):
    used = Counter()
    results = run(pairing, problem, "", "table", memory=1 << 40, used=used)
    assert set(+used) == {"table"}
    return results


def free_names(problem):
    return {name for end, name in END_NAMES.items() if end in problem.free_ends}


def answer_of(alignment):
    path = alignment.path
    return (alignment.score, path.query_start, path.query_end, path.target_start, path.target_end, path.cigar)


def as_reported(score):
    return int(score) if score == int(score) else float(score)


def oracle_answer(a, b, problem):
    scoring = problem.scoring
    answer = oracle.align(
        a,
        b,
        scoring.pair,
        scoring.gap_open,
        scoring.gap_extend,
        problem.mode.value,
        free_names(problem),
        long_gap=scoring.long_gap,
    )
    return (as_reported(answer.score), *answer[1:])


def assert_path_is_sound(alignment, problem):
    path, scoring = alignment.path, problem.scoring
    a = alignment.query.letters[path.query_start : path.query_end]
    b = alignment.target.letters[path.target_start : path.target_end]
    runs = list(path.runs())
    free = free_names(problem) if problem.mode is Mode.GLOBAL else set()
    score = oracle.rescore(
        a, b, runs, scoring.pair, scoring.gap_open, scoring.gap_extend, free, scoring.long_gap
    )
    assert as_reported(score) == alignment.score
    counts = [sum(length for length, op in runs if op in ops) for ops in ("=", "X", "ID")]
    assert [path.matches, path.mismatches, path.gaps, path.gap_opens] == [
        *counts,
        sum(op in "ID" for _, op in runs),
    ]
