"""What `aln score` prints besides an alignment."""

from collections.abc import Iterator

from alncli.errors import UsageError
from alncli.formats import SEPARATORS
from alncli.formats.pretty import facts
from alncli.formats.report import Report
from alncli.formats.summary import describe
from alncli.formats.terminal import painter, width_of
from alncli.model.alignment import Alignment
from alncli.model.scoring import Number
from alncli.model.text import plain_number, visible


def sum_term_by_term(terms: list[tuple[str, Number]], alignment: Alignment, report: Report) -> Iterator[str]:
    paint, line, used = painter(report.color), "\n", 0
    signed = (
        (f"{'+' * (value >= 0)}{plain_number(value)}", f" ({visible(label)})") for label, value in terms
    )
    for number, label in (*signed, (f"= {plain_number(alignment.score)}", "")):
        width = len(number) + width_of(label) + 1
        if used and used + width > report.width:
            yield line.rstrip(" ") + "\n"
            line, used = "", 0
        line, used = f"{line}{paint(number, 'bold')}{paint(label, 'dim')} ", used + width
    yield line.rstrip(" ") + "\n"


def sum_of_pairs_text(rows: list[str], score: Number, format_name: str, report: Report) -> Iterator[str]:
    values = {"rows": str(len(rows)), "length": str(len(rows[0])), "score": plain_number(score)}
    if format_name == "pretty":
        pairs = len(rows) * (len(rows) - 1) // 2
        shape = [("Rows", f"{values['rows']} of {values['length']} columns"), ("Scoring", describe(report))]
        yield facts([*shape, ("Score", f"{values['score']} (the sum of {pairs:,} pairs)")], report)
    elif format_name == "json":
        yield "{" + ", ".join(f'"{name}": {value}' for name, value in values.items()) + "}\n"
    elif separator := SEPARATORS.get(format_name):
        yield f"{separator.join(values)}\n" * report.header + separator.join(values.values()) + "\n"
    else:
        raise UsageError(
            f"a sum of pairs is one number, which the {format_name} format cannot hold; use -f tsv"
        )
