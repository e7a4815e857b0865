"""SAM, version 1.6. A query's best alignment is its primary one; a query without any is unmapped."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from alncli import __version__
from alncli.errors import DataError
from alncli.formats.report import Report
from alncli.formats.tags import UNKNOWN_QUALITY, difference_tags, gain, score_tags
from alncli.model.alignment import Alignment
from alncli.model.alphabet import as_dna
from alncli.model.events import AlignmentBlock, Note
from alncli.model.job import Ends
from alncli.model.sequence import Sequence, SequenceBlock

UNMAPPED, REVERSE, SECONDARY = 4, 16, 256
_LONGEST_RUN = 2**28 - 1
_QUERY_NAME = re.compile(r"[!-?A-~]{1,254}")
_TARGET_NAME = re.compile(r"[!-)+-<>-~][!-~]*")
# Version 1.6 took these out of target names. Real references have them, and are found only by their names.
_FROWNED_ON = re.compile(r"""[\\,"'`()\[\]{}<>]""")

Range = tuple[int, int]


def render(blocks: Iterable[AlignmentBlock], report: Report) -> Iterator[str | Note]:
    assert report.targets is not None
    header = _header(report.targets)
    if odd := next(filter(_FROWNED_ON.search, report.targets.names), None):
        yield Note(f"samtools takes the target name {odd!r}, but stricter SAM readers forbid its punctuation")
    if report.header:
        yield header
    for block in blocks:
        yield "".join(line for query, found in block.by_query() for line in _records(query, found, report))


def _header(targets: SequenceBlock) -> str:
    for name, times in Counter(targets.names).items():
        if times > 1:
            raise DataError(
                f"SAM needs distinct target names, but {name} is used {times} times; rename them or use "
                "-f paf"
            )
        if not _TARGET_NAME.fullmatch(name):
            raise DataError(f"SAM does not allow the target name {name!r}; rename it or use -f paf")
    lengths = [part.whole_length for part in targets.parts] if targets.parts else map(len, targets.letters)
    references = (
        f"@SQ\tSN:{name}\tLN:{length}\n"
        for name, length in zip(targets.names, lengths, strict=True)
        if length
    )
    return f"@HD\tVN:1.6\tSO:unsorted\tGO:query\n{''.join(references)}@PG\tID:aln\tPN:aln\tVN:{__version__}\n"


def _records(query: Sequence, alignments: list[Alignment], report: Report) -> Iterator[str]:
    if not _QUERY_NAME.fullmatch(query.name):
        raise DataError(f"SAM does not allow the query name {query.name!r}; rename it or use -f paf")
    mapped = [found for found in alignments if found.path and found.path.length > found.path.gaps]
    primary = max(mapped, key=gain, default=None)
    for alignment in mapped:
        yield _mapped(alignment, alignment is primary, report.problem.free_ends)
    if not mapped:
        bases, quality = as_dna(query.letters) or "*", query.quality or "*"
        yield f"{query.name}\t{UNMAPPED}\t*\t0\t0\t*\t*\t0\t0\t{bases}\t{quality}\n"


def _mapped(alignment: Alignment, is_primary: bool, free: Ends) -> str:
    query, target = alignment.query_view, alignment.target_view
    name, bases = alignment.query.name, as_dna(str(query.units))
    cigar, (i, query_end), (j, target_end) = _without_overhangs(alignment, free)
    if max(len(bases), target_end - j) > _LONGEST_RUN and _has_overlong_run(f"{len(bases)}S{cigar}"):
        raise DataError(f"the alignment of {name} has a run that is too long for SAM; use -f paf")
    unread_before, unread_after = query.unread
    clipped = _clip(unread_before, "H") + _clip(i, "S") + cigar
    clipped += _clip(len(bases) - query_end, "S") + _clip(unread_after, "H")
    differences = difference_tags(cigar, bases[i:query_end], as_dna(alignment.target.letters[j:target_end]))
    flag = REVERSE if query.is_reversed else 0
    if not is_primary:
        flag |= SECONDARY
    return (
        f"{name}\t{flag}\t{alignment.target.name}\t{target.number(j)}\t{UNKNOWN_QUALITY}\t{clipped}\t*\t0\t0\t"
        f"{bases}\t{query.quality or '*'}\t{score_tags(alignment)}\t{differences}\n"
    )


def _clip(length: int, operation: str) -> str:
    return f"{length}{operation}" if length else ""


def _has_overlong_run(cigar: str) -> bool:
    return max(map(int, re.findall(r"\d+", cigar))) > _LONGEST_RUN


def _without_overhangs(alignment: Alignment, free: Ends) -> tuple[str, Range, Range]:
    """The part of the CIGAR that counts, and what it covers of the query's view and of the target's."""
    path = alignment.traced_path()
    cigar = path.cigar
    (i, query_end), (j, target_end) = alignment.ranges_in_views()
    if free is not Ends.NONE:
        runs = list(path.runs())
        if runs[0][1] == "I" and Ends.A_START in free:
            i += runs.pop(0)[0]
        elif runs[0][1] == "D" and Ends.B_START in free:
            j += runs.pop(0)[0]
        if runs[-1][1] == "I" and Ends.A_END in free:
            query_end -= runs.pop()[0]
        elif runs[-1][1] == "D" and Ends.B_END in free:
            target_end -= runs.pop()[0]
        cigar = "".join(f"{length}{operation}" for length, operation in runs)
    return cigar, (i, query_end), (j, target_end)
