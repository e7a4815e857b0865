"""What a format needs to know besides the alignments."""

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field
from importlib import import_module
from itertools import chain

from alncli.model.alignment import Alignment
from alncli.model.blocks import AlignmentBlock
from alncli.model.job import Problem
from alncli.model.sequence import SequenceBlock
from alncli.model.table_view import TableView


@dataclass(frozen=True)
class Report:
    problem: Problem
    command: str
    columns: tuple[str, ...]
    score_only: bool = False
    header: bool = True
    footer: bool = True
    color: bool = False
    width: int = 80
    context: int | None = None
    # Every target of the job, for a header that lists them.
    targets: SequenceBlock = field(default_factory=lambda: SequenceBlock([], []))
    # Further text to show after each alignment.
    appendix: Callable[[Alignment, "Report"], Iterable[str]] = lambda _alignment, _report: ()
    # The table of an alignment, if it is to be shown.
    table_of: Callable[[Alignment], TableView | None] = lambda _alignment: None
    note: Callable[[str], None] = lambda _message: None
    # The textbook method that ran, if one did.
    method: str | None = None

    @property
    def score_name(self) -> str:
        return "distance" if self.problem.as_distance else "score"

    def heading(self, column: str) -> str:
        return self.score_name if column == "score" else column


def render(format_name: str, blocks: Iterable[AlignmentBlock], report: Report) -> Iterator[str]:
    module = "html.pairwise" if format_name == "html" else format_name
    pieces: Iterator[str] = import_module(f"alncli.formats.{module}").render(blocks, report)
    return pieces


def each_alignment(blocks: Iterable[AlignmentBlock]) -> Iterator[Alignment]:
    return chain.from_iterable(blocks)
