"""Aligned FASTA."""

from collections.abc import Iterator

from alncli.formats.multiple import Look
from alncli.model.multiple import MultipleAlignment
from alncli.model.text import visible

_LINE = 60


def render(alignment: MultipleAlignment, _look: Look) -> Iterator[str]:
    for name, row in zip(alignment.names, alignment.rows, strict=True):
        lines = "".join(f"{row[start : start + _LINE]}\n" for start in range(0, len(row), _LINE))
        yield f">{visible(name)}\n{lines}"
