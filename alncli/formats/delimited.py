"""What TSV and CSV share: one line an alignment, in which users' text stays text."""

import re
from collections.abc import Iterable, Iterator

from alncli.formats.report import Report
from alncli.formats.values import value_of
from alncli.model.alignment import Alignment, AlignmentBlock
from alncli.model.columns import DEFAULT_COLUMNS
from alncli.model.text import visible

_FORMULA_STARTS = '=+-@"'
# An aligned row often starts with a gap, and is harmless while it holds nothing but letters.
_ALIGNED_ROW = re.compile(r"[-A-Za-z*]*")


def lines(blocks: Iterable[AlignmentBlock], report: Report, separator: str) -> Iterator[str]:
    header = separator.join(map(report.heading, report.columns)) + "\n" if report.header else ""
    is_native = set(report.columns) <= set(DEFAULT_COLUMNS)
    queries, targets = _Names(separator), _Names(separator)
    for block in blocks:
        if is_native:
            text = block.delimited(
                list(report.columns), separator, queries(block.queries), targets(block.targets)
            )
        else:
            text = "".join(_line(alignment, report, separator) for alignment in block)
        # The header waits for the first block, so that a job that fails at once prints nothing.
        yield header + text
        header = ""
    yield header


def _line(alignment: Alignment, report: Report, separator: str) -> str:
    fields = []
    for column in report.columns:
        value = str(value_of(column, alignment, report))
        is_users = column in ("query", "target") or (
            column.endswith("_aligned") and not _ALIGNED_ROW.fullmatch(value)
        )
        fields.append(_field(value, separator) if is_users else value)
    return separator.join(fields) + "\n"


def _field(text: str, separator: str) -> str:
    text = visible(text)
    if text.lstrip().startswith(tuple(_FORMULA_STARTS)):
        text = "'" + text
    if separator == "," and ("," in text or '"' in text):
        text = '"' + text.replace('"', '""') + '"'
    return text


class _Names:
    """Spells a block's names as fields. Consecutive blocks often share the list, and few names need care."""

    def __init__(self, separator: str) -> None:
        self._separator = separator
        self._names: list[str] = []
        self._fields: list[str] = []

    def __call__(self, names: list[str]) -> list[str]:
        if names is not self._names:
            joined = " " + " ".join(names)
            risks = ('"', self._separator, *(" " + start for start in _FORMULA_STARTS))
            is_plain = joined.isprintable() and not any(risk in joined for risk in risks)
            self._names = names
            self._fields = names if is_plain else [_field(name, self._separator) for name in names]
        return self._fields
