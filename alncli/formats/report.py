"""What a format needs to know besides the alignments."""

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from importlib import import_module
from itertools import chain

from alncli.model.alignment import Alignment, AlignmentBlock
from alncli.model.job import Problem


@dataclass(frozen=True)
class Report:
    problem: Problem
    command: str
    columns: tuple[str, ...]
    score_only: bool = False
    header: bool = True
    color: bool = False
    width: int = 80
    context: int | None = None

    @property
    def score_name(self) -> str:
        return "distance" if self.problem.as_distance else "score"

    def heading(self, column: str) -> str:
        return self.score_name if column == "score" else column


def render(format_name: str, blocks: Iterable[AlignmentBlock], report: Report) -> Iterator[str]:
    pieces: Iterator[str] = import_module(f"alncli.formats.{format_name}").render(blocks, report)
    return pieces


def each_alignment(blocks: Iterable[AlignmentBlock]) -> Iterator[Alignment]:
    return chain.from_iterable(blocks)
