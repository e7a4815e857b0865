"""What is worth saying on standard error besides errors."""

import time
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace
from math import prod
from operator import mul

from alncli.cli.messages import note
from alncli.cli.settings import Given
from alncli.engine.backend import backends
from alncli.engine.estimate import most_hours
from alncli.engine.strand_hint import is_poor, on_opposite_strands
from alncli.model.alphabet import Alphabet
from alncli.model.blocks import AlignmentBlock
from alncli.model.job import Grid, Mode, Pairing, Problem, Zipped
from alncli.model.sequence import SequenceBlock
from alncli.model.text import counted


class Remarks:
    def __init__(self, given: Given) -> None:
        self._given, self._started, self._backend = given, time.perf_counter(), backends().chosen
        self._results, self._has_warned = 0, False
        self._methods: Counter[str] = Counter()
        self._latest: AlignmentBlock | None = None
        # The first few records of the job, which are enough to tell whether it is a single pair.
        self._records: list[str] = []

    def notice(self, pairing: Pairing, problem: Problem) -> Pairing:
        """The same pairs, looked at as they go by."""
        if isinstance(pairing, Zipped):
            return Zipped(self._notice_zipped(a, b, problem) for a, b in pairing.blocks)
        if isinstance(pairing, Grid):
            longest = max(self._lengths(pairing.targets), default=0)
            return replace(
                pairing, queries=(self._notice_queries(block, longest, problem) for block in pairing.queries)
            )
        self._warn_if_slow(prod(sorted(self._lengths(pairing.records))[-2:]), problem)
        return pairing

    def _notice_zipped(
        self, a: SequenceBlock, b: SequenceBlock, problem: Problem
    ) -> tuple[SequenceBlock, SequenceBlock]:
        # Only a block's first record can be longer than the stretch of file that is read at a time.
        self._warn_if_slow(next(map(mul, self._lengths(a), self._lengths(b)), 0), problem)
        return a, b

    def _notice_queries(self, block: SequenceBlock, longest_target: int, problem: Problem) -> SequenceBlock:
        self._warn_if_slow(max(self._lengths(block), default=0) * longest_target, problem)
        return block

    def _lengths(self, block: SequenceBlock) -> Iterator[int]:
        self._records = (self._records + block.letters[:3])[:3]
        return map(len, block.letters)

    def _warn_if_slow(self, cells: int, problem: Problem) -> None:
        hours = most_hours(cells, problem)
        if hours >= 1 and not self._has_warned:
            self._has_warned = True
            hope = "" if problem.mode is Mode.LOCAL else ", or far less if its sequences are alike"
            note(f"a pair this long may take about {counted(round(hours), 'hour')}{hope}")

    def watch(self, blocks: Iterable[AlignmentBlock]) -> Iterator[AlignmentBlock]:
        for block in blocks:
            self._results += len(block)
            self._methods.update(block.methods)
            self._latest = block
            yield block

    def say(self, problem: Problem, format_name: str) -> None:
        if self._results == 0 and format_name == "pretty" and not self._given["shard"]:
            note("no alignment passed the filters")
        if self._may_be_reversed(problem) and on_opposite_strands(*self._records):
            note("these sequences match far better on opposite strands; try --strand both")
        if self._given["verbose"]:
            methods = ", ".join(f"{name} {count:,}" for name, count in self._methods.items() if count)
            seconds = time.perf_counter() - self._started
            note(
                f"{counted(self._results, 'result')} in {seconds:.3f} s on {self._backend}; pairs by "
                f"method: {methods}"
            )

    def _may_be_reversed(self, problem: Problem) -> bool:
        could_choose = "strand" in self._given and self._given["strand"] is None
        is_one_pair = len(self._records) == 2 and problem.scoring.alphabet is Alphabet.DNA
        return could_choose and is_one_pair and all(map(is_poor, self._latest or ()))
