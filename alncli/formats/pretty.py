"""For people: a summary, then the alignment in wrapped, coloured blocks."""

from collections.abc import Iterable, Iterator

from alncli.formats.line_diff import line_diff
from alncli.formats.markers import markers
from alncli.formats.report import Report, each_alignment
from alncli.formats.summary import describe, results, summary
from alncli.formats.terminal import Paint, painter
from alncli.formats.wrapped import wrapped
from alncli.model.alignment import Alignment
from alncli.model.alphabet import Unit
from alncli.model.blocks import AlignmentBlock
from alncli.model.text import visible

_LABEL_WIDTH = 12
_HEADLINES = ("Score", "Distance", "Length")


def render(blocks: Iterable[AlignmentBlock], report: Report) -> Iterator[str]:
    paint = painter(report.color)
    for index, alignment in enumerate(each_alignment(blocks)):
        if report.score_only:
            yield ("" if index else facts([("Scoring", describe(report))], report) + "\n") + _score_line(
                alignment, report
            )
            continue
        if index:
            yield "\n" + paint("-" * min(report.width, 200), "dim") + "\n\n"
        marker_line = markers(alignment, report.problem.scoring)
        yield facts(summary(alignment, marker_line, report), report)
        yield from columns(alignment, marker_line, report, paint)
        yield from report.appendix(alignment, report)


def columns(alignment: Alignment, marker_line: str, report: Report, paint: Paint) -> Iterable[str]:
    if not marker_line:
        return ["\nThe best alignment is empty.\n"]
    if alignment.unit is Unit.LINE:
        return line_diff(alignment, marker_line, report, paint)
    return wrapped(alignment, marker_line, report, paint)


def facts(labelled: list[tuple[str, str]], report: Report) -> str:
    paint, room = painter(report.color), max(20, report.width - _LABEL_WIDTH)
    lines = []
    for label, value in labelled:
        text = value if len(value) <= room else ("\n" + " " * _LABEL_WIDTH).join(_wrap(value, room))
        lines.append(
            paint(label.ljust(_LABEL_WIDTH), "dim")
            + (paint(text, "bold") if label in _HEADLINES else text)
            + "\n"
        )
    return "".join(lines)


def _wrap(text: str, room: int) -> list[str]:
    from textwrap import wrap

    # textwrap takes quadratic time over one very long word, such as a subsequence.
    if len(text) > 50 * room:
        return [text[at : at + room] for at in range(0, len(text), room)]
    return wrap(text, room, break_on_hyphens=False)


def _score_line(alignment: Alignment, report: Report) -> str:
    numbers = ", ".join(
        f"{label if label == 'E-value' else label.lower()} {value}"
        for label, value in results(alignment, report)
    )
    strand = " (reverse strand)" if alignment.strand == "-" else ""
    return f"{visible(alignment.query.name)}{strand} vs {visible(alignment.target.name)}: {numbers}\n"
