"""What the steps of one alignment share: the family in native form, and how far the work has come."""

from collections.abc import Sequence
from typing import NamedTuple

from alncli.engine.backend import backends, native
from alncli.model.job import Resources
from alncli.multiple.parameters import Parameters


class _Stage(NamedTuple):
    # As fractions of the whole time.
    start: float
    share: float
    # As the monitor counts.
    work_before: int
    work: int


class Job:
    def __init__(self, sequences: Sequence[str], parameters: Parameters, resources: Resources) -> None:
        self.parameters = parameters
        self.resources = resources
        self.lengths = [len(letters) for letters in sequences]
        self.monitor = native.Monitor()
        self.family = native.family(
            [parameters.encoded(letters) for letters in sequences],
            parameters.model(),
            backends().chosen,
            self.monitor,
            resources.threads,
            resources.max_memory,
        )
        # Another thread reads this, so it is replaced whole.
        self._stage = _Stage(start=0.0, share=0.0, work_before=0, work=1)

    @property
    def size(self) -> int:
        return len(self.lengths)

    @property
    def pairs(self) -> int:
        return self.size * (self.size - 1) // 2

    def longest_member(self, group: native.Group) -> int:
        return max(group.members, key=lambda sequence: self.lengths[sequence])

    def begin_stage(self, share: float, steps: int) -> None:
        """Says that the next `steps` pairs or joins will take about this share of the whole time."""
        self._stage = _Stage(
            start=self._stage.start + self._stage.share,
            share=share,
            work_before=self.monitor.cells,
            work=max(1, steps) * native.WORK_PER_STEP,
        )

    def fraction_done(self) -> float:
        stage = self._stage
        fraction_of_stage = (self.monitor.cells - stage.work_before) / stage.work
        return stage.start + stage.share * min(1.0, fraction_of_stage)
