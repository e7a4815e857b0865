"""For people: a summary, then the alignment in wrapped, coloured blocks."""

from collections.abc import Iterable, Iterator
from textwrap import wrap

from alncli.formats.markers import markers
from alncli.formats.report import Report, each_alignment
from alncli.formats.summary import describe, summary
from alncli.formats.terminal import painter
from alncli.formats.wrapped import wrapped
from alncli.model.alignment import Alignment, AlignmentBlock
from alncli.model.text import plain_number, visible

_LABEL_WIDTH = 12


def render(blocks: Iterable[AlignmentBlock], report: Report) -> Iterator[str]:
    for index, alignment in enumerate(each_alignment(blocks)):
        if report.score_only:
            yield ("" if index else facts([("Scoring", describe(report))], report) + "\n") + _score_line(
                alignment, report
            )
            continue
        if index:
            yield "\n" + painter(report.color)("-" * report.width, "dim") + "\n\n"
        marker_line = markers(alignment, report.problem.scoring)
        yield facts(summary(alignment, marker_line, report), report)
        yield from (
            wrapped(alignment, marker_line, report) if marker_line else ["\nThe best alignment is empty.\n"]
        )


def facts(labelled: list[tuple[str, str]], report: Report) -> str:
    paint, room = painter(report.color), max(20, report.width - _LABEL_WIDTH)
    lines = []
    for label, value in labelled:
        pieces = [value] if len(value) <= room else wrap(value, room, break_on_hyphens=False)
        text = ("\n" + " " * _LABEL_WIDTH).join(pieces)
        is_headline = label.lower() == report.score_name
        lines.append(
            paint(label.ljust(_LABEL_WIDTH), "dim") + (paint(text, "bold") if is_headline else text) + "\n"
        )
    return "".join(lines)


def _score_line(alignment: Alignment, report: Report) -> str:
    score = painter(report.color)(plain_number(alignment.score), "bold")
    return (
        f"{visible(alignment.query.name)} vs {visible(alignment.target.name)}: {report.score_name} {score}\n"
    )
