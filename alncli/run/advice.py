"""What a run of pairs has to say about its input and its results."""

import time
from collections import Counter
from collections.abc import Iterator
from dataclasses import replace
from math import prod
from operator import mul

from alncli.engine.backend import backends
from alncli.model.alphabet import Alphabet, Unit
from alncli.model.events import AlignmentBlock, TakeNote
from alncli.model.job import Grid, Mode, Pairing, Problem, Zipped
from alncli.model.sequence import SequenceBlock
from alncli.model.text import counted
from alncli.request.request import Request
from alncli.run.strand_hint import is_poor, on_opposite_strands

# Cells a second on one core of an ordinary server, for long sequences that have nothing in common.
_BIT_PARALLEL_RATE = 1e11
_AFFINE_RATE = 1.5e10
_LOCAL_RATE = 4e9


class Advice:
    def __init__(self, request: Request, note: TakeNote) -> None:
        self._request = request
        self._note = note
        self._started = time.perf_counter()
        self._backend = backends().chosen
        self._results = 0
        self._methods: Counter[str] = Counter()
        self._latest: AlignmentBlock | None = None
        self._has_warned_of_time = False
        # The first few records of the job, which are enough to tell whether it is a single pair.
        self._records: list[str] = []

    def on_input(self, pairing: Pairing, problem: Problem) -> Pairing:
        """The same pairs, looked at as they go by."""
        if isinstance(pairing, Zipped):
            return Zipped(self._on_zipped(a, b, problem) for a, b in pairing.blocks)
        if isinstance(pairing, Grid):
            longest = max(self._lengths(pairing.targets), default=0)
            return replace(
                pairing, queries=(self._on_queries(block, longest, problem) for block in pairing.queries)
            )
        self._warn_if_slow(prod(sorted(self._lengths(pairing.records))[-2:]), problem)
        return pairing

    def on_results(self, block: AlignmentBlock) -> None:
        self._results += len(block)
        self._methods.update(block.methods)
        self._latest = block

    def at_end(self, problem: Problem) -> None:
        request = self._request
        if self._results == 0 and request.format.blank_if_empty and request.running.shard is None:
            self._note("no alignment passed the filters")
        if self._may_be_reversed(problem) and on_opposite_strands(*self._records):
            self._note("these sequences match far better on opposite strands; try --strand both")
        if request.running.verbose:
            methods = ", ".join(f"{name} {count:,}" for name, count in self._methods.items() if count)
            seconds = time.perf_counter() - self._started
            self._note(
                f"{counted(self._results, 'result')} in {seconds:.3f} s on {self._backend}; "
                f"pairs by method: {methods}"
            )

    def _on_zipped(
        self, a: SequenceBlock, b: SequenceBlock, problem: Problem
    ) -> tuple[SequenceBlock, SequenceBlock]:
        # Only a block's first record can be longer than the stretch of file that is read at a time.
        self._warn_if_slow(next(map(mul, self._lengths(a), self._lengths(b)), 0), problem)
        return a, b

    def _on_queries(self, block: SequenceBlock, longest_target: int, problem: Problem) -> SequenceBlock:
        self._warn_if_slow(max(self._lengths(block), default=0) * longest_target, problem)
        return block

    def _lengths(self, block: SequenceBlock) -> Iterator[int]:
        self._records = (self._records + block.letters[:3])[:3]
        return map(len, block.letters)

    def _warn_if_slow(self, cells: int, problem: Problem) -> None:
        hours = _most_hours(cells, problem)
        if hours >= 1 and not self._has_warned_of_time:
            self._has_warned_of_time = True
            hope = "" if problem.mode is Mode.LOCAL else ", or far less if its sequences are alike"
            self._note(f"a pair this long may take about {counted(round(hours), 'hour')}{hope}")

    def _may_be_reversed(self, problem: Problem) -> bool:
        could_choose = self._request.takes("strand") and self._request.choosing.strand is None
        is_one_pair = len(self._records) == 2 and problem.scoring.alphabet is Alphabet.DNA
        return could_choose and is_one_pair and all(map(is_poor, self._latest or ()))


def _most_hours(cells: int, problem: Problem) -> float:
    """For a table of this many characters by characters. Words and lines make a far smaller one."""
    scoring = problem.scoring
    if problem.mode is Mode.UNGAPPED or scoring.unit is not Unit.CHAR:
        return 0
    if problem.mode is Mode.LOCAL:
        rate = _LOCAL_RATE
    else:
        rate = _BIT_PARALLEL_RATE if scoring.counts_edits or scoring.counts_matches else _AFFINE_RATE
    return cells / rate / 3600 * (1 if scoring.alphabet is Alphabet.DNA else 2)
