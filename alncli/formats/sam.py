"""SAM, version 1.6. A query's best alignment is its primary one; a query without any is unmapped."""

import re
from collections import Counter
from collections.abc import Iterable, Iterator

from alncli import __version__
from alncli.errors import DataError, UsageError
from alncli.formats.report import Report
from alncli.formats.tags import primary_of, score_tags
from alncli.model.alignment import Alignment, AlignmentBlock
from alncli.model.alphabet import Alphabet
from alncli.model.job import Ends
from alncli.model.sequence import Sequence, SequenceBlock

UNMAPPED, REVERSE, SECONDARY = 4, 16, 256
_UNKNOWN_QUALITY = 255
_LONGEST_RUN = 2**28 - 1
_QUERY_NAME = re.compile(r"[!-?A-~]{1,254}")
_TARGET_NAME = re.compile(r"[!-)+-<>-~][!-~]*")
# Version 1.6 took these out of target names. Real references have them, and are found only by their names.
_FROWNED_ON = re.compile(r"""[\\,"'`()\[\]{}<>]""")

Runs = list[tuple[int, str]]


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
    primary = primary_of(mapped)
    for alignment in mapped:
        yield _mapped(alignment, alignment is primary, report.problem.free_ends)
    if not mapped:
        bases, quality = _bases(query.letters) or "*", query.quality or "*"
        yield f"{query.name}\t{UNMAPPED}\t*\t0\t0\t*\t*\t0\t0\t{bases}\t{quality}\n"


def _bases(letters: Iterable[str]) -> str:
    return str(letters).replace("U", "T")


def _mapped(alignment: Alignment, is_primary: bool, free: Ends) -> str:
    query, is_reverse = alignment.query, alignment.strand == "-"
    bases = _bases(alignment.oriented_query())
    runs, i, j = _without_overhangs(alignment, free)
    if max(len(bases), *(length for length, _ in runs)) > _LONGEST_RUN:
        raise DataError(f"the alignment of {query.name} has a run that is too long for SAM; use -f paf")
    query_end = i + sum(length for length, operation in runs if operation != "D")
    clipped = [(i, "S"), *runs, (len(bases) - query_end, "S")]
    quality = query.quality[::-1] if query.quality and is_reverse else query.quality
    fields = (
        *(query.name, REVERSE * is_reverse + SECONDARY * (not is_primary), alignment.target.name, j + 1),
        *(_UNKNOWN_QUALITY, "".join(f"{length}{operation}" for length, operation in clipped if length)),
        *("*", 0, 0, bases, quality or "*", *score_tags(alignment)),
        *_differences(runs, bases[i:query_end], _bases(alignment.target.letters[j : alignment.target_end])),
    )
    return "\t".join(map(str, fields)) + "\n"


def _without_overhangs(alignment: Alignment, free: Ends) -> tuple[Runs, int, int]:
    """The runs that count, and where they start in the query and in the target."""
    runs, i, j = (
        list(alignment.traced_path().runs()),
        alignment.oriented_query_start(),
        alignment.target_start,
    )
    if runs[0][1] == "I" and free & Ends.A_START:
        i += runs.pop(0)[0]
    elif runs[0][1] == "D" and free & Ends.B_START:
        j += runs.pop(0)[0]
    if free & {"I": Ends.A_END, "D": Ends.B_END}.get(runs[-1][1], Ends.NONE):
        runs.pop()
    return runs, i, j


def _differences(runs: Runs, query: str, target: str) -> tuple[str, str]:
    """NM and MD. In SAM an N never matches, and neither does a code that merely allows the other base."""
    edits = i = j = equal = 0
    pieces = []
    for length, operation in runs:
        ours, theirs = query[i : i + length], target[j : j + length]
        if operation == "D":
            pieces.append(f"{equal}^{theirs}")
            equal = 0
        elif operation == "=" and ours == theirs and "N" not in ours:
            equal += length
        elif operation != "I":
            for base, reference in zip(ours, theirs, strict=True):
                if base == reference != "N":
                    equal += 1
                else:
                    pieces.append(f"{equal}{reference}")
                    equal, edits = 0, edits + 1
        edits += length * (operation in "ID")
        i += length * (operation != "D")
        j += length * (operation != "I")
    return f"NM:i:{edits}", f"MD:Z:{''.join(pieces)}{equal}"
