"""Plain text: one sequence, or one to a line."""

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from alncli.inputs.decoding import Chunk, check_length, join_and_clear
from alncli.inputs.letters import without_comments
from alncli.inputs.parsers import Batch, Context


def read(chunks: Iterable[Chunk], context: Context) -> Iterator[Batch]:
    name = context.source.default_name
    if context.options.lines:
        # Between two paired files, skipping a blank line would shift every later pair.
        return _read_lines(chunks, name, keeps_blanks=context.options.paired and not context.is_alone)
    return _read_whole(chunks, context.label, name, may_be_pair=context.is_alone)


def _read_whole(chunks: Iterable[Chunk], label: str, name: str, may_be_pair: bool) -> Iterator[Batch]:
    pieces: list[str] = []
    progress = None
    for chunk in chunks:
        pieces.append(chunk.text.removesuffix("\n") if chunk.is_last else chunk.text)
        if chunk.is_last and not chunk.text and len(pieces) > 1:
            pieces[-2] = pieces[-2].removesuffix("\n")
        progress = chunk.progress
        check_length(sum(map(len, pieces)), label)
    letters = [join_and_clear(pieces)]
    if may_be_pair and (pair := _two_lines(letters[0])):
        yield Batch([f"{name}_1", f"{name}_2"], pair, None, progress)
    else:
        yield Batch([name], letters, None, progress)


def _two_lines(text: str) -> list[str] | None:
    """The text's two lines, if it has just two besides blank lines and comments."""
    lines = (line[0] for line in re.finditer(".+", without_comments(text)) if not line[0].isspace())
    first = list(islice(lines, 3))
    return first if len(first) == 2 else None


def _read_lines(chunks: Iterable[Chunk], name: str, keeps_blanks: bool) -> Iterator[Batch]:
    """Records named after their line numbers. Blank lines at the end are never records."""
    first_number = 1
    last_filled = 0
    for chunk in chunks:
        batch = Batch([], [], None, chunk.progress)
        lines = chunk.text.split("\n")
        for number, line in enumerate(lines, first_number):
            if not line or line.isspace():
                continue
            if keeps_blanks and number > last_filled + 1:
                batch.titles.extend(f"{name}_{blank}" for blank in range(last_filled + 1, number))
                batch.letters.extend([""] * (number - last_filled - 1))
            batch.titles.append(f"{name}_{number}")
            batch.letters.append(line)
            last_filled = number
        first_number += len(lines) - 1
        if batch.titles:
            yield batch
