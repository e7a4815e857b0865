"""Tab-separated values."""

from collections.abc import Iterable, Iterator

from alncli.formats import SEPARATORS
from alncli.formats.delimited import lines
from alncli.formats.report import Report
from alncli.model.blocks import AlignmentBlock


def render(blocks: Iterable[AlignmentBlock], report: Report) -> Iterator[str]:
    return lines(blocks, report, SEPARATORS["tsv"])
