"""JSON Lines: one object an alignment."""

import json
from collections.abc import Iterable, Iterator

from alncli.formats.report import Report
from alncli.formats.rows import fit_a_template, rows
from alncli.formats.values import Figure, Value, value_of
from alncli.model.alignment import Alignment
from alncli.model.blocks import AlignmentBlock, RowTemplate

_TEXT_COLUMNS = ("query", "target", "strand", "cigar")


def render(blocks: Iterable[AlignmentBlock], report: Report) -> Iterator[str]:
    keys = {column: f'"{report.heading(column)}": ' for column in report.columns}
    template = _template(keys) if fit_a_template(keys) else None
    return rows(blocks, template, lambda alignment: _line(alignment, keys, report))


def _template(keys: dict[str, str]) -> RowTemplate:
    members = (key + ('"\0"' if column in _TEXT_COLUMNS else "\0") for column, key in keys.items())
    return RowTemplate(tuple(keys), tuple(_object(members).split("\0")), _escaped)


def _escaped(names: list[str]) -> list[str]:
    joined = "".join(names)
    return names if json.dumps(joined)[1:-1] == joined else [json.dumps(name)[1:-1] for name in names]


def _line(alignment: Alignment, keys: dict[str, str], report: Report) -> str:
    return _object(key + _written(value_of(column, alignment, report)) for column, key in keys.items())


def _object(members: Iterable[str]) -> str:
    return "{" + ", ".join(members) + "}\n"


def _written(value: Value) -> str:
    return str(value) if isinstance(value, int | Figure) else json.dumps(value)
