"""The pairwise mapping format, with the CIGAR in `cg:Z`. An empty alignment has no line."""

from collections.abc import Iterable, Iterator

from alncli.formats.columns import COLUMNS, Column
from alncli.formats.delimited import as_fields
from alncli.formats.report import Report
from alncli.formats.rows import Layout, rows
from alncli.formats.tags import UNKNOWN_QUALITY, score_tags
from alncli.model.events import AlignmentBlock

_OWN_COLUMNS = (
    Column("query_from", "from 0", lambda found, _: found.query_start),
    Column("query_to", "left out of the range", lambda found, _: found.query_end),
    Column("target_from", "from 0", lambda found, _: found.target_start),
    Column("target_to", "left out of the range", lambda found, _: found.target_end),
    Column("edits", "for NM", lambda found, _: found.traced_path().length - found.traced_path().matches),
    Column("score_tags", "AS, and as if that is not exact", lambda found, _: score_tags(found)),
)
_LINE = (
    "{query}\t{query_length}\t{query_from}\t{query_to}\t{strand}\t"
    "{target}\t{target_length}\t{target_from}\t{target_to}\t"
    f"{{matches}}\t{{length}}\t{UNKNOWN_QUALITY}\tNM:i:{{edits}}\t{{score_tags}}\tcg:Z:{{cigar}}\n"
)


def render(blocks: Iterable[AlignmentBlock], report: Report) -> Iterator[str]:
    known = COLUMNS | {column.name: column for column in _OWN_COLUMNS}
    pieces = _LINE.replace("}", "{").split("{")
    columns = tuple(known[name] for name in pieces[1::2])
    layout = Layout(columns, tuple(pieces[::2]), as_fields, skips_empty=True)
    return rows(blocks, layout, report.problem.scoring)
