"""The edits that turn the aligned part of A into that of B."""

from collections.abc import Iterator
from typing import NamedTuple

from alncli.errors import UsageError
from alncli.formats.delimited import as_field
from alncli.formats.report import Report
from alncli.formats.terminal import padded, painter, width_of
from alncli.model.alignment import Alignment
from alncli.model.limits import MAX_SCRIPT_LENGTH
from alncli.model.text import visible


class Edit(NamedTuple):
    operation: str
    position: int  # from 1, in the string as it is before this edit
    old: str
    new: str
    result: str

    def in_words(self) -> str:
        old, new = (f"'{visible(unit)}'" for unit in (self.old, self.new))
        what = {"insert": new, "delete": old, "substitute": f"{old} with {new}"}[self.operation]
        return f"{self.operation} {what} at {self.position}"


def check_length(columns: int) -> None:
    if columns > MAX_SCRIPT_LENGTH:
        raise UsageError(
            f"--script prints a string for every edit, so it takes up to {MAX_SCRIPT_LENGTH:,} columns.\n"
            "The column cigar has the same edits in brief."
        )


def edits(alignment: Alignment) -> Iterator[Edit]:
    path = alignment.traced_path()
    check_length(path.length)
    text, at = list(alignment.aligned_units()[0]), 0
    for old, new, operation in zip(*alignment.gapped_units(), path.operations(), strict=True):
        if operation != "=":
            old, new = old * (operation != "D"), new * (operation != "I")
            text[at : at + (operation != "D")] = [new] * (operation != "I")
            name = {"X": "substitute", "I": "delete", "D": "insert"}[operation]
            yield Edit(name, at + 1, old, new, alignment.unit.separator.join(text))
        at += operation != "I"


def in_words(alignment: Alignment, report: Report) -> Iterator[str]:
    paint = painter(report.color)
    steps = [(f"{number}. {edit.in_words()}", edit.result) for number, edit in enumerate(edits(alignment), 1)]
    steps.insert(0, ("start with", alignment.unit.separator.join(alignment.aligned_units()[0])))
    width = max(width_of(label) for label, _ in steps)
    yield "\n" + "".join(
        f"{padded(label, width)}  {paint(visible(text), 'bold')}".rstrip() + "\n" for label, text in steps
    )


HEADINGS = ("query", "target", "step", *Edit._fields)


def as_rows(alignment: Alignment, separator: str) -> Iterator[str]:
    for number, edit in enumerate(edits(alignment), 1):
        fields = (alignment.query.name, alignment.target.name, number, *edit)
        yield separator.join(as_field(str(field), separator) for field in fields) + "\n"
