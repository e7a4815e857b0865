"""The page for pairwise results: a hit list if there are several, then the first of them in full."""

from collections.abc import Iterable, Iterator
from html import escape
from itertools import chain, islice

from alncli.formats.columns import COLUMNS
from alncli.formats.html.gene import gene
from alncli.formats.html.page import escaped, page
from alncli.formats.markers import GAP, MATCH, markers
from alncli.formats.plot import dot_plot
from alncli.formats.pretty import columns
from alncli.formats.report import Report
from alncli.formats.summary import describe, summary
from alncli.formats.table import labels
from alncli.model.alignment import Alignment
from alncli.model.events import AlignmentBlock, each_alignment
from alncli.model.workings import ShownTable

MOST_IN_FULL = 50
_WIDTH, _TRACK_BINS = 120, 200
_HIT_COLUMNS = (
    "query",
    "target",
    "score",
    "identity",
    "query_start",
    "query_end",
    "target_start",
    "target_end",
    "strand",
)
_STYLE = """
.green { color: #1a7233 } .yellow { color: #8a6100; background: #fff3c4 } .dim { color: #6b7486 }
.red { color: #b3211c; background: #ffe0de } .cyan { color: #0a6782; background: #dcf3fa }
.bold { font-weight: 700 }
svg { max-width: 100%; height: auto } .wide { overflow-x: auto }
.hits td { border-top: 1px solid #e2e5ec; white-space: nowrap }
.table td, .table th { padding: .1rem .4rem; text-align: right; white-space: nowrap }
.table td { border: 1px solid #e2e5ec } .table .path { background: #ffe08a; font-weight: 700 }
"""


def render(blocks: Iterable[AlignmentBlock], report: Report) -> Iterator[str]:
    alignments = each_alignment(blocks)
    first = list(islice(alignments, MOST_IN_FULL))
    title = (
        f"{first[0].query.name} and {first[0].target.name}"
        if len(first) == 1
        else f"aln {report.command.value}"
    )
    body: list[Iterable[str]] = [[f"<h1>{escaped(title)}</h1>\n"]]
    if len(first) != 1:
        body.append(
            _hit_list(chain(first, alignments), report)
            if first
            else ["<p>No alignment passed the filters.</p>\n"]
        )
    body += (_section(number, alignment, report, len(first) > 1) for number, alignment in enumerate(first, 1))
    return page(title, chain.from_iterable(body), _STYLE)


def _hit_list(alignments: Iterable[Alignment], report: Report) -> Iterator[str]:
    yield f'<p>{escaped(describe(report))}</p>\n<div class="wide"><table class="hits">\n'
    number = 0
    for number, alignment in enumerate(alignments, 1):
        shown = [COLUMNS[name] for name in _HIT_COLUMNS]
        if alignment.evalue is not None:
            shown.append(COLUMNS["evalue"])
        if number == 1:
            yield (
                "<tr><th>#"
                + "".join(f"<th>{report.heading(column).replace('_', ' ')}" for column in shown)
                + "\n"
            )
        link = f'<a href="#result-{number}">{number}</a>' if number <= MOST_IN_FULL else number
        yield (
            f"<tr><td>{link}"
            + "".join(
                f"<td>{escaped(str(column.get(alignment, report.problem.scoring)))}" for column in shown
            )
            + "\n"
        )
    yield "</table></div>\n"
    if number > MOST_IN_FULL:
        yield f"<p>The first {MOST_IN_FULL} are shown in full.</p>\n"


def _section(number: int, alignment: Alignment, report: Report, is_one_of_many: bool) -> Iterator[str]:
    marker_line = markers(alignment, report.problem.scoring)
    yield f'<section id="result-{number}">\n'
    if is_one_of_many:
        yield f"<h2>{number}. {escaped(alignment.query.name)} and {escaped(alignment.target.name)}</h2>\n"
    facts = "".join(
        f"<tr><th>{label}<td>{escaped(value)}\n" for label, value in summary(alignment, marker_line, report)
    )
    yield f'<table class="summary">\n{facts}</table>\n'
    if alignment.gene_strand is not None:
        yield from gene(alignment)
    if marker_line:
        yield f"<h3>Identity along the alignment</h3>\n{_identity_track(marker_line)}\n"
    yield f"<h3>Dot plot</h3>\n{dot_plot(alignment.query, alignment.target, [alignment], report.problem)}"
    yield '<h3>Alignment</h3>\n<pre class="alignment">'
    yield from columns(alignment, marker_line, report._replace(width=_WIDTH), _in_span)
    yield "</pre>\n"
    if alignment.table is not None:
        yield from _table(alignment.table())
    yield "</section>\n"


def _in_span(text: str, style: str) -> str:
    return f'<span class="{style}">{escape(text)}</span>'


def _identity_track(marker_line: str) -> str:
    length, bins = len(marker_line), min(_TRACK_BINS, len(marker_line))
    reach = max(length // bins // 2, min(5, length // 20))
    bars = {"#4d9e63": "", "#8fd0e3": ""}
    for x in range(bins):
        middle = (2 * x + 1) * length // (2 * bins)
        window = marker_line[max(0, middle - reach) : middle + reach + 1]
        matches, gaps = (100 * window.count(marker) // len(window) for marker in (MATCH, GAP))
        bars["#4d9e63"] += f"M{x} 100h1v-{matches}h-1z"
        bars["#8fd0e3"] += f"M{x} 0h1v{gaps}h-1z"
    return (
        f'<svg class="track" viewBox="0 0 {bins} 100" preserveAspectRatio="none" role="img" style="width: '
        '100%; height: 70px; background: #f3f4f7">'
        + "".join(f'<path d="{shapes}" fill="{color}"/>' for color, shapes in bars.items())
        + '</svg>\n<p class="dim">Matches in green and gaps in blue, from 0 to 100%, in windows of '
        f"{2 * reach + 1:,} of the {length:,} columns.</p>"
    )


def _table(table: ShownTable) -> Iterator[str]:
    heading = "<tr><th>" + "".join(f"<th>{escape(label)}" for label in labels(table.a))
    for layer in table.layers:
        yield f'<h3>Table: {escape(layer.title)}</h3>\n<div class="wide"><table class="table">\n{heading}\n'
        for label, row in zip(labels(table.b), layer.rows, strict=True):
            cells = (
                ("<td class=path>" if cell.on_path else "<td>")
                + _in_span(cell.pointers, "dim")
                + (cell.value or "")
                for cell in row
            )
            yield f"<tr><th>{escape(label)}{''.join(cells)}\n"
        yield "</table></div>\n"
