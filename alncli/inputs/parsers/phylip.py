"""PHYLIP: interleaved or sequential, with names of ten characters or of any length.

The file does not say which it is. Each reading is tried, and must give the size that the first line states.
"""

import re
from collections.abc import Callable, Iterable, Iterator
from io import StringIO

from Bio.AlignIO.PhylipIO import PhylipIterator, SequentialPhylipIterator

from alncli.errors import DataError
from alncli.inputs.decoding import Chunk
from alncli.inputs.parsers import Batch, Context
from alncli.inputs.parsers.common import (
    Rows,
    parsing,
    rows_as_batch,
    whole_lines_of,
    with_matches_spelled_out,
)
from alncli.model.input_formats import PHYLIP

# Ways to take the name off a row's first line: one word, ten characters, or all up to two spaces.
_NAMES = (r"\s*(\S+)(.*)", r"(.{0,10})(.*)", r"\s*(.+?)(?:  |$)(.*)")
# By the letter that may end the first line.
_LAYOUTS = {"I": PhylipIterator, "S": SequentialPhylipIterator}
# Biopython refuses the dot that means "as in the first row". No text holds this stand-in.
_DOT = "\0"
_LETTERS = rf"[A-Za-z*?~_{_DOT}-]*"


def read(chunks: Iterable[Chunk], context: Context) -> Iterator[Batch]:
    lines = [line.replace("\t", "  ") for line in whole_lines_of(chunks, context) if line]
    assert PHYLIP.record_start is not None
    headers = {
        index: found for index, line in enumerate(lines) if (found := re.match(PHYLIP.record_start, line))
    }
    ends = [*list(headers)[1:], len(lines)]
    with parsing(context.label, context):
        alignments = [
            _alignment(header, lines[start + 1 : end], context.label)
            for (start, header), end in zip(headers.items(), ends, strict=True)
        ]
    yield rows_as_batch(alignments, context)


def _alignment(header: re.Match[str], lines: list[str], label: str) -> Rows:
    count, width, layout = int(header[1]), int(header[2]), header[3].strip().upper()
    if count == 0 and not lines:
        return []
    body = "".join(f"{line}\n" for line in lines).replace(".", _DOT)
    readings = []
    if 0 < count <= len(lines):
        for parser in [_LAYOUTS[layout]] if layout else _LAYOUTS.values():
            fitting = filter(None, (_reading(parser, names, count, width, body) for names in _NAMES))
            if (rows := next(fitting, None)) and rows not in readings:
                readings.append(rows)
    if not readings:
        raise DataError(
            f"{label} starts like PHYLIP, but does not hold {count:,} rows of {width:,} letters.\n"
            "It is cut off or damaged; if it is plain text, use --input-format text."
        )
    # A wrong reading takes names for letters, which brings in letters that the rows do not have.
    readings.sort(key=_variety)
    if len(readings) > 1 and _variety(readings[0]) == _variety(readings[1]):
        raise DataError(
            f"{label} is PHYLIP that could be interleaved or sequential; end its first line with I or S"
        )
    rows = [(name.replace(_DOT, "."), letters.replace(_DOT, ".")) for name, letters in readings[0]]
    # Dots in the first row can only be gaps.
    return rows if "." in rows[0][1] else with_matches_spelled_out(rows, ".")


def _variety(rows: Rows) -> int:
    return len(set().union(*(letters for _, letters in rows)))


def _reading(parser: type[PhylipIterator], names: str, count: int, width: int, body: str) -> Rows | None:
    """The rows, if they fit the first line and account for every character."""
    try:
        records = next(_with_names(parser, names)(StringIO(f"{count} {width}\n{body}")))
    except ValueError:
        return None
    rows = [(record.id, str(record.seq)) for record in records]
    if not all(len(letters) == width and re.fullmatch(_LETTERS, letters) for _, letters in rows):
        return None
    size = sum(len(name.replace(" ", "")) + width for name, _ in rows)
    return rows if size == len(body) - body.count(" ") - body.count("\n") else None


def _with_names(parser: type[PhylipIterator], names: str) -> Callable[[StringIO], PhylipIterator]:
    """A variant of the parser, made in the way in which Biopython makes its relaxed one."""

    def split(_: PhylipIterator, line: str) -> tuple[str, str]:
        found = re.match(names, line)
        if found is None:
            raise ValueError("a row is missing")
        return found[1].strip(), found[2].replace(" ", "")

    return type(parser.__name__, (parser,), {"_split_id": split})
