"""Native results as the model's `AlignmentBlock`."""

from collections.abc import Iterator, Mapping

from alncli.engine.backend import native
from alncli.engine.chunks import Chunk
from alncli.model.alignment import Alignment, Path
from alncli.model.job import Problem


class ResultBlock:
    def __init__(self, chunk: Chunk, problem: Problem) -> None:
        self._chunk = chunk
        self._scale = -problem.scoring.scale if problem.as_distance else problem.scoring.scale

    def __len__(self) -> int:
        return len(self._chunk.results)

    def __iter__(self) -> Iterator[Alignment]:
        queries, targets = self._chunk.queries.block, self._chunk.targets.block
        for index in range(len(self)):
            query, target, scaled, path = self._chunk.results[index]
            whole, rest = divmod(scaled, self._scale)
            score = scaled / self._scale if rest else whole
            yield Alignment(queries[query], targets[target], score, Path(*path) if path else None)

    @property
    def queries(self) -> list[str]:
        return self._chunk.queries.block.names

    @property
    def targets(self) -> list[str]:
        return self._chunk.targets.block.names

    @property
    def methods(self) -> Mapping[str, int]:
        return dict(zip(native.METHODS, self._chunk.results.method_counts(), strict=True))

    def delimited(self, columns: list[str], separator: str, queries: list[str], targets: list[str]) -> str:
        chunk = self._chunk
        return chunk.results.delimited(
            columns, separator, self._scale, chunk.queries.codes, queries, chunk.targets.codes, targets
        )
