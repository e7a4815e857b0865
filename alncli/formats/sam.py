"""SAM, version 1.6. A query's best alignment is its primary one; a query without any is unmapped."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from alncli import __version__
from alncli.errors import DataError, UsageError
from alncli.formats.report import Report
from alncli.formats.tags import difference_tags, gain, score_tags
from alncli.model.alignment import Alignment
from alncli.model.alphabet import Alphabet, as_dna
from alncli.model.blocks import AlignmentBlock
from alncli.model.job import Ends
from alncli.model.sequence import Sequence, SequenceBlock

UNMAPPED, REVERSE, SECONDARY = 4, 16, 256
_UNKNOWN_QUALITY = 255
_LONGEST_RUN = 2**28 - 1
_QUERY_NAME = re.compile(r"[!-?A-~]{1,254}")
_TARGET_NAME = re.compile(r"[!-)+-<>-~][!-~]*")
# Version 1.6 took these out of target names. Real references have them, and are found only by their names.
_FROWNED_ON = re.compile(r"""[\\,"'`()\[\]{}<>]""")

Range = tuple[int, int]


def render(blocks: Iterable[AlignmentBlock], report: Report) -> Iterator[str]:
    alphabet = report.problem.scoring.alphabet
    if alphabet is not Alphabet.DNA:
        raise UsageError(
            f"SAM holds only DNA, but the input is {alphabet.value}.\nUse -f paf or -f tsv, or see "
            "--alphabet."
        )
    header = _header(report.targets)
    if odd := next(filter(_FROWNED_ON.search, report.targets.names), None):
        report.note(
            f"samtools takes the target name {odd!r}, but stricter SAM readers forbid its punctuation"
        )
    yield header if report.header else ""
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
    references = (
        f"@SQ\tSN:{name}\tLN:{len(letters)}\n"
        for name, letters in zip(targets.names, targets.letters, strict=True)
        if letters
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
    query, is_reverse = alignment.query, alignment.strand == "-"
    bases = as_dna(str(alignment.oriented_query()))
    cigar, (i, query_end), (j, target_end) = _without_overhangs(alignment, free)
    if max(len(bases), target_end - j) > _LONGEST_RUN and _has_overlong_run(f"{len(bases)}S{cigar}"):
        raise DataError(f"the alignment of {query.name} has a run that is too long for SAM; use -f paf")
    clipped = f"{i}S" * (i > 0) + cigar + f"{len(bases) - query_end}S" * (query_end < len(bases))
    quality = query.quality[::-1] if query.quality and is_reverse else query.quality
    differences = difference_tags(cigar, bases[i:query_end], as_dna(alignment.target.letters[j:target_end]))
    flag = REVERSE * is_reverse + SECONDARY * (not is_primary)
    return (
        f"{query.name}\t{flag}\t{alignment.target.name}\t{j + 1}\t{_UNKNOWN_QUALITY}\t{clipped}\t*\t0\t0\t"
        f"{bases}\t{quality or '*'}\t{score_tags(alignment)}\t{differences}\n"
    )


def _has_overlong_run(cigar: str) -> bool:
    return max(map(int, re.findall(r"\d+", cigar))) > _LONGEST_RUN


def _without_overhangs(alignment: Alignment, free: Ends) -> tuple[str, Range, Range]:
    """The part of the CIGAR that counts, and what it covers of the oriented query and of the target."""
    path, i = alignment.traced_path(), alignment.oriented_query_start()
    cigar, query_end = path.cigar, i + path.query_end - path.query_start
    j, target_end = path.target_start, path.target_end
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
