"""JSON Lines: one object an alignment."""

import json
from collections.abc import Iterable, Iterator

from alncli.formats.report import Report
from alncli.formats.values import Figure, Value, value_of
from alncli.model.alignment import Alignment, AlignmentBlock


def render(blocks: Iterable[AlignmentBlock], report: Report) -> Iterator[str]:
    keys = {column: f'"{report.heading(column)}": ' for column in report.columns}
    for block in blocks:
        yield "".join(_line(alignment, keys, report) for alignment in block)


def _line(alignment: Alignment, keys: dict[str, str], report: Report) -> str:
    members = [key + _written(value_of(column, alignment, report)) for column, key in keys.items()]
    return "{" + ", ".join(members) + "}\n"


def _written(value: Value) -> str:
    return str(value) if isinstance(value, int | Figure) else json.dumps(value)
