"""What TSV and CSV share: one line an alignment, in which users' text stays text."""

import re
from collections.abc import Iterable, Iterator

from alncli.formats.report import Report
from alncli.formats.values import value_of
from alncli.model.alignment import Alignment, AlignmentBlock
from alncli.model.columns import DEFAULT_COLUMNS
from alncli.model.text import visible

_FORMULA_STARTS = ("=", "+", "-", "@", '"')
_LETTER_COLUMNS = ("query_aligned", "target_aligned", "subsequence")
# An aligned row often starts with a gap, and is harmless while it holds nothing but letters.
_ALIGNED_ROW = re.compile(r"[-A-Za-z*]*")


def lines(blocks: Iterable[AlignmentBlock], report: Report, separator: str) -> Iterator[str]:
    header = separator.join(map(report.heading, report.columns)) + "\n" if report.header else ""
    is_native = set(report.columns) <= set(DEFAULT_COLUMNS)
    names = _Names(separator)
    for block in blocks:
        text = block.delimited(report.columns, separator, names) if is_native else None
        if text is None:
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
            column in _LETTER_COLUMNS and not _ALIGNED_ROW.fullmatch(value)
        )
        fields.append(as_field(value, separator) if is_users else value)
    return separator.join(fields) + "\n"


def as_field(text: str, separator: str = "\t") -> str:
    text = visible(text)
    if text.lstrip().startswith(_FORMULA_STARTS):
        text = "'" + text
    if separator == "," and ("," in text or '"' in text):
        text = '"' + text.replace('"', '""') + '"'
    return text


class _Names:
    """Spells lists of names as fields. Consecutive blocks often share a list, and few names need care."""

    def __init__(self, separator: str) -> None:
        self._separator = separator
        self._recent: list[tuple[list[str], list[str]]] = []

    def __call__(self, names: list[str]) -> list[str]:
        known = next((entry for entry in self._recent if entry[0] is names), None) or (
            names,
            self._spell(names),
        )
        self._recent = [*self._recent[-1:], known]
        return known[1]

    def _spell(self, names: list[str]) -> list[str]:
        joined = "".join(names)
        is_plain = joined.isprintable() and not any(risk in joined for risk in (self._separator, " ", '"'))
        if is_plain and any(start in joined for start in _FORMULA_STARTS):
            is_plain = not any(name.startswith(_FORMULA_STARTS) for name in names)
        return names if is_plain else [as_field(name, self._separator) for name in names]
