"""What TSV and CSV share: one line an alignment, in which users' text stays text."""

import re
from collections.abc import Iterable, Iterator
from functools import partial

from alncli.formats.report import Report
from alncli.formats.rows import fit_a_template, rows
from alncli.formats.values import value_of
from alncli.model.alignment import Alignment
from alncli.model.blocks import AlignmentBlock, RowTemplate
from alncli.model.text import visible

_FORMULA_STARTS = ("=", "+", "-", "@", '"')
_LETTER_COLUMNS = ("query_aligned", "target_aligned", "subsequence")
# An aligned row often starts with a gap, and is harmless while it holds nothing but letters.
_ALIGNED_ROW = re.compile(r"[-A-Za-z*]*")


def lines(blocks: Iterable[AlignmentBlock], report: Report, separator: str) -> Iterator[str]:
    header = separator.join(map(report.heading, report.columns)) + "\n" if report.header else ""
    texts = ("", *[separator] * (len(report.columns) - 1), "\n")
    template = RowTemplate(report.columns, texts, partial(as_fields, separator=separator))
    is_native = fit_a_template(report.columns)
    for text in rows(blocks, template if is_native else None, lambda found: _line(found, report, separator)):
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


def as_fields(names: list[str], separator: str = "\t") -> list[str]:
    """Few names need care, so they are looked at all at once."""
    joined = "".join(names)
    is_plain = joined.isprintable() and not any(risk in joined for risk in (separator, " ", '"'))
    if is_plain and any(start in joined for start in _FORMULA_STARTS):
        is_plain = not any(name.startswith(_FORMULA_STARTS) for name in names)
    return names if is_plain else [as_field(name, separator) for name in names]
