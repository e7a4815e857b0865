"""The pairwise mapping format, with the CIGAR in `cg:Z`. An empty alignment has no line."""

from collections.abc import Iterable, Iterator

from alncli.formats.delimited import as_field
from alncli.formats.report import Report
from alncli.formats.tags import score_tags
from alncli.model.alignment import Alignment, AlignmentBlock

_UNKNOWN_QUALITY = 255


def render(blocks: Iterable[AlignmentBlock], report: Report) -> Iterator[str]:
    for block in blocks:
        yield "".join(_line(alignment) for alignment in block if alignment.cigar)


def _line(alignment: Alignment) -> str:
    path, query, target = alignment.traced_path(), alignment.query, alignment.target
    fields = (
        *(as_field(query.name), len(query), path.query_start, path.query_end, alignment.strand),
        *(as_field(target.name), len(target), path.target_start, path.target_end),
        *(path.matches, path.length, _UNKNOWN_QUALITY),
        *(f"NM:i:{path.mismatches + path.gaps}", *score_tags(alignment), f"cg:Z:{path.cigar}"),
    )
    return "\t".join(map(str, fields)) + "\n"
