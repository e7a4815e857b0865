"""What is worth saying on standard error once a run is over."""

import time
from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import replace

from alncli.cli.messages import note
from alncli.cli.settings import Given
from alncli.engine.backend import backends
from alncli.engine.strand_hint import is_poor, on_opposite_strands
from alncli.model.alignment import AlignmentBlock
from alncli.model.alphabet import Alphabet
from alncli.model.job import Grid, Pairing, Problem, Zipped
from alncli.model.sequence import SequenceBlock
from alncli.model.text import counted


class Remarks:
    def __init__(self, given: Given) -> None:
        self._given, self._started, self._backend = given, time.perf_counter(), backends().chosen
        self._results = 0
        self._methods: Counter[str] = Counter()
        self._latest: AlignmentBlock | None = None
        # The first few records of the job, which are enough to tell whether it is a single pair.
        self._records: list[str] = []

    def notice(self, pairing: Pairing) -> Pairing:
        if isinstance(pairing, Zipped):
            return Zipped((self._noticed(a), self._noticed(b)) for a, b in pairing.blocks)
        if isinstance(pairing, Grid):
            return replace(
                pairing, queries=map(self._noticed, pairing.queries), targets=self._noticed(pairing.targets)
            )
        self._noticed(pairing.records)
        return pairing

    def _noticed(self, block: SequenceBlock) -> SequenceBlock:
        self._records = (self._records + block.letters[:3])[:3]
        return block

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
