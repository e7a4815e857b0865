"""JSON Lines: one object an alignment."""

import json
from collections.abc import Iterable, Iterator

from alncli.formats.report import Report
from alncli.formats.values import Figure, value_of
from alncli.model.alignment import Alignment, AlignmentBlock


def render(blocks: Iterable[AlignmentBlock], report: Report) -> Iterator[str]:
    for block in blocks:
        yield "".join(_line(alignment, report) for alignment in block)


def _line(alignment: Alignment, report: Report) -> str:
    values = {report.heading(column): value_of(column, alignment, report) for column in report.columns}
    members = (
        f'"{name}": {value if isinstance(value, Figure) else json.dumps(value)}'
        for name, value in values.items()
    )
    return "{" + ", ".join(members) + "}\n"
