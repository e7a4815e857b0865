"""What the steps of one alignment share."""

from collections.abc import Sequence

from alncli.engine.backend import backends, native
from alncli.model.job import Resources
from alncli.multiple.parameters import Parameters


class Job:
    def __init__(self, sequences: Sequence[str], parameters: Parameters, resources: Resources) -> None:
        self.parameters, self.resources = parameters, resources
        self.lengths = list(map(len, sequences))
        self.monitor = native.Monitor()
        self.family = native.family(
            list(map(parameters.encoded, sequences)),
            parameters.model(),
            backends().chosen,
            self.monitor,
            resources.threads,
            resources.max_memory,
        )
        self._stage = (0.0, 0.0, 0, 1)

    @property
    def size(self) -> int:
        return len(self.lengths)

    @property
    def pairs(self) -> int:
        return self.size * (self.size - 1) // 2

    def begin_stage(self, share: float, steps: int) -> None:
        """Says that the next `steps` pairs or joins will take about this share of the whole time."""
        before, latest, _, _ = self._stage
        self._stage = (before + latest, share, self.monitor.cells, max(1, steps) * native.WORK_PER_STEP)

    def fraction_done(self) -> float:
        before, share, start, work = self._stage
        return before + share * min(1.0, (self.monitor.cells - start) / work)
