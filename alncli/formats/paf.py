"""The pairwise mapping format, with the CIGAR in `cg:Z`. An empty alignment has no line."""

from collections.abc import Iterable, Iterator

from alncli.formats.delimited import as_field, as_fields
from alncli.formats.report import Report
from alncli.formats.rows import rows
from alncli.formats.tags import score_tags
from alncli.model.alignment import Alignment
from alncli.model.blocks import AlignmentBlock, RowTemplate

_UNKNOWN_QUALITY = 255
_TEMPLATE = RowTemplate(
    (
        *("query", "query_length", "query_from", "query_to", "strand"),
        *("target", "target_length", "target_from", "target_to"),
        *("matches", "length", "edits", "score_tag", "cigar"),
    ),
    ("", *"\t" * 10, f"\t{_UNKNOWN_QUALITY}\tNM:i:", "\tAS:i:", "\tcg:Z:", "\n"),
    as_fields,
    skips_empty=True,
)


def render(blocks: Iterable[AlignmentBlock], report: Report) -> Iterator[str]:
    return rows(blocks, _TEMPLATE, lambda alignment: _line(alignment) if alignment.cigar else "")


def _line(alignment: Alignment) -> str:
    path, query, target = alignment.traced_path(), alignment.query, alignment.target
    fields = (
        *(as_field(query.name), len(query), path.query_start, path.query_end, alignment.strand),
        *(as_field(target.name), len(target), path.target_start, path.target_end),
        *(path.matches, path.length, _UNKNOWN_QUALITY),
        *(f"NM:i:{path.mismatches + path.gaps}", score_tags(alignment), f"cg:Z:{path.cigar}"),
    )
    return "\t".join(map(str, fields)) + "\n"
